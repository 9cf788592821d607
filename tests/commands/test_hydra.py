"""What a user of Hydra expects of its keys and flags."""

import json
from pathlib import Path

import pytest
import yaml

from tests.short_runs import PARKING

pytestmark = pytest.mark.usefixtures("undrawn")
QUICK = ("eval", *PARKING)
CALLBACK = """
import json, os
from hydra.experimental.callback import Callback

class Diary(Callback):
    def note(self, *entry):
        with open(os.environ["DIARY"], "a") as file:
            print(json.dumps(entry), file=file)

    def on_run_start(self, config, **_): self.note("run", config.task.stops)
    def on_multirun_start(self, config, **_): self.note("sweep")
    def on_job_start(self, config, **_): self.note("job", os.path.basename(config.hydra.runtime.output_dir))
    def on_job_end(self, config, job_return, **_): self.note("end", job_return.status.name)
    def on_run_end(self, config, job_return, **_): self.note("done", "mean_abs_error_cm" in job_return.return_value)
"""


def experiment(text):
    Path("conf/experiment").mkdir(parents=True)
    Path("conf/experiment/mine.yaml").write_text(f"# @package _global_\n{text}")
    return "experiment=mine", "--config-dir=conf"


def runs():
    return sorted(path.parent.as_posix() for path in Path().rglob("run.json"))


@pytest.mark.parametrize(
    ("words", "folders"),
    [
        (["hydra.run.dir=跑 1/${algo.name}"], ["跑 1/fixed_strategy"]),
        (["hydra.run.dir=a", "output_dir=${hydra:runtime.output_dir}"], ["a"]),
        (["output_dir=out/seed_${seed}", "seed=4"], ["out/seed_4"]),
        (["output_dir=${hydra:runtime.cwd}/a\\${b}"], ["a${b}"]),
        (["-m", "seed=3,4", "output_dir=out/seed_${seed}"], ["out/seed_3", "out/seed_4"]),
        (["-m", "seed=3", "hydra.sweep.dir=a", "hydra.sweep.subdir=s/${seed}"], ["a/s/3"]),
    ],
)
def test_runs_go_where_hydra_would_put_them(trainctl, words, folders):
    result = trainctl(*QUICK, *words)
    assert result.status == 0, result.err
    assert runs() == folders
    assert "-m" not in words or len(Path(folders[0].split("/")[0], "runs.csv").read_text().splitlines()) == 1 + len(
        folders
    )


def test_jobs_that_would_share_a_folder_are_not_taken_for_one(trainctl):
    result = trainctl(*QUICK, "-m", "seed=0,1", "output_dir=a", "hydra.sweep.subdir=same")
    assert result.status == 1 and "no folder of its own" in result.err


@pytest.mark.slow
def test_an_experiment_file_can_make_a_sweep_and_place_it(trainctl):
    words = experiment(
        "hydra:\n  mode: MULTIRUN\n  sweep: {dir: 'by/${algo.name}'}\n  sweeper: {params: {seed: '1,2'}}"
    )
    assert trainctl(*QUICK, *words).status == 0
    assert trainctl(*QUICK, *words, "seed=5,6", "output_dir=typed").status == 0
    assert runs() == ["by/fixed_strategy/0", "by/fixed_strategy/1", "typed/0", "typed/1"]
    assert [trainctl.read(folder, "run.json")["name"] for folder in runs()] == [f"seed={n}" for n in (1, 2, 5, 6)]


def test_a_files_launcher_is_reported_as_idle_in_a_single_run(trainctl):
    result = trainctl(*QUICK, *experiment("defaults:\n  - override /hydra/launcher: joblib"))
    assert result.status == 0 and "hydra/launcher=joblib has no effect on a single run" in result.err


