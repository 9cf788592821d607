"""A user's reward terms, inputs and networks, from docs/examples/own_parts."""

import pickle
import shutil
import signal
from pathlib import Path

import gymnasium
import pytest

import trainctl as api
from tests.short_runs import stop_at_checkpoint
from trainctl.own_code import blaming
from trainctl.runs.folder import RunFolder
from trainctl.runs.storage import write_atomically

EXAMPLE = Path(__file__).parents[3] / "docs/examples/own_parts"
MORE = """
import numpy as np

def energy(before, after, Factor=1.0):
    return Factor * (after.traction_work + after.braking_work - before.traction_work - before.braking_work)

def seconds(before, after): return after.time_s - before.time_s
def place_and_speed(state): return np.column_stack([state.position_m, state.speed_mps])
def act(observations): return np.clip(0.4 + observations[:, 2] - (observations[:, 1] - 14.5), 0, 0.7)

def _deep(): return {}["gear"]
def raises(*_): return _deep()
def nan(state, *_): return np.where(state.position_m > 1200, np.nan, 0)
def short(*_): return np.zeros(3)
def writes(state, *_): state.speed_mps[:] = 0
def narrow(inputs, outputs): return nn.Linear(inputs, outputs + 1)

class Drawn(nn.Linear):
    def __init__(self, inputs, outputs):
        super().__init__(8, outputs)
        self.features = torch.tensor(np.random.randn(inputs, 8)).float()

    def forward(self, rows): return super().forward((rows @ self.features).cos())

def odd(inputs, outputs):
    layers = nn.Sequential(nn.LazyLinear(8), nn.BatchNorm1d(8), nn.Dropout(0.1), nn.Linear(8, outputs))
    layers[3].unused, layers[3].bias.requires_grad = nn.Parameter(torch.zeros(2)), False
    return layers
"""
MINE = ("--config-dir", "my_conf")
QUICK = ("algo.decisions=3000", "algo.environments=16", "algo.evaluate_every=8")


@pytest.fixture(autouse=True)
def my_conf(trainctl, undrawn):
    shutil.copytree(EXAMPLE, "my_conf", ignore=shutil.ignore_patterns("__pycache__"))
    with Path("my_conf/mine.py").open("a") as file:
        file.write(MORE)


def term(name, weight, more=""):
    return f"+reward.terms.{name}={{function: mine.{name}, weight: {weight}{more}}}"


@pytest.mark.slow
def test_the_example_cuts_the_traction_in_its_zone_by_three_quarters_on_time(trainctl, store):
    words = (*MINE, "experiment=quiet", "section.trip_time_s=108")
    usual, quiet = trainctl.run("eval", *words, "algo=mpc", into="mpc"), trainctl.run("train", *words, "algo=my_ston")
    assert quiet["reward/noise"] < usual["reward/noise"] / 4 and abs(quiet["time_error_s"]) <= 1
    run_id = trainctl.read("run", "run.json")["mlflow_run_id"]
    assert store.client.get_run(run_id).data.metrics["reward/noise"] == quiet["reward/noise"]
    assert [file.path for file in store.client.list_artifacts(run_id, "code")] == ["code/mine.py"]


def test_a_term_is_summed_up_to_the_standstill_and_along_a_line(trainctl):
    line = ("section=yizhuang", "section.to_stop=2", "task.stop_at_stations=true", "task.runs=2")
    Path("my_conf/experiment/both.yaml").write_text(
        "# @package _global_\nreward: {terms: {Twice: {function: mine.energy, weight: 5, Factor: 2}}}"
    )
    run = trainctl.run("eval", *MINE, "algo=pid", *line, "experiment=both", term("seconds", 0))
    assert (run["reward/Twice"], run["reward/seconds"]) == pytest.approx((2 * run["energy_index"], run["trip_time_s"]))


def rewards(*overrides):
    env, total, info = gymnasium.make("trainctl/Cruise-v2", overrides=overrides, config_dir="my_conf"), [], {}
    env.reset(seed=0)
    env = pickle.loads(pickle.dumps(env))
    while not info:
        _, reward, _, _, info = env.step([float(len(total) < 30)])
        total.append(reward)
    return total


