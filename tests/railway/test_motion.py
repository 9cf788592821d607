import math
from dataclasses import replace

import numpy as np
import pytest

from trainctl.errors import InputError
from trainctl.railway.course import Course
from trainctl.railway.disturbance import white_noise
from trainctl.railway.line import Line
from trainctl.railway.motion import MOTION, tick
from trainctl.railway.section import Curve, Section, Tunnel
from trainctl.railway.train import Train

FREE = Train("free", 1e5, 0.0, 1e5, 1e5, (0, 0, 0))
LEVEL = Section("level", 50_000.0, ((0.0, 100.0),))


def after(course, command, seconds, speed=0.0, end_at_rest=False):
    motion = np.zeros(1, MOTION)[0]
    motion["speed_mps"] = speed
    for _ in range(round(10 * seconds)):
        tick(motion, course.vehicle, course.pieces, float(command), 0.0, end_at_rest)
        if end_at_rest and motion["speed_mps"] == 0:
            break
    return motion


def test_dead_time_and_lag_follow_their_closed_form():
    motion = after(Course(LEVEL, replace(FREE, traction_dead_time_s=1.0, traction_lag_s=0.4)), 0.6, 3)
    rise = 1 - math.exp(-2 / 0.4)
    assert motion["control"] == pytest.approx(0.6 * rise)
    assert motion["speed_mps"] == pytest.approx(0.6 * (2 - 0.4 * rise), abs=1e-6)
    assert motion["position_m"] == pytest.approx(0.6 * (2 - 0.8 + 0.16 * rise), abs=1e-4)


def test_the_stop_is_found_within_the_tick():
    motion = after(Course(LEVEL, FREE), -0.7, 60, speed=10.0, end_at_rest=True)
    assert (motion["time_s"], motion["position_m"]) == pytest.approx((10 / 0.7, 100 / 1.4), abs=1e-9)
    assert motion["braking_work"] == pytest.approx(50)


def test_nothing_drives_a_train_backward():
    motion = after(Course(replace(LEVEL, gradients_permille=((0.0, 30.0),)), FREE), -1, 5)
    assert (motion["position_m"], motion["speed_mps"]) == (0, 0)


def test_coasting_against_air_follows_its_closed_form():
    motion = after(Course(LEVEL, replace(FREE, resistance_n=(0, 0, 20.0))), 0, 100, speed=30.0)
    assert motion["speed_mps"] == pytest.approx(30 / (1 + 2e-4 * 30 * 100))


def test_constant_power_adds_kinetic_energy_evenly():
    motion = after(Course(LEVEL, replace(FREE, max_traction_power_w=1e6)), 1, 30, speed=20.0)
    assert motion["speed_mps"] ** 2 / 2 == pytest.approx(200 + 10 * 30)


def test_limits_on_acceleration_bind_the_net_rate():
    course = Course(replace(LEVEL, gradients_permille=((0.0, -20.0),)), replace(FREE, max_deceleration_mps2=0.5))
    assert after(course, -1, 10, speed=20.0)["speed_mps"] == pytest.approx(15)


@pytest.mark.parametrize("length_m", [0.0, 150.0])
def test_a_hill_takes_its_potential_energy_whatever_the_trains_length(length_m):
    hill = replace(LEVEL, gradients_permille=((0.0, 0.0), (101.3, 25.0), (301.3, 0.0)))
    motion = after(Course(hill, replace(FREE, length_m=length_m, rotating_mass_factor=0.1)), 0, 40, speed=20.0)
    assert motion["speed_mps"] ** 2 / 2 == pytest.approx(200 - 9.81 * 5 / 1.1, abs=1e-5)


def test_a_limit_holds_until_the_tail_has_cleared_it():
    section = Section("s", 1000.0, ((0.0, 20.0), (200.0, 10.0), (300.0, 20.0)))
    limits = Course(section, replace(FREE, length_m=120.0)).limit_mps(np.array([199.0, 201, 419, 421]))
    assert limits.tolist() == [20, 10, 10, 20]


def test_curves_and_tunnels_add_their_resistance():
    curves = (Curve(0, 100, 1 / 600, 1 / 600), Curve(100, 200, -1 / 200, -1 / 200))
    section = replace(LEVEL, curves=curves, tunnels=(Tunnel(300, 400, 32),))
    course = Course(section, replace(FREE, tunnel_resistance=((24, 20.0), (40, 10.0))))
    found = course.resistance_mps2(np.array([50.0, 150, 250, 350]), np.full(4, 10.0))
    assert found == pytest.approx([6.3 / 545, 4.91 / 170, 0, 15 * 100 / 1e5])


def test_dkz32_has_the_specified_resistance(rongjing):
    per_kn = rongjing.resistance_mps2(np.zeros(1), np.array([80 / 3.6]))[0] * 1.06 / 9.81 * 1000
    assert per_kn == pytest.approx(3.2744)


def test_a_line_in_reverse_is_mirrored():
    track = Section(
        "t", 1000.0, ((0.0, 10.0), (300.0, 20.0)), ((0.0, 5.0), (900.0, -2.0)), tunnels=(Tunnel(100, 200, 30),)
    )
    back = Line(track, (0.0, 1000.0)).section(1, 0)
    assert back.speed_limits_mps == ((0, 20), (700, 10))
    assert back.gradients_permille == ((0, 2), (100, -5))
    assert back.tunnels == (Tunnel(800, 900, 30),)


@pytest.mark.parametrize(("gradient", "cause"), [(70.0, "cannot climb"), (-120.0, "cannot be held")])
def test_impossible_gradients_are_refused(dkz32, gradient, cause):
    with pytest.raises(InputError, match=f"{cause}.* at 400 m"):
        Course(replace(LEVEL, gradients_permille=((0.0, 0.0), (400.0, gradient))), dkz32).check()


def test_noise_is_white_and_standard():
    draws = np.array([white_noise(12345, index) for index in range(20_000)])
    assert (draws.mean(), draws.std(), np.mean(draws[1:] * draws[:-1])) == pytest.approx((0, 1, 0), abs=0.03)
