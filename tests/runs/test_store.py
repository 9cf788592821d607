import json
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from tests.short_runs import PARKING, UNTUNED, stop_at_checkpoint
from trainctl.runs import reporter
from trainctl.runs.relocation import local_folder
from trainctl.runs.store import Store

pytestmark = pytest.mark.usefixtures("undrawn")
QUICK = ("eval", *PARKING)
LEARNING = ("train", "algo=sosa", *UNTUNED, "algo.trials=4", "task.stops=20")


def logged(trainctl, store, folder):
    return store.client.get_run(trainctl.read(folder, "run.json")["mlflow_run_id"])


def experiment_of(trainctl, store, folder):
    return store.client.get_experiment(logged(trainctl, store, folder).info.experiment_id)


@pytest.mark.slow
def test_a_short_run_shows_its_figures_before_it_imports_mlflow_and_is_logged_though_nobody_reads_on(trainctl):
    code = f"""
import sys
from trainctl import cli
from trainctl.commands import runner

def say(line):
    assert not {{"mlflow", "torch", "pandas"}} & set(sys.modules)
    raise BrokenPipeError

runner.say = say
sys.exit(cli.run({[*QUICK, "output_dir=run"]}))
"""
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (141, "") and "mean_abs_error_cm" in result.stdout
    run = logged(trainctl, Store.of(Path.cwd()), "run")
    assert (run.info.status, run.data.metrics) == ("FINISHED", trainctl.read("run", "metrics.json"))


def test_a_long_run_can_be_watched_and_is_not_written_to_once_deleted(trainctl, store, monkeypatch):
    original, deleted = reporter.RunReporter.checkpoint, []

    def checkpoint(self, state):
        original(self, state)
        if not deleted:
            deleted.append(logged(trainctl, store, "run"))
            store.client.delete_run(deleted[0].info.run_id)

    monkeypatch.setattr(reporter, "CHECKPOINT_EVERY_S", 0)
    monkeypatch.setattr(reporter.RunReporter, "checkpoint", checkpoint)
    metrics = trainctl.run(*LEARNING)
    (then,) = deleted
    assert then.info.status == "RUNNING" and then.data.params["algo.trials"] == "4"
    assert store.client.get_run(then.info.run_id).data.metrics == then.data.metrics
    assert metrics.items() <= logged(trainctl, store, "run").data.metrics.items()


def test_an_experiment_that_a_server_made_takes_runs_and_gives_them_back(trainctl, own_store):
    own_store.client.create_experiment("served", "mlflow-artifacts:/1")
    result = trainctl(*QUICK, "-m", "experiment_name=served", "output_dir=sweep")
    assert result.status == 0 and "MLflow" not in result.err
    run, metrics = logged(trainctl, own_store, "sweep/0").info, trainctl.read("sweep/0", "metrics.json")
    assert (
        run.status == "FINISHED" and trainctl.read(f"mlartifacts/1/{run.run_id}/artifacts", "metrics.json") == metrics
    )
    shutil.rmtree("sweep")
    assert trainctl.run("eval", f"run={run.run_id}") == metrics


def test_runs_whose_files_cannot_be_logged_do_not_stay_running(trainctl, own_store):
    Path("blocked").touch()
    experiment = own_store.client.create_experiment("e", Path("blocked/files").absolute().as_uri())
    result = trainctl(*QUICK, "-m", "experiment_name=e", "output_dir=sweep")
    assert result.status == 0 and "To log it later" in result.err
    assert [run.info.status for run in own_store.client.search_runs([experiment])] == ["FINISHED"] * 2


@pytest.mark.slow
def test_processes_that_create_one_store_at_once_are_all_logged(tmp_path):
    code = "from pathlib import Path; from trainctl.runs.store import Store; "
    code += "Store.of(Path.cwd()).create_run('cruise', {'name': 'r'}, {})"
    processes = [subprocess.Popen([sys.executable, "-c", code], cwd=tmp_path) for _ in range(3)]
    assert [process.wait() for process in processes] == [0] * 3
    client = Store.of(tmp_path).client
    assert len(client.search_runs([client.get_experiment_by_name("cruise").experiment_id])) == 3


def test_a_run_and_its_experiment_are_described_and_its_section_is_the_dataset(trainctl, own_store):
    Path("[a](b) *线*.csv").write_text("position_m,speed_limit_kmh\n0,60\n800,\n")
    metrics = trainctl.run(*QUICK, "section=file", "section.path=[a](b) *线*.csv")
    run = logged(trainctl, own_store, "run")
    text = run.data.tags["mlflow.note.content"]
    assert "**fixed_strategy** for parking on **&#91;a&#93;&#40;b&#41; &#42;线&#42;**" in text
    assert "within_30cm_pct **" in text
    (given,) = run.inputs.dataset_inputs
    assert given.dataset.name == "[a](b) *线*" and json.loads(given.dataset.source)["uri"].endswith("*线*.csv")
    assert all(name in experiment_of(trainctl, own_store, "run").tags["mlflow.note.content"] for name in metrics)

    Path("[a](b) *线*.csv").write_text("position_m,speed_limit_kmh\n0,60\n900,\n")
    trainctl.run("eval", "run=run", into="same")
    trainctl.run(*QUICK, "section=file", "section.path=[a](b) *线*.csv", into="longer")
    same, longer = (logged(trainctl, own_store, name).inputs.dataset_inputs[0].dataset for name in ("same", "longer"))
    assert given.dataset.digest == same.digest != longer.digest


