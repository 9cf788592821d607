import errno
import json
import os
import shutil
import signal
import time
from pathlib import Path

import numpy as np
import onnxruntime
import pytest
import safetensors.numpy

from tests.short_runs import UNTUNED, stop_at_checkpoint
from trainctl.errors import Concern
from trainctl.runs import storage
from trainctl.runs.folder import RunFolder
from trainctl.tasks.learning_curves import DECISIONS
from trainctl.tasks.parking.task import Parking

QUICK = ("algo.episodes=40", "algo.hidden_units=[16]", "algo.environments=16", "algo.evaluate_every=8")
WRAPPED_BUFFER = ("algo.buffer_size=1500", "algo.value_warmup=10", "task.disturbance.noise_mps2=0.02")


def test_a_run_is_logged_whole_and_repeats(trainctl, undrawn, store):
    metrics = trainctl.run("train", *QUICK, into="结果 (1)")
    run_id = trainctl.read("结果 (1)", "run.json")["mlflow_run_id"]
    run = store.client.get_run(run_id)
    assert (run.info.status, run.info.run_name) == ("FINISHED", "ston rongjing_wanyuan seed=0")
    assert run.data.params["algo.episodes"] == "40"
    assert metrics.items() <= run.data.metrics.items()
    assert len(store.client.get_metric_history(run_id, "evaluation/score")) > 3
    files = {
        "config.yaml",
        "metrics.json",
        "run.json",
        "policy.safetensors",
        "trajectory.csv",
        "speed.png",
        "learning.png",
    }
    assert files <= {artifact.path for artifact in store.client.list_artifacts(run_id)}

    assert trainctl.run("train", *QUICK, into="same") == metrics
    trainctl.run("train", *QUICK, "seed=1", into="other")
    assert RunFolder(Path("other")).history() != RunFolder(Path("same")).history()
    assert trainctl.run("eval", "run=结果 (1)", into="again") == metrics
    assert trainctl("eval", "run=same", "algo.hidden_units=[8]").status == 2
    assert "never overwritten" in trainctl("train", "algo=pid", "output_dir=same").err
    shutil.rmtree("结果 (1)")
    assert trainctl.run("eval", f"run={run_id}", into="from_store") == metrics


def test_a_run_keeps_its_input_files(trainctl):
    Path("线路 ${x}.csv").write_text("position_m,speed_limit_kmh\n0,60\n800,\n")
    metrics = trainctl.run("eval", "algo=pid", "section=file", "section.path=线路 ${x}.csv")
    Path("线路 ${x}.csv").unlink()
    assert trainctl.run("eval", "run=run", into="again") == metrics


def test_a_nan_loss_fails_the_run(trainctl, undrawn, store):
    result = trainctl("train", *QUICK, "algo.learning_rate=1e30", "output_dir=run")
    record = trainctl.read("run", "run.json")
    assert (result.status, record["status"]) == (1, "failed")
    assert "Lower algo.learning_rate" in result.err
    assert store.client.get_run(record["mlflow_run_id"]).info.status == "FAILED"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "checkpoint", "signal_number"),
    [
        (("algo=stod_on_policy", *QUICK, "task.disturbance.noise_mps2=0.02"), 6, signal.SIGINT),
        *(((f"algo={algo}", *QUICK, *WRAPPED_BUFFER), 130, signal.SIGINT) for algo in ("ston", "stod", "itor")),
        *(((f"algo={algo}", *QUICK, *WRAPPED_BUFFER), 130, signal.SIGTERM) for algo in ("td3", "sac")),
        (("algo=stod_guided", *QUICK[:2], "task.disturbance.noise_mps2=0.02"), 130, signal.SIGINT),
        (
            ("algo=ston_general", "algo.decisions=40000", "algo.environments=32", "algo.hidden_units=[16]"),
            20,
            signal.SIGINT,
        ),
        (("algo=fqla", "algo.trials=12", "task.stops=100"), 5, signal.SIGTERM),
        (("algo=cnn_dqn", "algo.episodes=60", "task.runs=1"), 6, signal.SIGTERM),
        (("algo=cnn_dqn", "algo.episodes=60", "task.plant=train"), 6, signal.SIGTERM),
        (("algo=generalist", "algo.episodes=34", "algo.hidden_units=[16]"), 1, signal.SIGTERM),
    ],
)
def test_a_stopped_run_resumes_to_the_same_end(trainctl, undrawn, store, monkeypatch, words, checkpoint, signal_number):
    unbroken = trainctl.run("train", *words, into="unbroken")
    stop_at_checkpoint(monkeypatch, checkpoint, signal_number)
    assert trainctl("train", *words, "output_dir=run").status == 128 + signal_number
    run_id = trainctl.read("run", "run.json")["mlflow_run_id"]
    assert store.client.get_run(run_id).info.status == "KILLED"
    assert Path("run/checkpoint.safetensors").exists()

    assert trainctl("train", "resume=run").status == 0
    assert trainctl.read("run", "metrics.json") == unbroken
    history = RunFolder(Path("run")).history()
    assert history == RunFolder(Path("unbroken")).history()
    assert store.client.get_run(run_id).info.status == "FINISHED"
    by_decisions = RunFolder(Path("run")).config()["task"]["name"] == "cruise"
    decisions = dict(zip(*history.get(DECISIONS, ([], [])), strict=True)) if by_decisions else {}
    for name, (steps, _) in history.items():
        logged = sorted(point.step for point in store.client.get_metric_history(run_id, name))
        assert logged == [decisions.get(step, step) for step in steps]


