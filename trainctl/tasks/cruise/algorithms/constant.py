"""One command throughout, which shows what the shield does alone."""

from dataclasses import dataclass

import numpy as np

from trainctl.driving.journey import Journey
from trainctl.learning.monitor import Weights
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem
from trainctl.tasks.cruise.state import Driver


@dataclass(frozen=True, kw_only=True)
class Constant(CruiseAlgorithm):
    is_random = False

    command_mps2: float

    def driver(self, problem: CruiseProblem, journey: Journey, weights: Weights | None) -> Driver:
        return lambda fleet: np.full(len(fleet), self.command_mps2)
