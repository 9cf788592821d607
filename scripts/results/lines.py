"""Whole lines. The rows with TTOBench's tracks and trains need its files."""

import itertools
import warnings
from collections.abc import Sequence

from scripts.common import TTOBENCH
from scripts.results.benchmarks import SCORED_HEADER, benchmark, runs_of, runs_row, scored_row, suite
from scripts.results.driven import HEADER
from scripts.results.tools import table
from trainctl.errors import InputWarning

DISTURBED = (
    "task.disturbance.resistance_scale=[0.5,2]",
    "task.disturbance.traction_gain=[0.9,1.1]",
    "task.disturbance.brake_gain=[0.9,1.1]",
)
DRAWS = 40
SLACKS_PCT = (8, 15, 30)
BEIJING = ("train=file", f"train.path={TTOBENCH}/trains/CN_Beijing_Subway.json")
BASELINES = ("generalist", "coasting_smooth", "mpc", "optimal", "coasting", "pid")
UNDER_DISTURBANCE = (
    "mpc",
    "mpc algo.smooth=false",
    "generalist",
    "optimal",
    "optimal algo.open_loop=true",
    "coasting",
    "pid",
)


def yizhuang(name: str, *overrides: str, slacks_pct: Sequence[int] = (15,)) -> str:
    """A suite of the line's 26 directed sections, each with draws of its own."""
    pairs = [pair for stop in range(13) for pair in ((stop, stop + 1), (stop + 1, stop))]
    cases = {}
    for slack, (seed, (first, last)) in itertools.product(slacks_pct, enumerate(pairs)):
        way = ["section=yizhuang", f"section.from_stop={first}", f"section.to_stop={last}"]
        conditions = [f"section.slack_pct={slack}", f"task.disturbance.seed={seed}", *overrides]
        cases[f"{first} to {last} at {slack}%"] = [*way, *conditions]
    return suite(name, cases)


def scored_rows(suite_name: str, entrants: Sequence[str]) -> list[list[str]]:
    return [scored_row(f"`{entrant}`", benchmark(suite_name, entrant)) for entrant in entrants]


def whole_line() -> str:
    rows = scored_rows("metro_v1", BASELINES)
    for name, by_s in (("sooner", -3), ("later", 10)):
        retimed = yizhuang(name, "task.retime_at_s=20", f"task.retime_by_s={by_s}", slacks_pct=SLACKS_PCT)
        rows.append(scored_row(f"`generalist`, retimed by {by_s:+} s", benchmark(retimed, "generalist")))
    rows.append(scored_row("`optimal`, 200% of slack", benchmark(yizhuang("slow", slacks_pct=[200]), "optimal")))
    return table(SCORED_HEADER, rows)


def learned() -> str:
    rows = [
        runs_row(f"`{algo}`, `{name}`", runs_of(benchmark(yizhuang(name, *train), algo)))
        for name, train in (("dkz32", ["train=dkz32"]), ("CN_Beijing_Subway", BEIJING))
        for algo in ("ston", "hold_and_coast", "mpc")
    ]
    return table(HEADER, rows)


def disturbed() -> str:
    name, rows = yizhuang("many_draws", *DISTURBED, f"task.runs={DRAWS}"), []
    for entrant in UNDER_DISTURBANCE:
        result = benchmark(name, entrant)
        energy = result.table("cases")["energy_index"].mean()
        rows.append([*runs_row(f"`{entrant}`", runs_of(result)), f"{energy:.1f}"])
    return table((*HEADER, "Mean energy index"), rows)


def every_file() -> str:
    cases = {}
    for track in sorted(TTOBENCH.glob("tracks/*.json")):
        for train in sorted(TTOBENCH.glob("trains/*.json")):
            words = ["section=file", f"section.path={track}", "train=file", f"train.path={train}"]
            cases[f"{track.stem} {train.stem}"] = words
    name, algos = suite("ttobench", cases), ("generalist", "mpc", "optimal", "coasting")
    return table(HEADER, [runs_row(f"`{algo}`", runs_of(benchmark(name, algo))) for algo in algos])


def tables() -> dict[str, str]:
    warnings.simplefilter("ignore", InputWarning)
    return {
        "learned_line": learned(),
        "line": whole_line(),
        "disturbed": disturbed(),
        "disturbed_v1": table(SCORED_HEADER, scored_rows("disturbed_v1", UNDER_DISTURBANCE)),
        "mainline": table(SCORED_HEADER, scored_rows("mainline_v1", BASELINES)),
        "files": every_file(),
    }
