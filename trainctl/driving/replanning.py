"""Model-predictive control of one train: plan to the mark, give the first second of the plan, and plan again."""

import math

import numpy as np

from trainctl.driving.fleet import COMFORT_STEP_MPS2, Run
from trainctl.driving.follower import Follower, plan_for
from trainctl.driving.guarded import guarded_course
from trainctl.driving.journey import Journey
from trainctl.driving.scaling import scaled_train
from trainctl.driving.shield.approach import taking_hold
from trainctl.errors import RunError
from trainctl.railway.arrays import Floats, Records
from trainctl.railway.course import Course
from trainctl.railway.forces import delivered, lag_decay, resistance
from trainctl.railway.kernel import kernel
from trainctl.railway.motion import past_command
from trainctl.railway.optimum.planner import Objective, Planner
from trainctl.railway.units import TICK_S, TICKS_PER_S

CELLS = 70
GAP_MPS2 = 3e-6
HALVINGS = 8
RESOLUTION = np.array([0.01, 0.08])  # the model is remade when traction gain or resistance scale is this far off
LEAST_COMMAND_MPS2 = 0.004  # a smaller one is the solver's rounding
TOLERATED_S = 0.12  # by a coasting train
TOLERATED_AT_THE_END_S = 0.4  # where only a burst of traction could still make it up
ENDING_S = 25.0  # before the final braking
TOLERATED_EARLY_S = 0.3
RAMP_DELAY_S = 0.5  # by which a comfortable onset delays traction
EASING_OFF = 0.2  # brakes that prove stronger than the shield feared have to ease off; as a share of its margin


@kernel
def _state(
    run: Run, pieces: Records, traction_gain: float, resistance_scale: float
) -> tuple[float, float, float, float]:
    """Where and how fast the next command takes hold, and the highest and lowest from which it is a step."""
    motion, model = run.motion, run.shield.model
    kept = model.traction_gain, model.resistance_scale
    model.traction_gain, model.resistance_scale = traction_gain, resistance_scale
    position, speed = taking_hold(model, motion, pieces, model.traction_dead_ticks * TICK_S + model.traction_lag_s)
    piece = pieces[motion.piece]
    most = delivered(
        model, model.max_traction, speed, resistance(model, piece, motion.position_m, speed), piece.neutral
    )
    model.traction_gain, model.resistance_scale = kept
    # A command that the shield let through late in the second has not yet shown in the control.
    control, decay = motion.traction, lag_decay(model.traction_lag_s, TICK_S)
    for ticks_ago in range(model.traction_dead_ticks, 0, -1):
        control += (max(past_command(motion, ticks_ago), 0.0) - control) * (1 - decay)
    last = min(run.shield.command, most / traction_gain)
    if last < 0 or model.traction_lag_s == 0:
        return position, speed, last, last
    spare = COMFORT_STEP_MPS2 * (1 / (1 - lag_decay(model.traction_lag_s, 1.0)) - 1)
    in_step = model.traction_dead_ticks % TICKS_PER_S == 0  # with the seconds at which comfort is judged
    return position, speed, min(last + spare * in_step, control + spare), max(last, min(control - spare, most))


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

    def __init__(self, journey: Journey, objective: Objective, smooth: bool, cells: int = CELLS) -> None:
        self.journey, self.objective, self.smooth, self.cells = journey, objective, smooth, cells
        self.guarded = guarded_course(journey, RAMP_DELAY_S * smooth)
        self._courses: dict[tuple[int, ...], Course] = {}
        self._horizon_s = np.arange(1.0, 2 + math.ceil(journey.course.vehicle["max_traction"] / COMFORT_STEP_MPS2))

    def _course(self, factors: Floats) -> Course:
        key = tuple(np.rint((factors[1:] - 1) / RESOLUTION).astype(int).tolist())
        if key not in self._courses:
            traction_gain, scale = np.maximum(1 + RESOLUTION * key, 0).tolist()
            # The shield brakes as if for its cautious train, whatever the resistance really adds.
            vehicle, speed = self.guarded.vehicle, 0.8 * self.journey.mean_speed_mps
            running = vehicle["resistance_0"] + speed * (vehicle["resistance_1"] + speed * vehicle["resistance_2"])
            helped = (scale - self.journey.shield["cautious"]["resistance_scale"]) * running / vehicle["max_braking"]
            weaker = min(max(helped, 0), 0.2) + EASING_OFF * self.journey.shield_margin
            train = scaled_train(self.guarded.train, 1 - weaker, traction_gain, scale)
            self._courses[key] = Course(self.guarded.section, train)
        return self._courses[key]

    def wanted(self, run: Run, factors: Floats) -> tuple[float, float, float]:
        """The command that the plan asks for, NaN if there is none, and the lowest and highest that are comfortable."""
        journey, (brake_gain, traction_gain, scale) = self.journey, factors.tolist()
        position, speed, rises_from, falls_from = _state(run, journey.course.pieces, traction_gain, scale)
        last, step = (
            run["shield"]["command"],
            COMFORT_STEP_MPS2 / max(brake_gain if rises_from < 0 else traction_gain, 1),
        )
        if journey.shield_margin > 0 and run["motion"]["time_s"] < 4:  # the gain is not yet known
            step = COMFORT_STEP_MPS2 / journey.shield["cautious"]["traction_gain"]
        lowest, highest = falls_from - step, rises_from + step
        left_m = journey.course.section.length_m - position
        if left_m < 2:
            return math.nan, lowest, highest
        start_s = run["motion"]["time_s"] + journey.course.train.traction_delay_s
        left_s = run["planned_s"] - start_s
        to_braking_s = left_s - speed / journey.course.vehicle["max_braking"]
        ending = min(max(1 - to_braking_s / ENDING_S, 0), 1)
        tolerated_s = max(TOLERATED_S * (last <= 0), TOLERATED_AT_THE_END_S * ending)
        planner = Planner(self._course(factors), position, speed, self.cells, start_s)
        try:
            plan = plan_for(
                planner,
                left_s + tolerated_s,
                self.objective,
                journey,
                GAP_MPS2,
                HALVINGS,
                tolerated_s + TOLERATED_EARLY_S * (0.3 if last < 0 else 1),
            )
        except RunError:
            return math.nan, lowest, highest
        impulses = np.interp(self._horizon_s, plan.times_s, Follower(plan).impulses)
        control = eased_command(impulses, step * traction_gain) if self.smooth else impulses[0]
        if abs(control) < LEAST_COMMAND_MPS2:
            return 0.0, lowest, highest
        return control / (traction_gain if control > 0 else brake_gain), lowest, highest

    def command(self, run: Run, factors: Floats) -> float:
        wanted, lowest, highest = self.wanted(run, factors)
        wanted = 0.0 if math.isnan(wanted) else wanted
        return min(max(wanted, lowest), highest) if self.smooth else wanted
