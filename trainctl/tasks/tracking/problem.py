"""A prepared tracking run, and what its algorithms offer."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats
from trainctl.tasks.base import Algorithm, Setup
from trainctl.tasks.tracking.episodes import ACTIONS, ActionSet, RewardSet, TrackingEpisodes
from trainctl.tasks.tracking.fitted import Fit, FittedPlant
from trainctl.tasks.tracking.plant import Plant
from trainctl.tasks.tracking.real import RealPlant
from trainctl.tasks.tracking.reference import Way

Tracker = Callable[[TrackingEpisodes], Floats]  # an increment of force for each copy of the plant


@dataclass(frozen=True)
class TrackingProblem:
    setup: Setup
    actions: ActionSet
    rewards: RewardSet
    frames: int
    fit: Fit
    start: tuple[float, float]  # the fitted plant's spreads of speed and force
    real: Way | None
    real_plant: type[RealPlant] = RealPlant

    def plant(self, count: int, practice: bool = False, shielded: bool = True, ways: Sequence[Way] = ()) -> Plant:
        """`ways`, if any, are the real trains' in turn, in place of the run's own."""
        if self.real is None:
            return FittedPlant(self.fit, count, *self.start, practice)
        each = [ways[index % len(ways)] for index in range(count)] if len(ways) > 1 else ways or [self.real]
        return self.real_plant(each, count, practice, shielded, np.diff(ACTIONS[self.actions])[0])

    def episodes(self, plant: Plant) -> TrackingEpisodes:
        return TrackingEpisodes(plant, self.frames, self.actions, self.rewards)


@dataclass(frozen=True, kw_only=True)
class TrackingAlgorithm(Algorithm[TrackingProblem]):
    is_random: ClassVar[bool] = False  # whether runs under the same conditions differ
    remedy: ClassVar[str] = "Compare with algo=pid."  # what to try after a poor run

    def tracker(self, problem: TrackingProblem, weights: Weights | None) -> Tracker:
        """A fresh controller."""
        raise NotImplementedError
