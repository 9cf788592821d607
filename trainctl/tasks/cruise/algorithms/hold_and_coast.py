"""Traction up to one speed, and none after one position. It does not look ahead."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from trainctl.driving.comfort import within_comfort
from trainctl.driving.forecast import committed
from trainctl.driving.journey import Journey
from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats
from trainctl.railway.course import Course
from trainctl.tasks.cruise.priced.rehearsing import DRIFT_S, Rehearsal, Rehearse, RehearsingDriver, best_of, narrow
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem
from trainctl.tasks.cruise.state import Driver, State, model_of

GAIN_PER_S = 0.7  # the share of a speed error that a second's command makes up
SPEEDS = 8  # tried at once, twice over
NEVER = np.inf


def holding(
    course: Course, state: State, speed: Floats, held_mps: Floats, share: Floats, highest_mps: Floats
) -> Floats:
    """Return commands that pull toward `held_mps` for this share of the second, and brake above `highest_mps`."""
    opposing = course.resistance_mps2(state.position_m, state.speed_mps)
    traction = np.clip(opposing + GAIN_PER_S * (held_mps - speed), 0, course.vehicle["max_traction"])
    wanted = np.minimum(traction * share, opposing + GAIN_PER_S * (highest_mps - speed))
    return within_comfort(wanted, state.last_command_mps2)


def _control(course: Course, state: State, settings: Floats) -> Floats:
    """Return the commands. The settings are the speed to hold, the coasting point, and a speed above which to brake."""
    held_mps, coasting_m, highest_mps = settings.T
    speed = committed(model_of(state))["speed_mps"]
    before_point = np.clip((coasting_m - state.position_m) / np.maximum(speed, 1), 0, 1)
    return holding(course, state, speed, held_mps, before_point, highest_mps)


def _search(journey: Journey, rehearse: Rehearse) -> Rehearsal:
    top_mps, way = journey.course.pieces["limit_mps"].max(), [0.0, journey.course.section.length_m]

    def among(speeds: Floats) -> Rehearsal:
        ends = np.tile(way, (SPEEDS, 1))
        return narrow(rehearse, lambda points: (speeds[:, None], points, NEVER), ends)[0]

    speeds, spacing = np.linspace(0.8 * journey.mean_speed_mps, top_mps, SPEEDS, retstep=True)
    rough = among(speeds)
    found = [rough, among(rough.settings[0] + spacing * np.linspace(-0.8, 0.8, SPEEDS))]
    if rough.time_error_s < -DRIFT_S:  # even coasting is early, as on a steep descent
        ends = np.array([[0.0, top_mps]])
        found.append(narrow(rehearse, lambda highest: (0.0, 0.0, highest), ends)[0])
    return best_of(found)


@dataclass(frozen=True, kw_only=True)
class HoldAndCoast(CruiseAlgorithm):
    is_random = False

    def driver(self, problem: CruiseProblem, journey: Journey, weights: Weights | None) -> Driver:
        return RehearsingDriver(partial(_control, journey.course), problem.setup.reward, partial(_search, journey))
