import csv
import shutil
import signal
from pathlib import Path

import numpy as np
import pytest

from tests.short_runs import PARKING, UNTUNED, stop_at_checkpoint
from trainctl.runs.console import number

KILLER = """
import os, pathlib, signal
from hydra.experimental.callback import Callback

class Killer(Callback):
    def on_job_end(self, config, **_):
        if config.hydra.job.num == 2 and not pathlib.Path("killed").exists():
            pathlib.Path("killed").touch()
            os.kill(os.getpid(), signal.SIGKILL)
"""
# What Slurm sends a job that it preempts. submitit answers by requeueing it.
PREEMPT = """
import os, pathlib, signal
from hydra.experimental.callback import Callback
from trainctl.runs import reporter

class Preempt(Callback):
    def on_job_start(self, config, **_):
        begun = pathlib.Path(config.hydra.runtime.output_dir, "checkpoint.safetensors").exists()
        with open("starts", "a") as file:
            file.write("resumed " if begun else "fresh ")
        checkpoint, reporter.CHECKPOINT_EVERY_S = reporter.RunReporter.checkpoint, 0

        def preempted(self, state):
            checkpoint(self, state)
            os.kill(os.getpid(), signal.SIGTERM)
            os.kill(os.getpid(), signal.SIGUSR2)

        if not begun:
            reporter.RunReporter.checkpoint = preempted
"""


def children(store, parent_id):
    experiment = store.client.get_run(parent_id).info.experiment_id
    return store.client.search_runs([experiment], f"tags.mlflow.parentRunId = '{parent_id}'")


def rows(path):
    return list(csv.DictReader(Path(path).read_text().splitlines()))


def test_a_sweep_has_a_parent_and_a_summary_and_outlives_a_failed_job(trainctl, undrawn, store):
    swept = ("task.disturbance.noise_mps2=0.01,-1,0.2", "seed=0,1")
    result = trainctl("train", "-m", *PARKING, *swept, "hydra.job.chdir=true", "output_dir=sweep")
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


@pytest.mark.parametrize(
    ("second_kmh", "labels"),
    [(60, ["algo=pid", "algo=mpc"]), (50, ["algo=pid section.path=", "algo=mpc section.path="])],
)
@pytest.mark.slow
def test_compare_tells_input_files_apart_by_their_content(trainctl, undrawn, second_kmh, labels):
    for algo, kmh in (("pid", 60), ("mpc", second_kmh)):
        path = Path(f"{algo}_files/line.csv")
        path.parent.mkdir()
        path.write_text(f"start_m,end_m,speed_limit_kmh\n0,600,{kmh}\n")
        trainctl.run("eval", f"algo={algo}", "section=file", f"section.path={path}", into=algo)
    trainctl("compare", "pid", "mpc", "output_dir=both")
    assert [row["group"].partition("/")[0] for row in rows("both/summary.csv")] == labels


@pytest.mark.slow
def test_joblib_gives_the_same_metrics(trainctl, undrawn, store):
    alone = trainctl.run("train", *PARKING, "seed=1")
    process = trainctl.spawn("train", "-m", *PARKING, "seed=0,1", "hydra/launcher=joblib", "output_dir=sweep")
    _, err = process.communicate()
    assert process.returncode == 0, err
    assert trainctl.read("sweep/1", "metrics.json") == alone
    assert len(children(store, trainctl.read("sweep", "sweep.json")["mlflow_run_id"])) == 2


@pytest.mark.slow
def test_a_sweep_killed_after_its_third_job_resumes_to_the_summary_of_an_unbroken_one(trainctl, undrawn, store):
    Path("conf").mkdir()
    Path("conf/killer.py").write_text(KILLER)
    words = ("train", "-m", *PARKING, "task.disturbance.noise_mps2=0.01,0.2", "seed=range(2)", "--config-dir=conf")
    assert trainctl(*words, "output_dir=unbroken").status == 0
    process = trainctl.spawn(*words, "+hydra.callbacks.kill._target_=killer.Killer", "output_dir=sweep")
    process.communicate()
    assert process.returncode == -signal.SIGKILL
    assert len(list(Path("sweep").glob("*/run.json"))) == 3

    parent_id = trainctl.read("sweep", "sweep.json")["mlflow_run_id"]
    result = trainctl("train", "resume=sweep")
    assert result.status == 0, result.err
    assert Path("sweep/summary.csv").read_text() == Path("unbroken/summary.csv").read_text()
    assert [run.info.status for run in children(store, parent_id)] == ["FINISHED"] * 4
    ended = store.client.get_run(parent_id).info.end_time
    assert trainctl("train", "resume=sweep").status == 0
    assert store.client.get_run(parent_id).info.end_time == ended


