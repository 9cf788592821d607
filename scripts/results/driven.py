"""Cruise runs without their folders and plots: learned if need be, and measured as `trainctl train` does."""

import hashlib
import json
import time
from collections.abc import Iterable, Sequence

from scripts.common import Quiet, job
from scripts.results.tools import RUNS, Metrics, count, pool, spread
from trainctl.driving.indices import with_bound
from trainctl.learning.monitor import Weights

HEADER = ("", "Safe, within 0.3 m", "Within 1 s", "Time error, s", "Comfort index", "Gap, %")


def drive(*overrides: str, weights: Weights | None = None) -> list[Metrics]:
    """The metrics of every run on every section. `weights` are a stored policy's."""
    prepared, runs = job(*overrides), []
    problem, weights = prepared.problem, weights or prepared.algo.untrained(prepared.known, Quiet())
    for leg, journey in enumerate(problem.journeys):
        outcome = prepared.algo.outcome(problem, leg, weights)
        indices = with_bound(journey.course, outcome.indices, outcome.draws, outcome.passed_s)
        runs += [dict(zip(indices, map(float, values), strict=True)) for values in zip(*indices.values(), strict=True)]
    return runs


def _kept(words: Sequence[str]) -> list[Metrics]:
    path = RUNS / "driven" / f"{hashlib.sha256(' '.join(words).encode()).hexdigest()[:20]}.json"
    if not path.exists():
        start = time.process_time()
        runs = drive(*words)
        cpu_s = (time.process_time() - start) / len(runs)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps({"words": words, "runs": [run | {"cpu_s": cpu_s} for run in runs]}))
    return json.loads(path.read_text())["runs"]


def drive_all(cases: Iterable[Sequence[str]]) -> list[Metrics]:
    """With each run's `cpu_s`. Results are kept; delete outputs/reproduce after changing the code."""
    return [run for runs in pool().map(_kept, cases) for run in runs]


def row(label: str, runs: Sequence[Metrics], gap: str = "optimality_gap_pct") -> list[str]:
    return [
        label,
        count(run["safe"] and abs(run["stop_error_m"]) <= 0.3 for run in runs),
        count(abs(run["time_error_s"]) <= 1 for run in runs),
        spread(runs, "time_error_s"),
        spread(runs, "comfort_index"),
        spread(runs, gap, 1),
    ]
