"""Timing points, the worth of a second, and sharing time between sections."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

from tests.railway.test_trains import train
from tests.ttobench_files import read_track
from trainctl.errors import InputError
from trainctl.railway.course import Course
from trainctl.railway.generator import metro_section
from trainctl.railway.optimum.planner import Planner, bound, minimum_time_s
from trainctl.railway.optimum.sharing import shared_times_s
from trainctl.railway.optimum.timing_points import check_timing_points
from trainctl.railway.section import TimingPoint
from trainctl.readers.trains import read_train_file

NEVER = math.inf


def timed(course, *points):
    return Course(replace(course.section, timing_points=tuple(TimingPoint(*point) for point in points)), course.train)


def passing_s(plan, position_m):
    return plan.start_s + np.interp(position_m, plan.positions_m, plan.times_s)


@pytest.fixture(scope="module")
def yizhuang(ttobench):
    line = read_track(ttobench / "tracks/CN_Songjiazhuang_Yizhuang.json")
    point = replace(read_train_file(ttobench / "trains/CN_Beijing_Subway.json"), length_m=0.0)
    return [Course(line.section(stop, stop + 1), point) for stop in range(13)]


@pytest.mark.parametrize(
    ("points", "kwh"),
    [([(1300, -NEVER, 85)], 18.07), ([(1300, 105, NEVER)], 20.02), ([(700, 60, NEVER), (2000, -NEVER, 135)], 19.44)],
)
def test_timing_points_cost_what_an_outside_solver_finds(yizhuang, points, kwh):
    plan = bound(timed(yizhuang[0], *points), 190, "net_kwh")
    assert plan.net_kwh == pytest.approx(kwh, rel=5e-4)
    assert all(earliest - 0.01 < passing_s(plan, at) < latest + 0.01 for at, earliest, latest in points)


def test_the_shared_slack_agrees_with_an_outside_solver(yizhuang):
    total = 1.15 * sum(map(minimum_time_s, yizhuang))
    times = shared_times_s(yizhuang, total, "net_kwh")
    plans = [bound(course, time, "net_kwh") for course, time in zip(yizhuang, times, strict=True)]
    assert sum(times) == pytest.approx(total)
    assert sum(plan.net_kwh for plan in plans) == pytest.approx(194.20, rel=5e-4)
    assert [plan.second_worth for plan in plans] == pytest.approx([plans[0].second_worth] * 13, rel=2e-3)
    later = [bound(course, time + 1, "net_kwh") for course, time in zip(yizhuang, times, strict=True)]
    assert max(now.net_kwh - then.net_kwh for now, then in zip(plans, later, strict=True)) == pytest.approx(0.259, 0.01)


@pytest.mark.parametrize("times_minimum", [1.001, 1.1, 9])
def test_moving_a_second_between_sections_saves_nothing(dkz32, times_minimum):
    rng = np.random.default_rng(3)
    courses = [Course(metro_section(rng), dkz32) for _ in range(3)]
    times = shared_times_s(courses, total := times_minimum * sum(map(minimum_time_s, courses)))
    assert sum(times) == pytest.approx(total)
    step = min(1, 0.5 * min(time - minimum_time_s(course) for course, time in zip(courses, times, strict=True)))
    energies = [[bound(c, t + by).energy_index for by in (-step, 0, step)] for c, t in zip(courses, times, strict=True)]
    for giver, taker in itertools.permutations(energies, 2):
        assert giver[0] + taker[2] > giver[1] + taker[1] - 1e-3


@pytest.mark.parametrize("objective", ["energy_index", "traction_kwh", "net_kwh"])
def test_a_seconds_worth_is_the_slope_of_the_energy(rongjing, objective):
    course = Course(rongjing.section, replace(rongjing.train, auxiliary_power_w=2e5))
    sooner, plan, later = (bound(course, time, objective) for time in (100.5, 101, 101.5))
    assert plan.second_worth == pytest.approx(getattr(sooner, objective) - getattr(later, objective), rel=0.01)


def test_the_speeds_of_timing_points_are_kept(rongjing):
    plan = bound(timed(rongjing, (400, -NEVER, NEVER, 0, 8), (900, -NEVER, NEVER, 18, NEVER)), 130)
    assert np.interp([400, 900], plan.positions_m, plan.speeds_mps) == pytest.approx([8, 18], abs=0.01)


def test_a_plan_from_the_middle_keeps_the_clock_and_ignores_points_behind(rongjing):
    plan = Planner(timed(rongjing, (200, 0, 1), (700, 70, 72)), 300.0, 14.0, 100, start_s=35.0).solve(85.0)
    assert passing_s(plan, 700) == pytest.approx(70, abs=0.01)


def test_a_window_out_of_reach_is_kept_as_nearly_as_possible(rongjing):
    planner = Planner(timed(rongjing, (700, 0, 40)), 300.0, 14.0, 100, start_s=35.0)
    assert passing_s(planner.solve(85.0), 700) == pytest.approx(passing_s(planner.fastest(), 700), abs=0.05)


def test_the_bound_keeps_the_trip_time_of_a_run_that_came_too_soon_for_a_window(rongjing):
    plan = bound(timed(rongjing, (700, 90, NEVER)), 101)
    assert plan.start_s + plan.times_s[-1] == pytest.approx(101, abs=0.01)


@pytest.mark.parametrize(
    ("points", "message"),
    [
        ([(700, 0, 40)], r"at 700 m .* allows 40.0 s, .* needs 5\d\.\d s"),
        ([(300, 50, NEVER), (700, 0, 60)], r"at 700 m .* allows 60.0 s, .* may not pass 300 m before 50.0 s"),
        ([(700, 100, NEVER)], r"allowed 120.0 s, .* needs 13\d\.\d s"),
        ([(100, 0, NEVER, 15, NEVER)], "at 100 m .* at least 54.0 km/h"),
        ([(300, 0, 34), (320, 45, NEVER)], "nearest"),
    ],
)
def test_impossible_windows_are_refused(rongjing, points, message):
    with pytest.raises(InputError, match=message):
        check_timing_points(timed(rongjing, *points), 120)
    check_timing_points(timed(rongjing, (300, 0, 40), (700, 70, 75)), 120)


@pytest.mark.parametrize("name", ["dkz32", "crh380a"])
def test_plans_converge_from_any_state_on_a_coarse_grid(name):
    rng, vehicle = np.random.default_rng(0), train(f"train={name}")
    for _ in range(150):
        course = Course(metro_section(rng), vehicle)
        fastest, length = Planner(course, cells=50).fastest(), course.section.length_m
        start, point = np.sort(rng.uniform(0, length - 1, 2))
        factor = 1 + np.exp(rng.uniform(np.log(1e-3), np.log(9)))
        now, then = factor * passing_s(fastest, [start, point]) + rng.normal(0, 3, 2)
        speed = np.interp(start, fastest.positions_m, fastest.speeds_mps) * rng.choice([0, 0.6, 1, 1.01])
        planner = Planner(timed(course, (point, then - 1, then + 1)), start, speed, rng.integers(50, 200), now)
        plan = planner.between(0.3, math.inf).solve(time_s := factor * planner.minimum_time_s, "net_kwh")
        assert plan.times_s[-1] < time_s + 0.05
