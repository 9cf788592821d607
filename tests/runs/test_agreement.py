"""MLflow holds what the folder holds, also through a server."""

import getpass
import shutil
import signal
import socket
from pathlib import Path

import numpy as np
import pandas
import pytest
from hypothesis import given
from hypothesis import strategies as st

import trainctl as api
from tests.conftest import Shell
from tests.short_runs import PARKING, UNTUNED, stop_at_checkpoint
from trainctl.runs.folder import RunFolder
from trainctl.runs.names import as_keys, for_a_server, from_a_server
from trainctl.runs.store import Store
from trainctl.values import flattened

pytestmark = pytest.mark.usefixtures("undrawn")
QUICK = ("eval", *PARKING)
LINE = "position_m,speed_limit_kmh\n0,60\n800,\n"
CURVES = """
from dataclasses import dataclass
import numpy as np
from trainctl.tasks.cruise.algorithms.constant import Constant

@dataclass(frozen=True, kw_only=True)
class Curves(Constant):
    needs_learning = True
    rounds: int = 3

    def learn(self, problem, reporter):
        for step in range((reporter.resumed() or {"step": 0})["step"], self.rounds):
            reporter.log(step, dict.fromkeys(["KL(old||new)", "KL[old||new]", "-log p", "energy_index"], 0.22))
            reporter.checkpoint(lambda: {"step": step + 1})
        return {"weight": np.zeros(1)}
"""


@pytest.fixture(scope="module")
def server(tmp_path_factory, empty_database):
    """A tracking server on loopback, which also serves the files."""
    database = shutil.copy(empty_database, tmp_path_factory.mktemp("server"))
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    Store(f"sqlite:///{database}").client.create_experiment("served", "mlflow-artifacts:/1")
    process = Shell.spawn("ui", "--port", str(port), MLFLOW_TRACKING_URI=f"sqlite:///{database}")
    next(line for line in process.stdout if line.startswith("Open "))
    yield Store(f"http://127.0.0.1:{port}")
    process.terminate()
    process.communicate()


def logged(store, folder):
    name = "run.json" if Path(folder, "run.json").exists() else "sweep.json"
    return store.client.get_run(Shell.read(folder, name)["mlflow_run_id"])


def files_in(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("[!.]*") if path.is_file()}


def assert_agrees(store, folder):
    run, there = api.load(folder), logged(store, folder)
    assert there.info.status == "FINISHED"
    assert there.data.params == {key: str(value) for key, value in flattened(run.config).items()}
    assert {name: there.data.metrics[name] for name in run.metrics} == run.metrics
    Path(into := f"copy_{there.info.run_id}").mkdir()
    copies = files_in(Path(store.client.download_artifacts(there.info.run_id, "", into)))
    assert {from_a_server(name): content for name, content in copies.items()} == files_in(run.folder)


@pytest.mark.slow
def test_after_a_run_a_sweep_a_stop_and_a_resume_the_server_has_what_the_folders_have(trainctl, server, monkeypatch):
    monkeypatch.setenv("MLFLOW_TRACKING_URI", server.uri)
    Path("C/algo").mkdir(parents=True)
    Path("C/algo/curves.yaml").write_text("defaults: [constant, _self_]\n_tasks_: {cruise: own.Curves}")
    Path("C/own.py").write_text(CURVES)
    Path(line := "line #2 100%41?.csv").write_text(LINE)
    words = (
        "train",
        "--config-dir",
        "C",
        "algo=curves",
        "section=file",
        f"section.path={line}",
        "experiment_name=served",
    )
    metrics = trainctl.run(*words)
    stop_at_checkpoint(monkeypatch, 5, signal.SIGTERM)
    assert trainctl(*words, "-m", "seed=0,1,2", "output_dir=sweep").status == 128 + signal.SIGTERM
    assert logged(server, "sweep/1").info.status == "KILLED"
    assert trainctl("train", "resume=sweep").status == 0

    for folder in ("run", "sweep/0", "sweep/1", "sweep/2"):
        assert_agrees(server, folder)
    assert RunFolder(Path("sweep/1")).history() == RunFolder(Path("run")).history()
    for key in ("KL_old__new_", "KL_old__new__2", "-log p", "curve/energy_index"):
        points = server.client.get_metric_history(logged(server, "sweep/1").info.run_id, key)
        assert sorted(point.step for point in points) == [0, 1, 2]
    assert len(server.children(logged(server, "sweep").info.run_id)) == 3

    run_id = logged(server, "run").info.run_id
    shutil.rmtree("run")
    Path(line).unlink()
    assert trainctl.run("eval", f"run={run_id}", into="again") == metrics


