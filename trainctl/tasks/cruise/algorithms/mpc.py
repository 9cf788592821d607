"""Model-predictive control that learns the train's gains and resistance as it drives."""

from dataclasses import dataclass

import numpy as np

from trainctl.driving.fleet import Fleet
from trainctl.driving.journey import Journey
from trainctl.driving.planning.estimation import Estimator
from trainctl.driving.planning.replanning import Replanner
from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats
from trainctl.railway.optimum.planner import Objective
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem
from trainctl.tasks.cruise.state import Driver, on_the_model


@dataclass(frozen=True, kw_only=True)
class Mpc(CruiseAlgorithm):
    is_random = False
    remedy = "The shield's margin or a retiming may leave too little time: allow more, or try algo.smooth=false."

    objective: Objective
    smooth: bool  # keep within the comfort limit

    def driver(self, problem: CruiseProblem, journey: Journey, weights: Weights | None) -> Driver:
        replanner, estimator = Replanner(journey, self.objective, self.smooth), None

        def drive(fleet: Fleet) -> Floats:
            nonlocal estimator
            estimator = estimator or Estimator(fleet)
            factors, commands = estimator.update(fleet), np.zeros(len(fleet))
            for index in np.flatnonzero(fleet.deciding):
                commands[index] = replanner.command(fleet.trips[index], factors[index])
            return commands

        return on_the_model(drive)
