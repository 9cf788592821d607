"""`overlay.png` and `trade_off.png`."""

import csv
import math
import re
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from trainctl.commands.compare.groups import Group, has_seeds
from trainctl.config.job import build_setup
from trainctl.errors import InputError
from trainctl.railway.arrays import Floats
from trainctl.railway.course import Course, step_values
from trainctl.railway.units import KMH
from trainctl.runs.folder import RunFolder
from trainctl.runs.glossary import AXIS_LABELS, HEADLINE
from trainctl.tasks.figures import BLUE, GREEN, GREY, ORANGE, RED, figure_with_pdf

if TYPE_CHECKING:
    from matplotlib.axes import Axes

COLOURS = (BLUE, ORANGE, GREEN, "#CC79A7", "#56B4E9", "#000000", "#8C564B", "#9467BD")  # red is the limit's
MAX_LEGEND = 12
MOST_STOPS_DRAWN = 1000
DOOR_TOLERANCE_CM = 30


class Profile(NamedTuple):
    """The way that a run drove, piece by piece."""

    name: str
    edges_m: tuple[float, ...]
    limits_kmh: tuple[float, ...]
    gradients_permille: tuple[float, ...]


def _profile(run: RunFolder) -> Profile | None:
    """None if the run's input can no longer be read."""
    config, edges, limits, slopes = run.runnable_config(), [0.0], [], []
    try:
        with warnings.catch_warnings(action="ignore"):  # the run has given them
            setup = build_setup(config)
            sections, train = setup.section.sections(bool(config["task"].get("stop_at_stations"))), setup.train.train()
            for section in sections:
                starts = (pieces := Course(section, train).pieces)["start_m"]
                limits += (pieces["limit_mps"][:-1] / KMH).tolist()
                slopes += step_values(section.gradients_permille, (starts[1:] + starts[:-1]) / 2).tolist()
                edges += (edges[-1] + starts[1:]).tolist()
    except InputError:
        return None
    return Profile(setup.section.label, tuple(edges), tuple(limits), tuple(slopes))


