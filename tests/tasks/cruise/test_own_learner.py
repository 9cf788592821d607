"""A user's method: docs/examples/own_learner, and what trainctl does around `fit`."""

import ast
import shutil
import signal
from pathlib import Path

import pytest

from tests.short_runs import stop_at_checkpoint
from trainctl.runs.folder import RunFolder
from trainctl.tasks.cruise.priced import callback
from trainctl.tasks.learning_curves import DECISIONS, GAP_CURVE, TIME_CURVE

EXAMPLE = Path(__file__).parents[3] / "docs/examples/own_learner"
PROBE = """
import signal
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch

from trainctl.tasks.cruise.learner import CruiseLearner


@dataclass(frozen=True, kw_only=True)
class Probe(CruiseLearner):
    notches = (0.0, 0.5, 1.0)
    fault: str = ""

    def new_policy(self, inputs):
        return torch.nn.Linear(inputs, 2 if self.fault == "shape" else 3)

    def fit(self, policy, env, reporter):
        assert env.single_action_space.n == 3 and env.num_envs == self.environments
        env.reset()
        while env.decisions < self.decisions:
            _, _, terminated, _, info = env.step(np.full(env.num_envs, 5 if self.fault == "action" else 2))
            if terminated.any():
                assert (info["_energy_index"] >= terminated).all() and info["final_obs"].shape == (env.num_envs, 20)
                reporter.log(env.decisions, {"probe/trip_time_s": info["trip_time_s"][terminated][0]})
            if self.fault == "stop" and env.decisions > 400 and not Path("stopped").exists():
                Path("stopped").touch()
                signal.raise_signal(signal.SIGINT)
"""
MINE = ("--config-dir", "my_conf")
PROBING = ("train", *MINE, "algo=probe", "algo.decisions=1600", "algo.environments=4")


@pytest.fixture(autouse=True)
def my_conf(trainctl):
    shutil.copytree(EXAMPLE, "my_conf", ignore=shutil.ignore_patterns("__pycache__"))
    Path("my_conf/probing.py").write_text(PROBE)
    Path("my_conf/algo/probe.yaml").write_text("_tasks_: {cruise: probing.Probe}")


def test_the_example_is_short_and_imports_only_the_public_class():
    source = (EXAMPLE / "my_ppo.py").read_text()
    ours = [node for node in ast.walk(ast.parse(source)) if "trainctl" in getattr(node, "module", "")]
    assert [*map(ast.unparse, ours)] == ["from trainctl.tasks.cruise.learner import CruiseLearner"]
    assert len(source.splitlines()) <= 110


@pytest.mark.slow
@pytest.mark.parametrize("section", [(), ("section=generated", "section.seed=3")])
def test_the_example_is_on_time_and_within_three_points_of_mpc(trainctl, section):
    mpc, mine = (trainctl.run("train", *MINE, f"algo={algo}", *section, into=algo) for algo in ("mpc", "my_ppo"))
    scores = [100 / (1 + run["optimality_gap_pct"] / 100) for run in (mpc, mine)]
    assert abs(mine["time_error_s"]) <= 1 and scores[1] > scores[0] - 3


@pytest.mark.slow
def test_the_example_resumes_exactly_and_gets_what_ston_gets(trainctl, undrawn, monkeypatch, store):
    words = ("train", *MINE, "algo=my_ppo", "algo.decisions=12000", "algo.environments=32")
    unbroken = trainctl.run(*words, into="unbroken")
    stop_at_checkpoint(monkeypatch, 9, signal.SIGTERM)
    assert trainctl(*words, "output_dir=run").status == 128 + signal.SIGTERM
    assert trainctl("train", "resume=run").status == 0
    history = RunFolder(Path("run")).history()
    assert trainctl.read("run", "metrics.json") == unbroken and history == RunFolder(Path("unbroken")).history()
    assert len(history[TIME_CURVE][0]) > 20 and {GAP_CURVE, "loss/total"} <= history.keys()
    logged = store.client.get_metric_history(trainctl.read("run", "run.json")["mlflow_run_id"], DECISIONS)
    assert all(point.step == point.value for point in logged) and max(point.step for point in logged) >= 12000
    assert {"learning.png", "speed.png", "least_energy.png"} <= {path.name for path in Path("run").iterdir()}
    assert trainctl("export", "run=run").status == 0


@pytest.mark.slow
def test_fit_gets_the_section_that_the_command_names(trainctl, undrawn):
    """At full traction that takes a little over its minimum time, 134.3 s. From Rongjing to Wanyuan it is 87.9 s."""
    trainctl.run(*PROBING, "section=jiugong_xiaohongmen")
    assert RunFolder(Path("run")).history()["probe/trip_time_s"][1][-1] == pytest.approx(137, abs=3)


@pytest.mark.slow
def test_a_learner_without_checkpoints_stops_and_starts_again(trainctl, undrawn):
    stopped = trainctl(*PROBING, "algo.fault=stop", "output_dir=run")
    assert stopped.status == 128 + signal.SIGINT and "starts it again" in stopped.err
    resumed = trainctl("train", "resume=run")
    assert resumed.status == 0 and "starts again" in resumed.err
    trainctl.run(*PROBING, into="unbroken")
    assert RunFolder(Path("run")).history() == RunFolder(Path("unbroken")).history()


@pytest.mark.parametrize(
    ("word", "status", "told"),
    [
        ("algo.fault=shape", 2, "a value for each of the 3 notches"),
        ("algo.fault=action", 1, 'probing.py", line'),
        ("algo.fualt=1", 2, "algo.fualt"),
    ],
)
def test_a_learners_faults_are_told_in_its_own_terms(trainctl, word, status, told):
    result = trainctl(*PROBING, word)
    assert result.status == status and told in result.err and "/trainctl/" not in result.err, result.err


@pytest.mark.slow
def test_more_points_on_the_curves_change_nothing_that_is_learned(trainctl, undrawn, monkeypatch):
    words = ("train", "algo.decisions=20000", "algo.environments=32")
    trainctl.run(*words, into="many")
    monkeypatch.setattr(callback, "CURVE_POINTS", 1)
    trainctl.run(*words, into="few")
    many, few = (RunFolder(Path(name)) for name in ("many", "few"))
    assert len(many.history()[TIME_CURVE][0]) > 20 > len(few.history()[TIME_CURVE][0])
    assert all((values == few.weights()[name]).all() for name, values in many.weights().items())
