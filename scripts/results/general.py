"""`ston_general` beside `mpc`, on suites and trains that it has never met."""

from scripts.common import TTOBENCH, restricted
from scripts.results.benchmarks import benchmark, suite, summary_cells
from scripts.results.lines import BEIJING
from scripts.results.tools import table

FIGURES = ("Success, %", "Score", "Worst gap, %", "Comfort")


def with_train(name: str, *train: str) -> str:
    slack = "section.trip_time_s=null", "section.slack_pct=15"
    return suite(f"eight_{name}", {case: [*words, *slack, *train] for case, words in restricted().items()})


def tables() -> dict[str, str]:
    suites = {f"`{name}`": name for name in ("restricted_v1", "metro_v1", "disturbed_v1", "mainline_v1")}
    suites["The eight with `metro_60t`"] = with_train("metro_60t", "train=metro_60t")
    if TTOBENCH.is_dir():
        suites["The eight with `CN_Beijing_Subway`"] = with_train("beijing", *BEIJING)
    rows = [
        [
            label,
            *summary_cells(benchmark(name, "ston_general"), FIGURES),
            *summary_cells(benchmark(name, "mpc"), ["Score"]),
        ]
        for label, name in suites.items()
    ]
    return {"general": table(("", *FIGURES, "Score of `mpc`"), rows)}
