"""A run imports the user's modules from its own config folder, and records them as they ran."""

import importlib
import json
import os
import shutil
import signal
import sys
import time
from pathlib import Path

import gymnasium
import pytest

import trainctl as api
from tests.short_runs import stop_at_checkpoint

pytestmark = pytest.mark.usefixtures("trainctl", "undrawn")
TERM = "+reward.terms.x={function: own.seconds, weight: 0}"
PID = ("algo=pid", TERM)
LEARNER = Path(__file__).parents[2] / "docs/examples/own_learner"
QUICK = ("algo.decisions=3000", "algo.environments=16")
AT_THE_TOP = """
import helper
def seconds(before, after): return helper.FACTOR * (after.time_s - before.time_s)
def factor(state): return helper.FACTOR + 0 * state.time_s
"""
WHEN_CALLED = """
def seconds(before, after):
    from helper import FACTOR
    return FACTOR * (after.time_s - before.time_s)
"""
EDITOR = """
import pathlib
from hydra.experimental.callback import Callback

class Editor(Callback):
    def on_job_end(self, config, **_):
        pathlib.Path("C/helper.py").write_text("FACTOR = 2")
"""


def write(folder, factor, own=AT_THE_TOP):
    Path(folder).mkdir(exist_ok=True)
    Path(folder, "own.py").write_text(own)
    Path(folder, "helper.py").write_text(f"FACTOR = {factor}")
    os.utime(Path(folder, "helper.py"), (0, 0))  # as alike as two edits within a second are to Python's cache


def factor_of(run):
    return round(run.metrics["reward/x"] / run.metrics["trip_time_s"])


def code_of(run):
    return sorted(path.relative_to(run.folder / "code").as_posix() for path in run.folder.glob("code/**/*.py"))


@pytest.fixture
def imported_by_the_caller(monkeypatch):
    def imported(folder):
        monkeypatch.syspath_prepend(Path(folder).absolute())
        return importlib.import_module("own")

    yield imported
    for name in ("own", "helper"):
        sys.modules.pop(name, None)


@pytest.mark.parametrize("own", [AT_THE_TOP, WHEN_CALLED])
def test_a_helper_is_copied_checked_and_imported_anew(own):
    write("C", 1, own)
    first = api.evaluate(*PID, config_dir="C")
    assert code_of(first) == ["helper.py", "own.py"]
    write("C", 2, own)
    with pytest.warns(api.InputWarning, match="helper.py has changed"):
        assert factor_of(api.evaluate(f"run={first.folder}")) == 2


@pytest.mark.slow
def test_the_config_folder_comes_before_the_callers_modules_which_stay(imported_by_the_caller):
    write("script", 1)
    write("C", 2)
    callers = imported_by_the_caller("script")
    assert factor_of(api.evaluate(*PID, config_dir="C")) == 2
    assert sys.modules["own"] is callers
    assert factor_of(api.evaluate(*PID)) == 1


@pytest.mark.slow
def test_the_callers_own_import_of_the_folder_serves_until_it_is_edited(imported_by_the_caller):
    write("C", 1)
    imported_by_the_caller("C").helper.FACTOR = 5
    run = api.evaluate(*PID, config_dir="C")
    assert factor_of(run) == 5
    assert code_of(run) == ["helper.py", "own.py"]
    write("C", 2)
    assert factor_of(api.evaluate(*PID, config_dir="C")) == 2


def test_an_edit_between_the_callers_import_and_the_first_run_is_seen(imported_by_the_caller, monkeypatch):
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    write("C", 1)
    imported_by_the_caller("C")
    Path("C/helper.py").write_text("FACTOR = 1000")
    os.utime("C/helper.py", (time.time() + 1,) * 2)
    assert factor_of(api.evaluate(*PID, config_dir="C")) == 1000


@pytest.mark.slow
def test_an_unchanged_module_is_imported_once_and_recorded_only_by_the_runs_that_use_it():
    write("C", 1, f"{AT_THE_TOP}open('imports', 'a').write('x')")
    runs = [api.evaluate(*words, config_dir="C") for words in (PID, ["algo=pid"], PID)]
    Path("C/mine.py").write_text(f"{AT_THE_TOP}open('imports', 'a').write('y')")
    api.evaluate("-m", "algo=pid", TERM.replace("own", "mine"), "section.trip_time_s=105,110", config_dir="C")
    assert Path("imports").read_text() == "xy"
    assert [*map(code_of, runs)] == [["helper.py", "own.py"], [], ["helper.py", "own.py"]]