SAME_REWARDS = [
    ("reward.energy=0", term("energy", 0.13)),
    ("reward.energy=0", term("energy", 0.13 / 0.0586, ", Factor: 0.0586")),
    ("reward.energy=1.3", "reward.late=300", "reward.comfort=100", "reward.arrival=4000", "reward.time_error=700"),
]


@pytest.mark.slow
@pytest.mark.parametrize("words", SAME_REWARDS)
def test_only_the_weights_ratios_matter_to_rewards_prices_and_rehearsals(trainctl, words):
    assert rewards(*words) == pytest.approx(rewards())
    capped = ("reward.late=0", "reward.time_error=0.6") if words[0].endswith("=0") else ()
    usual = trainctl.run("train", *QUICK, *capped, into="usual")
    assert trainctl.run("train", *MINE, *QUICK, *words, *capped)["energy_index"] == pytest.approx(
        usual["energy_index"], rel=0.01
    )


def test_rehearsals_choose_by_the_terms(trainctl):
    words = ("eval", *MINE, "algo=hold_and_coast", "reward.late=0", "reward.time_error=2")
    assert (
        trainctl.run(*words, term("energy", 1))["time_error_s"]
        > 10 + trainctl.run(*words, into="usual")["time_error_s"]
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("algo", "network"),
    [
        ("ston", "odd"),
        ("stod", "residual"),
        ("itor", "odd"),
        ("td3", "odd"),
        ("sac", "residual"),
        ("ston_on_policy", "odd"),
    ],
)
def test_own_parts_resume_evaluate_and_export(trainctl, monkeypatch, algo, network):
    parts = ("algo.inputs=[mine.place_and_speed,mine.near_homes]", f"algo.network=mine.{network}", "experiment=quiet")
    words = ("train", *MINE, f"algo={algo}", *parts, "algo.decisions=10000", "algo.environments=16")
    unbroken = trainctl.run(*words, into="unbroken")
    stop_at_checkpoint(monkeypatch, 20 if algo == "ston_on_policy" else 400, signal.SIGTERM)
    assert trainctl(*words, "output_dir=run").status == 128 + signal.SIGTERM
    assert trainctl("train", "resume=run").status == 0
    assert RunFolder(Path("run")).history() == RunFolder(Path("unbroken")).history()
    assert trainctl.run("eval", "run=run", into="again") == unbroken

    exported = trainctl("export", "run=run", *MINE)
    assert "features[3]      price" in exported.out and "features[4]      last_command" in exported.out
    entered = trainctl.run("eval", *MINE, "algo=onnx", "algo.path=run/policy.onnx", "experiment=quiet", into="onnx")
    assert entered == pytest.approx(unbroken, rel=2e-3, abs=0.02)


@pytest.mark.slow
def test_own_parts_go_through_joblib_and_the_benchmark(trainctl):
    words = (*MINE, "algo=my_ston", "experiment=quiet", *QUICK)
    sweep = trainctl(
        "train", "-m", *words, "reward.terms.noise.weight=0,1", "hydra/launcher=joblib", "output_dir=sweep"
    )
    assert sweep.status == 0 and "reward/noise" in sweep.out, sweep.err
    assert api.load("sweep").table("summary")["reward/noise"].notna().tolist() == [True, True]
    Path("my_conf/suite").mkdir()
    Path("my_conf/suite/one.yaml").write_text("cases: {first: []}")
    result = trainctl("benchmark", *words, "suite=one", "output_dir=scores")
    assert result.status == 0, result.err
    assert api.load("scores").table("cases")["reward/noise"][0] > 0
    refused = trainctl("benchmark", "algo=pid", "experiment=cruise_paper_95")
    assert refused.status == 2 and "sets reward alone" in refused.err


