"""A conventional ATO: it holds the speed that arrives on time, and never coasts on purpose."""

from dataclasses import dataclass

import numpy as np

from trainctl.driving.fleet import Fleet
from trainctl.driving.forecast import committed, on_time_speed
from trainctl.driving.journey import Journey
from trainctl.driving.pid import PidGains, PidLoop
from trainctl.driving.shield.rules import JERK_MPS3
from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem
from trainctl.tasks.cruise.state import Driver, on_the_model

TUNED = (0.4, 0.02, 0.0)
SETTLED_MPS = 0.3  # farther from the set speed, the integral would only wind up


@dataclass(frozen=True, kw_only=True)
class Pid(CruiseAlgorithm, PidGains):
    is_random = False

    def driver(self, problem: CruiseProblem, journey: Journey, weights: Weights | None) -> Driver:
        course, loop = journey.course, PidLoop(self.gains(TUNED), 1.0, SETTLED_MPS)
        set_speeds = np.zeros(1)
        deceleration = max(course.decelerations_mps2(journey.shield["cautious"]["brake_gain"]).min(), 0.02)

        def drive(fleet: Fleet) -> Floats:
            nonlocal set_speeds
            states = committed(fleet)
            positions, speeds = states["position_m"], states["speed_mps"]
            braking_m = speeds**2 / (2 * deceleration)
            far = positions + braking_m < course.section.length_m
            set_speeds = np.where(far | (set_speeds == 0), on_time_speed(fleet, states, hold=True), set_speeds)
            commands = course.resistance_mps2(positions, speeds) + loop(set_speeds - speeds)
            last = fleet.last_command_mps2
            return commands.clip(
                last - JERK_MPS3, np.minimum(np.maximum(last, 0) + JERK_MPS3, course.vehicle["max_traction"])
            )

        return on_the_model(drive)
