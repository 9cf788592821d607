import json
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from scripts.common import TTOBENCH, job
from trainctl import cli
from trainctl.runs.store import Store, set_environment

set_environment()
os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
os.environ.pop("MLFLOW_TRACKING_URI", None)
settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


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
def store(tmp_path_factory):
    """One real store for many tests, since creating one takes seconds."""
    return Store(f"sqlite:///{tmp_path_factory.mktemp('store')}/mlflow.db")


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
    def spawn(*words):
        command = [sys.executable, "-m", "trainctl", *words]
        return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


@pytest.fixture
def trainctl(tmp_path, monkeypatch, capfd, store):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MLFLOW_TRACKING_URI", store.uri)
    return Shell(capfd)
