import re
import runpy
import signal
from pathlib import Path

import pandas
import pytest

import trainctl as api
from tests.examples import run_examples
from trainctl.commands.benchmark.folder import BenchmarkFolder

ROOT = Path(__file__).parents[3]
ENTRANTS = """
from dataclasses import dataclass, replace

import numpy as np

from trainctl.tasks.cruise.algorithms.pid import Pid


@dataclass(frozen=True, kw_only=True)
class Faulty(Pid):
    fault: str

    def driver(self, problem, journey, weights):
        if journey.trip_time_s > 105:
            return super().driver(problem, journey, weights)
        return (lambda fleet: np.full(len(fleet), np.nan)) if self.fault == "nan" else {}["gear"]

    def outcome(self, problem, leg, weights):
        if self.fault != "late":
            return super().outcome(problem, leg, weights)
        (journey,) = problem.journeys
        later = replace(problem, journeys=(replace(journey, trip_time_s=journey.trip_time_s + 2),))
        outcome = Pid(name="", proportional_gain=None, integral_gain=None, derivative_gain=None).outcome(later, 0, None)
        outcome.indices["time_error_s"] = outcome.indices["trip_time_s"] - journey.trip_time_s
        return outcome


@dataclass(frozen=True, kw_only=True)
class Restless(Pid):
    is_random = True

    def learn(self, problem, reporter):
        reporter.log(0, {"learning/decisions": 12})
        return {"bias": np.random.uniform(0, 0.02, 1)}

    def driver(self, problem, journey, weights):
        drive = super().driver(problem, journey, None)
        return lambda fleet: drive(fleet) + weights["bias"]
"""
SUITE = """
common: ["task.disturbance.resistance_scale=[0.9,1.1]"]
cases:
  =A1: []
  a_b%|: [section.trip_time_s=110, task.runs=2]
"""
MINE = ("--config-dir", "mine", "suite=mine")


@pytest.fixture(autouse=True)
def mine(trainctl, undrawn):
    files = {"benchmark_entrants.py": ENTRANTS, "suite/mine.yaml": SUITE}
    for name in ("raises", "nan", "late", "restless"):
        kind = "Restless}" if name == "restless" else f"Faulty}}\nfault: '{name}'"
        files[f"algo/{name}_pid.yaml"] = f"defaults: [pid, _self_]\n_tasks_: {{cruise: benchmark_entrants.{kind}"
    for name, text in files.items():
        Path("mine", name).parent.mkdir(parents=True, exist_ok=True)
        Path("mine", name).write_text(text)


def cases(folder):
    return api.load(folder).table("cases")


def test_a_faulty_entrant_scores_nothing_there_and_the_rest_go_on(trainctl, store):
    result = trainctl("benchmark", *MINE, "algo=raises_pid,nan_pid,late_pid,random", "seed=0,1", "output_dir=b")
    assert result.status == 0
    assert "raises_pid crashed, and scores 0, on =A1." in result.err and "KeyError: 'gear'" in result.err
    assert "nan_pid crashed, and scores 0, on =A1." in result.err
    runs = cases("b").set_index("algo")
    for algo in ("raises_pid", "nan_pid"):
        assert list(runs.loc[algo, "case"]) == ["=A1", "a_b%|", "a_b%|"]
        assert list(runs.loc[algo, "score"] > 0) == [False, True, True]
    assert runs.loc["late_pid", "time_error_s"].between(1.5, 2.5).all()
    assert list(runs.loc[["late_pid", "random"], "score"]) == [0] * 9
    assert re.search(r"With late_pid, .* \(3 late\)", result.out)
    assert re.search(r"With raises_pid, .* crashed\)", result.out)

    summary = api.load("b").table("summary").set_index("algo")
    assert summary.loc["nan_pid", "success_pct"] == pytest.approx(200 / 3)
    assert summary["iqm_low"].isna().all()  # only random has two seeds, and they score alike
    assert "\nnan_pid,'=A1," in Path("b/cases.csv").read_text()
    assert "failed on =A1, a_b%&#124; &#40;3 late&#41;." in Path("b/summary.md").read_text(encoding="utf-8")
    assert r"failed on =A1, a\_b\%\textbar{} (3 late)." in Path("b/summary.tex").read_text(encoding="utf-8")

    logged = store.run(trainctl.read("b", "sweep.json")["mlflow_run_id"])
    assert logged.info.status == "FINISHED" and not store.children(logged.info.run_id)
    assert logged.data.metrics["nan_pid/iqm_score"] == pytest.approx(summary.loc["nan_pid", "iqm_score"])
    assert "summary.csv" in {file.path for file in store.client.list_artifacts(logged.info.run_id)}
    assert [path.name for path in Path("b").rglob("*.png")] == ["profile.png"]


