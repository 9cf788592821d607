"""The unlearned twin of the unguided learners. Like them, it sees the lower limits and the climbs ahead."""

import itertools
from dataclasses import dataclass
from functools import partial

import numpy as np

from trainctl.driving.forecast import committed
from trainctl.driving.journey import Journey
from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats, Records
from trainctl.railway.course import Course
from trainctl.tasks.cruise.algorithms.hold_and_coast import NEVER, holding
from trainctl.tasks.cruise.inputs.track_ahead import stretches_of
from trainctl.tasks.cruise.priced.rehearsing import DRIFT_S, Rehearsal, Rehearse, RehearsingDriver, best_of, narrow
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem
from trainctl.tasks.cruise.state import Driver, State, model_of

DECELERATIONS_MPS2 = (0.004, 1.5)  # the range that is searched
# The families of the first search. The speeds to hold are shares of the way from the mean speed to the highest limit.
SPEED_SHARES, LIMIT_RATIOS, CLIMB_WEIGHTS = (0.2, 0.45, 0.7, 1.0), (0.3, 1.0, 3.0), (0.0, 1.0)
REFINEMENTS = 2


def _control(course: Course, stretches: Records, targets: Records, state: State, settings: Floats) -> Floats:
    """The train coasts wherever a gentle deceleration would meet a lower limit or the mark.

    The settings are the speed to hold, the deceleration toward a limit and that toward the mark, the weight with
    which the climb to there adds to them, and a speed above which to brake.
    """
    held_mps, to_limit, to_mark, by_climb, highest_mps = settings.T
    ahead = committed(model_of(state))
    position, speed, targets = ahead["position_m"], ahead["speed_mps"], targets[:, None]
    left_m, rates = targets["start_m"] - position, np.where(targets["limit_mps"] > 0, to_limit, to_mark)
    climbs = targets["climbed"] - np.interp(position, stretches["start_m"], stretches["climbed"])
    spare = (targets["limit_mps"] ** 2 - speed**2) / 2 + rates * left_m + by_climb * climbs  # J/kg
    a_second = np.maximum(speed, 1) * (rates + course.vehicle["max_traction"])  # of full traction uses up so much
    share = np.where(left_m > 0, spare / a_second, 1).min(0).clip(0, 1)
    return holding(course, state, speed, np.minimum(held_mps, state.limit_mps()), share, highest_mps)


def _search(journey: Journey, rehearse: Rehearse) -> Rehearsal:
    """In each family of the other settings, the decelerations are scaled together until the train is on time."""
    mean_mps, top_mps = journey.mean_speed_mps, journey.course.pieces["limit_mps"].max()

    def among(speeds: Floats, ratios: Floats, weights: Floats, rates: Floats) -> Rehearsal:
        held, ratio, weight = np.array([*itertools.product(speeds, ratios, weights)]).T[:, :, None]
        ends = np.tile(np.log(rates), (len(held), 1))
        return narrow(rehearse, lambda log: (held, ratio * np.exp(log), np.exp(log), weight, NEVER), ends)[0]

    speeds = mean_mps + (top_mps - mean_mps) * np.array(SPEED_SHARES)
    best = among(speeds, *map(np.array, (LIMIT_RATIOS, CLIMB_WEIGHTS, DECELERATIONS_MPS2)))
    for step in 0.5 ** np.arange(REFINEMENTS):
        (held, to_limit, to_mark, weight, _), around = best.settings, step * np.array([-1, 0, 1])
        speeds, ratios = held + 0.12 * (top_mps - mean_mps) * around, to_limit / to_mark * 1.8**around
        best = best_of([best, among(speeds, ratios, weight + 0.4 * around, to_mark * np.array([0.3, 3]))])
    if abs(best.time_error_s) > DRIFT_S:  # as on a steep descent, where even coasting is early
        ends = np.array([[0.0, top_mps]])
        best = best_of([best, narrow(rehearse, lambda speed: (speed, 1.0, 1.0, 0.0, speed), ends)[0]])
    return best


@dataclass(frozen=True, kw_only=True)
class HoldAndCoastAhead(CruiseAlgorithm):
    is_random = False

    def driver(self, problem: CruiseProblem, journey: Journey, weights: Weights | None) -> Driver:
        stretches = stretches_of(journey.course)
        control = partial(_control, journey.course, stretches, stretches[np.unique(stretches["next_drop"])])
        return RehearsingDriver(control, problem.setup.reward, partial(_search, journey))
