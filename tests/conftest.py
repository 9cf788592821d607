import json
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from scripts.common import TTOBENCH, job
from trainctl import cli
from trainctl.commands.process import tune_own_process
from trainctl.runs.store import Store, set_environment

tune_own_process()
set_environment()
os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
for variable in ("MLFLOW_TRACKING_URI", "MLFLOW_EXPERIMENT_NAME", "DISPLAY", "WAYLAND_DISPLAY", "BROWSER"):
    os.environ.pop(variable, None)
settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


def pytest_collection_modifyitems(items):
    """One worker begins with tests that need no kernel. Otherwise both would compile the same ones at the start."""
    items.sort(key=lambda item: item.path.parent.name != "learning")


@pytest.fixture(scope="session")
def ttobench():
    if not TTOBENCH.is_dir():
        pytest.skip("TTOBench's files are absent; set TTOBENCH to a folder with its tracks/ and trains/")
    return TTOBENCH


@pytest.fixture(scope="session")
def rongjing():
    return job("algo=constant").problem.journeys[0].course


@pytest.fixture(scope="session")
def dkz32(rongjing):
    return rongjing.train


@pytest.fixture(scope="session")
def empty_database(tmp_path_factory):
    """MLflow takes seconds to create one, so tests copy this."""
    store = Store(f"sqlite:///{tmp_path_factory.mktemp('empty')}/mlflow.db")
    assert store.client
    return store.path


@pytest.fixture(scope="session")
def store(tmp_path_factory, empty_database):
    """One real store for many tests."""
    return Store(f"sqlite:///{shutil.copy(empty_database, tmp_path_factory.mktemp('store'))}")


@pytest.fixture
def own_store(trainctl, monkeypatch, empty_database):
    """The embedded store of the test's working folder."""
    monkeypatch.delenv("MLFLOW_TRACKING_URI")
    Path("outputs").mkdir()
    shutil.copy(empty_database, "outputs")
    return Store.of(Path.cwd())


@pytest.fixture
def undrawn(monkeypatch):
    """Plots are built but neither laid out nor rasterised, which is most of the time that a short run takes."""
    monkeypatch.setattr("matplotlib.layout_engine.ConstrainedLayoutEngine.execute", lambda *_: None)
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", lambda _, path, **__: Path(path).touch())


@dataclass
class Result:
    status: int
    out: str
    err: str


class Shell:
    """trainctl in an empty working folder."""

    def __init__(self, capfd):
        self.capfd = capfd

    def __call__(self, *words):
        status = cli.run([str(word) for word in words])
        return Result(status, *self.capfd.readouterr())

    def run(self, *words, into="run"):
        """The metrics of a command that has to succeed."""
        result = self(*words, f"output_dir={into}")
        assert result.status == 0, result.err
        return self.read(into, "metrics.json")

    @staticmethod
    def read(folder, name):
        return json.loads(Path(folder, name).read_text(encoding="utf-8"))

    @staticmethod
    def spawn(*words, **environment):
        command = [sys.executable, "-m", "trainctl", *words]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return subprocess.Popen(command, **pipes, text=True, env=os.environ | environment)


@pytest.fixture
def trainctl(tmp_path, monkeypatch, capfd, store):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))  # to which --config-dir is added
    monkeypatch.setenv("MLFLOW_TRACKING_URI", store.uri)
    return Shell(capfd)
