"""Model-predictive control of one train: plan to the mark, give the first second of the plan, and plan again."""

import math

import numpy as np

from trainctl.driving.comfort import COMFORT_STEP_MPS2, comfortable_range
from trainctl.driving.journey import Journey
from trainctl.driving.planning.follower import Follower, plan_for
from trainctl.driving.planning.guarded import guarded_course
from trainctl.driving.scaling import scaled_train
from trainctl.driving.stepping import Trip
from trainctl.errors import RunError
from trainctl.railway.arrays import Floats, Records
from trainctl.railway.course import Course
from trainctl.railway.kernel import kernel
from trainctl.railway.optimum.planner import Objective, Planner
from trainctl.railway.prediction import taking_hold

CELLS = 70
GAP_MPS2 = 3e-6
TOP_SPEED_TOLERANCE_MPS = 0.05
RESOLUTION = np.array([0.01, 0.08])  # the model is remade when traction gain or resistance scale is this far off
LEAST_COMMAND_MPS2 = 0.004  # a smaller one is the solver's rounding
TOLERATED_S = 0.12  # a smaller error is not worth a burst of traction or braking
GAIN_KNOWN_S = 4.0  # after departure
EASING_OFF = 0.2  # brakes that prove stronger than the shield feared have to ease off; as a share of its margin


@kernel
def _start(trip: Trip, pieces: Records, traction_gain: float, resistance_scale: float) -> tuple[float, float]:
    """Where and how fast the next command takes hold, by the shield's model with these factors."""
    model = trip.shield.model
    kept = model.traction_gain, model.resistance_scale
    model.traction_gain, model.resistance_scale = traction_gain, resistance_scale
    start = taking_hold(model, trip.motion, pieces, False)
    model.traction_gain, model.resistance_scale = kept
    return start


def eased_command(impulses: Floats, step: float) -> float:
    """The plan's control over the first second, held back so that steps of this size can end it in time.

    `impulses` are the plan's control added up over 1, 2, … seconds.
    """
    seconds = np.arange(1, len(impulses) + 1)
    ramps = step * seconds * (seconds - 1) / 2
    if impulses[0] > 0:
        return max(float(((impulses + ramps) / seconds).min()), 0.0)
    return min(float(((impulses - ramps) / seconds).max()), 0.0)


class Replanner:
    """Plans for the journey as the shield lets it be driven, with the factors that it is told."""

    def __init__(self, journey: Journey, objective: Objective, smooth: bool) -> None:
        self.journey, self.objective, self.smooth = journey, objective, smooth
        self.guarded = guarded_course(journey)
        self._courses: dict[tuple[int, ...], Course] = {}
        self._horizon_s = np.arange(1.0, 2 + math.ceil(journey.course.vehicle["max_traction"] / COMFORT_STEP_MPS2))

    def _course(self, factors: Floats) -> Course:
        key = tuple(np.rint((factors[1:] - 1) / RESOLUTION).astype(int).tolist())
        if key not in self._courses:
            traction_gain, scale = np.maximum(1 + RESOLUTION * key, 0).tolist()
            # The shield brakes as if for its cautious train, whatever the resistance really adds.
            vehicle, speed = self.guarded.vehicle, 0.8 * self.journey.mean_speed_mps
            running = self.guarded.running_resistance_mps2(speed)
            helped = (scale - self.journey.shield["cautious"]["resistance_scale"]) * running / vehicle["max_braking"]
            weaker = min(max(helped, 0), 0.2) + EASING_OFF * self.journey.shield_margin
            train = scaled_train(self.guarded.train, 1 - weaker, traction_gain, scale)
            self._courses[key] = Course(self.guarded.section, train)
        return self._courses[key]

    def wanted(self, trip: Trip, factors: Floats) -> float:
        """The command that the plan asks for; NaN if there is nothing to plan."""
        journey, (brake_gain, traction_gain, scale) = self.journey, factors.tolist()
        position, speed = _start(trip, journey.course.pieces, traction_gain, scale)
        if position > journey.course.section.length_m - 2:
            return math.nan
        last, start_s = trip["shield"]["command"], trip["motion"]["time_s"] + journey.course.train.traction_delay_s
        left_s = trip["planned_s"] - start_s
        late_s = TOLERATED_S * (last <= 0)
        planner = Planner(self._course(factors), position, speed, CELLS, start_s)
        try:
            plan = plan_for(
                planner,
                left_s + late_s,
                self.objective,
                trip["shield"],
                GAP_MPS2,
                TOP_SPEED_TOLERANCE_MPS,
                late_s + TOLERATED_S,
            )
        except RunError:  # the next second brings another plan, and until then the shield keeps the train safe
            return math.nan
        impulses = np.interp(self._horizon_s, plan.times_s, Follower(plan).impulses)
        control = eased_command(impulses, COMFORT_STEP_MPS2) if self.smooth else impulses[0]
        return control / (traction_gain if control > 0 else brake_gain) if abs(control) >= LEAST_COMMAND_MPS2 else 0.0

    def command(self, trip: Trip, factors: Floats) -> float:
        wanted = min(float(np.nan_to_num(self.wanted(trip, factors))), self.journey.course.vehicle["max_traction"])
        if not self.smooth:
            return wanted
        gain = factors[0] if trip["shield"]["command"] < 0 else factors[1]
        if trip["motion"]["time_s"] < GAIN_KNOWN_S:
            gain = self.journey.shield["cautious"]["traction_gain"]
        lowest, highest = comfortable_range(trip, self.journey.course.pieces, gain)
        return min(max(wanted, lowest), highest)
