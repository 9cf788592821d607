"""The bounds on the gap are what each method is meant to reach."""

import sys

import numpy as np
import pytest

from scripts.common import Quiet, job, restricted
from scripts.results.driven import drive
from trainctl.driving import forecast
from trainctl.driving.fleet import Fleet
from trainctl.driving.indices import over_runs, with_bound
from trainctl.driving.planning.estimation import Estimator
from trainctl.errors import InputWarning, as_typed
from trainctl.railway.optimum import interior_point, planner
from trainctl.tasks.cruise import coasting_rule
from trainctl.tasks.cruise.actions import EASED
from trainctl.tasks.cruise.priced.own_loop import OwnLoopEnv
from trainctl.tasks.cruise.priced.practice import Practice

DESCENT = ("section.gradients_permille=[[0,-28]]", "section.trip_time_s=150")


@pytest.fixture(scope="module")
def learned():
    return job("algo=ston").algo.learn(job("algo=ston").problem, Quiet())


def driven(weights, *words):
    prepared = job("algo=ston", *words)
    outcome = prepared.algo.outcome(prepared.problem, 0, weights)
    return over_runs(with_bound(prepared.problem.journeys[0].course, outcome.indices, outcome.draws))


def assert_good(run, gap_pct):
    assert run["safe"] and abs(run["stop_error_m"]) <= 0.3 and abs(run["time_error_s"]) <= 1
    assert 0 <= run["optimality_gap_pct"] <= gap_pct


@pytest.mark.slow
def test_ston_learns_what_the_untrained_policy_cannot_do(learned):
    assert abs(drive("algo=ston", "algo.episodes=0")[0]["time_error_s"]) > 3
    assert_good(run := driven(learned), 3)
    assert run["comfort_index"] == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    "words", ["section.trip_time_s=98", "section.trip_time_s=113", "task.retime_at_s=15 task.retime_by_s=8"]
)
def test_one_policy_serves_other_timetables(learned, words):
    assert_good(driven(learned, *words.split()), 10)


@pytest.mark.slow
@pytest.mark.parametrize("word", ["section=jiugong_xiaohongmen", "train=metro_60t"])
def test_a_stored_policy_warns_of_what_it_did_not_learn(learned, word):
    prepared = job("algo=ston", word)
    with pytest.warns(InputWarning, match="learned another section or train"):
        prepared.algo.check(prepared.problem, learned)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("algo=ston algo.value_warmup=20000", "the policy learns nothing"),
        ("algo=itor algo.duelling=false algo.value_warmup=50", "no effect without algo.duelling"),
    ],
)
def test_a_warmup_that_cannot_work_is_warned_of(words, message):
    prepared = job(*words.split())
    with as_typed(["algo.value_warmup"]), pytest.warns(InputWarning, match=message):
        prepared.algo.check(prepared.problem, None)


@pytest.mark.slow
def test_it_searches_again_when_the_real_train_is_not_the_model(learned):
    """At the price that suits the model, this train would be some ten seconds late."""
    run = driven(learned, "task.disturbance.resistance_scale=2", "task.disturbance.traction_gain=0.95")
    assert run["safe"] and abs(run["time_error_s"]) <= 3


@pytest.mark.slow
def test_its_own_curve_falls_with_the_trip_time_and_lies_above_the_bound(learned):
    prepared = job("algo=ston")
    curve, course = prepared.algo.own_curve(prepared.problem, learned), prepared.problem.journeys[0].course
    times, energies = curve["trip_time_s"], curve["energy_index"]
    assert times.min() < 0.97 * 101 and times.max() > 1.12 * 101
    assert np.all(np.diff(times) < 0) and np.all(np.diff(energies) > 0)
    assert np.all(energies > [planner.bound(course, time).energy_index for time in times])


@pytest.mark.slow
@pytest.mark.parametrize("algo", ["ston", "stod", "itor", "td3", "sac"])
def test_each_learner_coasts_into_a_restriction(algo):
    """Without jerks, the ideal train's optimum is 5.4% above the bound there, and one coasting point costs 35%."""
    assert_good(drive(f"algo={algo}", *restricted()["r1"])[0], 10)


