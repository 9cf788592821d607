import importlib.util
import signal
from pathlib import Path

import numpy as np
import pytest

from scripts.results.driven import drive
from trainctl.runs.reporter import RunReporter

QUICK = ("algo.settling_updates=60", "algo.patience=1", "algo.evaluate_every=20", "algo.hidden_units=[16]")


@pytest.mark.slow
@pytest.mark.parametrize(
    "words",
    [
        "algo=ppo algo.episodes=2000",
        "algo=sac_guided algo.settling_updates=800 algo.patience=1",
        "algo=td3_guided",
        "algo=ppo_guided algo.settling_updates=1500 algo.patience=1",
    ],
)
def test_they_learn_the_timetable(words):
    """They should come within twice the 4% that a smooth run costs here."""
    state = np.random.get_state()[1].copy()
    (run,) = drive(*words.split())
    assert run["safe"] and abs(run["time_error_s"]) <= 1 and run["optimality_gap_pct"] < 8
    assert np.array_equal(np.random.get_state()[1], state)


@pytest.mark.usefixtures("undrawn")
@pytest.mark.slow
def test_a_run_stops_resumes_and_is_evaluated_and_exported_without_the_library(trainctl, monkeypatch):
    checkpoint, calls = RunReporter.checkpoint, []

    def stopping(self, state):
        calls.append(None)
        if len(calls) == 30:
            signal.raise_signal(signal.SIGTERM)
        checkpoint(self, state)

    monkeypatch.setattr(RunReporter, "checkpoint", stopping)
    assert trainctl("train", "algo=sac_guided", *QUICK, "output_dir=run").status == 128 + signal.SIGTERM
    resumed = trainctl("train", "resume=run")
    assert resumed.status == 0 and "will not end as an unbroken run would" in resumed.err

    find_spec = importlib.util.find_spec
    monkeypatch.setattr(
        importlib.util, "find_spec", lambda name, *rest: None if name == "stable_baselines3" else find_spec(name, *rest)
    )
    assert trainctl.run("eval", "run=run", into="again") == trainctl.read("run", "metrics.json")
    assert trainctl("export", "run=run").status == 0
    refused = trainctl("train", "algo=td3_guided", "output_dir=none")
    assert refused.status == 2 and "pip install '.[sb3]'" in refused.err
    assert not Path("none").exists()