def test_the_experiment_is_named_by_the_key_or_else_by_mlflows_variable(trainctl, own_store, monkeypatch):
    monkeypatch.setenv("MLFLOW_EXPERIMENT_NAME", "../论文 2")
    trainctl.run(*QUICK, "experiment_name=key", into="a")
    assert trainctl("eval", "run=a", "-m", "output_dir=b").status == 0
    assert [experiment_of(trainctl, own_store, folder).name for folder in ("a", "b/0")] == ["key", "../论文 2"]
    assert local_folder(logged(trainctl, own_store, "b/0").info.artifact_uri).is_relative_to(
        Path.cwd() / "outputs/mlartifacts"
    )


def test_a_deleted_experiment_stays_deleted(trainctl, own_store):
    trainctl.run(*QUICK, into="old")
    own_store.client.delete_experiment(experiment_of(trainctl, own_store, "old").experiment_id)
    trainctl.run(*QUICK, into="new")
    assert logged(trainctl, own_store, "old").info.lifecycle_stage == "deleted"
    assert experiment_of(trainctl, own_store, "new").name == "parking (2)"


def test_resuming_a_finished_run_changes_nothing_in_the_store(trainctl, store):
    trainctl.run(*QUICK)
    store.client.set_tag(logged(trainctl, store, "run").info.run_id, "mlflow.note.content", "my own words")
    before = logged(trainctl, store, "run").to_proto()
    assert trainctl("train", "resume=run").status == 0
    assert logged(trainctl, store, "run").to_proto() == before


@pytest.mark.parametrize("carry", [shutil.move, shutil.copytree])
@pytest.mark.slow
def test_a_project_that_is_moved_or_copied_keeps_its_artifacts_with_it(
    trainctl, own_store, monkeypatch, tmp_path_factory, carry
):
    trainctl.run(*QUICK, into="outputs/old")
    own_store.client.create_experiment("made in the UI", Path("outputs/mlartifacts/2").absolute().as_uri())
    stop_at_checkpoint(monkeypatch, 2, 15)
    trainctl(*LEARNING, "output_dir=stopped")
    before, after = Path.cwd(), tmp_path_factory.mktemp("elsewhere") / "项目 2"
    carry(before, after)
    left = {path: path.stat().st_mtime_ns for path in before.rglob("*")}
    monkeypatch.chdir(after)

    trainctl.run("eval", f"run={trainctl.read('outputs/old', 'run.json')['mlflow_run_id']}", into="new")
    assert trainctl("train", "resume=stopped").status == 0
    trainctl.run(*QUICK, "experiment_name=made in the UI", into="first")
    assert trainctl.read("new", "run.json")["source_run"] == str(after / "outputs/old")
    assert {path: path.stat().st_mtime_ns for path in before.rglob("*")} == left
    store = Store.of(after)
    for folder in ("outputs/old", "new", "stopped", "first"):
        run = logged(trainctl, store, folder)
        assert local_folder(run.info.artifact_uri).is_relative_to(after)
        assert "metrics.json" in {artifact.path for artifact in store.client.list_artifacts(run.info.run_id)}


@pytest.mark.slow
def test_a_server_that_hangs_is_waited_for_once_in_a_whole_sweep(trainctl, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        monkeypatch.setenv("MLFLOW_TRACKING_URI", f"http://127.0.0.1:{silent.getsockname()[1]}")
        monkeypatch.setenv("MLFLOW_HTTP_REQUEST_TIMEOUT", "1")
        result = trainctl(*QUICK, "-m", "seed=0,1", "output_dir=sweep")
        assert result.status == 0 and "timed out" in result.err and "To log it later" in result.err
        silent.setblocking(False)
        for _ in range(2):  # the request and its one retry
            silent.accept()[0].close()
        with pytest.raises(BlockingIOError):
            silent.accept()


@pytest.mark.slow
def test_a_store_that_was_deleted_is_made_anew_by_the_same_process(trainctl, own_store):
    trainctl.run(*QUICK, into="outputs/first")
    shutil.rmtree("outputs")
    trainctl.run(*QUICK)
    assert logged(trainctl, Store.of(Path.cwd()), "run").info.status == "FINISHED"
