"""A skilled driver, who coasts into restrictions, down hills and to the stop: `floor_rule`, driven as it is."""

from dataclasses import dataclass, replace

import numpy as np

from trainctl.driving.fleet import COMFORT_STEP_MPS2, Driver, Fleet
from trainctl.driving.forecast import committed, on_time_speed
from trainctl.driving.journey import Journey
from trainctl.driving.scaling import scaled_train
from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats
from trainctl.railway.course import Course
from trainctl.tasks.cruise.floor_rule import floor_rule, new_outlooks
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem

TOLERATED_S = 0.3  # a coasting driver lets a smaller error be
ALLOWANCE = 0.6  # it reckons with brakes weaker by this share of the shield's margin, or a disturbed train is late


@dataclass(frozen=True, kw_only=True)
class Coasting(CruiseAlgorithm):
    smooth: bool = False  # ease each command within the comfort limit

    def driver(self, problem: CruiseProblem, journey: Journey, weights: Weights | None) -> Driver:
        train = scaled_train(journey.course.train, 1 - ALLOWANCE * journey.shield_margin, 1.0, 1.0)
        rule, outlooks = floor_rule(replace(journey, course=Course(journey.course.section, train))), new_outlooks(0)

        def drive(fleet: Fleet) -> Floats:
            nonlocal outlooks
            outlooks = outlooks if len(outlooks) else new_outlooks(len(fleet))
            rule.look(fleet.runs, rule.usual_lateness, outlooks, eases_off=self.smooth)
            speeds, opposing, late_s = outlooks["speed_mps"], outlooks["opposing_mps2"], outlooks["coast_error_s"]
            last = fleet.last_command_mps2
            traction = np.clip(outlooks["floor_mps"] - speeds + opposing / 2, 0, journey.course.vehicle["max_traction"])
            commands = np.where((last > 0) | (late_s > TOLERATED_S), traction, 0.0)
            if (early := late_s < np.where(last < 0, -0.1, -TOLERATED_S)).any():
                top_speeds = on_time_speed(fleet, committed(fleet, over_hills=True), hold=False, which=early)
                commands = np.where(early, np.minimum(opposing + 0.7 * (top_speeds - speeds), 0), commands)
            if self.smooth:
                last = outlooks["last_command_mps2"]
                commands = commands.clip(last - COMFORT_STEP_MPS2, last + COMFORT_STEP_MPS2)
            return commands

        return drive
