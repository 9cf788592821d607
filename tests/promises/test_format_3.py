"""What commit b514423 stored and exported, and the drivers that its manual shows, keep working.

scripts/store_runs.py made format_3/ with that commit. `extending.txt` is a copy of its page.
"""

from pathlib import Path

import gymnasium
import numpy as np
import pytest

import trainctl as api
from tests.examples import run_examples
from tests.promises.tolerances import assert_evaluates_as_it_did
from trainctl.runs.folder import RunFolder

STORED = Path(__file__).parent / "format_3"
LEARNED = ("ston", "ston_restricted", "paper", *(f"unguided_{name}" for name in ("ston", "stod", "itor", "ppo")))


@pytest.mark.parametrize("name", [*LEARNED, "onnx_ston", "onnx_itor", "mpc_retimed", "service"])
def test_a_finished_run_evaluates_as_it_did(trainctl, stored, name):
    assert_evaluates_as_it_did(trainctl.read(name, "metrics.json"), trainctl.run("eval", f"run={name}"))


@pytest.mark.parametrize("name", ["ston", "paper", "unguided_ston", "unguided_itor", "unguided_ppo"])
@pytest.mark.slow
def test_a_stopped_run_resumes_in_its_own_mlflow_run(trainctl, stored, name):
    run = RunFolder(Path(f"stopped_{name}"))
    run_id, before = run.record()["mlflow_run_id"], run.saved_state()["history"]
    result = trainctl("train", f"resume={run.path}")
    assert result.status == 0 and "starts again" not in result.err, result.err
    for metric, (steps, values) in before.items():
        assert run.history()[metric][1][: len(steps)] == pytest.approx(values)
    steps, decisions = run.history()["learning/decisions"]
    assert steps == sorted(set(steps)) and decisions == sorted(decisions)
    assert sorted(point.step for point in stored.client.get_metric_history(run_id, "learning/decisions")) == steps
    if name in ("unguided_ston", "unguided_itor"):  # whose budget is in decisions
        assert decisions[-1] == RunFolder(Path(name)).history()["learning/decisions"][1][-1]


@pytest.mark.slow
def test_an_old_policy_exports_anew_and_takes_a_term(trainctl, stored):
    assert trainctl("export", "run=unguided_itor").status == 0
    Path("mine").mkdir()
    Path("mine/old_terms.py").write_text("def seconds(before, after): return after.time_s - before.time_s")
    term = "+reward.terms.seconds={function: old_terms.seconds, weight: 0}"
    now = trainctl.run("eval", "run=unguided_itor", "--config-dir", "mine", term)
    assert now["reward/seconds"] == pytest.approx(now["trip_time_s"])


def test_old_and_new_runs_of_one_setting_are_one_group(trainctl, stored):
    trainctl.run("eval", "run=ston_restricted", "seed=1")
    assert trainctl("compare", "ston_restricted", "run", "output_dir=both").status == 0
    assert len(Path("both/summary.csv").read_text(encoding="utf-8").splitlines()) == 2


def test_a_benchmark_opens_and_is_summarised_anew(trainctl, stored):
    then = api.load("benchmark").table("summary")
    assert trainctl("train", "resume=benchmark").status == 0
    assert api.load("benchmark").table("summary")["iqm_score"].tolist() == then["iqm_score"].tolist()


@pytest.mark.slow
def test_the_released_manuals_examples_run_unchanged(trainctl, undrawn):
    assert run_examples(trainctl, STORED / "extending.txt") == 3


def test_cruise_v2_observes_and_rewards_as_it_did():
    then = np.loadtxt(STORED / "cruise_v2.csv", delimiter=",")
    env = gymnasium.make("trainctl/Cruise-v2")
    env.reset(seed=0)
    now = [np.hstack([action, *env.step([action])[:2]]) for action in then[:, 0]]
    assert np.array(now) == pytest.approx(then, abs=1e-4)
