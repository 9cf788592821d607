"""The unguided learners, their twin and the controllers that do not learn, on the eight sections with restrictions."""

from collections.abc import Mapping

from scripts.results.benchmarks import SCORES, benchmark, runs_of, runs_row, summary_cells
from scripts.results.driven import HEADER
from scripts.results.tools import table
from trainctl.runs.result import Run

SEEDS = {
    "ston": 3,
    "stod": 3,
    "itor": 3,
    "ppo": 1,
    "hold_and_coast": 1,
    "ston algo.episodes=0": 1,
    "mpc": 1,
    "mpc algo.smooth=false": 1,
    "optimal": 1,
    "coasting": 1,
    "pid": 1,
}


def on_the_eight(entrant: str, seeds: int) -> Run:
    """The policies of `ston` are kept, to be driven under other conditions."""
    return benchmark("restricted_v1", entrant, seeds, keep_runs=entrant == "ston")


def table_of(seeds_by_entrant: Mapping[str, int]) -> str:
    rows = []
    for entrant, seeds in seeds_by_entrant.items():
        result = on_the_eight(entrant, seeds)
        figures = summary_cells(result, ("Jerk, m/s³", "CPU, s", *SCORES))
        rows.append([*runs_row(f"`{entrant}`", runs_of(result)), *figures])
    return table((*HEADER, "Peak jerk, m/s³", "CPU, s", *SCORES), rows)


def tables() -> dict[str, str]:
    return {"restricted": table_of(SEEDS)}
