"""One strategy at every balise."""

from dataclasses import dataclass

from trainctl.learning.monitor import Weights
from trainctl.tasks.parking.approach import Controller
from trainctl.tasks.parking.problem import ParkingAlgorithm, ParkingProblem
from trainctl.tasks.parking.strategies import STRATEGIES, Strategy


@dataclass(frozen=True, kw_only=True)
class FixedStrategy(ParkingAlgorithm):
    strategy: Strategy

    def controller(self, problem: ParkingProblem, weights: Weights | None) -> Controller:
        return lambda sightings: problem.rates(sightings, STRATEGIES.index(self.strategy))
