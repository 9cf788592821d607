import numpy as np
import pytest

from trainctl.driving.fleet import Fleet
from trainctl.driving.journey import Journey
from trainctl.driving.planning.estimation import Estimator
from trainctl.driving.planning.replanning import eased_command
from trainctl.railway.disturbance import FACTORS, Disturbance


@pytest.mark.parametrize(("noise", "tolerances"), [(0.0, [0.002, 0.002, 0.03]), (0.02, [0.02, 0.02, 0.3])])
def test_the_estimates_find_the_draws(rongjing, noise, tolerances):
    fleet = Fleet([Journey(rongjing, 101, Disturbance((0.9, 1.1), (0.9, 1.1), (0.5, 2.0), noise), 0.1)], 20)
    fleet.restart(np.random.default_rng(0))
    estimator = Estimator(fleet)
    for command in [0.6] * 25 + [0.0] * 20 + [-0.5] * 10:
        estimates = estimator.update(fleet)
        fleet.step(np.full(len(fleet), command))
    assert np.all(np.abs(estimates - fleet.trips["real"][list(FACTORS)].tolist()) < tolerances)


@pytest.mark.parametrize("sign", [1, -1])
def test_an_eased_command_and_its_ramp_give_the_plans_impulse(sign):
    assert eased_command(sign * np.array([0.6, 0.6, 0.6]), 0.3) == pytest.approx(sign * 0.45)
    assert eased_command(sign * np.array([0.6, 1.2, 1.8]), 0.3) == pytest.approx(sign * 0.6)
