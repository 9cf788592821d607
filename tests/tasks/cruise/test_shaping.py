import numpy as np
import pytest

from scripts.common import job, restricted
from trainctl.driving.comfort import COMFORT_STEP_MPS2
from trainctl.driving.fleet import Fleet
from trainctl.tasks.cruise.actions import Actions
from trainctl.tasks.cruise.coasting_rule import LEVELS, coasting_rule
from trainctl.tasks.cruise.state import drive

CAPS = 0.6, 1.0


def test_an_eased_action_moves_by_one_step_unless_it_lifts_the_limit():
    actions, last = np.array([0.1, 0.3, 0.8, 1.0, -0.8, -1.0]), np.zeros(6)
    commands = Actions(eased=True).commands(actions, last, CAPS, None)
    assert commands == pytest.approx([0, 0.6 * 0.2**2, COMFORT_STEP_MPS2, 0.6, -COMFORT_STEP_MPS2, -1])
    notched = Actions(True, (0.0, 1.0, 1.0), abrupt=1)
    commands = notched.commands(np.arange(3), last[:3], CAPS, np.array(notched.shares))
    assert commands == pytest.approx([0, COMFORT_STEP_MPS2, 0.6])


def test_the_coasting_speed_rises_with_the_price_and_falls_toward_a_restriction():
    rule = coasting_rule(job("algo=coasting", *restricted()["r1"]).problem.journeys[0])
    assert np.all(np.diff(rule.table, axis=0) >= 0) and np.all(rule.table <= rule.cells["ceiling_mps"] + 1e-9)
    far, near = np.interp([200, 450], rule.cells["start_m"], rule.table[int(0.58 * LEVELS)])
    assert far > near + 1 > 35 / 3.6


def test_the_rule_forecasts_what_a_run_by_it_costs():
    prepared = job("algo=coasting", *restricted()["r5"])
    journey = prepared.problem.journeys[0]
    fleet = Fleet([journey])
    drive(fleet, prepared.algo.driver(prepared.problem, journey, None))
    assert coasting_rule(journey).energy_index == pytest.approx(fleet.energy_index[0], rel=0.02)
