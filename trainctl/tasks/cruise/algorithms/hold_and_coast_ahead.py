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
from trainctl.tasks.cruise.priced.rehearsing import (
    DRIFT_S,
    POINTS,
    Rehearsal,
    Rehearse,
    RehearsingDriver,
    best_of,
    narrow,
)
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem
from trainctl.tasks.cruise.state import Driver, State, model_of

DECELERATIONS_MPS2 = (0.004, 1.5)  # the range that is searched
# The families of the first search. The speeds to hold are shares of the way from the mean speed to the highest limit.
SPEED_SHARES, LIMIT_RATIOS, CLIMB_WEIGHTS = (0.2, 0.45, 0.7, 1.0), (0.3, 1.0, 3.0), (0.0, 1.0)
REFINEMENTS, FINALISTS = 2, 3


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


def _settings(families: Floats, log_rates: Floats) -> tuple[Floats | float, ...]:
    """Make `_control`'s settings. A family is a speed to hold, the decelerations' ratio, and the climb's weight."""
    held_mps, ratio, by_climb = families.T[:, :, None]
    return held_mps, ratio * np.exp(log_rates), np.exp(log_rates), by_climb, NEVER


def _ranked(rehearse: Rehearse, families: Floats, log_rates: Floats) -> tuple[Floats, Floats]:
    """Return the families, the cheapest on time first, and the deceleration at which each would be on time."""
    columns = np.broadcast_arrays(*_settings(families, log_rates))
    runs = rehearse(np.column_stack([column.ravel() for column in columns]))
    errors_s, costs, scores = (
        values.reshape(len(families), -1) for values in (runs.time_error_s, runs.cost, runs.score)
    )
    earliness = np.maximum.accumulate(-errors_s, axis=1)  # a harder deceleration is faster, but for noise
    on_time = [
        np.interp(0, own, cost) if own[0] <= 0 <= own[-1] else -score.max()
        for own, cost, score in zip(earliness, costs, scores, strict=True)
    ]
    order = np.argsort(on_time)
    return families[order], np.array([np.interp(0, own, log_rates) for own in earliness[order]])


def _search(journey: Journey, rehearse: Rehearse) -> Rehearsal:
    """Search ever finer grids of families. The best few are then brought on time exactly."""
    mean_mps = journey.mean_speed_mps
    top_mps, widest = journey.course.pieces["limit_mps"].max(), np.log(DECELERATIONS_MPS2)
    speeds = mean_mps + (top_mps - mean_mps) * np.array(SPEED_SHARES)
    families = np.array([*itertools.product(speeds, LIMIT_RATIOS, CLIMB_WEIGHTS)])
    families, rates = _ranked(rehearse, families, np.linspace(widest[0], widest[1], POINTS))
    for step in 0.5 ** np.arange(REFINEMENTS):
        (held_mps, ratio, by_climb), around = families[0], step * np.array([-1, 0, 1])
        speeds = held_mps + 0.12 * (top_mps - mean_mps) * around
        families = np.array([*itertools.product(speeds, ratio * 1.8**around, by_climb + 0.4 * around)])
        families, rates = _ranked(rehearse, families, rates[0] + step * np.linspace(-0.8, 0.8, 5))
    best = narrow(rehearse, partial(_settings, families[:FINALISTS]), rates[:FINALISTS, None] + [-0.6, 0.6])[0]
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
