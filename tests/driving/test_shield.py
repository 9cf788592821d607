from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from trainctl.driving.fleet import Fleet
from trainctl.driving.journey import Journey, covering_margin
from trainctl.railway.course import Course
from trainctl.railway.disturbance import Disturbance
from trainctl.railway.optimum.planner import bound, minimum_time_s
from trainctl.railway.section import Section

WORST = Disturbance((0.9, 1.1), (0.9, 1.1), (0.5, 2.0), 0.02)


def section(length, limits, gradients):
    return Section("generated", length, tuple((at, kmh / 3.6) for at, kmh in limits), tuple(gradients))


@st.composite
def sections(draw):
    length = draw(st.sampled_from([60.0, 200.0, 900.0]))

    def steps(values):
        starts = np.cumsum([0, *draw(st.lists(st.sampled_from([3.0, 7.0, 40.0, 300.0]), max_size=6))])
        return [(float(start), draw(st.sampled_from(values))) for start in starts if start < length]

    return section(length, steps([20, 35, 60, 100]), steps([-35.0, -10.0, 0.0, 35.0]))


def drive(journey, low, high, copies=1):
    rng, fleet = np.random.default_rng(0), Fleet([journey], copies, record=True)
    fleet.restart(rng)
    fleet.drive(lambda fleet: rng.uniform(low, high, len(fleet)))
    return fleet


@pytest.mark.parametrize("commands", [(0.6, 0.6), (-1, -1), (-1, 0.6), (0, 0.6)])
@given(track=sections(), length_m=st.sampled_from([0.0, 118.0]))
@example(track=section(900.0, [(0.0, 100), (700.0, 20)], [(0.0, -35.0)]), length_m=0.0)
@example(
    track=section(900.0, [(0.0, 100), (500.0, 20), (503.0, 80), (507.0, 35)], [(0.0, 0.0), (499.0, -35.0)]),
    length_m=0.0,
)
@example(track=section(60.0, [(0.0, 60)], [(0.0, 0.0)]), length_m=0.0)
def test_any_policy_keeps_the_limits_and_stops_on_the_mark(dkz32, commands, track, length_m):
    course = Course(track, replace(dkz32, length_m=length_m))
    fleet = drive(Journey(course, 1.2 * minimum_time_s(course)), *commands)
    rows = fleet.trajectory()
    starts, limits = np.array(track.speed_limits_mps).T
    assert np.all(rows["speed_mps"] <= limits[np.searchsorted(starts, rows["position_m"], "right") - 1])
    assert np.all(rows["speed_mps"] <= rows["limit_mps"])
    assert rows["speed_mps"][-1] == 0
    assert rows["position_m"][-1] == pytest.approx(track.length_m, abs=0.3)
    assert fleet.energy_index[0] >= 0.998 * bound(course, fleet.time_s[0]).energy_index


def test_a_second_of_coasting_lies_between_traction_and_braking(rongjing):
    rows = drive(Journey(rongjing, 101), -1, 0.8).trajectory()
    ticks = np.flatnonzero(rows["command_mps2"])
    changes = np.diff(np.sign(rows["command_mps2"][ticks])) != 0
    assert changes.sum() > 10
    assert np.diff(ticks)[changes].min() > 10
    assert rows["command_mps2"].max() <= 0.6 + 1e-12


def test_full_braking_never_stalls_on_a_climb(dkz32):
    course = Course(section(400.0, [(0.0, 60)], [(0.0, -35.0), (100.0, 35.0), (250.0, 0.0)]), dkz32)
    rows = drive(Journey(course, 80), -1, -1).trajectory()
    assert rows["speed_mps"][(rows["position_m"] > 5) & (rows["position_m"] < 395)].min() > 0.5


def test_the_final_braking_begins_within_the_comfort_limit(rongjing):
    rows = drive(Journey(rongjing, 101), 0.3, 0.3).trajectory()
    assert rows["control_mps2"].min() < -0.95
    assert np.abs(rows["control_mps2"][10:-1] - rows["control_mps2"][:-11]).max() <= 0.3


def test_the_margin_is_what_covers_a_disturbance(rongjing):
    covered = drive(Journey(rongjing, 101, WORST, covering_margin(WORST)), 0.6, 0.6, copies=100)
    assert not covered.trips["unsafe"].any()
    assert np.abs(covered.position_m - 1280).max() <= 0.3
    assert (drive(Journey(rongjing, 101, WORST, 0.0), 0.6, 0.6, copies=20).position_m - 1280).max() > 1
