"""Policies that keep the timetable by themselves, on the eight sections and under other conditions there."""

from scripts.common import restricted
from scripts.results.benchmarks import SCORES, benchmark, runs_of, runs_row, suite, summary_cells
from scripts.results.driven import HEADER
from scripts.results.lines import DISTURBED
from scripts.results.stored import DRAWS, runs_afterwards
from scripts.results.tools import Metrics, table

LEARNED, BUDGET = "algo.timekeeping=learned", "algo.decisions=175000"
SEEDS = {"ston": 3, "stod": 1, "itor": 1, "td3": 1, "sac": 1}


def conditions(time_s: float) -> dict[str, list[str]]:
    return {
        "3% less time": [f"section.trip_time_s={0.97 * time_s}"],
        "8% more time": [f"section.trip_time_s={1.08 * time_s}"],
        "retimed by +5 s at 15 s": ["task.retime_at_s=15", "task.retime_by_s=5"],
        "30% more resistance": ["task.disturbance.resistance_scale=1.3"],
        "10% less traction": ["task.disturbance.traction_gain=0.9"],
    }


def _row(label: str, runs: list[Metrics]) -> list[str]:
    return [*runs_row(label, runs), f"{max(abs(run['time_error_s']) for run in runs):.1f}"]


def tables() -> dict[str, str]:
    usual = benchmark("restricted_v1", f"ston {LEARNED}", SEEDS["ston"], keep_runs=True)
    results = {"`ston`, usual budget": usual} | {
        f"`{algo}`": benchmark("restricted_v1", f"{algo} {LEARNED} {BUDGET}", seeds) for algo, seeds in SEEDS.items()
    }
    rows = [[*_row(label, runs_of(run)), *summary_cells(run, SCORES[1:])] for label, run in results.items()]
    later = runs_afterwards("own_clock", usual, conditions)
    cases = {case: [*words, *DISTURBED, f"task.runs={DRAWS}"] for case, words in restricted().items()}
    practised = benchmark(suite("eight_disturbed", cases), f"ston {LEARNED} {BUDGET}")
    later["disturbed, and practised so"] = runs_of(practised)
    header = (*HEADER, "Worst time error, s")
    return {
        "own_clock": table((*header, *SCORES[1:]), rows),
        "own_clock_stored": table(header, [_row(*entry) for entry in later.items()]),
    }