def test_two_environments_keep_the_modules_of_their_own_folders():
    words, factors = ["section=generated", "algo.inputs=[own.factor]"], {"C": 1, "D": 2}
    for folder, factor in factors.items():
        write(folder, factor)
    envs = [gymnasium.make("trainctl/Cruise-v2", overrides=words, config_dir=folder) for folder in factors]
    assert [env.reset(seed=0)[0][0] for env in envs] == [1, 2]


@pytest.mark.slow
def test_joblibs_workers_take_each_sweeps_own_folder_and_its_edits():
    words = ("-m", *PID, "seed=0,1", "hydra/launcher=joblib", "hydra.launcher.n_jobs=2")
    for folder, factor in (("C", 1), ("D", 2), ("D", 3)):
        write(folder, factor)
        assert [*map(factor_of, api.evaluate(*words, config_dir=folder).jobs)] == [factor] * 2


@pytest.mark.slow
def test_a_helper_that_changed_during_a_stop_is_warned_of_and_kept_in_both_forms(trainctl, monkeypatch):
    write("C", 1, WHEN_CALLED)
    stop_at_checkpoint(monkeypatch, 2, signal.SIGTERM)
    trainctl("train", "--config-dir", "C", TERM, *QUICK, "output_dir=run")
    write("C", 1000, WHEN_CALLED)
    assert "helper.py has changed" in trainctl("train", "resume=run").err
    assert code_of(api.load("run")) == ["helper.py", "own.py", "resumed-1/helper.py"]


@pytest.mark.slow
def test_runs_of_different_code_are_no_seeds_of_one_setting(trainctl):
    write("C", 1)
    Path("C/editor.py").write_text(EDITOR)
    editing = "+hydra.callbacks.edit._target_=editor.Editor"
    swept = trainctl("eval", "-m", "--config-dir", "C", *PID, "seed=0,1,2", editing, "output_dir=sweep")
    assert "these runs differ in helper.py, so they are not seeds of one setting" in swept.err
    assert [*map(factor_of, api.load("sweep").jobs)] == [1, 2, 2]
    assert api.load("sweep").table("summary")[["group", "runs"]].values.tolist() == [["code=1", 1], ["code=2", 2]]
    assert "differ in helper.py" in trainctl("compare", "sweep/0", "sweep/1").err
    Path("C/suite").mkdir()
    Path("C/suite/one.yaml").write_text("cases: {first: []}")
    assert "differ in helper.py" in trainctl("benchmark", "run=sweep", "suite=one", "output_dir=scores").err
    assert api.load("scores").table("summary")["algo"].tolist() == ["pid code=1", "pid code=2"]


@pytest.mark.slow
def test_stored_runs_in_one_table_each_use_their_own_folder(trainctl):
    for folder, factor in (("C", 1), ("D", 2)):
        write(folder, factor)
        trainctl.run("eval", "--config-dir", folder, *PID, into=f"run_{folder}")
    trainctl("eval", "-m", "run=run_C,run_D", "output_dir=sweep")
    assert [*map(factor_of, api.load("sweep").jobs)] == [1, 2]
    trainctl("benchmark", "run=run_C,run_D", "output_dir=scores")
    cases = api.load("scores").table("cases")
    assert (cases["reward/x"] / cases["trip_time_s"]).round().tolist() == [1] * 8 + [2] * 8


@pytest.mark.slow
def test_a_benchmark_says_if_its_trials_ran_different_code(trainctl):
    write("C", 1)
    Path("C/suite").mkdir()
    Path("C/suite/two.yaml").write_text("cases: {first: [], second: []}")
    trainctl("benchmark", "--config-dir", "C", *PID, "suite=two", "output_dir=scores")
    journal = Path("scores/state/batch_0.jsonl")
    journal.write_text(journal.read_text().rpartition("\n")[0])  # as a kill during the second trial leaves it
    write("C", 2)
    assert "The trials ran different code, since helper.py changed" in trainctl("benchmark", "resume=scores").err


