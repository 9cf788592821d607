"""`trainctl show`: what a run with the same words would read."""

import itertools
import math
from collections.abc import Sequence
from pathlib import Path

from trainctl.commands.show.line_plot import plot_line
from trainctl.commands.show.train import plot_train, print_train
from trainctl.config.arguments import Arguments
from trainctl.config.builder import convert
from trainctl.config.composition import Composer
from trainctl.config.job import build_setup, build_task
from trainctl.config.options import Options
from trainctl.config.overrides import key_of
from trainctl.driving.timetable import Sharing, plan_legs
from trainctl.errors import InputError, as_typed, counted
from trainctl.railway.course import Course
from trainctl.railway.line import Line, Source, Stop
from trainctl.railway.optimum.planner import minimum_time_s
from trainctl.railway.section import length_fault
from trainctl.railway.train import Train
from trainctl.railway.units import KMH
from trainctl.readers.settings.sections import SectionSettings
from trainctl.runs import lookup
from trainctl.runs.console import complain, print_table, say, shortened
from trainctl.runs.folder import OUTPUTS, RunFolder, claim_folder
from trainctl.tasks.base import Setup
from trainctl.tasks.service.problem import ServiceProblem
from trainctl.tasks.service.tables import timetable_table


def _span(values: list[float], unit: str) -> str:
    low, high = round(min(values), 2) + 0.0, round(max(values), 2) + 0.0
    return f"{low:g} {unit}" if low == high else f"{low:g} to {high:g} {unit}"


def _print_track(line: Line, title: str) -> None:
    track = line.track.between(min(line.stops_m), max(line.stops_m), line.track.name)
    limits = _span([limit / KMH for _, limit in track.speed_limits_mps], "km/h")
    slopes = _span([slope for _, slope in track.gradients_permille], "‰")
    say(f"{title}: {track.length_m:,.10g} m; limits {limits}; gradients {slopes}")
    counts = {"curve": track.curves, "tunnel": track.tunnels, "neutral section": track.neutral_sections_m}
    say("It has " + ", ".join(counted(len(items), noun) for noun, items in counts.items()) + "\n")


def _print_sources(sources: tuple[Source, ...], title: str) -> None:
    fields = ("quantity", "table", "column", "unit")
    print_table({field: [getattr(source, field) for source in sources] for field in fields}, title)
    _print_list("Guessed units", [f"{s.column} of {s.table}: {s.unit}, {s.guess}" for s in sources if s.guess], "none")


def _print_list(title: str, entries: Sequence[str], empty: str) -> None:
    say("\n  ".join([f"{title}:", *entries]) + "\n" if entries else f"{title}: {empty}\n")


def _print_reading(line: Line, train: Train) -> None:
    _print_track(line, f"Line {line.track.name}" + ", toward rising positions" * bool(line.falling))
    if line.falling:
        _print_track(line.falling, "Toward falling positions")
    if line.track.tunnels and not train.tunnel_resistance:
        say(f"Tunnels add no resistance, since train {train.name} has no data for them\n")
    if line.sources:
        _print_sources(line.sources, "Read")
        _print_list("Passed over", line.passed_over, "nothing")
    stops = {"stop": range(len(line.stops)), "station": line.stations, "position_m": line.stops_m}
    print_table({name: list(values) for name, values in stops.items() if values}, "Stops")
    if line.substations_m:
        print_table({"position_m": line.substations_m}, "Substations")


def _minimum_s(line: Line, first: Stop, last: Stop, train: Train) -> float:
    """NaN, after a warning, where a run would be refused."""
    try:
        section = line.way(first, last)
        if message := length_fault(section.length_m):
            raise InputError(f"{message}.")
        course = Course(section, train)
        course.check()
        return minimum_time_s(course)
    except InputError as error:
        complain("warning", f"{first.name} to {last.name} cannot be driven: {error}")
        return math.nan


def _print_sections(line: Line, train: Train) -> None:
    pairs = list(itertools.pairwise(line.stops))
    print_table(
        {
            "from": [first.name for first, _ in pairs],
            "to": [last.name for _, last in pairs],
            "length_m": [abs(last.position_m - first.position_m) for first, last in pairs],
            "minimum_time_s": [_minimum_s(line, first, last, train) for first, last in pairs],
            "in_reverse_s": [_minimum_s(line, last, first, train) for first, last in pairs],
        },
        f"Sections, with train {train.name}",
    )


def _print_timetable(settings: SectionSettings, train: Train, sharing: Sharing | None) -> None:
    legs = plan_legs(
        settings, [Course(section, train) for section in settings.sections(stop_at_stations=True)], sharing
    )
    print_table(
        {
            "from": [leg.origin.name for leg in legs],
            "to": [leg.destination.name for leg in legs],
            "departure_s": [leg.departure_s for leg in legs],
            "running_time_s": [leg.running_s for leg in legs],
            "dwell_s": [leg.dwell_s for leg in legs],
            "timing_points": [len(leg.course.section.timing_points) for leg in legs],
        },
        "Timetable",
    )


def _print_service(problem: ServiceProblem) -> None:
    trains = f"{counted(problem.fleet, 'train')} at a headway of {problem.headway_s} s"
    print_table(timetable_table(problem.route, problem.given), f"Round trip in seconds, for {trains}")
    title = f"Substations of supply {problem.setup.supply.name}, from {problem.route.stops[0].name}"
    print_table({"position_m": problem.substations_m.tolist()}, title)


def show(words: list[str]) -> None:
    arguments = Arguments.split(words)
    with as_typed([*map(key_of, arguments.words)]):
        _show(arguments)


def _show(arguments: Arguments) -> None:
    if extra := [*arguments.flags, *["resume="] * (arguments.resume is not None)]:
        raise InputError(f"trainctl show takes no {extra[0]}. Give it one section and train, or run=RUN.")
    stored = None if arguments.run is None else RunFolder(lookup.find_run(arguments.run)).runnable_config()
    options = Options(arguments.config_dir)
    options.warn_of_hidden_files()
    if stored and "supply" not in stored:  # other tasks have no say in what is read
        stored = {group: stored[group] for group in ("section", "train")}
    config = Composer(options, stored).compose(arguments.overrides)
    service = build_task(config, options) if "supply" in config else None
    setup = build_setup(config, service.setup_class if service else Setup, options)
    line, train = setup.section.line, setup.train.train()
    setup.section.stops(stop_at_stations=True)  # refuses a stop that the line lacks
    _print_reading(line, train)
    print_train(setup.train, train)
    _print_sections(line, train)
    if setup.section.times and setup.section.times.sources:
        _print_sources(setup.section.times.sources, "Read from the timetable")
    if service and isinstance(problem := service.prepare(setup), ServiceProblem):
        _print_service(problem)
    elif setup.section.timetable:
        _print_timetable(
            setup.section, train, convert(Sharing | None, config["task"].get("share_slack"), "task.share_slack")
        )
    wanted = config.get("output_dir") and Path(str(config["output_dir"])).expanduser().absolute()
    folder = claim_folder(wanted, Path.cwd() / OUTPUTS, f"show {line.track.name}")
    plot_line(folder / "line.png", line)
    plot_train(folder / "train.png", setup.train, train)
    say(f"Wrote {shortened(folder / 'line.png')}, and train.png beside it")
