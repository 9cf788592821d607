"""Force curves, loads, auxiliaries, long delays and neutral sections."""

import math
from dataclasses import replace

import numpy as np
import pytest

from scripts.common import job
from tests.railway.test_motion import FREE, LEVEL, after
from trainctl.errors import InputError
from trainctl.legacy.checkpoints import upgraded
from trainctl.railway.arrays import by_attribute, restore_records
from trainctl.railway.course import Course
from trainctl.railway.force_curves import MAX_KNOTS
from trainctl.railway.forces import braking_limit, regenerative_limit, traction_limit
from trainctl.railway.motion import MOTION, past_command
from trainctl.railway.optimum.planner import bound, minimum_time_s

NEUTRAL = replace(LEVEL, neutral_sections_m=((100.0, 400.0),))


def train(*words):
    return job("algo=constant", "section.trip_time_s=null", *words).problem.journeys[0].course.train


def test_a_falling_traction_curve_follows_its_closed_form():
    motion = after(Course(LEVEL, replace(FREE, traction_curve=((0.0, 1e5), (50.0, 0.0)))), 1, 40)
    assert motion["speed_mps"] == pytest.approx(50 * (1 - math.exp(-40 / 50)))


def test_only_what_the_regeneration_curve_allows_comes_back():
    curves = replace(FREE, braking_curve=((0.0, 8e4),), regeneration_curve=((10.0, 0.0), (10.0, 5e4)))
    motion = after(Course(LEVEL, curves), -1, 60, speed=30.0, end_at_rest=True)
    assert motion["position_m"] == pytest.approx(30**2 / 1.6)
    assert motion["regenerated_work"] == pytest.approx(0.5 * (30**2 - 10**2) / 1.6, rel=1e-3)


def test_a_long_table_keeps_its_steps_and_its_shape():
    speeds = np.linspace(0, 100, 1001)
    forces = np.minimum(9e4, 2e6 / np.maximum(speeds, 1)) * np.where(speeds > 61.05, 0.8, 1)
    assert len(speeds) > MAX_KNOTS
    vehicle = Course(LEVEL, replace(FREE, traction_curve=tuple(zip(speeds, forces, strict=True)))).vehicle
    assert [1e5 * traction_limit(by_attribute(vehicle), speed) for speed in speeds] == pytest.approx(forces, rel=1e-3)


def test_a_neutral_section_has_no_traction_and_gives_nothing_back():
    course = Course(NEUTRAL, FREE)
    driven, braked = after(course, 1, 40), after(course, -0.5, 90, speed=30.0, end_at_rest=True)
    assert driven["traction_work"] == pytest.approx(driven["position_m"] - 300)
    assert (braked["position_m"], braked["regenerated_work"]) == pytest.approx((900, 0.5 * 600))


def test_ten_seconds_of_dead_time_and_lag_follow_their_closed_form():
    motion = after(Course(LEVEL, replace(FREE, braking_dead_time_s=10.0, braking_lag_s=10.0)), -1, 25, speed=30.0)
    assert motion["speed_mps"] == pytest.approx(30 - 15 + 10 * (1 - math.exp(-1.5)))


def test_a_ring_of_32_commands_is_restored_tick_for_tick():
    ring, motions = np.zeros((1, 32)), np.zeros(1, MOTION)
    ring[0, np.arange(68, 100) % 32] = np.arange(68, 100)
    motion = {"ticks": np.array([100]), "commands": ring, "lost_field": np.ones(1)}
    restore_records(motions, upgraded({"runs": {"motion": motion, "shield": {}, "planned_s": 0}})["runs"]["motion"])
    assert [past_command(by_attribute(motions[0]), ago) for ago in range(1, 33)] == list(range(99, 67, -1))