@pytest.mark.slow
def test_a_moved_run_points_to_its_copy_of_the_code(trainctl):
    write("C", 3)
    trainctl.run("eval", "--config-dir", "C", *PID)
    shutil.rmtree("C")
    assert f"add --config-dir {Path('run/code').absolute()}" in trainctl("eval", "run=run").err
    assert factor_of(api.evaluate("run=run", config_dir="run/code")) == 3


@pytest.mark.parametrize(("name", "owner"), [("platform", "Python's own library"), ("numpy", "an installed package")])
def test_a_module_with_a_librarys_name_is_refused_for_that(trainctl, name, owner):
    write("C", 1)
    Path("C/own.py").rename(f"C/{name}.py")
    result = trainctl("eval", "--config-dir", "C", "algo=pid", TERM.replace("own", name))
    assert f"{owner} also has a module {name}. Rename yours" in result.err


@pytest.mark.filterwarnings("ignore:.*too few")
@pytest.mark.parametrize(
    ("word", "size", "told"),
    [
        ("algo.inputs=[section,own.late]", 1e39, "own.late (algo.inputs) gave 1.0e+39"),
        ("+reward.terms.x={function: own.late, weight: 1}", 1e30, "own.late (reward.terms.x.function) gave 1.0e+30"),
        ("+reward.terms.x={function: own.late, weight: 1e15}", 1e14, "The likely cause is own.late"),
    ],
)
@pytest.mark.slow
def test_a_function_that_turns_huge_late_in_a_trip_is_named(trainctl, word, size, told):
    write("C", 1, f"def late(state, *_): return {size} * (state.time_s > 1.3 * state.planned_s)")
    assert told in trainctl("train", "--config-dir", "C", word, "algo.decisions=20000", "algo.environments=16").err


@pytest.mark.slow
def test_a_learners_defaults_are_recorded_listed_and_offered(trainctl, store):
    mine = ("--config-dir", LEARNER, "algo=my_ppo")
    trainctl.run("train", *mine, *QUICK)
    assert api.load("run").config["algo"]["jolt_price_cap"] == 0.5
    logged = store.client.get_run(trainctl.read("run", "run.json")["mlflow_run_id"])
    assert logged.data.params["algo.jolt_price_cap"] == "0.5"
    assert "Did you mean algo.jolt_price_cap?" in trainctl("train", *mine, "algo.jolt_prize_cap=1").err
    assert f"inputs: {json.dumps(['section'])}" in trainctl("list", "algo=my_ppo", "--config-dir", LEARNER).out


@pytest.mark.slow
def test_defaults_that_no_config_could_give_do_not_keep_a_run_from_opening(trainctl):
    Path("C/algo").mkdir(parents=True)
    Path("C/algo/odd.yaml").write_text("defaults: [constant, _self_]\n_tasks_: {cruise: own.Odd}")
    Path("C/own.py").write_text("""
import dataclasses, math
from trainctl.tasks.cruise.algorithms.constant import Constant

@dataclasses.dataclass(frozen=True, kw_only=True)
class Odd(Constant):
    most: float = math.inf
    width: int = None
    text: str = "${cost}"
    sizes: list = dataclasses.field(default_factory=lambda: [1, 2])
    function: object = math.sqrt
""")
    first = trainctl.run("eval", "--config-dir", "C", "algo=odd")
    assert api.load("run").config["algo"].items() >= {"most": float("inf"), "width": None, "text": "${cost}"}.items()
    assert trainctl.run("eval", "run=run", into="again") == first


def test_a_private_field_of_a_users_class_is_no_key(trainctl):
    Path("C/algo").mkdir(parents=True)
    Path("C/algo/odd.yaml").write_text("defaults: [constant, _self_]\n_tasks_: {cruise: own.Odd}")
    Path("C/own.py").write_text("""
import dataclasses
from trainctl.tasks.cruise.algorithms.constant import Constant

@dataclasses.dataclass(frozen=True, kw_only=True)
class Odd(Constant):
    _width: int = 1
""")
    assert "algo._width is not a known key" in trainctl("eval", "--config-dir", "C", "algo=odd", "algo._width=2").err