def test_callbacks_see_runs_and_sweeps(trainctl, monkeypatch):
    words = experiment("hydra:\n  callbacks: {diary: {_target_: diary.Diary}}\n  job: {chdir: true}")
    Path("conf/diary.py").write_text(CALLBACK)
    monkeypatch.setenv("DIARY", str(Path("diary").absolute()))
    trainctl.run(*QUICK, *words, "hydra.output_subdir=.hydra")
    assert trainctl(*QUICK, *words, "-m").status == 0
    single = [["run", 20], ["job", "run"], ["end", "COMPLETED"], ["done", True]]
    assert [*map(json.loads, Path("diary").read_text().splitlines())] == [*single, ["sweep"], ["job", "0"], single[2]]
    assert Path("run/.hydra/overrides.yaml").exists()


@pytest.mark.parametrize("more", ["hydra.sweeper.max_batch_size=1", "hydra/launcher=joblib"])
@pytest.mark.slow
def test_callbacks_see_a_failed_job_as_failed_and_the_sweep_goes_on(trainctl, monkeypatch, more):
    words = experiment("hydra:\n  callbacks: {diary: {_target_: diary.Diary}}")
    Path("conf/diary.py").write_text(CALLBACK)
    monkeypatch.setenv("DIARY", str(Path("diary").absolute()))
    one_at_a_time = ["hydra.launcher.n_jobs=1"] * ("joblib" in more)
    result = trainctl(*QUICK, *words, "-m", "task.disturbance.noise_mps2=0,-1,0.1", more, *one_at_a_time)
    assert result.status == 1 and "1 job(s) failed, and 2 finished" in result.err and "Error exec" not in result.err
    entries = map(json.loads, Path("diary").read_text().splitlines())
    assert [entry[1] for entry in entries if entry[0] == "end"] == ["COMPLETED", "FAILED", "COMPLETED"]


def test_a_sweepers_params_are_read_as_the_command_lines_words_are(trainctl):
    for name in ("线路 (1).csv", "007"):
        Path(name).write_text("position_m,speed_limit_kmh\n0,60\n800,\n")
    words = experiment("hydra:\n  sweeper: {params: {section.path: '线路 (1).csv,007', experiment_name: 论文}}")
    result = trainctl(*QUICK, *words, "-m", "section=file", "output_dir=sweep")
    assert result.status == 0, result.err
    names = [trainctl.read(folder, "run.json")["name"] for folder in runs()]
    assert names == ["section.path=线路 (1).csv", "section.path=007"]


@pytest.mark.slow
def test_a_glob_sweeps_the_options_that_can_run(trainctl):
    result = trainctl("eval", "-m", "task=tracking", "algo=glob(*,exclude=cnn*)", "task.runs=1", "output_dir=all")
    assert result.status == 0, result.err
    assert [trainctl.read(folder, "run.json")["name"] for folder in runs()] == [
        f"algo={name}" for name in ("fuzzy", "pid", "random", "rounding")
    ]
    result = trainctl("eval", "-m", "algo=glob(*)", "--cfg", "job")
    assert result.status == 0 and "algo=recorded needs algo.path, and is left out" in result.err


def test_cfg_shows_what_will_run(trainctl):
    shown = yaml.safe_load(trainctl("train", "-m", "experiment=cruise_paper", "seed=3,4", "--cfg", "job").out)
    assert (shown["seed"], shown["algo"]["activation"]) == (3, "tanh") and "_by_algo_" not in shown
    out = trainctl("train", "output_dir=${hydra:runtime.cwd}/x", "-c", "job", "-p", "output_dir", "--resolve").out
    assert out == f"{Path.cwd()}/x\n"
    assert "n_jobs" in trainctl("train", "hydra/launcher=joblib", "--cfg", "hydra").out
    assert not list(Path().iterdir())


def test_hydras_help_names_only_flags_that_work(trainctl):
    result = trainctl("train", "algo=pid", "--hydra-help")
    assert result.status == 0 and "--multirun" in result.out and "hydra/launcher" in result.out
    assert "--config-name" not in result.out
