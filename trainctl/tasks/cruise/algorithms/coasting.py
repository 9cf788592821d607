"""A skilled driver, who coasts into restrictions, down hills and to the stop: `coasting_rule`, driven as it is."""

from dataclasses import dataclass, replace

import numpy as np

from trainctl.driving.comfort import within_comfort
from trainctl.driving.fleet import Fleet
from trainctl.driving.forecast import committed, on_time_speed
from trainctl.driving.journey import Journey
from trainctl.driving.scaling import scaled_train
from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats
from trainctl.railway.course import Course
from trainctl.tasks.cruise.coasting_rule import coasting_rule, new_advices
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem
from trainctl.tasks.cruise.state import Driver, on_the_model

TOLERATED_S = 0.3  # a coasting driver lets a smaller error be
ALLOWANCE = 0.6  # it reckons with brakes weaker by this share of the shield's margin, or a disturbed train is late


@dataclass(frozen=True, kw_only=True)
class Coasting(CruiseAlgorithm):
    is_random = False

    smooth: bool = False  # ease each command within the comfort limit

    def driver(self, problem: CruiseProblem, journey: Journey, weights: Weights | None) -> Driver:
        train = scaled_train(journey.course.train, 1 - ALLOWANCE * journey.shield_margin, 1.0, 1.0)
        rule, advices = coasting_rule(replace(journey, course=Course(journey.course.section, train))), new_advices(0)

        def drive(fleet: Fleet) -> Floats:
            nonlocal advices
            advices = advices if len(advices) else new_advices(len(fleet))
            rule.look(fleet.trips, rule.usual_lateness, advices, eases_off=self.smooth)
            speeds, opposing, late_s = advices["speed_mps"], advices["opposing_mps2"], advices["coast_error_s"]
            last = fleet.last_command_mps2
            traction = np.clip(
                advices["coasting_mps"] - speeds + opposing / 2, 0, journey.course.vehicle["max_traction"]
            )
            commands = np.where((last > 0) | (late_s > TOLERATED_S), traction, 0.0)
            if (early := late_s < np.where(last < 0, -0.1, -TOLERATED_S)).any():
                top_speeds = on_time_speed(fleet, committed(fleet), hold=False, which=early)
                commands = np.where(early, np.minimum(opposing + 0.7 * (top_speeds - speeds), 0), commands)
            return within_comfort(commands, advices["last_command_mps2"]) if self.smooth else commands

        return on_the_model(drive)
