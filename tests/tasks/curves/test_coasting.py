import numpy as np
import pytest

from scripts.common import job, restricted
from scripts.results.curves import driven
from trainctl.errors import InputError
from trainctl.tasks.curves.screening import screen
from trainctl.tasks.curves.task import yardstick

COARSE = "algo.speed_levels=7", "algo.coast_levels=6", "algo.rate_levels=2"


def screened(*words):
    prepared = job("task=curves", "algo.mode=energy", *words)
    family = prepared.algo.family(prepared.problem)
    return family, screen(family, prepared.algo.criteria(prepared.problem, family))


@pytest.mark.parametrize(
    ("words", "most_pct"),
    [(["section=rongjing_wanyuan"], 5), (["section=jiugong_xiaohongmen"], 5), (restricted()["r1"], 20)],
)
@pytest.mark.slow
def test_the_best_curve_is_near_the_optimum_and_not_under_it(words, most_pct):
    family, result = screened("section=rongjing_wanyuan", *words, "train=dkz32", "algo.rate_levels=1")
    best = result.selected[0]
    assert result.met_criteria
    assert 0 < 100 * (best["energy_kj"] / 3600 / yardstick(family, best["time_s"]).traction_kwh - 1) < most_pct


@pytest.mark.parametrize(
    "words",
    [
        ["section=rongjing_wanyuan", *restricted()["r2"], "train=dkz32"],
        ["section=jiugong_xiaohongmen", "section.neutral_sections_m=[[700,1000]]"],
        ["section=long_3", "train=crh380a", "algo.coasting=true"],
        ["section=short_4", "algo.coasting=true"],
    ],
)
def test_the_train_model_confirms_time_energy_and_limits(words):
    family, result = screened(*words, *COARSE)
    for curve in [result.selected[0], *result.front[:: len(result.front) // 4]]:
        run = driven(family.course, family.sampled(curve["number"]))
        assert (run.time_s, run.energy_kj) == pytest.approx((curve["time_s"], curve["energy_kj"]), rel=0.01)
        assert run.safe and abs(run.stop_error_m) < 0.3


def test_a_coasting_train_slows_as_the_closed_form_says():
    """Against a constant resistance r, v² falls by 2·r a metre."""
    words = "train.resistance_n_per_kn=[3,0,0]", "section.gradients_permille=[]"
    family, result = screened("section=rongjing_wanyuan", *words, *COARSE)
    drive = family.corners(result.selected["number"][0])
    squares = np.interp([700, 1000], drive.positions_m, drive.speeds_mps**2)
    assert squares[0] - squares[1] == pytest.approx(2 * 9.81 * 0.003 * 300)


def test_the_final_braking_begins_on_a_sample():
    family, result = screened("section=rongjing_wanyuan", *COARSE)
    for number in result.selected["number"][:10]:
        drive = family.corners(number)
        rates = np.diff(drive.speeds_mps) / np.maximum(np.diff(drive.times_s), 1e-9)
        begins_s = drive.times_s[np.flatnonzero(np.abs(rates - rates[-1]) > 1e-6)[-1] + 1]
        assert 10 * begins_s == pytest.approx(round(10 * begins_s), abs=1e-4)


def test_given_bands_and_rates_are_kept():
    family, result = screened("section=short_3", "algo.coasting=true", "algo.rates_mps2=[0.4,0.7]", *COARSE)
    for number in result.sample[:40]:
        drive = family.corners(number)
        assert np.abs(np.diff(drive.speeds_mps[1:]) / np.diff(drive.times_s[1:])).max() < 0.7 + 1e-3
        middle = (drive.positions_m > 900) & (drive.positions_m < 1100)
        assert np.all((drive.speeds_mps[middle] > 60 / 3.6 - 1e-6) & (drive.speeds_mps[middle] < 80 / 3.6))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["algo.coasting=true", "algo.braking=at_limit"], "keep every limit"),
        (["algo.coast_levels=4"], "Add algo.coasting=true"),
        (["algo.coasting=true", "algo.speed_levels=60", "algo.coast_levels=60"], "Use fewer levels"),
    ],
)
def test_settings_that_do_not_fit_are_refused(words, message):
    with pytest.raises(InputError, match=message):
        screened(*words)
