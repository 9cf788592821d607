"""`algo.timekeeping=learned`: the policy sees the time left, pays for its time error, and is driven as it is."""

import json
import runpy
import shutil
import signal
from pathlib import Path

import gymnasium
import numpy as np
import onnxruntime
import pandas
import pytest
import torch

import trainctl as api
from scripts.common import Quiet, job, restricted
from tests.short_runs import stop_at_checkpoint
from tests.tasks.cruise.test_unguided import disable
from trainctl.driving import forecast
from trainctl.driving.planning import estimation
from trainctl.errors import InputWarning
from trainctl.railway.optimum import interior_point, planner
from trainctl.tasks.cruise import coasting_rule
from trainctl.tasks.cruise.inputs.joined import Inputs
from trainctl.tasks.cruise.priced import pricing, rehearsing
from trainctl.tasks.cruise.priced.outside import measured_state
from trainctl.tasks.cruise.priced.standalone import StandalonePolicy
from trainctl.tasks.cruise.state import trial_trips
from trainctl.tasks.cruise.timekeeping import DEAREST_LATE, ROUNDING_S

EXAMPLES = Path(__file__).parents[3] / "docs/examples"
LEARNED = "algo.timekeeping=learned"
SHORT = ("algo.decisions=3000", "algo.environments=16", "algo.hidden_units=[16]")


def trip(planned_s, *words):
    """The return of one fixed way of driving in `Cruise-v2`, in J/kg, with its last info and the energy scale."""
    env, total, info, steps = gymnasium.make("trainctl/Cruise-v2", overrides=[LEARNED, *words]), 0, {}, 0
    env.reset(seed=0, options={"trip_time_s": planned_s})
    while not info:
        _, reward, _, _, info = env.step([0.7 * (steps < 30)])
        total, steps = total + reward, steps + 1
    scale = env.unwrapped.episodes.scales.energy[0]
    return total * scale, info, scale


def test_a_weight_under_its_cap_acts_as_it_is():
    words = "reward.late=0.26", "reward.time_error=0.13"
    took_s = trip(100, *words)[1]["trip_time_s"]
    returns = [trip(took_s + spare_s, *words)[0] for spare_s in (-4, -3, 3, 4)]
    assert returns[1] - returns[0] == pytest.approx((0.26 + 0.13) / 0.13)
    assert returns[2] - returns[3] == pytest.approx(0.13 / 0.13)


def test_the_papers_weights_are_capped_and_a_punctual_trip_pays_only_for_its_energy():
    _, info, scale = trip(100)
    on_time, late, later = (trip(info["trip_time_s"] - late_s)[0] for late_s in (0, ROUNDING_S, ROUNDING_S + 1))
    assert on_time == pytest.approx(-info["energy_index"], abs=0.5)
    assert late - later == pytest.approx(DEAREST_LATE * scale / 101, rel=1e-3)


def test_each_episode_draws_its_trip_time_from_the_range():
    env = gymnasium.make_vec("trainctl/Cruise-v2", 200, overrides=[LEARNED, "algo.trip_time_range=[1,1.2]"])
    observations, _ = env.reset(seed=0)
    planned_s = env.unwrapped.episodes.fleet.planned_s
    assert (planned_s.min(), planned_s.max()) == pytest.approx((101, 1.2 * 101), abs=1)
    assert observations[:, -3] == pytest.approx(12 * (planned_s / 101 - 1), abs=1e-4)


@pytest.mark.parametrize(
    "words",
    [["reward.late=3"], ["reward.time_error=70"], [LEARNED, "reward.arrival=0"], ["algo.trip_time_range=[1,1]"]],
)
def test_a_key_without_an_effect_on_cruise_v2_is_warned_of(words):
    with pytest.warns(InputWarning, match=f"{words[-1].partition('=')[0]} has no effect"):
        gymnasium.make("trainctl/Cruise-v2", overrides=words)


@pytest.mark.parametrize("names", [["section"], ["track_ahead", "section"]])
@pytest.mark.parametrize("train", ["dkz32", "crh380a"])
def test_a_standalone_policy_makes_the_inputs_that_it_learned_with(names, train):
    words = *restricted()["r5"], f"train={train}", "section.trip_time_s=null"
    (journey,) = job("algo=constant", *words).problem.journeys
    inputs, state = Inputs(names, [journey], shows_time_left=True), trial_trips([journey])[0]
    alone = StandalonePolicy(torch.nn.Identity(), inputs, journey.course, journey.mean_speed_mps)
    assert alone(torch.from_numpy(measured_state(state))).numpy() == pytest.approx(inputs(state), abs=2e-3)


@pytest.mark.filterwarnings("ignore:.*too few")
@pytest.mark.parametrize("words", [[], ["algo.practice=generated", "algo.inputs=[track_ahead]"]])
def test_it_learns_and_drives_without_a_rehearsal_a_forecast_or_a_plan(monkeypatch, words):
    def learn_and_drive(prepared, known):
        weights = prepared.algo.learn(known, Quiet())
        return prepared.algo.outcome(prepared.problem, 0, weights).indices

    own, rehearsed = (job(*SHORT, *words, *more) for more in ([LEARNED], []))
    known = [prepared.known for prepared in (own, rehearsed)]
    disable(monkeypatch, rehearsing, pricing, estimation, coasting_rule, forecast, interior_point)
    monkeypatch.setattr(planner.Planner, "solve", lambda *_, **__: pytest.fail("the optimum was asked"))
    assert learn_and_drive(own, known[0])["safe"].all()
    with pytest.raises(Exception, match="a rule was asked"):
        learn_and_drive(rehearsed, known[1])


