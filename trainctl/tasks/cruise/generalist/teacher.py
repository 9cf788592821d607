"""The generalist's teacher: the optimum, solved anew from wherever the pupil has got to."""

from dataclasses import replace

import numpy as np

from trainctl.driving.follower import Follower, plan_for
from trainctl.driving.forecast import Committed
from trainctl.driving.journey import Journey, checked_margin
from trainctl.driving.shield.rules import JERK_MPS3
from trainctl.errors import InputError, RunError
from trainctl.railway import generator
from trainctl.railway.arrays import Floats
from trainctl.railway.course import Course
from trainctl.railway.disturbance import Disturbance
from trainctl.railway.forces import Vehicle
from trainctl.railway.optimum.planner import Planner, minimum_time_s
from trainctl.railway.train import Train

DISTURBANCE = Disturbance((0.9, 1.1), (0.9, 1.1), (0.5, 2.0), 0.02)
DISTURBED_SHARE = RETIMED_SHARE = 0.3
RETIME_BY_S = (-6.0, 20.0)
MAX_DRAWS = 1000

CELLS = 50
GAP_MPS2 = 5e-6
HORIZON_S = 1.7  # the plan's traction over this long is what a command and its ramp down must give
TOLERATED_S = 0.5  # by a coasting train, plus this share of the time left, since far forecasts are rough
TOLERATED_SHARE = 0.01


def draw_journey(train: Train, rng: np.random.Generator, plain: bool = False) -> Journey:
    """A generated section and timetable; unless `plain`, sometimes disturbed and sometimes retimed."""
    for _ in range(MAX_DRAWS):
        course = Course(generator.metro_section(rng), train)
        disturbance = DISTURBANCE if not plain and rng.random() < DISTURBED_SHARE else Disturbance()
        try:
            margin = checked_margin([course], disturbance, None)
        except InputError:
            continue
        slack = np.exp(rng.uniform(*np.log(generator.SLACK)))
        journey = Journey(course, minimum_time_s(course) * (1 + slack), disturbance, margin)
        if plain or rng.random() >= RETIMED_SHARE:
            return journey
        return replace(
            journey, retime_at_s=rng.uniform(0.05, 0.6) * journey.trip_time_s, retime_by_s=rng.uniform(*RETIME_BY_S)
        )
    raise InputError(f"train {train.name} can run on none of the generated sections. Choose a stronger train.")


class Teacher:
    """Plans for the undisturbed train, within the brakes and limits that the shield will allow."""

    def __init__(self, journey: Journey) -> None:
        shield, section, train = journey.shield, journey.course.section, journey.course.train
        gain, margin = shield["cautious"]["brake_gain"], shield["speed_margin_mps"]
        self.journey = journey
        self.course = Course(
            replace(
                section, speed_limits_mps=tuple((start, limit - margin) for start, limit in section.speed_limits_mps)
            ),
            replace(
                train,
                max_regenerative_force_n=gain * train.max_regenerative_force_n,
                max_friction_force_n=gain * train.max_friction_force_n,
            ),
        )

    def command(self, state: Committed, planned_s: float, coast_error_s: float, last_command: float) -> float:
        """For a `committed` state; NaN if there is nothing to plan."""
        if state["position_m"] > self.course.section.length_m - 5:
            return np.nan
        # Chasing the last tenths of a second would take bursts of traction or braking.
        tolerated = TOLERATED_S + TOLERATED_SHARE * (planned_s - state["time_s"]) if last_command == 0 else 0.1
        if abs(coast_error_s) <= tolerated:
            return 0.0
        planner = Planner(self.course, state["position_m"], state["speed_mps"], CELLS)
        try:
            plan = plan_for(planner, planned_s - state["time_s"], "energy_index", self.journey, GAP_MPS2, halvings=7)
        except RunError:  # a state from which the plan's weaker brakes cannot meet a limit
            return np.nan
        impulse = float(np.interp(HORIZON_S, plan.times_s, Follower(plan).impulses))
        size = abs(impulse) if abs(impulse) < JERK_MPS3 else (abs(impulse) + JERK_MPS3) / 2
        return float(np.copysign(size, impulse)) if size > 0.01 else 0.0


def as_shares(commands: Floats, vehicle: Vehicle) -> Floats:
    return np.clip(commands / np.where(commands > 0, vehicle["max_traction"], vehicle["max_braking"]), -1, 1)
