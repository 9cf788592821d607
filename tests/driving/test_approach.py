from dataclasses import replace

import numpy as np
import pytest

from trainctl.driving.fleet import Fleet
from trainctl.driving.forecast import committed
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


def through_restriction(dkz32, driver):
    """The rows from 400 m to just inside a restriction of 8 m/s at 800 m."""
    course = Course(Section("s", 1400.0, ((0.0, 18.0), (800.0, 8.0), (1000.0, 18.0))), dkz32)
    fleet = Fleet([Journey(course, 130)], decision_ticks=1, record=True)
    fleet.drive(driver)
    assert not fleet.trips["unsafe"][0]
    rows = fleet.trajectory()
    return rows[(rows["position_m"] > 400) & (rows["position_m"] < 900)]


def late_braker(from_mps2, announces):
    """It coasts from 500 m, and brakes evenly into the restriction once that needs this much."""

    def drive(fleet):
        states = committed(fleet, braking=True)
        position, speed = states["position_m"], states["speed_mps"]
        needed = (speed**2 - 7.95**2) / (2 * np.maximum(797 - position, 0.1))
        brakes = (needed > from_mps2) | (fleet.last_command_mps2 < -from_mps2 / 2)
        fleet.announce_braking(announces & (position < 800))
        return np.where((position < 500) | (position > 800), 0.6, np.where(brakes, -needed.clip(0, 1), 0.0))

    return drive


def test_a_policy_that_brakes_right_up_to_the_restriction_is_left_alone(dkz32):
    rows = through_restriction(dkz32, late_braker(0.65, announces=False))
    assert not rows[(rows["position_m"] > 520) & (rows["position_m"] < 783)]["shielded"].any()
    assert rows["speed_mps"].min() > 7.7


def test_braking_late_gains_most_of_the_second_that_the_gentle_release_costs(dkz32):
    gentle, own = (through_restriction(dkz32, late_braker(*way)) for way in ((np.inf, False), (0.97, True)))
    assert own["time_s"][-1] < gentle["time_s"][-1] - 0.5


def test_an_announced_braking_puts_off_the_shields_own(dkz32):
    def first_braking_m(announces):
        rows = through_restriction(dkz32, late_braker(np.inf, announces))
        return rows["position_m"][rows["command_mps2"] < 0][0]

    assert first_braking_m(True) > first_braking_m(False) + 10
