"""What the reward asks for is a note. What it calls poor stays a warning."""

from pathlib import Path

import pytest

from scripts.common import Quiet, job, restricted
from trainctl.driving.indices import over_runs

pytestmark = pytest.mark.usefixtures("undrawn")
CHEAP_TIME = ("reward.late=0", "reward.time_error=0.6")
OWN = """
def coasting(before, after): return abs(after.last_command_mps2) < 0.005
def seconds(before, after): return after.time_s - before.time_s
def nothing(before, after): return 0 * after.time_s
def slowness(before, after): return after.speed_mps < 21.5
"""


def notes(*words):
    prepared = job(*words)
    _, (indices, *_), _ = prepared.task.drive(prepared.problem, prepared.algo, None, Quiet())
    return prepared.task.as_asked(prepared.problem, over_runs(indices))


def test_lateness_that_the_weights_make_cheapest_is_a_note_and_still_in_the_tag(trainctl, store):
    result = trainctl("eval", "algo=hold_and_coast", *CHEAP_TIME, "output_dir=run")
    assert "s late, which your reward makes cheaper than being on time" in result.out
    assert "warning" not in result.err
    tags = store.client.get_run(trainctl.read("run", "run.json")["mlflow_run_id"]).data.tags
    assert tags["trainctl.concerns"] == "off_time"


def test_far_more_lateness_than_that_is_a_warning(trainctl):
    result = trainctl("eval", "algo=constant", "algo.command_mps2=0.03", *CHEAP_TIME)
    assert "warning: the train arrived" in result.err


@pytest.mark.parametrize(("function", "is_a_note"), [("coasting", True), ("seconds", False)])
def test_energy_is_a_note_only_if_a_term_pays_for_it(trainctl, function, is_a_note):
    """`pid` holds a steady speed, which is wasteful unless coasting is charged for."""
    Path("own.py").write_text(OWN)
    result = trainctl(
        "eval",
        "--config-dir",
        ".",
        "algo=pid",
        *restricted()["r1"],
        f"+reward.terms.x={{function: own.{function}, weight: 5}}",
    )
    assert ("pays for itself in reward/x" in result.out, "warning: the run used" in result.err) == (
        is_a_note,
        not is_a_note,
    )


@pytest.mark.parametrize(
    "words",
    [
        "algo=constant algo.command_mps2=0.2",  # late, and wasteful besides
        "algo=coasting task.retime_at_s=20 task.retime_by_s=-30",  # late, since no train could be on time
    ],
)
def test_cheap_lateness_does_not_excuse_a_poor_run(words):
    assert notes(*CHEAP_TIME, *words.split()) == {}


@pytest.mark.parametrize(
    ("function", "words"),
    [
        ("nothing", "algo.command_mps2=0.1 reward.late=0 reward.time_error=0.1"),
        ("slowness", "algo.command_mps2=0.6 task.shield=none reward.time_error=0 reward.overspeed=1000"),
    ],
)
def test_a_term_is_credited_neither_with_what_lateness_saves_nor_with_speeding(trainctl, function, words):
    Path("own.py").write_text(OWN)
    term = f"+reward.terms.x={{function: own.{function}, weight: 3}}"
    result = trainctl("eval", "--config-dir", ".", "algo=constant", *words.split(), term)
    assert "Note" not in result.out
    assert "warning: the run used" in result.err


def test_lateness_that_costs_nothing_is_a_note():
    assert "s late" in notes("algo=hold_and_coast", "reward.late=0", "reward.time_error=0")["off_time"]


def test_of_several_trips_the_note_gives_the_latest():
    words = "task.runs=3", "task.disturbance.resistance_scale=[0.9,1.1]"
    assert "arrived up to" in notes("algo=hold_and_coast", *CHEAP_TIME, *words)["off_time"]
