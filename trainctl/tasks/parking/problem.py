"""A prepared parking run, and what its algorithms offer."""

from dataclasses import dataclass

import numpy as np

from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats, Integers, Records
from trainctl.tasks.base import Algorithm, Setup
from trainctl.tasks.parking.approach import Controller, Platform
from trainctl.tasks.parking.strategies import StepSizes, strategy_rates


@dataclass(frozen=True)
class ParkingProblem:
    setup: Setup
    platform: Platform
    step_sizes: StepSizes
    trial_speeds: int

    @property
    def trial_speeds_mps(self) -> Floats:
        return np.linspace(*self.platform.entry_speeds_mps, self.trial_speeds)

    def rates(self, sightings: Records, strategies: Integers | int) -> Floats:
        """Each stop's rate under its strategy, given by index."""
        return strategy_rates(sightings, self.platform.distances_m, self.step_sizes)[
            strategies, np.arange(len(sightings))
        ]


@dataclass(frozen=True, kw_only=True)
class ParkingAlgorithm(Algorithm[ParkingProblem]):
    def controller(self, problem: ParkingProblem, weights: Weights | None) -> Controller:
        raise NotImplementedError
