"""The learners, their twins and the controllers that do not learn, on the eight sections with restrictions."""

from scripts.results.benchmarks import SCORES, benchmark, runs_of, runs_row, summary_cells
from scripts.results.driven import HEADER
from scripts.results.tools import table
from trainctl.runs.result import Run

SEEDS = {
    "ston": 3,
    "ston algo.decisions=175000": 3,
    "stod": 3,
    "itor": 3,
    "td3": 3,
    "sac": 3,
    "ston_on_policy": 3,
    "ppo": 1,
    "ston_general": 1,
    "hold_and_coast_ahead": 1,
    "hold_and_coast": 1,
    "ston algo.episodes=0": 1,
    "ston_guided": 3,
    "generalist": 1,
    "coasting_smooth": 1,
    "mpc": 1,
    "optimal": 1,
    "coasting": 1,
    "pid": 1,
}


def on_the_eight(entrant: str) -> Run:
    """The policies of `ston` are kept, to be driven under other conditions."""
    return benchmark("restricted_v1", entrant, SEEDS[entrant], keep_runs=entrant == "ston")


def tables() -> dict[str, str]:
    rows = []
    for entrant in SEEDS:
        result = on_the_eight(entrant)
        rows.append([*runs_row(f"`{entrant}`", runs_of(result)), *summary_cells(result, ("CPU, s", *SCORES[1:]))])
    return {"restricted": table((*HEADER, "CPU, s", *SCORES[1:]), rows)}
