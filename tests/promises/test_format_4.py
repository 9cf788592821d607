"""What commit c9977b4 stored, and what was written for it, keeps its learners.

scripts/store_runs.py made format_4/ with that commit. Its two YAML files are copies of that commit's.
"""

import shlex
import shutil
from pathlib import Path

import pytest

import trainctl as api
from tests.promises.tolerances import assert_evaluates_as_it_did
from trainctl.config.classes import with_lasting_names
from trainctl.runs.folder import RunFolder

STORED = Path(__file__).parent / "format_4"
LATER_KEYS = ("timekeeping", "trip_time_range", "notches", "abrupt_notches", "credit_kinetic_energy", "jolt_price_cap")


def algo_of(folder):
    return with_lasting_names(RunFolder(Path(folder)).config())["algo"]


def settings_of(folder):
    return {key: value for key, value in algo_of(folder).items() if key not in LATER_KEYS}


@pytest.fixture
def line(stored):
    shutil.copy("unguided_ston/inputs/section.path/line.csv", ".")


@pytest.mark.parametrize(
    ("name", "todays_name"),
    [
        *((f"unguided_{name}", f"{name}_on_policy") for name in ("ston", "stod", "itor")),
        ("sac", "sac_guided"),
        ("paper", "ston_paper"),
        ("cnn_fitted", "cnn_dqn"),
    ],
)
def test_a_finished_run_evaluates_as_it_did(trainctl, stored, name, todays_name):
    assert_evaluates_as_it_did(trainctl.read(name, "metrics.json"), trainctl.run("eval", f"run={name}"))
    assert RunFolder(Path("run")).config()["algo"]["name"] == todays_name


def test_naming_the_stored_runs_algorithm_again_keeps_it(trainctl, stored):
    now = trainctl.run("eval", "run=unguided_ston", "algo=ston", "algo.hidden_units=[8]")
    assert_evaluates_as_it_did(trainctl.read("unguided_ston", "metrics.json"), now)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["unguided_ston", "cnn_fitted", "paper"])
def test_a_stopped_run_goes_on_to_where_the_unbroken_one_ended(trainctl, stored, name):
    run, unbroken = RunFolder(Path(f"stopped_{name}")), RunFolder(Path(name))
    before = run.saved_state()["history"]
    result = trainctl("train", f"resume={run.path}")
    assert result.status == 0, result.err
    assert "starts again" not in result.err
    assert stored.client.get_run(run.record()["mlflow_run_id"]).info.status == "FINISHED"
    for metric, (steps, values) in before.items():
        assert run.history()[metric][1][: len(steps)] == pytest.approx(values)
    # Another CPU rounds differently, so its policy and its episodes' lengths may differ a little.
    now, then = (folder.history()["learning/decisions"] for folder in (run, unbroken))
    assert (now[0][-1], now[1][-1]) == pytest.approx((then[0][-1], then[1][-1]), rel=0.1)


@pytest.mark.slow
def test_a_stopped_sweep_ends_with_the_learners_that_it_began_with(trainctl, line):
    result = trainctl("train", "resume=stopped_ston_sac_sweep")
    assert result.status == 0, result.err
    names = [algo_of(f"stopped_ston_sac_sweep/{job}")["name"] for job in range(4)]
    assert names == ["ston_on_policy", "ston_on_policy", "sac_guided", "sac_guided"]
    assert len(api.load("stopped_ston_sac_sweep").table("summary")) == 2


@pytest.mark.slow
@pytest.mark.parametrize(("name", "option"), [("trace_decay", "ston_on_policy"), ("group_size", "stod_on_policy")])
def test_a_command_with_a_key_of_the_on_policy_learner_runs_that_learner(trainctl, line, name, option):
    words = shlex.split(trainctl.read(name, "run.json")["command"])[1:-1]
    result = trainctl(*words, "output_dir=again")
    assert result.status == 0, result.err
    assert f"use algo={option}" in result.err
    assert settings_of("again") == settings_of(name)
    assert_evaluates_as_it_did(trainctl.read(name, "metrics.json"), trainctl.read("again", "metrics.json"))


@pytest.mark.parametrize(("file", "name"), [("ston", "ston_on_policy"), ("ston_general", "ston_general")])
def test_a_copy_of_its_file_keeps_its_learner(trainctl, undrawn, file, name):
    Path("mine/algo").mkdir(parents=True)
    shutil.copy(STORED / f"{file}.yaml", "mine/algo/copied.yaml")
    trainctl.run("eval", "--config-dir", "mine", "algo=copied", *["algo.episodes=0"] * (file == "ston"))
    assert algo_of("run")["name"] == name
