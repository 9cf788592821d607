"""What the reward asks for is a note. What it calls poor stays a warning."""

from pathlib import Path

import pytest

from scripts.common import restricted

pytestmark = pytest.mark.usefixtures("undrawn")
CHEAP_TIME = ("reward.late=0", "reward.time_error=0.6")
OWN = """
def coasting(before, after): return abs(after.last_command_mps2) < 0.005
def seconds(before, after): return after.time_s - before.time_s
"""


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