@pytest.mark.parametrize(
    ("kmh", "traction", "braking", "regeneration"),
    [(5, 258.9, 360, 0), (100, 237.3, 481.6, 214.3), (205, 161.6, 392.6, 192.6), (333, 99.46, 309.1, 146.3)],
)
def test_crh380a_has_its_published_forces(kmh, traction, braking, regeneration):
    course = Course(LEVEL, train("train=crh380a"))
    assert course.train.effective_mass_kg == pytest.approx(440_000 + 0.06 * 410_800)
    found = [limit(course.model, kmh / 3.6) for limit in (traction_limit, braking_limit, regenerative_limit)]
    assert np.array(found) * 464.648 == pytest.approx([traction, braking, regeneration], rel=2e-3)


def test_a_load_adds_weight_but_no_force(dkz32):
    loaded = train("train.load_kg=50000", "train.max_speed_kmh=54")
    assert loaded.effective_mass_kg == pytest.approx(dkz32.effective_mass_kg + 50_000)
    assert loaded.max_traction_force_n == dkz32.max_traction_force_n
    assert loaded.resistance_n[0] == pytest.approx(1.244 * 249 * 9.81)
    assert loaded.max_speed_mps == pytest.approx(15)


def test_auxiliaries_draw_for_the_whole_trip():
    def metrics(kw):
        prepared = job("algo=optimal", f"train.auxiliary_kw={kw}")
        algo, problem = prepared.algo, prepared.problem
        return algo.outcome(problem, 0, None).indices | algo.planned(problem.journeys[0])

    plain, fed = metrics(0), metrics(360)
    assert fed["planned_net_kwh"] - plain["planned_net_kwh"] == pytest.approx(10.1)
    assert fed["net_kwh"] - plain["net_kwh"] == pytest.approx(fed["trip_time_s"] / 10)


def test_a_curve_is_a_list_or_a_table(tmp_path):
    (path := tmp_path / "traction.csv").write_text("speed_kmh,force_kn\n0,200\n80,60\n")
    listed, read = (
        train("train.max_traction_mps2=null", f"train.traction_curve_kn={given}")
        for given in ("[[0,200],[80,60]]", path)
    )
    assert np.array(read.traction_curve) == pytest.approx(np.array(listed.traction_curve))
    assert Course(LEVEL, read).vehicle["max_traction"] == pytest.approx(200 / 199 / 1.06)


@pytest.mark.parametrize(
    ("word", "cause"),
    [
        ("train.max_braking_mps2=null", "both null"),
        ("train.traction_curve_kn=[[50,100],[0,200]]", "in order of speed"),
        ("train.traction_curve_kn=[[0,200000],[80,60000]]", "in kN"),
        ("train.traction_curve_kn=[]", "empty"),
        ("train.traction_curve_kn=[[0,0],[80,100]]", "could not start"),
        ("train.braking_curve_kn=[[0,0],[80,0]]", "cannot be held"),
    ],
)
def test_a_wrong_curve_is_refused(word, cause):
    with pytest.raises(InputError, match=cause):
        train(word)


@pytest.mark.parametrize("objective", ["energy_index", "net_kwh"])
def test_the_optimum_keeps_to_the_curves_and_coasts_through_a_neutral_section(objective):
    section = replace(LEVEL, length_m=20_000.0, neutral_sections_m=((2000.0, 3500.0), (18_000.0, 19_000.0)))
    course = Course(section, train("train=crh380a"))
    plan = bound(course, 1.02 * minimum_time_s(course), objective)
    speeds, neutral = (plan.speeds_mps[1:] + plan.speeds_mps[:-1]) / 2, plan.cells["neutral"]
    assert plan.cells["width_m"][neutral].sum() == pytest.approx(2500)
    most = np.array([traction_limit(course.model, speed) for speed in speeds]) * ~neutral
    least = -np.array([braking_limit(course.model, speed) for speed in speeds])
    assert (plan.controls_mps2 - most).max() == pytest.approx(0, abs=1e-3)
    assert (plan.controls_mps2 - least).min() == pytest.approx(0, abs=1e-2)
