"""What commit c29446f stored still opens. scripts/store_runs.py made format_1/ with that commit."""

import csv
import shutil
from pathlib import Path

import gymnasium
import numpy as np
import pytest

from tests.examples import run_examples
from tests.promises.tolerances import assert_evaluates_as_it_did, assert_steps_as_it_did
from trainctl.runs.folder import RunFolder

HERE = Path(__file__).parent
STORED = HERE / "format_1"
FINISHED = ("ston", "stod", "itor", "generalist", "optimal", "fqla", "grid", "cnn_fitted", "cnn_train")


@pytest.mark.parametrize("name", FINISHED)
def test_a_finished_run_evaluates_as_it_did(trainctl, stored, name):
    then, now = trainctl.read(name, "metrics.json"), trainctl.run("eval", f"run={name}")
    if name == "optimal":  # it has no stored policy, and may come nearer its bound
        assert now["optimality_gap_pct"] <= then.pop("optimality_gap_pct")
    assert_evaluates_as_it_did(then, now)


@pytest.mark.parametrize("name", ["ston", "stod", "itor", "generalist", "fqla", "cnn_train"])
@pytest.mark.slow
def test_a_stopped_run_resumes_in_its_own_mlflow_run(trainctl, stored, name):
    run = RunFolder(Path(f"stopped_{name}"))
    run_id, before = run.record()["mlflow_run_id"], run.saved_state()["history"]
    result = trainctl("train", f"resume={run.path}")
    assert result.status == 0, result.err
    logged = stored.client.get_run(run_id)
    assert logged.info.status == "FINISHED"
    assert run.metrics().items() <= logged.data.metrics.items()
    for metric, (steps, values) in before.items():
        assert run.history()[metric][1][: len(steps)] == pytest.approx(values)
    if name == "fqla":  # no network, so no rounding that depends on the CPU
        assert run.metrics() == pytest.approx(trainctl.read(name, "metrics.json"))


def test_naming_the_generalist_again_keeps_its_stored_weights(trainctl, stored):
    now = trainctl.run("eval", "run=generalist", "algo=generalist", "algo.hidden_units=[8]")
    assert_evaluates_as_it_did(trainctl.read("generalist", "metrics.json"), now)


def test_a_stopped_sweep_resumes(trainctl, stored):
    result = trainctl("train", "resume=stopped_sweep")
    assert result.status == 0, result.err
    assert trainctl.read("stopped_sweep/1", "run.json")["status"] == "finished"


def test_old_runs_and_sweeps_compare_with_new_ones(trainctl, stored):
    trainctl.run("eval", "algo=pid", into="new")
    sweep_id = trainctl.read("sweep", "sweep.json")["mlflow_run_id"]
    assert trainctl("compare", *FINISHED, sweep_id, "new", "output_dir=all").status == 0
    rows = {
        task: list(csv.DictReader(Path(f"all/{task}_runs.csv").read_text(encoding="utf-8-sig").splitlines()))
        for task in ("cruise", "parking", "curves", "tracking")
    }
    assert [len(found) for found in rows.values()] == [6, 3, 1, 2]
    assert float(rows["cruise"][0]["energy_index"]) == pytest.approx(
        trainctl.read("ston", "metrics.json")["energy_index"]
    )


@pytest.mark.parametrize("name", ["ston", "generalist", "cnn_train"])
@pytest.mark.slow
def test_an_old_policy_exports(trainctl, stored, name):
    assert trainctl("export", f"run={name}").status == 0
    assert Path(name, "policy.onnx").stat().st_size > 1000


def test_a_run_whose_folder_is_gone_comes_from_the_old_store(trainctl, stored):
    run_id, then = trainctl.read("fqla", "run.json")["mlflow_run_id"], trainctl.read("fqla", "metrics.json")
    shutil.rmtree("fqla")
    assert trainctl.run("eval", f"run={run_id}") == pytest.approx(then)


def test_the_released_manuals_examples_run_unchanged(trainctl):
    assert run_examples(trainctl, HERE / "format_1/extending.txt") == 3


def test_cruise_v0_observes_and_rewards_as_it_did():
    then = np.loadtxt(HERE / "format_1/cruise_v0.csv", delimiter=",")
    env = gymnasium.make("trainctl/Cruise-v0")
    env.reset(seed=0)
    now = [np.hstack([action, *env.step([action])[:2]]) for action in then[:, 0]]
    assert_steps_as_it_did(then, np.array(now))
