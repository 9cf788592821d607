from dataclasses import replace

import numpy as np
import pytest

from trainctl.driving.fleet import Fleet
from trainctl.driving.journey import Journey
from trainctl.driving.shield.approach import PLANNED_JERK_MPS3, slowing_distance
from trainctl.railway.course import Course
from trainctl.railway.section import Section

INSTANT = {f"{part}_{delay}_s": 0 for part in ("traction", "braking") for delay in ("dead_time", "lag")}


def test_slowing_distance_is_that_of_a_symmetric_s_curve():
    assert slowing_distance(20.0, 0.0, 10.0, 1.0) == pytest.approx(15 * (10 + 1 / PLANNED_JERK_MPS3))
    assert slowing_distance(10.5, 0.0, 10.0, 1.0) == pytest.approx(10.25 * 2 * (0.5 / PLANNED_JERK_MPS3) ** 0.5)


@pytest.mark.parametrize("gradient", [-20.0, 0.0, 15.0])
@pytest.mark.parametrize("changes", [{}, {"length_m": 118.0}, INSTANT])
def test_a_restriction_is_entered_with_the_brake_released_and_held_quietly(dkz32, gradient, changes):
    section = Section("s", 1800.0, ((0.0, 22.0), (800.0, 10.0), (1100.0, 22.0)), ((0.0, 0.0), (400.0, gradient)))
    course = Course(section, replace(dkz32, **changes))
    fleet = Fleet([Journey(course, 150)], record=True)
    fleet.drive(lambda fleet: np.full(1, 0.6))
    rows = fleet.trajectory()
    inside = rows[(rows["position_m"] > 800) & (rows["position_m"] < 1070)]
    holding = course.resistance_mps2(np.array([900.0]), np.array([10.0]))[0]
    assert inside["speed_mps"].min() > 9.8 and inside["speed_mps"].max() <= 10
    assert inside["control_mps2"][0] > min(holding, 0) - 0.12
    assert inside["command_mps2"][40:] == pytest.approx(holding, abs=0.01)
    before = rows[(rows["position_m"] > 400) & (rows["position_m"] < 1070)]["control_mps2"]
    assert np.abs(before[10:] - before[:-10]).max() <= 0.33  # over any second, not only the index's whole ones