def test_the_credit_for_kinetic_energy_changes_the_steps_rewards_but_no_trips_return():
    def rewards(credits):
        prepared = job("algo=constant")
        practice = Practice(prepared.problem.journeys, 1, prepared.setup.reward, ["section"], EASED)
        practice.credits_kinetic_energy, steps = credits, []
        while not practice.fleet.arrived[0]:
            steps.append(practice.step(np.array([0.7 * (len(steps) < 40)])).rewards[0])
        return np.array(steps)

    plain, credited = rewards(False), rewards(True)
    assert credited.sum() == pytest.approx(plain.sum())
    assert (credited > plain)[5:35].all()


@pytest.mark.filterwarnings("ignore:.*too few")
@pytest.mark.parametrize("words", [["algo=ston"], ["experiment=cruise_paper", "algo.hidden_units=[4]"]])
def test_a_curve_has_no_energy_for_a_policy_that_did_not_arrive(words):
    """On this climb the untrained policy only crawls."""
    prepared, points = (
        job(*words, "algo.episodes=0", "section.gradients_permille=[[0,25]]", "section.trip_time_s=null"),
        [],
    )
    monitor = Quiet()
    monitor.log = lambda _, metrics: points.append(metrics)
    prepared.algo.learn(prepared.known, monitor)
    assert points[0]["evaluation/time_error_s"] > 100
    assert "evaluation/energy_index" not in points[0]


@pytest.mark.filterwarnings("ignore:.*too few")
@pytest.mark.parametrize("algo", ["ston", "ston_on_policy"])
def test_a_built_in_loop_has_no_hook_in_its_environment(monkeypatch, algo):
    monkeypatch.setattr(OwnLoopEnv, "step", lambda *_: pytest.fail("the hook was called"))
    prepared, steps = job(f"algo={algo}", "algo.decisions=6000", "algo.hidden_units=[4]"), []
    monitor = Quiet()
    monitor.log = lambda step, _: steps.append(step)
    prepared.algo.learn(prepared.known, monitor)
    assert len(steps) > 2


@pytest.mark.slow
def test_ston_brakes_where_coasting_is_early():
    assert drive("algo=constant", "algo.command_mps2=0", *DESCENT)[0]["time_error_s"] < -20
    assert abs(drive("algo=ston", *DESCENT)[0]["time_error_s"]) <= 1


@pytest.mark.slow
def test_the_weights_cap_the_price_of_time():
    """At 30 for energy and 100 for a second, the bound's best trip takes 123 s."""
    (run,) = drive("algo=ston", "reward.energy=30", "algo.decisions=150000")
    assert run["trip_time_s"] == pytest.approx(123, abs=6)


def build_shields(*problems):
    """A shield sets its crawl by the minimum time, so it has to be built before the planner is disabled."""
    return [problem.journeys[0].shield for problem in problems]


def disable(monkeypatch, *modules):
    """Each function and class of these modules raises, under whatever name trainctl has imported it."""

    def raising(*_, **__):
        raise AssertionError("a rule was asked")

    names = {module.__name__ for module in modules}
    for module in [module for name, module in sys.modules.items() if name.startswith("trainctl")]:
        for name, value in list(vars(module).items()):
            if callable(value) and getattr(value, "__module__", None) in names:
                monkeypatch.setattr(module, name, raising)


@pytest.mark.filterwarnings("ignore:.*too few")
@pytest.mark.parametrize("algo", ["ston", "stod", "itor", "td3", "sac", "ppo"])
@pytest.mark.slow
def test_learning_and_driving_owe_nothing_to_a_rule_a_forecast_or_the_optimum(monkeypatch, algo):
    def learn_and_drive(prepared):
        weights = prepared.algo.learn(prepared.problem, Quiet())
        return weights, prepared.algo.outcome(prepared.problem, 0, weights).indices["energy_index"]

    short = "algo.episodes=40", "algo.environments=16"
    usual, blind, guided = (job(f"algo={name}", *short) for name in (algo, algo, f"{algo}_guided"))
    weights, energy = learn_and_drive(usual)
    build_shields(blind.problem)
    disable(monkeypatch, coasting_rule, forecast, planner, interior_point)
    same_weights, same_energy = learn_and_drive(blind)
    assert same_energy == energy and all(np.array_equal(same_weights[name], weights[name]) for name in weights)
    with pytest.raises(AssertionError, match="a rule was asked"):
        learn_and_drive(guided)