def test_cruise_v2_and_a_python_policy_take_the_same_list(trainctl):
    inputs = "algo.inputs=[mine.place_and_speed]"
    env = gymnasium.make("trainctl/Cruise-v2", overrides=[inputs], config_dir="my_conf")
    env.reset(seed=0)
    seen = [env.step([0.8])[0] for _ in range(30)][-1]
    assert seen in env.observation_space and seen[0] > 200 and seen[3] == pytest.approx(0.6 / 0.4)
    run = trainctl.run("eval", *MINE, "algo=python", "algo.function=mine.act", inputs, "section.trip_time_s=112")
    assert abs(run["time_error_s"]) <= 1


@pytest.mark.parametrize(
    ("word", "told"),
    [
        (term("raises", 1), "in _deep"),
        (term("nan", 1), "mine.nan (reward.terms.nan.function) gave NaN"),
        (term("short", 1), "gave the shape (3,)"),
        (term("writes", 1), "read-only"),
        (term("seconds", 1, ", speed: 3"), "unexpected keyword argument 'speed'"),
        ("+reward.terms.x={function: mine.seconds}", "reward.terms.x.weight has no value"),
        ("reward.terms.x.weight=1", "write +reward.terms.x.weight="),
        ("algo.inputs=[section,mine.raises]", "mine.raises (algo.inputs) raised"),
        ("algo.inputs=[mine.nan]", "gave NaN"),
        ("algo.inputs=[mine.missing]", "mine.missing cannot be imported"),
        ("algo.inputs=[sectoin]", "Did you mean section?"),
        ("algo.network=mine.raises", "KeyError: 'gear'"),
        ("algo.network=mine.short", "Return a torch.nn.Module"),
        ("algo.network=mine.narrow", "It must give (batch, outputs)"),
        ("algo=ppo +algo.network=mine.residual", "neither algo.network"),
        ("algo=ston_guided experiment=quiet", "Use an unguided learner"),
    ],
)
def test_a_faulty_part_is_named_before_any_run_is_made(trainctl, word, told):
    result = trainctl("train", *MINE, *(word.split() if word.startswith("algo=") else [word]), "output_dir=run")
    assert result.status == 2 and told in result.err, result.err
    assert "/trainctl/" not in result.err and not Path("run").exists()


@pytest.mark.slow
def test_a_stored_policy_is_built_again_as_it_was_and_other_inputs_are_warned_of(trainctl):
    inputs = "mine.near_homes", "mine.place_and_speed"
    learned = trainctl.run("train", *MINE, *QUICK, "algo.network=mine.Drawn", f"algo.inputs=[{','.join(inputs)}]")
    assert trainctl.run("eval", "run=run", into="again")["energy_index"] == learned["energy_index"]
    swapped = trainctl("eval", "run=run", f"algo.inputs=[{','.join(inputs[::-1])}]")
    assert f"learned with algo.inputs=[{','.join(inputs)}]" in swapped.err


def test_a_checkpoint_that_cannot_be_written_is_not_blamed_on_the_learner():
    with pytest.raises(OSError, match="nowhere"), blaming("Mine.fit"):
        write_atomically(Path("my_conf/mine.py/nowhere"), b"")


def test_an_experiment_without_its_first_line_is_warned_of(trainctl):
    path = Path("my_conf/experiment/quiet.yaml")
    path.write_text(path.read_text().replace("# @package _global_", ""))
    assert "# @package _global_" in trainctl("eval", *MINE, "algo=pid", "experiment=quiet").err


def test_a_module_that_has_changed_is_warned_of_and_imported_anew(trainctl):
    first = api.evaluate("algo=pid", term("seconds", 1), config_dir="my_conf")
    assert (first.folder / "code/mine.py").read_text() == Path("my_conf/mine.py").read_text()
    with Path("my_conf/mine.py").open("a") as file:
        file.write("def seconds(before, after): return 2 * (after.time_s - before.time_s)")
    with pytest.warns(api.InputWarning, match="mine.py has changed"):
        again = api.evaluate(f"run={first.folder}")
    assert again.metrics["reward/seconds"] == pytest.approx(2 * first.metrics["reward/seconds"])
