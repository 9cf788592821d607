"""A prepared cruise run, and what its algorithms offer."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from trainctl.driving.fleet import Driver, Fleet
from trainctl.driving.indices import Indices, fleet_indices
from trainctl.driving.journey import Journey
from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Records
from trainctl.tasks.base import EVALUATION, Algorithm, Setup
from trainctl.tasks.cruise.observation import Observation


@dataclass(frozen=True)
class CruiseProblem:
    setup: Setup
    journeys: tuple[Journey, ...]  # more than one on a line with stops
    runs: int
    observation: Observation
    shaping: bool
    edition: int = 0

    @property
    def eased(self) -> bool:
        """Whether learners' commands are eased, which needs the last one among their inputs."""
        return self.edition > 0 and self.observation == "full"


@dataclass(frozen=True)
class Outcome:
    indices: Indices  # of every run
    trajectory: Records  # of the first
    draws: Records | None = None  # each run's real `Vehicle`


@dataclass(frozen=True, kw_only=True)
class CruiseAlgorithm(Algorithm[CruiseProblem]):
    remedy: ClassVar[str] = "Compare with algo=mpc."  # what to try after a poor run
    is_simulated: ClassVar[bool] = True

    def driver(self, problem: CruiseProblem, journey: Journey, weights: Weights | None) -> Driver:
        """A fresh controller: a function from the fleet to a command in m/s² for each of its trains."""
        raise NotImplementedError

    def planned(self, journey: Journey) -> dict[str, float]:
        """Metrics that are known before driving."""
        return {}

    def outcome(self, problem: CruiseProblem, leg: int, weights: Weights | None) -> Outcome:
        journey = problem.journeys[leg]
        fleet = Fleet([journey], problem.runs, record=True)
        fleet.restart(np.random.default_rng([problem.setup.seed, EVALUATION, leg]))
        fleet.drive(self.driver(problem, journey, weights))
        return Outcome(fleet_indices(fleet), fleet.trajectory(), fleet.runs["real"])
