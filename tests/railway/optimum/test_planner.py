import math
from dataclasses import replace

import numpy as np
import pytest

from scripts.common import job
from tests.ttobench_files import read_track, read_train
from trainctl.railway.course import Course
from trainctl.railway.generator import metro_section
from trainctl.railway.optimum.planner import bound, minimum_time_s
from trainctl.railway.section import Section
from trainctl.railway.train import Train

# From a direct transcription solved with IPOPT: the minimum time, and the bound by trip time.
REFERENCE = {
    "rongjing_wanyuan": (87.9, {95: 367.29, 100: 299.47, 101: 288.86, 102: 278.97, 115: 192.04}),
    "jiugong_xiaohongmen": (134.3, {150: 349.26, 157: 314.68}),
}


@pytest.mark.parametrize("section", REFERENCE)
def test_the_bound_agrees_with_an_outside_solver(section):
    course, (minimum, bounds) = (
        job("algo=optimal", f"section={section}").problem.journeys[0].course,
        REFERENCE[section],
    )
    assert minimum_time_s(course) == pytest.approx(minimum, abs=0.05)
    assert {time: bound(course, time).energy_index for time in bounds} == pytest.approx(bounds, rel=2e-4)


@pytest.mark.parametrize(
    ("track", "train", "time_s", "kwh"),
    [
        ("00_var_speed_limit_100", "NL_Intercity_VIRM6", 1541, 371.43),
        ("CN_Songjiazhuang_Yizhuang", "CN_Beijing_Subway", 190, 17.40),
    ],
)
def test_net_energy_agrees_with_an_outside_solver(ttobench, track, train, time_s, kwh):
    course = Course(
        read_track(ttobench / f"tracks/{track}.json").section(0, 1), read_train(ttobench / f"trains/{train}.json")
    )
    assert bound(course, time_s, "net_kwh").net_kwh == pytest.approx(kwh, rel=5e-4)


def test_without_resistance_the_optimum_is_a_trapezoid():
    course = Course(Section("level", 1000.0, ((0.0, 50.0),)), Train("free", 1e5, 0.0, 1e5, 1e5, (0, 0, 0)))
    top_speed = (100 - math.sqrt(100**2 - 4 * 1000)) / 2
    assert minimum_time_s(course) == pytest.approx(2 * math.sqrt(1000), abs=0.01)
    assert bound(course, 100).energy_index == pytest.approx(top_speed**2, rel=1e-3)


def test_plans_converge_and_keep_every_constraint(dkz32):
    rng = np.random.default_rng(0)
    for _ in range(25):
        course = Course(metro_section(rng), dkz32)
        energies = []
        for factor in (1.001, 1.2, 3, 10):
            plan = bound(course, time_s := factor * minimum_time_s(course))
            assert plan.times_s[-1] <= time_s - 1.4 + 0.01
            assert np.all(plan.speeds_mps <= course.limit_mps(plan.positions_m) + 1e-3)
            assert -1.001 <= plan.controls_mps2.min() <= plan.controls_mps2.max() <= 0.601
            energies.append(plan.energy_index)
        assert np.all(np.diff(energies) < 0.01)


def test_each_objective_is_least_under_its_own_plan():
    course = job("algo=optimal", "section=jiugong_xiaohongmen").problem.journeys[0].course
    course = Course(course.section, replace(course.train, regeneration_efficiency=0.95, traction_efficiency=0.95))
    plans = {name: bound(course, 200, name) for name in ("energy_index", "traction_kwh", "net_kwh")}
    for name, own in plans.items():
        assert getattr(own, name) <= min(getattr(plan, name) for plan in plans.values()) + 1e-3
    assert plans["net_kwh"].net_kwh < plans["energy_index"].net_kwh - 1e-3