@pytest.mark.slow
@pytest.mark.parametrize("through", ["store", "server"])
def test_an_exported_policy_is_a_model_that_can_be_registered_and_loaded(trainctl, request, monkeypatch, through):
    import mlflow

    store = request.getfixturevalue(through)
    monkeypatch.setenv("MLFLOW_TRACKING_URI", store.uri)
    trainctl.run("train", "algo.episodes=0", "experiment_name=served")
    exported = trainctl("export", "run=run")
    assert_agrees(store, "run")
    (output,) = logged(store, "run").outputs.model_outputs
    assert f"MLflow model models:/{output.model_id}" in exported.out
    version = mlflow.register_model(f"models:/{output.model_id}", "driver")
    model, check = (
        mlflow.pyfunc.load_model(f"models:/driver/{version.version}"),
        pandas.read_csv("run/policy_check.csv"),
    )
    assert model.metadata.get_input_schema().inputs[0].shape == (-1, 20)
    commands = model.predict(check.iloc[:, :-1].to_numpy(np.float32))["command_mps2"]
    assert commands == pytest.approx(check["command_mps2"].to_numpy(), abs=1e-6)


@given(st.lists(st.text("a/._ (|é", max_size=5) | st.text(min_size=300), unique=True, max_size=4))
def test_mlflow_takes_the_key_of_any_name(store, names):
    run_id, keys = store.create_run("cruise", {"name": "keys"}, {}), as_keys(names)
    store.log_history(run_id, {key: ([0], [1.0]) for key in keys.values()}, {})
    assert len(store.client.get_run(run_id).data.metrics) == len(names)


@given(st.lists(st.sampled_from(["#", "?", "%", "_", "x0023", "_x005F_", "_x002F_", "/", "线"])).map("".join))
def test_a_files_name_comes_back_from_a_server(name):
    assert from_a_server(for_a_server(name)) == name


def test_a_final_metric_is_shown_even_where_a_curve_has_had_its_name(store):
    run_id = store.create_run("cruise", {"name": "curve"}, {})
    store.log_history(run_id, {"energy_index": ([0, 9], [0.3, 0.22])}, {})
    store.log_final(run_id, {"energy_index": 214.7})
    assert store.client.get_run(run_id).data.metrics == {"energy_index": 214.7}


@pytest.mark.slow
def test_jobs_get_their_parent_though_the_store_failed_as_the_sweep_began(trainctl, own_store):
    Path("C").mkdir()
    Path("C/mender.py").write_text("""
import pathlib
from hydra.experimental.callback import Callback

class Mender(Callback):
    def on_multirun_start(self, config, **_):
        pathlib.Path("outputs/.mlflow.db.lock").rmdir()
""")
    Path("outputs/.mlflow.db.lock").mkdir()  # so that the store cannot be opened
    mending = "+hydra.callbacks.mend._target_=mender.Mender"
    result = trainctl(*QUICK, "-m", "--config-dir", "C", "seed=0,1", mending, "output_dir=sweep")
    assert "To log it later" in result.err
    assert len(own_store.children(logged(own_store, "sweep").info.run_id)) == 2


@pytest.mark.slow
def test_a_sweep_keeps_its_children_among_a_thousand_experiments(trainctl, own_store):
    trainctl(*QUICK, "-m", "seed=0,1", "output_dir=sweep")
    for number in range(1001):
        own_store.client.create_experiment(f"later {number}")
    assert len(own_store.children(logged(own_store, "sweep").info.run_id)) == 2


@pytest.mark.slow
def test_a_run_has_its_user_and_the_experiment_of_mlflows_id(trainctl, own_store, monkeypatch):
    monkeypatch.setenv(
        "MLFLOW_EXPERIMENT_ID", wanted := own_store.client.create_experiment("mine", "mlflow-artifacts:/1")
    )
    trainctl(*QUICK, "-m", "output_dir=sweep")
    runs = [logged(own_store, folder) for folder in ("sweep", "sweep/0")]
    assert [(run.info.experiment_id, run.data.tags["mlflow.user"]) for run in runs] == [(wanted, getpass.getuser())] * 2
    monkeypatch.setenv("MLFLOW_EXPERIMENT_ID", "99")
    assert "MLFLOW_EXPERIMENT_ID=99 has no effect" in trainctl(*QUICK).err


@pytest.mark.parametrize(
    ("words", "context"),
    [
        (["algo=sosa", *UNTUNED, "algo.trials=1", "task.stops=20"], "training"),
        (["algo=ston_general", "algo.episodes=0"], "eval"),
    ],
)
@pytest.mark.slow
def test_only_a_section_that_was_learned_on_is_training_data(trainctl, store, words, context):
    trainctl.run("train", *words)
    assert logged(store, "run").inputs.dataset_inputs[0].tags[0].value == context