@pytest.mark.slow
def test_a_run_killed_outright_resumes_and_a_live_one_is_left_alone(trainctl, undrawn):
    words = ("train", "algo=sosa", *UNTUNED, "algo.trials=300", "task.stops=100")
    process = trainctl.spawn(*words, "output_dir=run")
    while not Path("run/run.json").exists():
        assert process.poll() is None
        time.sleep(0.05)
    assert "in use" in trainctl("train", "resume=run").err
    process.kill()
    process.communicate()
    assert trainctl("train", "resume=run").status == 0
    assert trainctl.read("run", "metrics.json") == trainctl.run(*words, into="unbroken")


def test_bad_checkpoints_are_refused_and_kept(trainctl, undrawn, monkeypatch):
    stop_at_checkpoint(monkeypatch, 3, signal.SIGTERM)
    trainctl("train", "algo=sosa", *UNTUNED, "output_dir=run")
    path = Path("run/checkpoint.safetensors")
    good = path.read_bytes()
    for data, message in [
        (good[:100], "is damaged"),
        (good[:-1] + bytes([good[-1] ^ 1]), "checksum"),
        (safetensors.numpy.save({}, {"format_version": "99"}), "Upgrade trainctl"),
    ]:
        path.write_bytes(data)
        result = trainctl("train", "resume=run")
        assert result.status == 2 and message in result.err
        assert path.read_bytes() == data


def test_a_full_disk_leaves_the_earlier_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    storage.write_json(tmp_path / "run.json", {"status": "running"})
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=r"run\.json"):
        storage.write_json(tmp_path / "run.json", {})
    assert [json.loads(path.read_text()) for path in tmp_path.iterdir()] == [{"status": "running"}]


def test_users_text_stays_text_in_tables(tmp_path):
    storage.write_table(tmp_path / "t.csv", {"name": ["=SUM(A1)", "荣京"], "value": [-1.5, 2.0]})
    assert (tmp_path / "t.csv").read_text(encoding="utf-8") == "\ufeffname,value\n'=SUM(A1),-1.5\n荣京,2\n"


@pytest.mark.parametrize(
    "words",
    [
        ("eval", "algo=generalist"),
        ("train", "algo=itor", *QUICK),
        ("eval", "algo=cnn_dqn", "algo.episodes=0", "task.runs=1"),
    ],
)
@pytest.mark.slow
def test_an_exported_policy_runs_in_onnx_runtime(trainctl, undrawn, words):
    trainctl.run(*words)
    assert trainctl("export", "run=run").status == 0
    onnxruntime.disable_telemetry_events()
    session = onnxruntime.InferenceSession("run/policy.onnx")
    (given,) = session.get_inputs()
    batch = np.zeros((3, *given.shape[1:]), np.uint8 if given.name == "pictures" else np.float32)
    assert session.run(None, {given.name: batch})[0].shape == (3,)
    assert any(key.startswith(given.name) for key in session.get_modelmeta().custom_metadata_map)


@pytest.mark.slow
def test_a_poor_run_says_so_in_the_terminal_its_folder_and_mlflow(trainctl, undrawn, store, monkeypatch):
    def concerns(self, problem, algo, metrics):
        return [Concern("off_mark", "far off. Try this.")] * (self.stops == 20)

    monkeypatch.setattr(Parking, "concerns", concerns)
    words = ("eval", "algo=fixed_strategy", *UNTUNED)
    result = trainctl(*words, "task.stops=20", "output_dir=run")
    assert (result.status, result.err) == (0, "warning: far off. Try this.\n")
    assert trainctl.read("run", "run.json")["concerns"] == [{"kind": "off_mark", "message": "far off. Try this."}]

    result = trainctl(*words, "-m", "task.stops=30,20", "output_dir=sweep")
    assert result.err == "warning: job 1 (task.stops=20): far off. Try this.\n"
    good, poor = (trainctl.read(f"sweep/{job}", "run.json")["mlflow_run_id"] for job in (0, 1))
    experiment = store.client.get_run(good).info.experiment_id
    found = store.client.search_runs([experiment], "tags.trainctl.concerns != 'none'")
    assert {run.info.run_id for run in found} & {good, poor} == {poor}


def test_a_run_keeps_the_tables_of_a_folder_that_holds_it(tmp_path):
    for name in ("限速.csv", "Stops.XLSX", "model.bin"):
        (tmp_path / name).write_text(name)
    run = RunFolder(tmp_path / "run")
    run.create({"section": {"path": str(tmp_path)}, "task": {"name": "cruise"}, "algo": {}}, {})
    kept = Path(run.runnable_config()["section"]["path"])
    assert kept.is_relative_to(run.path)
    assert set(kept.iterdir()) == {kept / "限速.csv", kept / "Stops.XLSX"} < set(run.artifacts())


def test_a_reference_brings_its_runs_section_to_a_stored_run(trainctl, undrawn):
    trainctl.run("eval", "algo=pid", "section.length_m=1270", into="curve")
    trainctl.run("eval", "algo=fuzzy", "task.plant=train", "task.runs=1")
    trainctl.run("eval", "run=run", "task.reference=curve/trajectory.csv", into="again")
    assert RunFolder(Path("again")).config()["section"]["length_m"] == 1270