@pytest.mark.slow
def test_a_stopped_sweep_goes_on_after_its_project_has_moved(trainctl, undrawn, monkeypatch, tmp_path):
    Path("here/conf/experiment").mkdir(parents=True)
    Path("here/conf/experiment/mine.yaml").write_text("# @package _global_\ntask: {stops: 30}\n")
    monkeypatch.chdir("here")
    stop_at_checkpoint(monkeypatch, 6, signal.SIGTERM)
    words = ("algo=sosa", *UNTUNED, "algo.trials=4", "experiment=mine", "seed=shuffle(0,1,2)", "--config-dir=conf")
    assert trainctl("train", "-m", *words, "output_dir=sweep").status == 143
    assert sorted(path.name for path in Path("sweep").glob("[0-9]")) == ["0", "1"]
    monkeypatch.chdir(tmp_path)
    Path("here").rename("there")
    assert trainctl("train", "resume=there/sweep", "hydra/launcher=basic").status == 0
    assert sorted(row["seed"] for row in rows("there/sweep/runs.csv")) == ["0", "1", "2"]
    assert len(rows("there/sweep/2/stops.csv")) == 30


@pytest.mark.slow
def test_a_job_that_submitit_requeues_resumes(trainctl, undrawn, store):
    words = ("train", "algo=sosa", *UNTUNED, "algo.trials=6", "task.stops=50", "--config-dir=conf")
    Path("conf").mkdir()
    Path("conf/preempt.py").write_text(PREEMPT)
    alone = trainctl.run(*words)
    launcher = ("-m", "hydra/launcher=submitit_local", "+hydra.callbacks.stop._target_=preempt.Preempt")
    process = trainctl.spawn(*words, *launcher, "output_dir=sweep", PYTHONPATH=str(Path("conf").absolute()))
    _, err = process.communicate()
    assert process.returncode == 0, err
    assert Path("starts").read_text() == "fresh resumed "
    assert trainctl.read("sweep/0", "metrics.json") == alone
    (child,) = children(store, trainctl.read("sweep", "sweep.json")["mlflow_run_id"])
    assert child.info.status == "FINISHED"


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:The ``declarative_base")
def test_optuna_keeps_its_study_in_a_storage_and_a_stopped_search_goes_on(trainctl, undrawn, monkeypatch):
    optuna = pytest.importorskip("optuna")
    search = ("hydra/sweeper=optuna", "hydra.sweeper.n_trials=2", "hydra.sweeper.n_jobs=1", "metric=mean_abs_error_cm")
    words = ("train", "-m", *PARKING, *search, "task.disturbance.noise_mps2=interval(0,0.2)")
    storage = ("hydra.sweeper.storage=sqlite:///study.db", "hydra.sweeper.study_name=noise")
    result = trainctl(*words, *storage, "output_dir=sweep")
    assert result.status == 0, result.err
    best = optuna.load_study("noise", "sqlite:///study.db").best_value
    assert best == pytest.approx(min(float(row["mean_abs_error_cm"]) for row in rows("sweep/runs.csv")))
    assert f"Best     mean_abs_error_cm {number(best)} at task.disturbance.noise_mps2=" in result.out

    shutil.rmtree("sweep/1")
    assert trainctl("train", "resume=sweep").status == 0
    assert len(rows("sweep/runs.csv")) == 2 and Path("sweep/after_1/0/metrics.json").exists()
    result = trainctl(*words, "hydra.sweeper.storage=study.db", "output_dir=bad")
    assert result.status == 2 and "such as sqlite:///study.db" in result.err and not Path("bad").exists()
