"""A new command each second, uniform from full braking to full traction."""

from dataclasses import dataclass

from trainctl.driving.journey import Journey
from trainctl.learning.monitor import Weights
from trainctl.tasks.base import POLICY
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem
from trainctl.tasks.cruise.state import Driver


@dataclass(frozen=True, kw_only=True)
class Random(CruiseAlgorithm):
    def driver(self, problem: CruiseProblem, journey: Journey, weights: Weights | None) -> Driver:
        rng, vehicle = problem.setup.rng(POLICY), journey.course.vehicle
        return lambda fleet: rng.uniform(-vehicle["max_braking"], vehicle["max_traction"], len(fleet))