@pytest.mark.parametrize("algo", ["ston", "stod", "itor"])
def test_the_papers_formulation_owes_nothing_to_them_either(monkeypatch, algo):
    prepared = job(f"algo={algo}", "experiment=cruise_paper", "algo.episodes=3", "algo.hidden_units=[8]")
    known = prepared.known
    build_shields(prepared.problem, known)
    disable(monkeypatch, coasting_rule, forecast, planner, interior_point)
    weights = prepared.algo.learn(known, Quiet())
    assert prepared.algo.outcome(prepared.problem, 0, weights).indices["safe"].all()


@pytest.mark.parametrize("words", [restricted()["r5"], ["train=metro_60t", "task.disturbance.brake_gain=0.95"]])
def test_practice_is_the_shielded_drive_but_for_hundredths(words):
    journey = job("algo=constant", *words).problem.journeys[0]
    exact, rough = Fleet([journey], 8), Fleet([journey], 8)
    for fleet in (exact, rough):
        fleet.restart(rng := np.random.default_rng(0))
        while not fleet.arrived.all():
            commands = np.where(fleet.speed_mps < np.linspace(10, 24, 8), rng.uniform(0, 0.6, 8), 0)
            if fleet is rough:
                fleet.practise(commands, ~fleet.arrived)
            else:
                fleet.step(commands)
                fleet.finish_braking()
    assert rough.time_s == pytest.approx(exact.time_s, abs=0.1)
    assert rough.energy_index == pytest.approx(exact.energy_index, rel=2e-3)


def test_hold_and_coast_is_near_the_bound_where_one_coasting_point_is_enough():
    """Smoothness alone costs about 3% there."""
    (run,) = drive("algo=hold_and_coast")
    assert_good(run, 3.5)
    assert run["comfort_index"] == 0


@pytest.mark.parametrize("words", [DESCENT, ("task.retime_at_s=15", "task.retime_by_s=8")])
@pytest.mark.parametrize("algo", ["hold_and_coast", "hold_and_coast_ahead"])
@pytest.mark.slow
def test_the_twins_are_on_time_downhill_and_after_a_retiming(algo, words):
    assert abs(drive(f"algo={algo}", *words)[0]["time_error_s"]) <= 1


def test_the_twin_coasts_into_a_restriction():
    assert_good(drive("algo=hold_and_coast_ahead", *restricted()["r5"])[0], 10)


@pytest.mark.slow
def test_rehearsals_estimate_the_real_train(monkeypatch):
    estimates, update = [], Estimator.update
    monkeypatch.setattr(Estimator, "update", lambda *given: estimates.append(update(*given)) or estimates[-1])
    drive("algo=hold_and_coast")
    assert not estimates
    weak = "algo=hold_and_coast", "task.disturbance.traction_gain=0.9", "task.disturbance.resistance_scale=2"
    (knowing,) = drive(*weak)
    assert estimates[-1][0, 1:] == pytest.approx([0.9, 2], rel=0.05)
    monkeypatch.setattr(Estimator, "update", lambda _, fleet: np.ones((len(fleet), 3)))
    (ignorant,) = drive(*weak)
    assert abs(knowing["time_error_s"]) <= 1 and knowing["energy_index"] < ignorant["energy_index"]


@pytest.mark.filterwarnings("ignore:.*too few")
def test_one_policy_for_all_sections_owes_nothing_to_them_either(monkeypatch):
    """It may use the fastest run, by which timetables are drawn and the shield sets its crawl."""
    short = job("algo=ston_general", "algo.decisions=2000", "algo.environments=16")
    shipped = job("algo=ston_general", "task.disturbance.brake_gain=0.95", *restricted()["r1"])
    disable(monkeypatch, coasting_rule, forecast, interior_point)
    monkeypatch.setattr(planner.Planner, "solve", lambda *_, **__: pytest.fail("the optimum was asked"))
    assert short.algo.learn(short.known, Quiet())
    runs = shipped.algo.outcome(shipped.problem, 0, shipped.algo.untrained(shipped.known, Quiet())).indices
    assert runs["safe"].all() and abs(runs["time_error_s"][0]) <= 1