def line_style(index: int) -> dict[str, Any]:
    """Of a group, in every plot."""
    return {"color": COLOURS[index % len(COLOURS)], "linestyle": ["-", "--", ":"][index // len(COLOURS) % 3]}


def _curves(groups: Sequence[Group], filename: str, *names: str) -> Iterator[tuple[list[Floats], dict[str, Any]]]:
    """These columns of each run's table, and the style of its group."""
    for index, group in enumerate(groups):
        for copy, run in enumerate(run for run in group.runs if (run.path / filename).exists()):
            with (run.path / filename).open(encoding="utf-8-sig") as file:
                rows = [[float(row[name] or "nan") for name in names] for row in csv.DictReader(file)]
            style = line_style(index) | {"label": group.label if copy == 0 and len(groups) <= MAX_LEGEND else None}
            yield list(np.reshape(rows, (-1, len(names))).T), style


def _legend(axes: "Axes") -> None:
    if axes.get_legend_handles_labels()[0]:
        axes.legend()


def _overlay_distance(path: Path, groups: Sequence[Group], filename: str) -> None:
    profiles = [profile for profile in dict.fromkeys(_profile(group.runs[0]) for group in groups) if profile]
    names = list(dict.fromkeys(profile.name for profile in profiles))
    title = f"Every run on {names[0] if len(names) == 1 else 'its section'}"
    with figure_with_pdf(path, title, (4.2, 1.3)) as (speed, gradient):
        for index, (_, edges, limits, slopes) in enumerate(profiles):
            alpha = max(len(profiles) ** -0.5, 0.3)
            speed.stairs(limits, edges, baseline=None, color=RED, alpha=alpha, label=None if index else "limit")
            gradient.stairs(slopes, edges, fill=len(names) == 1, color=GREY, alpha=0.6 * alpha)
        for (positions, speeds), style in _curves(groups, filename, "position_m", "speed_mps"):
            speed.plot(positions, speeds / KMH, linewidth=1.5, alpha=0.85, **style)
        speed.set(ylabel="speed, km/h", ylim=(0, None))
        gradient.set(xlabel="position, m", ylabel="gradient, ‰")
        _legend(speed)


def _overlay_tracking(path: Path, groups: Sequence[Group]) -> None:
    with figure_with_pdf(path, "Every run, and its distance from the target", (3.2, 2.3)) as (speed, error):
        curves = _curves(groups, "trajectory.csv", "time_s", "speed_mps", "target_mps")
        for index, ((times, speeds, targets), style) in enumerate(curves):
            speed.plot(times, targets / KMH, "--", color=RED, linewidth=1, label=None if index else "target")
            speed.plot(times, speeds / KMH, linewidth=1.2, alpha=0.85, **style)
            error.plot(times, (speeds - targets) / KMH, linewidth=1, alpha=0.85, **style)
        speed.set(ylabel="speed, km/h")
        error.set(xlabel="time, s", ylabel="error, km/h")
        _legend(speed)


def _overlay_stops(path: Path, groups: Sequence[Group]) -> None:
    with figure_with_pdf(path, "Every run's stops") as (axes,):
        axes.axhspan(-DOOR_TOLERANCE_CM, DOOR_TOLERANCE_CM, color=GREY, alpha=0.15, label=f"±{DOOR_TOLERANCE_CM} cm")
        for columns, style in _curves(groups, "stops.csv", "entry_speed_mps", "error_m"):
            speeds, errors = (column[:MOST_STOPS_DRAWN] for column in columns)
            axes.scatter(speeds / KMH, 100 * errors, s=5, alpha=0.5, color=style["color"], label=style["label"])
        axes.set(xlabel="entry speed, km/h", ylabel="stopping error, cm")
        _legend(axes)


def _overlay_power(path: Path, groups: Sequence[Group]) -> None:
    with figure_with_pdf(path, "What the substations deliver in every run") as (axes,):
        for (times, powers), style in _curves(groups, "substations.csv", "time_s", "power_kw"):
            axes.plot(np.bincount(times.astype(int), powers) / 1000, linewidth=1.2, alpha=0.85, **style)
        axes.set(xlabel="time in the headway, s", ylabel="all substations, MW")
        _legend(axes)


def _overlay_headways(path: Path, groups: Sequence[Group]) -> None:
    """Runs at different headways share no clock. Those that differ in nothing else make one curve."""
    curves: dict[str, list[Group]] = {}
    for group in sorted(groups, key=_headway_s):
        curves.setdefault(re.sub(r"task\.headway_s=\S+ ?", "", group.label).strip(), []).append(group)
    with figure_with_pdf(path, "The energy of a round trip against the headway", (3.4, 2.4)) as panels:
        for axes, name in zip(panels, ("substation_kwh", "reused_pct"), strict=True):
            for index, (label, members) in enumerate(curves.items()):
                means, widths = np.transpose([group.estimate(name) for group in members])
                style: Any = {"color": COLOURS[index % len(COLOURS)], "marker": "os^D"[index // len(COLOURS) % 4]}
                shown = label if len(curves) <= MAX_LEGEND else None
                axes.errorbar([*map(_headway_s, members)], means, widths, capsize=3, label=shown, **style)
            axes.set_ylabel(AXIS_LABELS[name])
        panels[-1].set_xlabel("headway, s")
        _legend(panels[0])


def _headway_s(group: Group) -> float:
    return float(group.runs[0].config()["task"]["headway_s"])


def _overlay_service(path: Path, groups: Sequence[Group]) -> None:
    (_overlay_headways if len(set(map(_headway_s, groups))) > 1 else _overlay_power)(path, groups)


OVERLAYS: dict[str, Any] = {
    "cruise": lambda path, groups: _overlay_distance(path, groups, "trajectory.csv"),
    "curves": lambda path, groups: _overlay_distance(path, groups, "best_curve.csv"),
    "parking": _overlay_stops,
    "service": _overlay_service,
    "tracking": _overlay_tracking,
}


def plot_trade_off(path: Path, task: str, groups: Sequence[Group], terms: Sequence[str]) -> None:
    first, *others = *HEADLINE[task][:3], *terms
    columns = 3 if len(others) == 3 else 2
    title = "Means over seeds, with 95% confidence intervals" if has_seeds(groups) else "One seed each"
    with figure_with_pdf(path, title, [4.2] * math.ceil(len(others) / columns), columns) as panels:
        for axes in panels[len(others) :]:
            axes.set_visible(False)
        for axes, other in zip(panels, others, strict=False):
            for index, group in enumerate(groups):
                (x, x_width), (y, y_width) = group.estimate(other), group.estimate(first)
                colour, marker = COLOURS[index % len(COLOURS)], "os^D"[index // len(COLOURS) % 4]
                axes.errorbar(x, y, y_width, x_width, marker, color=colour, capsize=3, label=group.label)
            axes.set(xlabel=AXIS_LABELS.get(other, other), ylabel=AXIS_LABELS[first])
        if len(groups) <= MAX_LEGEND:
            panels[len(others) - 1].legend()
