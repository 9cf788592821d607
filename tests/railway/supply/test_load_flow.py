import math
import shutil

import numpy as np
import pytest

from scripts.spice import spice_voltages
from trainctl.railway.supply.elements import Supply
from trainctl.railway.supply.load_flow import Loads, Overload, load_flow

DC750 = Supply(850, 0.02, 0.025e-3, 900, 1000)
DC1500 = Supply(1650, 0.03, 0.03e-3, 1800, 1950)
TWO_SUBSTATIONS_M = np.array([0.0, 2000.0])


def snapshot(*trains):
    """From each train's position, track and kW."""
    positions_m, tracks, asked_kw = np.array(trains, float).T
    return Loads(positions_m[None], tracks.astype(int)[None], 1000 * asked_kw[None])


def random_network(seed):
    rng = np.random.default_rng(seed)
    supply = (DC750, DC1500)[rng.integers(2)]
    if seed % 3 == 0:
        supply = supply._replace(inverter_v=rng.uniform(supply.no_load_v, supply.taper_end_v))
    substations_m = rng.permutation(np.cumsum(rng.uniform(500, 2500, rng.integers(1, 9))))
    trains = rng.integers(2, 2 * len(substations_m) + 2)
    positions_m = rng.uniform(substations_m.min() - 700, substations_m.max() + 700, trains)
    asked_kw = rng.uniform(-2500, 2000, trains)
    if seed % 4 == 0:
        positions_m[1] = positions_m[0]
    if seed % 7 == 0:
        positions_m[-1] = substations_m[0]
    if seed % 5 == 0:
        asked_kw = -np.abs(asked_kw)
    return supply, substations_m, snapshot(*zip(positions_m, rng.integers(2, size=trains), asked_kw, strict=True))


@pytest.mark.parametrize(
    ("trains", "substation_v", "train_v"),
    [
        ([(1000, 0, 3000)], [810.60, 810.60], [761.34]),
        ([(500, 0, -2000), (1500, 0, 1000)], [945.55, 932.09], [948.91, 928.72]),
        ([(500, 0, -2000), (1500, 1, 3000)], [847.12, 823.68], [862.99, 794.12]),
    ],
)
def test_snapshots_that_ngspice_solved(trains, substation_v, train_v):
    flow = load_flow(DC750, TWO_SUBSTATIONS_M, snapshot(*trains))
    assert flow.substation_v[0] == pytest.approx(substation_v, abs=0.05)
    assert flow.train_v[0] == pytest.approx(train_v, abs=0.05)


@pytest.mark.skipif(not shutil.which("ngspice"), reason="ngspice is not installed")
def test_random_networks_agree_with_ngspice():
    for seed in range(200):
        network = random_network(seed)
        flow = load_flow(*network)
        assert np.hstack([flow.train_v, flow.substation_v]) == pytest.approx(spice_voltages(*network), abs=0.1), seed


def test_power_is_conserved_on_random_networks():
    for seed in range(200):
        *_, loads = network = random_network(seed)
        flow = load_flow(*network)
        used_w = loads.asked_w.sum() + flow.burnt_w.sum() + flow.loss_w.sum()
        assert flow.substation_w.sum() == pytest.approx(used_w, abs=10), seed


@pytest.mark.parametrize("share", [0.1, 0.9, 0.999])
def test_one_train_gets_the_upper_root_of_the_quadratic(share):
    ohm = 0.02 + 0.025 * 2
    most_kw = 850**2 / (4 * ohm) / 1000
    flow = load_flow(DC750, np.array([0.0]), snapshot((2000, 1, share * most_kw)))
    assert flow.train_v.item() == pytest.approx(425 * (1 + math.sqrt(1 - share)), abs=1e-3)


def test_just_over_the_most_that_can_be_fed_names_the_step_and_the_train():
    most_w = 850**2 / (4 * (0.02 + 0.025 * 2))
    asked_w = np.array([[0, 0.5], [0, 1.001], [0, 2]]) * most_w
    with pytest.raises(Overload) as caught:
        load_flow(DC750, np.array([0.0]), Loads(np.full((3, 2), 2000.0), np.zeros((3, 2), int), asked_w))
    assert (caught.value.step, caught.value.train) == (1, 1)


def test_if_nothing_takes_power_all_is_burnt_at_the_end_of_the_taper():
    flow = load_flow(DC750, TWO_SUBSTATIONS_M, snapshot((500, 0, -2000), (900, 1, -0.001)))
    assert np.hstack([flow.train_v, flow.substation_v]) == pytest.approx(1000, abs=1e-3)
    assert flow.burnt_w[0] == pytest.approx([2e6, 1], rel=1e-4)


def test_an_idle_line_is_at_the_no_load_voltage():
    assert load_flow(DC750, TWO_SUBSTATIONS_M, snapshot((500, 0, 0))).train_v.item() == 850


def test_an_inverter_takes_back_what_its_resistance_does_not_lose():
    flow = load_flow(DC750._replace(inverter_v=870), np.array([0.0]), snapshot((0, 0, -880 * 500 / 1000)))
    assert (flow.substation_v.item(), flow.substation_w.item()) == pytest.approx((870 + 0.02 * 500, -870 * 500))
