import numpy as np
import pytest

from scripts.common import Quiet, job
from trainctl.tasks.parking.approach import SIGHTING, stop_errors_m
from trainctl.tasks.parking.indices import trial_indices
from trainctl.tasks.parking.readings import plain_reading
from trainctl.tasks.parking.strategies import STRATEGIES, corrections

pytestmark = pytest.mark.usefixtures("undrawn")

CALM = "task.disturbance.noise_mps2=0"
PAPER = "experiment=parking_paper"
BOLD = "task.step_sizes={fixed:0.14,variable:7.1,gradient:1e-7,newton:0.12}"  # with which the strategies differ much


def errors_cm(*overrides, stops=1500):
    prepared = job(*overrides)
    controller = prepared.algo.controller(prepared.problem, prepared.algo.learn(prepared.problem, Quiet()))
    return 100 * stop_errors_m(
        prepared.problem.platform, controller, np.linspace(9, 11.5, stops), np.random.default_rng(5)
    )


def test_strategies_match_their_formulas():
    seen = np.array([[(0, 10, 0), (4, 8.5, 0)]], SIGHTING)
    reading = plain_reading(seen, np.array([100.0, 64.0]))
    rates = reading.rate_mps2 - np.array([0, 0.5, 2.0, 1e-6, 0.3]) * corrections(reading)[:, 0]
    kinematic, achieved = -(8.5**2) / 128, (8.5**2 - 100) / 72

    def cost(rate):
        return (64 + 8.5**2 / (2 * rate)) ** 2 / 2

    first = (cost(achieved + 1e-5) - cost(achieved - 1e-5)) / 2e-5
    second = (cost(achieved + 1e-5) - 2 * cost(achieved) + cost(achieved - 1e-5)) / 1e-10
    steps = np.array([0, 0.5 * (achieved + 0.5), 2 * 8.5 / 64 * (achieved + 0.5), 1e-6 * first, 0.3 * first / second])
    assert rates == pytest.approx(kinematic - steps, rel=1e-4)


@pytest.mark.parametrize("algo", ["qla", "fqla"])
@pytest.mark.slow
def test_with_our_state_the_q_learners_beat_every_fixed_strategy(algo):
    ours = "algo.state=history", "algo.exploration=1"
    learned = np.abs(errors_cm(f"algo={algo}", PAPER, BOLD, *ours, "task.trial_speeds=100"))
    fixed = [errors_cm("algo=fixed_strategy", f"algo.strategy={name}", PAPER, BOLD, stops=200) for name in STRATEGIES]
    assert learned.mean() < min(3.46, *np.abs(fixed).mean(1))
    assert learned.max() < 30


def test_sosa_finds_a_better_sequence_than_none():
    found, none = (np.abs(errors_cm("algo=sosa", PAPER, BOLD, f"algo.trials={trials}")).mean() for trials in (50, 0))
    assert found < none - 4


@pytest.mark.parametrize(
    "words",
    [
        ["algo=fqla", "section.gradients_permille=[[0,0],[1100,-15]]"],
        ["algo=qla", "section.gradients_permille=[[0,0],[2320,20]]", "task.balises_m=[120,70,30,8,0]"],
        ["algo=sosa", "train=metro_60t", "train.braking_dead_time_s=1.2", "task.balises_m=[100,50,20,1,0]"],
        ["algo=fqla", "experiment=parking_loaded"],
        ["algo=fqla", "task.disturbance.brake_gain=0.9"],
    ],
)
@pytest.mark.slow
def test_the_defaults_serve_other_platforms(words):
    errors = np.abs(errors_cm(*words))
    assert errors.mean() < 4 and errors.max() < 30


def test_the_allowances_alone_stop_a_train_that_has_no_resistance():
    words = ["algo=fixed_strategy", "algo.strategy=nonlearning", CALM, "task.reserve_m=0", "task.aim_m=0"]
    words += ["train.resistance_n_per_kn=[0,0,0]", "train.braking_lag_s=0", "train.braking_dead_time_s=1.2"]
    assert np.abs(errors_cm(*words, "section.gradients_permille=[[0,-15],[2310,20]]", stops=50)).max() < 0.2


def test_given_step_sizes_are_kept_and_the_rest_are_learned():
    prepared = job("algo=sosa", "algo.trials=0", "task.step_sizes.fixed=0.7", "task.reserve_m=0")
    weights = prepared.algo.learn(prepared.problem, Quiet())
    assert weights["step_sizes"][1].tolist() == [0.7] * 5 and weights["offsets_m"][0] == 0
    assert np.all(weights["step_sizes"][2:, 1:] > 0)


def test_predictive_is_exact_undisturbed_and_finds_the_brake_gain():
    assert np.abs(errors_cm("algo=predictive", CALM, stops=50)).max() < 0.2
    loaded = ("algo=predictive", "experiment=parking_loaded")
    assert np.abs(errors_cm(*loaded)).mean() < 2.2 < np.abs(errors_cm(*loaded, "algo.assumed_gain_spread=0")).mean()


@pytest.mark.parametrize(
    "words", [["algo=predictive"], *(["algo=fixed_strategy", f"algo.strategy={name}", PAPER] for name in STRATEGIES)]
)
def test_halving_the_step_moves_no_stop(words):
    assert errors_cm(*words, CALM, stops=100) == pytest.approx(
        errors_cm(*words, CALM, "task.integration_step_s=0.05", stops=100), abs=0.2
    )


def test_trial_indices():
    found = trial_indices(np.array([20.0, 4, 9, *[4] * 10]))
    assert (found["convergence_trial"], found["trial_min_error_cm"]) == (4, 4)
    assert trial_indices(np.array([10.0, 20, 30]))["normal_probability_pct"] == pytest.approx(68.27, abs=0.01)


@pytest.mark.slow
def test_a_stored_policy_is_evaluated_loaded(trainctl):
    plain = trainctl.run("train", "algo=fqla", "task.stops=500")
    loaded = trainctl.run("eval", "run=run", "experiment=parking_loaded", into="loaded")
    assert loaded["mean_abs_error_cm"] > plain["mean_abs_error_cm"]
    assert loaded["trial_mean_error_cm"] == plain["trial_mean_error_cm"]
    stops = np.genfromtxt("loaded/stops.csv", delimiter=",", names=True)
    assert 100 * np.abs(stops["error_m"]).mean() == pytest.approx(loaded["mean_abs_error_cm"])
    assert trainctl.run("eval", "run=run", into="again") == plain
    assert trainctl.read("run", "run.json")["concerns"] == []
    refused = trainctl("eval", "run=run", "task.balises_m=[100,50,0]")
    assert refused.status == 2 and "policy learned 5" in refused.err


def test_a_poor_run_says_what_to_try(trainctl):
    result = trainctl("train", "algo=sosa", PAPER, "task.stops=200", "section.gradients_permille=[[0,-15]]")
    assert "of the stops are over 30 cm from the mark" in result.err and "task.allowances=true" in result.err


@pytest.mark.parametrize("algo", ["qla", "fqla"])
def test_the_papers_q_learners_know_only_the_balise(algo):
    prepared = job(f"algo={algo}", PAPER)
    learned = {"rows": {}}
    prepared.algo.trial(prepared.problem, learned, 0, np.random.default_rng(0))
    assert len(learned["rows"]) == 5
