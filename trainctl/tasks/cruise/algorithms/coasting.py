"""A skilled driver, who coasts into restrictions, down hills and to the stop: `floor_rule`, driven as it is."""

from dataclasses import dataclass

import numpy as np

from trainctl.driving.fleet import Driver, Fleet
from trainctl.driving.forecast import committed, on_time_speed
from trainctl.driving.journey import Journey
from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats
from trainctl.tasks.cruise.floor_rule import A_SECOND_LATE, HIGHEST_PRICE, Lateness, floor_rule, new_outlooks
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem

TOLERATED_S = 0.3  # a coasting driver lets a smaller error be


@dataclass(frozen=True, kw_only=True)
class Coasting(CruiseAlgorithm):
    def driver(self, problem: CruiseProblem, journey: Journey, weights: Weights | None) -> Driver:
        rule, outlooks = floor_rule(journey), new_outlooks(0)
        lateness = Lateness(1 / (2 * A_SECOND_LATE * (rule.energy_index + 1)), HIGHEST_PRICE)

        def drive(fleet: Fleet) -> Floats:
            nonlocal outlooks
            outlooks = outlooks if len(outlooks) else new_outlooks(len(fleet))
            rule.look(fleet, lateness, outlooks, eases_off=False)
            speeds, opposing, late_s = outlooks["speed_mps"], outlooks["opposing_mps2"], outlooks["coast_error_s"]
            last = fleet.last_command_mps2
            traction = np.clip(outlooks["floor_mps"] - speeds + opposing / 2, 0, journey.course.vehicle["max_traction"])
            commands = np.where((last > 0) | (late_s > TOLERATED_S), traction, 0.0)
            if (early := late_s < np.where(last < 0, -0.1, -TOLERATED_S)).any():
                top_speeds = on_time_speed(fleet, committed(fleet, over_hills=True), hold=False)
                commands = np.where(early, np.minimum(opposing + 0.7 * (top_speeds - speeds), 0), commands)
            return commands

        return drive
