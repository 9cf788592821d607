"""The paper's fixed rule: more force when slow, less when fast."""

from dataclasses import dataclass

import numpy as np

from trainctl.learning.monitor import Weights
from trainctl.tasks.tracking.episodes import ACTIONS
from trainctl.tasks.tracking.problem import Tracker, TrackingAlgorithm, TrackingProblem


@dataclass(frozen=True, kw_only=True)
class Fuzzy(TrackingAlgorithm):
    def tracker(self, problem: TrackingProblem, weights: Weights | None) -> Tracker:
        increments = ACTIONS[problem.actions]
        smallest = increments[increments > 0].min()
        return lambda episodes: -smallest * np.sign(episodes.plant.error_kmh)
