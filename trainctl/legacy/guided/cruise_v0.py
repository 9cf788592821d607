"""Cruise with `task.edition=0`: the guided learners of format 1, and `trainctl/Cruise-v0`."""

from dataclasses import dataclass

import numpy as np

from trainctl.driving.fleet import Fleet
from trainctl.driving.forecast import committed, forecast
from trainctl.driving.journey import Journey
from trainctl.driving.shield.rules import COMFORT_LIMIT_MPS3
from trainctl.legacy.guided.guide import Guide
from trainctl.railway.arrays import Floats
from trainctl.tasks.cruise.features import Feature
from trainctl.tasks.cruise.problem import CruiseProblem
from trainctl.tasks.cruise.reward import Reward
from trainctl.tasks.cruise.task import Cruise


class CoastingOnGuide(Guide):
    """The potential is the logarithm of what the run would cost if the train coasted on.

    Where a restriction lies on the way, that prices a second far too high.
    """

    COMFORT_EMPHASIS = 12.0  # discounting favours hurrying at the start, where a smooth run needs patience

    def __init__(self, journey: Journey, weights: Reward) -> None:
        super().__init__(journey, weights)
        traction = float(journey.course.vehicle["max_traction"])
        self.features += (
            Feature("time_left_s", "planned arrival less the time now", journey.trip_time_s),
            Feature("control_mps2", "what the traction and brake lags put out now, by the model", traction),
            Feature("last_command_mps2", "the last command, after the shield", traction),
            Feature("coast_error_s", "arrival-time error if the train coasted from here", 2.0, logarithmic=True),
        )
        self.offset = weights.time_error + 1.0
        typical_cost = self.offset + weights.energy * 2 * journey.mean_speed_mps**2
        self.comfort_price = self.COMFORT_EMPHASIS * weights.comfort / typical_cost

    def measure(self, fleet: Fleet) -> Floats:
        self._error_s, self._to_come = forecast(fleet, committed(fleet))
        columns = [fleet.position_m, fleet.speed_mps, fleet.planned_s - fleet.time_s, fleet.demand_mps2]
        return np.array([*columns, fleet.last_command_mps2, self._error_s], np.float32).T

    def potential(self, fleet: Fleet) -> Floats:
        # A jerk shows in the index only after the dead time; the potential charges it to its own command.
        pending = np.abs(fleet.last_command_mps2 - fleet.demand_mps2)
        comfort = fleet.trips["comfort_index"] + pending * (pending > COMFORT_LIMIT_MPS3)
        running = self.weights.running_cost(fleet.energy_index + self._to_come, np.zeros(1))
        cost = self.offset + running + self.weights.timing_cost(self._error_s)
        return -np.log(cost) - self.comfort_price * comfort


class ProblemV0(CruiseProblem):
    forgiven_s = 0.5

    @property
    def eased(self) -> bool:
        return False


@dataclass(frozen=True, kw_only=True)
class CruiseV0(Cruise):
    problem_class = ProblemV0
