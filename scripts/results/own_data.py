"""Other people's lines and trains, and a whole line's slack. Needs folders hsr and railtoolkit beside TTOBench's."""

import itertools

from scripts.common import TTOBENCH, job
from scripts.results.driven import HEADER, drive, drive_all, row
from scripts.results.tools import table
from trainctl.driving.trade_off import saving_kwh_per_s
from trainctl.railway.optimum.planner import bound, minimum_time_s

DATA = TTOBENCH.parent
# From the tests of TrainRuns.jl (Kannenberg and Scheidt).
TRAINRUNS_S = {
    "local": {"const": 391.62, "slope": 395.52, "speed": 523.31},
    "freight": {"const": 745.07, "slope": 840.82, "speed": 750.45},
}


def against_trainruns() -> str:
    rows = []
    for train, times in TRAINRUNS_S.items():
        rows.append([f"`{train}`"])
        for path, theirs in times.items():
            words = ["section=file", f"section.path={DATA}/railtoolkit/paths/{path}.yaml"]
            words += ["train=file", f"train.path={DATA}/railtoolkit/trains/{train}.yaml"]
            ours = minimum_time_s(job("algo=optimal", *words).problem.journeys[0].course)
            rows[-1].append(f"{ours:.2f} / {theirs:.2f} ({100 * (ours / theirs - 1):+.2f}%)")
    return table(["Minimum time, s: ours / theirs", *(f"`{path}`" for path in TRAINRUNS_S["local"])], rows)


def high_speed() -> str:
    line = ["algo=optimal", "train=crh380a", "section=file", f"section.path={DATA}/hsr/line.xlsx"]
    line += ["section.position_unit=km", "task.stop_at_stations=true"]
    ways = itertools.permutations(("A1", "A11"))
    runs = [run for a, b in ways for run in drive(*line, f"section.from_stop={a}", f"section.to_stop={b}")]
    shortest = [word for word in line if word not in ("algo=optimal", "task.stop_at_stations=true")]
    rows = [row("`optimal`, every section", runs)]
    for algo, seeds in (("ston", 2), ("hold_and_coast", 1)):
        words = [f"algo={algo}", *shortest, "section.from_stop=A7", "section.to_stop=A8"]
        rows.append(
            row(f"`{algo}`, the shortest (54.6 km)", drive_all([*words, f"seed={seed}"] for seed in range(seeds)))
        )
    return table(HEADER, rows)


def shared_slack() -> str:
    line = ["algo=optimal", "algo.objective=net_kwh", "section=yizhuang", "section.to_stop=13"]
    line += ["task.stop_at_stations=true", "train=file", f"train.path={TTOBENCH}/trains/CN_Beijing_Subway.json"]
    rows = []
    for sharing in ("equal", "optimal"):
        journeys = job(*line, "train.length_m=0", f"task.share_slack={sharing}").problem.journeys
        legs = [(journey.course, journey.trip_time_s) for journey in journeys]
        slacks = [100 * (time_s / minimum_time_s(course) - 1) for course, time_s in legs]
        savings = [saving_kwh_per_s(*leg, "net_kwh") for leg in legs]
        energy = sum(bound(*leg, "net_kwh").net_kwh for leg in legs)
        spans = f"{min(slacks):.0f} to {max(slacks):.0f}", f"{min(savings):.3f} to {max(savings):.3f}"
        rows.append([f"`{sharing}`", f"{energy:.2f}", *spans])
    return table(["`task.share_slack`", "Planned net energy, kWh", "Slack, %", "A second saves, kWh"], rows)


def tables() -> dict[str, str]:
    return {"trainruns": against_trainruns(), "high_speed": high_speed(), "shared_slack": shared_slack()}
