"""The controllers that need no learning, on suites and trains that `ston_general` has never met."""

from scripts.common import TTOBENCH, restricted
from scripts.results.benchmarks import benchmark, suite, summary_cells
from scripts.results.tools import table
from trainctl.runs.result import Run

BEIJING = ("train=file", f"train.path={TTOBENCH}/trains/CN_Beijing_Subway.json")
ENTRANTS = (
    "ston_general",
    "hold_and_coast_ahead",
    "generalist",
    "coasting_smooth",
    "mpc",
    "optimal",
    "coasting",
    "pid",
)


def with_train(name: str, *train: str) -> str:
    slack = "section.trip_time_s=null", "section.slack_pct=15"
    return suite(f"eight_{name}", {case: [*words, *slack, *train] for case, words in restricted().items()})


def score(result: Run) -> str:
    failed = (result.table("cases")["success"] == 0).sum()
    return summary_cells(result, ["Score"])[0] + f" ({failed} failed)" * int(failed > 0)


def tables() -> dict[str, str]:
    suites = {f"`{name}`": name for name in ("metro_v1", "disturbed_v1", "mainline_v1")}
    suites["The eight, `metro_60t`"] = with_train("metro_60t", "train=metro_60t")
    if TTOBENCH.is_dir():
        suites["The eight, `CN_Beijing_Subway`"] = with_train("beijing", *BEIJING)
    rows = [[f"`{algo}`", *(score(benchmark(name, algo)) for name in suites.values())] for algo in ENTRANTS]
    worst = [summary_cells(benchmark(name, "ston_general"), ["Worst gap, %"])[0] for name in suites.values()]
    return {"suites": table(("Score", *suites), [*rows, ["Worst gap of `ston_general`, %", *worst]])}