@pytest.mark.slow
def test_stopping_and_resuming_in_another_process_changes_no_figure(trainctl, monkeypatch):
    words = (*MINE, "algo=restless_pid", "seed=0,1")
    straight = api.benchmark(*words, "batches=2").table("cases").drop(columns="cpu_s")
    assert straight["score"].nunique() == 6 and set(straight["decisions"]) == {12}
    bounds = straight.groupby(["case", "draw"])["drawn_optimal_energy_index"]
    assert (bounds.std() < bounds.mean() / 200).all()  # both seeds drove the same trains

    note_result = BenchmarkFolder.note_result
    with monkeypatch.context() as patch:
        patch.setattr(BenchmarkFolder, "note_result", lambda *given: (note_result(*given), signal.raise_signal(2)))
        stopped = trainctl("benchmark", *words, "batches=1", "output_dir=b")
    assert stopped.status == 130 and "1 of 4 trials are kept" in stopped.err
    assert not Path("b/summary.csv").exists()
    with Path("b/state/batch_0.jsonl").open("a") as journal:
        journal.write('\n{"trial": 1, "ro')  # as a kill leaves it
    Path("mine/suite/mine.yaml").unlink()
    resumed = trainctl("benchmark", "resume=b", "hydra/launcher=joblib", "hydra.launcher.n_jobs=2")
    assert resumed.status == 0, resumed.err
    pandas.testing.assert_frame_equal(cases("b").drop(columns="cpu_s"), straight, check_exact=True)
    assert len(BenchmarkFolder(Path("b")).journal_lines()) == 5  # no trial ran twice


def test_kept_runs_enter_again_as_the_seeds_of_one_entrant():
    Path("mine/suite/mine.yaml").write_text("cases: {'007': []}")
    learned = api.benchmark("suite=mine", "algo=restless_pid", "seed=3,4", "keep_runs=true", config_dir="mine")
    assert [run.metrics["energy_index"] for run in learned.jobs] == pytest.approx(
        list(learned.table("cases")["energy_index"])
    )
    assert all((run.folder / "speed.png").exists() for run in learned.jobs)
    summary = learned.table("summary").iloc[0]
    assert summary["iqm_low"] < summary["iqm_score"] < summary["iqm_high"]
    again = api.benchmark("suite=mine", f"run={','.join(str(run.folder) for run in learned.jobs)}").table("cases")
    columns = ["case", "seed", "score"]
    pandas.testing.assert_frame_equal(again[columns], learned.table("cases")[columns])
    assert list(again["case"]) == ["007", "007"] and again["decisions"].isna().all()


def test_stored_runs_with_different_settings_are_not_pooled_as_seeds(trainctl, undrawn):
    for command in (0.6, 0.3):
        trainctl.run("eval", "algo=constant", f"algo.command_mps2={command}", into=f"run_{command}")
    assert trainctl("benchmark", "run=run_0.6,run_0.3", "output_dir=scores").status == 0
    entrants = api.load("scores").table("summary")["algo"].tolist()
    assert entrants == ["constant algo.command_mps2=0.6", "constant algo.command_mps2=0.3"]


@pytest.mark.parametrize(
    ("case", "word", "told"),
    [
        ("section.trip_time_s=20", "seed=0", "case second, with pid: section.trip_time_s=20 is under the minimum"),
        ("section.slak_pct=20", "seed=0", "case second, with pid: section.slak_pct is not a known key"),
        ("", "section.trip_time_s=120", "section.trip_time_s=120 would change the suite's cases"),
        ("", "reward.energy=1,2", "varies only algo and seed"),
        ("", "seed=1,1.0", "has a value twice"),
        ("", "algo=fqla", "algo=fqla does not serve task=cruise"),
        ("task.disturbance.seed=null", "seed=0", "entrants would meet different draws"),
        ("section=2", "seed=0", "case second, with pid: section=2 is not read as an option's name"),
        ("", "~seed", "deletes a key that a benchmark needs"),
        ("", "sweet=mine", "sweet is not a key of a benchmark"),
    ],
)
def test_bad_input_is_refused_before_anything_runs(trainctl, case, word, told):
    Path("mine/suite/mine.yaml").write_text(f"cases: {{first: [], second: [{case}]}}")
    result = trainctl("benchmark", *MINE, "algo=pid", word)
    assert result.status == 2 and told in result.err
    assert not Path("outputs").exists()


@pytest.mark.slow
def test_the_pages_examples_run_and_a_policy_drives_alike_as_a_function_and_as_onnx(trainctl):
    runpy.run_path(str(ROOT / "docs/examples/for_the_benchmark.py"))
    assert run_examples(trainctl, ROOT / "docs/benchmark.md") == 4
    runs = pandas.concat(map(cases, Path("outputs").glob("*depot*"))).set_index("algo")
    assert runs["error"].isna().all()
    assert list(runs.loc["onnx", "energy_index"]) == pytest.approx(list(runs.loc["python", "energy_index"]), rel=0.01)
