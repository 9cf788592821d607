"""One strategy at every balise."""

from dataclasses import dataclass

from trainctl.learning.monitor import Monitor, Weights
from trainctl.tasks.base import LEARNING
from trainctl.tasks.parking.approach import Controller
from trainctl.tasks.parking.problem import ParkingAlgorithm, ParkingProblem
from trainctl.tasks.parking.strategies import STRATEGIES, Strategy
from trainctl.tasks.parking.tuning import check_stored, learned_figures, tuned, with_stored


@dataclass(frozen=True, kw_only=True)
class FixedStrategy(ParkingAlgorithm):
    strategy: Strategy

    def check(self, problem: ParkingProblem, weights: Weights | None) -> None:
        check_stored(problem, weights)

    def learn(self, problem: ParkingProblem, reporter: Monitor) -> Weights | None:
        found = tuned(problem, problem.setup.rng(LEARNING), STRATEGIES.index(self.strategy))
        return learned_figures(problem, found) or None

    def controller(self, problem: ParkingProblem, weights: Weights | None) -> Controller:
        problem = with_stored(problem, weights)
        return lambda sightings: problem.rates(sightings, STRATEGIES.index(self.strategy))
