"""A prepared tracking run, and what its algorithms offer."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

from trainctl.driving.journey import Journey
from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats
from trainctl.tasks.base import Algorithm, Setup
from trainctl.tasks.tracking.episodes import ActionSet, RewardSet, TrackingEpisodes
from trainctl.tasks.tracking.fitted import Fit, FittedPlant
from trainctl.tasks.tracking.plant import Plant
from trainctl.tasks.tracking.real import RealPlant
from trainctl.tasks.tracking.reference import Reference

Tracker = Callable[[TrackingEpisodes], Floats]  # an increment of force for each copy of the plant


@dataclass(frozen=True)
class TrackingProblem:
    setup: Setup
    actions: ActionSet
    rewards: RewardSet
    frames: int
    fit: Fit
    start: tuple[float, float]  # the fitted plant's spreads of speed and force
    real: tuple[Journey, Reference] | None

    def plant(self, count: int, practice: bool = False, shielded: bool = True) -> Plant:
        if self.real is None:
            return FittedPlant(self.fit, count, *self.start, practice)
        return RealPlant(*self.real, count, practice, shielded)

    def episodes(self, plant: Plant) -> TrackingEpisodes:
        return TrackingEpisodes(plant, self.frames, self.actions, self.rewards)


@dataclass(frozen=True, kw_only=True)
class TrackingAlgorithm(Algorithm[TrackingProblem]):
    is_random: ClassVar[bool] = False  # whether runs under the same conditions differ

    def tracker(self, problem: TrackingProblem, weights: Weights | None) -> Tracker:
        """A fresh controller."""
        raise NotImplementedError
