"""Cruise runs without their folders and plots: learned if need be, and measured as `trainctl train` does."""

from collections.abc import Sequence

from scripts.common import Quiet, job
from scripts.results.tools import Metrics, count, spread
from trainctl.driving.indices import with_bound
from trainctl.learning.monitor import Weights

HEADER = ("", "Within 1 s", "Comfort index", "Gap, %")


def drive(*overrides: str, weights: Weights | None = None) -> list[Metrics]:
    """The metrics of every run on every section. `weights` are a stored policy's."""
    prepared, runs = job(*overrides), []
    problem, weights = prepared.problem, weights or prepared.algo.untrained(prepared.known, Quiet())
    for leg, journey in enumerate(problem.journeys):
        outcome = prepared.algo.outcome(problem, leg, weights)
        indices = with_bound(journey.course, outcome.indices, outcome.draws, outcome.passed_s)
        runs += [dict(zip(indices, map(float, values), strict=True)) for values in zip(*indices.values(), strict=True)]
    return runs


def row(label: str, runs: Sequence[Metrics], gap: str = "optimality_gap_pct") -> list[str]:
    faults = sum(not run["safe"] or abs(run["stop_error_m"]) > 0.3 for run in runs)
    return [
        label + f" (**{faults} unsafe or off the mark**)" * bool(faults),
        count(abs(run["time_error_s"]) <= 1 for run in runs),
        spread(runs, "comfort_index"),
        spread(runs, gap, 1),
    ]
