"""What commit 1a22781 stored, and what was written for it, keeps its guided learners.

scripts/store_runs.py made format_2/ with that commit. `ston.yaml` and `extending.txt` are copies of its files.
"""

import csv
import shutil
from pathlib import Path

import gymnasium
import numpy as np
import pytest

from tests.examples import run_examples
from tests.promises.tolerances import assert_evaluates_as_it_did, assert_steps_as_it_did
from trainctl.legacy.class_names import lasting_name
from trainctl.runs.folder import RunFolder

STORED = Path(__file__).parent / "format_2"


def algo_of(folder):
    algo = RunFolder(Path(folder)).config()["algo"]
    return algo["name"], algo["_tasks_"]["cruise"]


@pytest.mark.parametrize("words", [["ston"], ["stod"], ["itor"], ["ppo"], ["ston", "algo=ston_guided"]])
def test_a_finished_run_evaluates_as_it_did_and_is_called_guided(trainctl, stored, words):
    name, *more = words
    more += ["algo.hidden_units=[8]"] * bool(more)
    then, now = trainctl.read(name, "metrics.json"), trainctl.run("eval", f"run={name}", *more)
    assert_evaluates_as_it_did(then, now)
    assert algo_of("run") == (f"{name}_guided", f"trainctl:cruise/guided/{name}")


@pytest.mark.parametrize("name", ["ston_restricted", "generalist", "optimal", "cnn_train", "fqla", "grid"])
@pytest.mark.slow
def test_the_other_runs_evaluate_as_they_did(trainctl, stored, name):
    assert_evaluates_as_it_did(trainctl.read(name, "metrics.json"), trainctl.run("eval", f"run={name}"))


def test_naming_the_stored_runs_algorithm_again_keeps_it(trainctl, stored):
    now = trainctl.run("eval", "run=ston", "algo=ston", "algo.hidden_units=[8]")
    assert now["energy_index"] == pytest.approx(trainctl.read("ston", "metrics.json")["energy_index"], rel=0.03)


def test_a_stopped_run_resumes(trainctl, stored):
    assert trainctl("train", "resume=stopped_ston").status == 0
    run = RunFolder(Path("stopped_ston"))
    assert stored.client.get_run(run.record()["mlflow_run_id"]).info.status == "FINISHED"


def test_a_sweeps_jobs_that_had_not_begun_get_the_same_learner(trainctl, stored):
    assert not Path("stopped_ston_sweep/1").exists()
    shutil.copy("ston/inputs/section.path/line.csv", ".")
    result = trainctl("train", "resume=stopped_ston_sweep")
    assert result.status == 0, result.err
    assert algo_of("stopped_ston_sweep/1")[1] == lasting_name(algo_of("stopped_ston_sweep/0")[1])
    summary = Path("stopped_ston_sweep/summary.csv").read_text(encoding="utf-8-sig")
    assert len(list(csv.DictReader(summary.splitlines()))) == 1


def test_a_copy_of_its_ston_yaml_is_the_guided_learner(trainctl, undrawn):
    Path("mine/algo").mkdir(parents=True)
    shutil.copy(STORED / "ston.yaml", "mine/algo/copied.yaml")
    trainctl.run("train", "--config-dir", "mine", "algo=copied", "algo.episodes=0")
    assert algo_of("run") == ("ston_guided", "trainctl:cruise/guided/ston")


def test_the_released_manuals_examples_run_unchanged(trainctl, undrawn):
    assert run_examples(trainctl, STORED / "extending.txt") == 3


def test_cruise_v1_observes_and_rewards_as_it_did():
    then = np.loadtxt(STORED / "cruise_v1.csv", delimiter=",")
    env = gymnasium.make("trainctl/Cruise-v1")
    env.reset(seed=0)
    now = [np.hstack([action, *env.step([action])[:2]]) for action in then[:, 0]]
    assert_steps_as_it_did(then, np.array(now))


def test_a_key_that_came_later_can_be_set_within_a_group(trainctl, stored):
    assert trainctl.run("eval", "run=ston", "task.disturbance.seed=3")["safe"]
