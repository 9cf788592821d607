"""A tunnel all along the way is the same as more air resistance, so every predictor has to find the same in both."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import trainctl
from scripts.common import job
from trainctl.driving.fleet import Fleet
from trainctl.driving.forecast import committed, forecast
from trainctl.driving.journey import Journey
from trainctl.railway.course import Course
from trainctl.railway.optimum.planner import bound, minimum_time_s
from trainctl.railway.section import Section, Tunnel
from trainctl.tasks.cruise.coasting_rule import CoastingRule
from trainctl.tasks.curves.coasting.layout import lay_out

OPEN = Section("s", 1500.0, ((0.0, 22.0), (700.0, 11.0), (900.0, 22.0)), ((0.0, 0.0), (400.0, -5.0)))
TUNNEL_N = 40.0  # for each (m/s)²


def under_way(course):
    fleet = Fleet([Journey(course, 130)])
    for _ in range(25):
        fleet.step(np.full(1, 0.6))
    return fleet


def driven(algo):
    def energy(course):
        prepared, journey = job(f"algo={algo}"), Journey(course, 130)
        problem = replace(prepared.problem, journeys=(journey,))
        weights = prepared.algo.untrained(problem, None)
        return prepared.algo.outcome(problem, 0, weights).indices["traction_kwh"][0]

    return energy


PREDICTORS = {
    "arrays": lambda course: course.resistance_mps2(np.array([500.0]), np.array([20.0]))[0],
    "simulation": lambda course: under_way(course).speed_mps[0],
    "dead time": lambda course: committed(fleet := under_way(course))["speed_mps"][0] - fleet.speed_mps[0],
    "forecast": lambda course: forecast(fleet := under_way(course), committed(fleet))[0][0],
    "fastest run": minimum_time_s,
    "bound": lambda course: bound(course, 130).energy_index,
    "coasting rule": lambda course: CoastingRule(Journey(course, 130)).table[30].sum(),
    "curves": lambda course: lay_out(course, np.array([0.5, 0.9]), 130).bands[0].high_mps,
    **{algo: driven(algo) for algo in ("optimal", "mpc", "generalist")},
}


@pytest.mark.parametrize("name", PREDICTORS)
def test_every_predictor_follows_the_tunnel(dkz32, name):
    predict, (r0, r1, r2) = PREDICTORS[name], dkz32.resistance_n
    tunnelled = replace(OPEN, tunnels=(Tunnel(0.0, 1500.0, 30.0),))
    in_tunnel = predict(Course(tunnelled, replace(dkz32, tunnel_resistance=((30.0, TUNNEL_N),))))
    assert in_tunnel == pytest.approx(
        predict(Course(OPEN, replace(dkz32, resistance_n=(r0, r1, r2 + TUNNEL_N)))), rel=1e-5
    )
    assert in_tunnel != pytest.approx(predict(Course(OPEN, dkz32)), rel=1e-3)


def test_only_one_function_reads_the_coefficients_of_speed():
    package = Path(trainctl.__file__).parent
    readers = [path.name for path in package.rglob("*.py") if re.search(r"resistance_[12]\b", path.read_text("utf-8"))]
    assert readers == ["forces.py"]
