import json
import math
import shutil
import socket
import sqlite3
import subprocess
import sys
from pathlib import Path

import pytest

from tests.short_runs import PARKING, UNTUNED, stop_at_checkpoint
from trainctl.runs.ledgers.client import ClientLedger, Dataset, Point
from trainctl.runs.ledgers.sqlite import SqliteLedger, local_folder
from trainctl.runs.store import Store

pytestmark = pytest.mark.usefixtures("undrawn")
QUICK = ("eval", *PARKING)


def logged(trainctl, store, folder):
    return store.client.get_run(trainctl.read(folder, "run.json")["mlflow_run_id"])


def experiment_of(trainctl, store, folder):
    return store.client.get_experiment(logged(trainctl, store, folder).info.experiment_id)


def write_a_run(ledger, files):
    ledger.create_experiment("e", files.parent / "artifacts")
    experiment = ledger.experiment("e")
    run_id = ledger.create_run(experiment.id, "名 1", 5, {"a": "b"})
    ledger.log_parameters(run_id, {"algo.x": "[1, 2]"})
    ledger.log_parameters(run_id, {"odd name": "1"})
    ledger.log_points(run_id, [Point("m/x", 2.0, 7, 1), Point("m/x", math.nan, 7, 3), Point("m/x", 9.0, 7, 2)])
    ledger.log_points(run_id, [Point("big", math.inf, 8, 0), Point("big", -math.inf, 9, 0), Point("m/x", 1.0, 9, 0)])
    ledger.set_tag(run_id, "a", "c")
    for _ in range(2):
        ledger.log_dataset(run_id, Dataset("line", "0a", "local", '{"uri": "x"}', "eval"))
    ledger.log_files(run_id, files, [files / "in/a.csv"])
    ledger.set_status(run_id, "killed", 11)
    ledger.set_status(run_id, "running", None)
    return run_id, [experiment, ledger.run(run_id)[1:], ledger.last_steps(run_id), ledger.run("0" * 32)]


def test_the_embedded_store_is_written_as_mlflows_client_writes_it(tmp_path, empty_database):
    (tmp_path / "files/in").mkdir(parents=True)
    (tmp_path / "files/in/a.csv").write_text("1")
    seen = []
    for name in ("direct", "client"):
        store = Store(f"sqlite:///{shutil.copy(empty_database, tmp_path / name)}")
        assert isinstance(store.ledger, SqliteLedger), "compare this MLflow's schema here, and add it to KNOWN_SCHEMAS"
        ledger = store.ledger if name == "direct" else ClientLedger(lambda store=store: store.client)
        run_id, read = write_a_run(ledger, tmp_path / "files")
        assert (tmp_path / "artifacts" / run_id / "artifacts/in/a.csv").read_text() == "1"
        with sqlite3.connect(store.path) as database:
            database.execute("UPDATE experiments SET creation_time = 0, last_update_time = 0")
            ids = database.execute("SELECT input_uuid, source_id, destination_id FROM inputs").fetchone()
            dump = "\n".join(database.iterdump())
        for index, value in enumerate(ids):
            dump = dump.replace(value, f"id{index}")
        seen.append((read, sorted(dump.splitlines())))
    assert seen[0] == seen[1]


def test_a_short_run_on_an_existing_store_imports_neither_mlflow_nor_torch(trainctl, own_store):
    trainctl.run(*QUICK)
    code = f"import sys; from trainctl import cli; cli.run({[*QUICK, 'output_dir=second']}); "
    code += "assert not {'mlflow', 'torch', 'pandas'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True, capture_output=True)
    assert logged(trainctl, own_store, "second").data.metrics == trainctl.read("second", "metrics.json")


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
def test_a_project_that_is_moved_or_copied_keeps_its_artifacts_with_it(
    trainctl, own_store, monkeypatch, tmp_path_factory, carry
):
    trainctl.run(*QUICK, into="outputs/old")
    stop_at_checkpoint(monkeypatch, 2, 15)
    trainctl("train", "algo=sosa", *UNTUNED, "algo.trials=4", "task.stops=20", "output_dir=stopped")
    before, after = Path.cwd(), tmp_path_factory.mktemp("elsewhere") / "项目 2"
    carry(before, after)
    left = {path: path.stat().st_mtime_ns for path in before.rglob("*")}
    monkeypatch.chdir(after)

    trainctl.run("eval", f"run={trainctl.read('outputs/old', 'run.json')['mlflow_run_id']}", into="new")
    assert trainctl("train", "resume=stopped").status == 0
    assert trainctl.read("new", "run.json")["source_run"] == str(after / "outputs/old")
    assert {path: path.stat().st_mtime_ns for path in before.rglob("*")} == left
    store = Store.of(after)
    for folder in ("outputs/old", "new", "stopped"):
        run = logged(trainctl, store, folder)
        assert local_folder(run.info.artifact_uri).is_relative_to(after)
        assert "metrics.json" in {artifact.path for artifact in store.client.list_artifacts(run.info.run_id)}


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


def test_a_store_that_was_deleted_is_made_anew_by_the_same_process(trainctl, own_store):
    trainctl.run(*QUICK, into="outputs/first")
    shutil.rmtree("outputs")
    trainctl.run(*QUICK)
    assert logged(trainctl, Store.of(Path.cwd()), "run").info.status == "FINISHED"