@pytest.mark.parametrize("words", [["section.trip_time_s=115"], ["task.retime_at_s=10", "task.retime_by_s=14"]])
def test_a_drive_outside_the_learned_range_warns(words):
    prepared = job(LEARNED, "algo.episodes=0")
    weights, later = prepared.algo.learn(prepared.known, Quiet()), job(LEARNED, *words)
    with pytest.warns(InputWarning, match=r"learned trip times from 9\d\.\d to 111\.1 s, so it may miss 115\.0 s"):
        later.algo.outcome(later.problem, 0, weights)


def keep_the_needed_speed(observations):
    return np.clip(0.25 + observations[:, -2], 0, 0.7)


def test_a_function_is_given_the_time_left_and_is_driven_as_it_is(monkeypatch):
    monkeypatch.setattr("__main__.policy", keep_the_needed_speed, raising=False)
    disable(monkeypatch, rehearsing, pricing)
    prepared = job("algo=python", "algo.function=__main__.policy", LEARNED, "section.trip_time_s=112")
    assert abs(prepared.algo.outcome(prepared.problem, 0, None).indices["time_error_s"][0]) <= 3


@pytest.mark.slow
@pytest.mark.parametrize(
    "words",
    [
        ("algo=itor", *SHORT, "algo.inputs=[track_ahead]"),
        ("algo=my_ppo", *SHORT[:2], "algo.inputs=[section,mine.near_homes]"),
    ],
)
def test_a_run_resumes_exactly_and_its_exported_file_drives_as_it_did(trainctl, undrawn, monkeypatch, words):
    for example in ("own_learner", "own_parts"):
        shutil.copytree(EXAMPLES / example, "mine", dirs_exist_ok=True)
    words = ("train", "--config-dir", "mine", LEARNED, *words)
    unbroken = trainctl.run(*words, into="unbroken")
    stop_at_checkpoint(monkeypatch, 100 if "algo=itor" in words else 6, signal.SIGTERM)
    assert trainctl(*words, "output_dir=run").status == 128 + signal.SIGTERM
    assert trainctl("train", "resume=run").status == 0
    assert api.load("run").table("history").equals(api.load("unbroken").table("history"))
    exported = trainctl("export", "run=run")
    assert exported.status == 0, exported.err
    entered = trainctl.run("eval", "--config-dir", "mine", "algo=onnx", "algo.path=run/policy.onnx", into="onnx")
    assert entered == pytest.approx(unbroken, rel=2e-3, abs=0.02)


@pytest.mark.slow
def test_a_rehearsed_policys_file_drives_its_run_again_at_the_price_that_it_notes(trainctl, undrawn):
    run = trainctl.run("eval", "algo=ston_general")
    assert trainctl("export", "run=run").status == 0
    session, check = onnxruntime.InferenceSession("run/policy.onnx"), pandas.read_csv("run/policy_check.csv")
    outputs = session.run(None, {"features": check.iloc[:, :-1].to_numpy(np.float32)})[0]
    assert outputs == pytest.approx(check["action"].to_numpy(), abs=1e-6)

    env = gymnasium.make("trainctl/Cruise-v2", overrides=["algo.inputs=[track_ahead]"])
    price = float(session.get_modelmeta().custom_metadata_map["time_price"])
    observation, info = env.reset(options={"time_price": price})
    while not info:
        observation, *_, info = env.step(session.run(None, {"features": observation[None]})[0])
    assert info["trip_time_s"] == pytest.approx(run["trip_time_s"], abs=0.1)


@pytest.mark.slow
@pytest.mark.parametrize("words", [[], restricted()["r5"]])
def test_ston_keeps_time_by_itself_also_outside_trainctl(trainctl, undrawn, words):
    """Without jerks, the ideal train's optimum is 3 to 4% above the bound on both."""
    run = trainctl.run("train", LEARNED, *words)
    assert abs(run["time_error_s"]) <= 1
    assert run["optimality_gap_pct"] <= 10
    assert trainctl("export", "run=run").status == 0
    assert list(pandas.read_csv("run/policy_check.csv"))[:3] == ["position_m", "speed_mps", "time_left_s"]
    drive = runpy.run_path(str(EXAMPLES / "drive_alone.py"))["drive"]
    for resistance in (1.0, 1.3):
        alone = drive("run/policy.onnx", resistance)
        assert abs(alone["time_error_s"]) <= 2, json.dumps(alone)
        assert abs(alone["stop_error_m"]) <= 1
        assert alone["max_overspeed_kmh"] == 0
    entering = "eval", "algo=onnx", "algo.path=run/policy.onnx"
    assert "another section" not in trainctl(*entering, *words).err
    assert "holds another section" in trainctl(*entering, "section=yizhuang").err
