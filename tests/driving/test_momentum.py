"""Climbs on momentum, neutral sections, descents that resistance helps to hold, and the crawl."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from tests.driving.test_shield import WORST, drive, section
from trainctl.driving.fleet import Fleet
from trainctl.driving.forecast import committed, forecast
from trainctl.driving.journey import Journey, checked_margin
from trainctl.driving.planning.rehearsal import timed_plan
from trainctl.errors import InputError
from trainctl.railway.course import Course
from trainctl.railway.disturbance import Disturbance
from trainctl.railway.optimum.planner import bound, minimum_time_s

CLIMB = section(3000.0, [(0.0, 80)], [(0.0, 0.0), (1500.0, 70.0), (1650.0, 0.0)])
LONG_DELAYS = {"braking_dead_time_s": 6.0, "braking_lag_s": 4.0, "traction_dead_time_s": 2.0, "length_m": 100.0}


def journey_on(track, train, times_minimum=1.2, disturbance=None):
    course, disturbance = Course(track, train), disturbance or Disturbance()
    margin = checked_margin([course], disturbance, None)
    return Journey(course, times_minimum * minimum_time_s(course), disturbance, margin)


@st.composite
def obstacles(draw):
    """A run-up, and then a climb that is too steep to start on, or a neutral section, or both."""
    start, length = draw(st.sampled_from([150.0, 400.0])), draw(st.sampled_from([5.0, 60.0, 250.0]))
    neutral, before = draw(st.booleans()), draw(st.sampled_from([-30.0, 0.0, 30.0]))
    gradient = draw(st.sampled_from([0.0, 12.0, 70.0] if neutral else [68.0, 90.0]))
    track = section(
        start + length + draw(st.sampled_from([20.0, 200.0])),
        [(0.0, 80), (start - 30, draw(st.sampled_from([40, 80])))],
        [(0.0, 0.0), (start - 60, before), (start, gradient), (start + length, -before)],
    )
    return replace(track, neutral_sections_m=((start, start + length),) if neutral else ())


@pytest.mark.parametrize("commands", [(-1, -1), (-1, 0.6), (0.6, 0.6)])
@given(track=obstacles(), changes=st.sampled_from([{}, LONG_DELAYS]), disturbed=st.booleans())
def test_no_policy_strands_the_train(dkz32, commands, track, changes, disturbed):
    try:
        journey = journey_on(track, replace(dkz32, **changes), disturbance=WORST if disturbed and not changes else None)
    except InputError:
        assume(False)
    fleet = drive(journey, *commands, copies=2)
    assert not fleet.trips["unsafe"].any()
    assert fleet.position_m == pytest.approx(track.length_m, abs=0.3)
    rows = fleet.trajectory()
    for start, end in track.neutral_sections_m:
        inside = rows[(rows["position_m"] > start) & (rows["position_m"] < end)]
        assert inside["control_mps2"].max() <= 0 < inside["speed_mps"].min()


def test_a_climb_is_taken_with_the_speed_that_it_needs_and_little_more(dkz32):
    journey = journey_on(CLIMB, dkz32)
    assert minimum_time_s(journey.course) == pytest.approx(166.5, abs=0.1)
    rows = drive(journey, -1, -1).trajectory()
    needed = np.sqrt(2 * 150 * (9.81 * 71.3 / 1060 - 0.6))
    assert needed < np.interp(1500, rows["position_m"], rows["speed_mps"]) < needed + 0.5


def test_forecasts_and_plans_know_the_floor(dkz32):
    journey = journey_on(replace(CLIMB, neutral_sections_m=((1500.0, 1600.0),)), dkz32)
    fleet = Fleet([journey])
    error_s, work = forecast(fleet, committed(fleet))
    coasted = drive(journey, 0, 0)
    assert (error_s[0] + journey.trip_time_s, work[0]) == pytest.approx(
        (coasted.time_s[0], coasted.energy_index[0]), rel=0.03
    )
    journey = replace(journey, trip_time_s=5 * journey.trip_time_s)
    driven = timed_plan(journey, "energy_index")[1]
    assert driven.time_s[0] == pytest.approx(journey.trip_time_s, abs=1)
    assert driven.energy_index[0] < 1.03 * bound(journey.course, driven.time_s[0]).energy_index


@pytest.mark.parametrize("commands", [(0.6, 0.6), (-1, 0.6)])
def test_a_descent_is_held_with_the_help_of_resistance(dkz32, commands):
    """The brakes give 0.3 m/s² against a pull of 0.37, and the air makes up the rest from 15 m/s."""
    train = replace(dkz32, max_regenerative_force_n=0.3 * dkz32.effective_mass_kg, resistance_n=(0, 0, 70.0))
    track = section(6000.0, [(0.0, 60)], [(0.0, 0.0), (300.0, -40.0), (5000.0, 0.0)])
    fleet = drive(journey_on(track, train), *commands)
    assert not fleet.trips["unsafe"][0]
    assert fleet.position_m[0] == pytest.approx(6000, abs=0.3)
    with pytest.raises(InputError, match=r"cannot be held .* -40.0‰ at 300 m.* run away"):
        journey_on(replace(track, speed_limits_mps=((0.0, 10.0),)), train)


@pytest.mark.parametrize(
    ("track", "message"),
    [
        (replace(CLIMB, speed_limits_mps=((0.0, 4.0),)), r"cannot climb the 70.0‰ at 1500 m.* needs 1[67] km/h"),
        (replace(CLIMB, neutral_sections_m=((0.0, 50.0),)), "neutral section at 0 m.* could not start"),
        (replace(CLIMB, neutral_sections_m=((20.0, 1000.0),)), "neutral section at 20 m.* needs"),
    ],
)
def test_what_is_impossible_is_refused_with_its_place(dkz32, track, message):
    with pytest.raises(InputError, match=message):
        journey_on(track, dkz32)


@pytest.mark.parametrize(
    ("gradients", "times_minimum"),
    [([(0.0, 2.0), (150.0, -3.0), (500.0, 0.0)], 10), ([(0.0, 2.0), (34.0, -22.0), (400.0, 0.0)], 3)],
)
def test_the_crawl_costs_little_on_a_slow_timetable(dkz32, gradients, times_minimum):
    journey = journey_on(section(600.0, [(0.0, 60)], gradients), dkz32, times_minimum)
    fleet = timed_plan(journey, "energy_index")[1]
    assert fleet.energy_index[0] < 1.03 * bound(journey.course, fleet.time_s[0]).energy_index


def test_a_slow_crawl_does_not_stand_on_a_descent(dkz32):
    journey = journey_on(section(80.0, [(0.0, 60)], [(0.0, 35.0), (20.0, -55.0), (60.0, 0.0)]), dkz32, 10)
    assert drive(journey, -1, -1).position_m[0] == pytest.approx(80, abs=0.3)


def test_braking_for_the_mark_does_not_stall_on_a_crest_before_it(dkz32):
    track = section(200.0, [(0.0, 60)], [(0.0, 0.0), (100.0, 50.0), (160.0, -50.0)])
    fleet = Fleet([journey_on(track, replace(dkz32, length_m=30.0))], record=True)
    fleet.drive(lambda fleet: np.where(fleet.position_m < 150, 0.6 * (fleet.speed_mps < 5), -1.0))
    rows = fleet.trajectory()
    assert rows["speed_mps"][(rows["position_m"] > 1) & (rows["position_m"] < 199)].min() > 0.5


def test_a_descent_that_slow_brakes_would_reach_too_late_is_refused(dkz32):
    track = section(1800.0, [(0.0, 40)], [(0.0, 0.0), (800.0, -130.0), (1000.0, 0.0)])
    assert not drive(journey_on(track, dkz32), 0.6, 0.6).trips["unsafe"][0]
    with pytest.raises(InputError, match=r"cannot be held .* at 800 m"):
        journey_on(track, replace(dkz32, braking_lag_s=10.0))


def test_a_step_in_the_braking_curve_does_not_spoil_the_stop(dkz32):
    stepped = replace(dkz32, braking_curve=((4.0, 1e5), (4.0, 2e5)))
    fleet = drive(journey_on(section(900.0, [(0.0, 80)], [(0.0, 0.0)]), stepped), 0.6, 0.6)
    assert fleet.position_m[0] == pytest.approx(900, abs=0.03)


def test_a_climb_that_is_managed_only_at_a_walking_pace_is_not_refused(dkz32):
    heavy = replace(dkz32, traction_curve=((0.3, 42_200.0), (3.0, 30_000.0)))
    fleet = drive(journey_on(section(1000.0, [(0.0, 40)], [(0.0, 0.0), (100.0, 20.0), (900.0, 0.0)]), heavy), -1, 0.6)
    assert fleet.position_m[0] == pytest.approx(1000, abs=0.3)
