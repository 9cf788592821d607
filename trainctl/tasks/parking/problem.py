"""A prepared parking run, and what its algorithms offer."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats, Integers, Records
from trainctl.tasks.base import Algorithm, Setup
from trainctl.tasks.parking.approach import Controller, Platform
from trainctl.tasks.parking.readings import Allowances, Reading, plain_reading
from trainctl.tasks.parking.strategies import corrections


class Tuning(NamedTuple):
    """The strategies' free figures. NaN is one that is still to be learned."""

    step_sizes: Floats  # (strategies, balises)
    offsets_m: Floats  # the reserve and the aim

    @property
    def complete(self) -> bool:
        return not any(np.isnan(figures).any() for figures in self)


@dataclass(frozen=True)
class ParkingProblem:
    setup: Setup
    platform: Platform
    allowances: Allowances | None
    tuning: Tuning
    trial_speeds: int

    @property
    def trial_speeds_mps(self) -> Floats:
        return np.linspace(*self.platform.entry_speeds_mps, self.trial_speeds)

    def reading(self, sightings: Records) -> Reading:
        if self.allowances is None:
            return plain_reading(sightings, self.platform.distances_m)
        return self.allowances.reading(sightings, *self.tuning.offsets_m)

    def rates(self, sightings: Records, strategies: Integers | int) -> Floats:
        """Each stop's rate under its strategy, given by index."""
        reading, steps = self.reading(sightings), self.tuning.step_sizes[strategies, sightings.shape[1] - 1]
        return reading.rate_mps2 - steps * corrections(reading)[strategies, np.arange(len(sightings))]


@dataclass(frozen=True, kw_only=True)
class ParkingAlgorithm(Algorithm[ParkingProblem]):
    def controller(self, problem: ParkingProblem, weights: Weights | None) -> Controller:
        raise NotImplementedError
