import numpy as np
import pytest

from scripts.common import Quiet, job
from trainctl.tasks.parking.approach import SIGHTING, stop_errors_m
from trainctl.tasks.parking.indices import trial_indices
from trainctl.tasks.parking.strategies import STRATEGIES, StepSizes, strategy_rates

CALM = "task.disturbance.noise_mps2=0"


def errors_cm(*overrides, stops=1500):
    prepared = job(*overrides)
    controller = prepared.algo.controller(prepared.problem, prepared.algo.learn(prepared.problem, Quiet()))
    return 100 * stop_errors_m(
        prepared.problem.platform, controller, np.linspace(9, 11.5, stops), np.random.default_rng(5)
    )


def test_strategies_match_their_formulas():
    seen = np.array([[(0, 10, 0), (4, 8.5, 0)]], SIGHTING)
    rates = strategy_rates(seen, np.array([100.0, 64.0]), StepSizes(0.5, 2.0, 1e-6, 0.3))[:, 0]
    kinematic, achieved = -(8.5**2) / 128, (8.5**2 - 100) / 72

    def cost(rate):
        return (64 + 8.5**2 / (2 * rate)) ** 2 / 2

    first = (cost(achieved + 1e-5) - cost(achieved - 1e-5)) / 2e-5
    second = (cost(achieved + 1e-5) - 2 * cost(achieved) + cost(achieved - 1e-5)) / 1e-10
    steps = np.array([0, 0.5 * (achieved + 0.5), 2 * 8.5 / 64 * (achieved + 0.5), 1e-6 * first, 0.3 * first / second])
    assert rates == pytest.approx(kinematic - steps, rel=1e-4)


@pytest.mark.parametrize("algo", ["qla", "fqla"])
def test_q_learners_beat_every_fixed_strategy(algo):
    learned = np.abs(errors_cm(f"algo={algo}"))
    fixed = [np.abs(errors_cm("algo=fixed_strategy", f"algo.strategy={name}", stops=200)).mean() for name in STRATEGIES]
    assert learned.mean() < min(3.46, *fixed)
    assert learned.max() < 30


def test_sosa_finds_a_better_sequence_than_none():
    assert np.abs(errors_cm("algo=sosa")).mean() < np.abs(errors_cm("algo=sosa", "algo.trials=0")).mean() - 4


def test_predictive_is_exact_undisturbed_and_finds_the_brake_gain():
    assert np.abs(errors_cm("algo=predictive", CALM, stops=50)).max() < 0.2
    loaded = ("algo=predictive", "experiment=parking_loaded")
    assert np.abs(errors_cm(*loaded)).mean() < 2.2 < np.abs(errors_cm(*loaded, "algo.assumed_gain_spread=0")).mean()


@pytest.mark.parametrize(
    "words", [["algo=predictive"], *(["algo=fixed_strategy", f"algo.strategy={name}"] for name in STRATEGIES)]
)
def test_halving_the_step_moves_no_stop(words):
    assert errors_cm(*words, CALM, stops=100) == pytest.approx(
        errors_cm(*words, CALM, "task.integration_step_s=0.05", stops=100), abs=0.2
    )


def test_trial_indices():
    found = trial_indices(np.array([20.0, 4, 9, *[4] * 10]))
    assert (found["convergence_trial"], found["trial_min_error_cm"]) == (4, 4)
    assert trial_indices(np.array([10.0, 20, 30]))["normal_probability_pct"] == pytest.approx(68.27, abs=0.01)


def test_a_stored_policy_is_evaluated_loaded(trainctl):
    plain = trainctl.run("train", "algo=fqla", "task.stops=500")
    loaded = trainctl.run("eval", "run=run", "experiment=parking_loaded", into="loaded")
    assert loaded["mean_abs_error_cm"] > plain["mean_abs_error_cm"]
    assert loaded["trial_mean_error_cm"] == plain["trial_mean_error_cm"]
    stops = np.genfromtxt("loaded/stops.csv", delimiter=",", names=True)
    assert 100 * np.abs(stops["error_m"]).mean() == pytest.approx(loaded["mean_abs_error_cm"])
