import csv
import socket
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

import numpy as np
import pytest

from trainctl.runs.store import Store

QUICK = ("algo=fixed_strategy", "task.stops=50")


def children(store, parent_id):
    experiment = store.client.get_run(parent_id).info.experiment_id
    return store.client.search_runs([experiment], f"tags.mlflow.parentRunId = '{parent_id}'")


def rows(path):
    return list(csv.DictReader(Path(path).read_text().splitlines()))


def test_a_sweep_has_a_parent_and_a_summary_and_outlives_a_failed_job(trainctl, store):
    swept = ("task.disturbance.noise_mps2=0.01,-1,0.2", "seed=0,1")
    result = trainctl("train", "-m", *QUICK, *swept, "hydra.job.chdir=true", "output_dir=sweep")
    assert result.status == 1
    assert "job 2 (task.disturbance.noise_mps2=-1 seed=0) failed" in result.err
    parent_id = trainctl.read("sweep", "sweep.json")["mlflow_run_id"]
    assert store.client.get_run(parent_id).info.status == "FAILED"
    assert sorted(run.info.run_name for run in children(store, parent_id)) == [
        f"task.disturbance.noise_mps2={noise} seed={seed}" for noise in (0.01, 0.2) for seed in (0, 1)
    ]
    assert {"summary.csv", "trade_off.png"} <= {artifact.path for artifact in store.client.list_artifacts(parent_id)}

    errors = [trainctl.read(f"sweep/{job}", "metrics.json")["mean_abs_error_cm"] for job in (0, 1)]
    first, _ = rows("sweep/summary.csv")
    assert (first["group"], first["runs"]) == ("task.disturbance.noise_mps2=0.01", "2")
    assert float(first["mean_abs_error_cm"]) == pytest.approx(np.mean(errors))
    assert float(first["mean_abs_error_cm_ci95"]) == pytest.approx(12.706 * np.ptp(errors) / 2, rel=1e-3)
    assert trainctl("compare", parent_id, "output_dir=compared").status == 0
    assert rows("compared/summary.csv") == rows("sweep/summary.csv")


def test_compare_names_runs_by_what_differs(trainctl):
    energies = [trainctl.run("eval", f"algo={algo}", into=algo)["energy_index"] for algo in ("pid", "coasting")]
    assert "algo=coasting" in trainctl("compare", "pid", "coasting", "output_dir=both").out
    assert [float(row["energy_index"]) for row in rows("both/summary.csv")] == pytest.approx(energies)
    assert Path("both/overlay.png").stat().st_size > 10_000


@pytest.mark.parametrize("launcher", ["joblib", "submitit_local"])
def test_launchers_give_the_same_metrics(trainctl, store, launcher):
    alone = trainctl.run("train", *QUICK, "seed=1")
    process = trainctl.spawn("train", "-m", *QUICK, "seed=0,1", f"hydra/launcher={launcher}", "output_dir=sweep")
    _, err = process.communicate()
    assert process.returncode == 0, err
    assert trainctl.read("sweep/1", "metrics.json") == alone
    assert len(children(store, trainctl.read("sweep", "sweep.json")["mlflow_run_id"])) == 2


def test_processes_that_create_one_store_at_once_are_all_logged(tmp_path):
    code = "from pathlib import Path; from trainctl.runs.store import Store; "
    code += "Store.of(Path.cwd()).create_run('cruise', 'r', {})"
    processes = [subprocess.Popen([sys.executable, "-c", code], cwd=tmp_path) for _ in range(3)]
    assert [process.wait() for process in processes] == [0] * 3
    client = Store.of(tmp_path).client
    assert len(client.search_runs([client.get_experiment_by_name("cruise").experiment_id])) == 3


def test_a_sweep_without_its_server_is_logged_later(trainctl, store, monkeypatch):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    uri = f"http://127.0.0.1:{port}"
    monkeypatch.setenv("MLFLOW_TRACKING_URI", uri)
    monkeypatch.setenv("MLFLOW_HTTP_REQUEST_MAX_RETRIES", "0")
    result = trainctl("train", "-m", *QUICK, "seed=0,1", "output_dir=sweep")
    assert result.status == 0 and "To log it later" in result.err

    monkeypatch.delenv("MLFLOW_TRACKING_URI")
    trainctl.run("train", *QUICK)
    server = subprocess.Popen([sys.executable, "-m", "trainctl", "ui", "--port", str(port)], stderr=subprocess.DEVNULL)
    try:
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for _ in range(600):
            try:
                direct.open(f"{uri}/health").close()
                break
            except OSError:
                time.sleep(0.2)
        assert trainctl("train", "resume=sweep").status == 0
        runs = children(Store(uri), trainctl.read("sweep", "sweep.json")["mlflow_run_id"])
        assert [run.info.status for run in runs] == ["FINISHED"] * 2
        assert all("mean_abs_error_cm" in run.data.metrics for run in runs)
    finally:
        server.terminate()
        server.wait()
