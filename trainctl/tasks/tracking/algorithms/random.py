"""Any action of the set, at every step."""

from dataclasses import dataclass

from trainctl.learning.monitor import Weights
from trainctl.tasks.base import POLICY
from trainctl.tasks.tracking.problem import Tracker, TrackingAlgorithm, TrackingProblem


@dataclass(frozen=True, kw_only=True)
class Random(TrackingAlgorithm):
    is_random = True

    def tracker(self, problem: TrackingProblem, weights: Weights | None) -> Tracker:
        rng = problem.setup.rng(POLICY)
        return lambda episodes: rng.choice(episodes.increments, len(episodes.steps))
