"""Real lines. The rows with TTOBench's tracks and trains need its files."""

import itertools
import warnings

import numpy as np

from scripts.common import TTOBENCH, Quiet, job
from scripts.results.driven import HEADER, drive_all, row
from scripts.results.tools import table
from trainctl.driving.fleet import Fleet
from trainctl.errors import InputWarning
from trainctl.tasks.cruise.algorithms.constant import Constant

DISTURBED = (
    "task.disturbance.resistance_scale=[0.5,2]",
    "task.disturbance.traction_gain=[0.9,1.1]",
    "task.disturbance.brake_gain=[0.9,1.1]",
)
SLACKS_PCT = (8, 15, 30)
BEIJING = ("train=file", f"train.path={TTOBENCH}/trains/CN_Beijing_Subway.json")


def ways(*overrides: str) -> list[list[str]]:
    """The whole Yizhuang line, there and back."""
    line = ["section=yizhuang", "task.stop_at_stations=true", *overrides]
    return [[*line, f"section.from_stop={first}", f"section.to_stop={13 - first}"] for first in (0, 13)]


def each_section(*overrides: str) -> list[list[str]]:
    pairs = [pair for stop in range(13) for pair in ((stop, stop + 1), (stop + 1, stop))]
    return [[*overrides, "section=yizhuang", f"section.from_stop={a}", f"section.to_stop={b}"] for a, b in pairs]


def at_slacks(*overrides: str) -> list[list[str]]:
    return [words for slack in SLACKS_PCT for words in ways(*overrides, f"section.slack_pct={slack}")]


def still_possible(words: list[str]) -> list[bool]:
    """For each section, whether full traction from the retiming on would come within 1 s of the new plan."""
    prepared, possible = job(*words), []
    weights = prepared.algo.untrained(prepared.problem, Quiet())
    for journey in prepared.problem.journeys:
        before = prepared.algo.driver(prepared.problem, journey, weights)
        after = Constant(name="", command_mps2=10).driver(prepared.problem, journey, None)
        fleet = Fleet([journey])
        while fleet.time_s[0] < journey.retime_at_s - 1e-6:
            fleet.step(before(fleet))
        fleet.drive(after)
        possible.append(fleet.time_s[0] <= fleet.planned_s[0] + 1)
    return possible


def whole_line() -> str:
    rows = [
        row(f"`{algo}`", drive_all(at_slacks(f"algo={algo}")))
        for algo in ("generalist", "coasting_smooth", "mpc", "optimal", "coasting", "pid")
    ]
    for by_s in (-3, 10):
        cases = at_slacks("algo=generalist", "task.retime_at_s=20", f"task.retime_by_s={by_s}")
        possible = [flag for words in cases for flag in still_possible(words)]
        rows.append(row(f"`generalist`, retimed by {by_s:+} s", list(itertools.compress(drive_all(cases), possible))))
    rows.append(row("`optimal`, 200% of slack", drive_all(ways("algo=optimal", "section.slack_pct=200"))))
    return table(HEADER, rows)


def learned() -> str:
    rows = [
        row(f"`{algo}`, `{name}`", drive_all(each_section(f"algo={algo}", *train)))
        for name, train in (("dkz32", ()), ("CN_Beijing_Subway", BEIJING))
        for algo in ("ston", "hold_and_coast", "mpc")
    ]
    return table(HEADER, rows)


def disturbed() -> str:
    rows = []
    for algo in (
        "mpc",
        "mpc algo.smooth=false",
        "generalist",
        "optimal",
        "optimal algo.open_loop=true",
        "coasting",
        "pid",
    ):
        runs = drive_all(ways(*f"algo={algo}".split(), *DISTURBED, "task.runs=40"))
        energy = np.mean([run["energy_index"] for run in runs])
        rows.append([*row(f"`{algo}`", runs, "drawn_optimality_gap_pct"), f"{energy:.1f}"])
    return table((*HEADER, "Mean energy index"), rows)


def every_file() -> str:
    pairs = itertools.product(sorted(TTOBENCH.glob("tracks/*.json")), sorted(TTOBENCH.glob("trains/*.json")))
    files = [["section=file", f"section.path={track}", "train=file", f"train.path={train}"] for track, train in pairs]
    algos = ("generalist", "mpc", "optimal", "coasting")
    return table(HEADER, [row(f"`{algo}`", drive_all([f"algo={algo}", *words] for words in files)) for algo in algos])


def tables() -> dict[str, str]:
    warnings.simplefilter("ignore", InputWarning)
    return {"learned_line": learned(), "line": whole_line(), "disturbed": disturbed(), "files": every_file()}
