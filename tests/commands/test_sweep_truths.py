import re
from pathlib import Path

import numpy as np
import pytest

from tests.short_runs import PARKING
from trainctl.commands.compare.learning import over_seeds

pytestmark = pytest.mark.usefixtures("undrawn")


def test_a_sweep_names_the_keys_that_made_no_difference(trainctl):
    result = trainctl("eval", "-m", "algo=pid", "section.trip_time_s=105,110", "reward.energy=1,2", "output_dir=sweep")
    assert "reward.energy made no difference to the results. Only the learners" in result.err
    assert "section.trip_time_s made no" not in result.err
    assert "confidence" not in result.out and not Path("sweep/learning.png").exists()


@pytest.mark.slow
def test_it_says_with_which_other_values(trainctl):
    result = trainctl("eval", "-m", "algo=pid,random", "seed=0,1")
    assert "seed made no difference to the results, in the jobs with algo=pid." in result.err
    assert "95% confidence interval" in result.out


@pytest.mark.slow
def test_the_time_weights_matter_only_under_the_price_that_is_on_time(trainctl):
    """The two high weights lie beyond any price that the practised range passes on its way."""
    result = trainctl("train", "-m", "reward.late=0", "reward.time_error=0.5,100,1000", "output_dir=sweep")
    assert "reward.time_error made no difference to the results between 100 and 1000." in result.err
    # The optimum saves about 11 J/kg for a second there, and energy weighs 0.13.
    assert 1.0 < float(re.search(r"is under about ([\d.]+\d|\d)", result.err)[1]) < 2.0
    assert trainctl.read("sweep/0", "metrics.json")["time_error_s"] > 5
    assert Path("sweep/learning.png").exists()


@pytest.mark.slow
def test_other_tasks_learners_are_drawn_together_too(trainctl):
    assert trainctl("train", "-m", *PARKING, "algo=qla,fqla", "output_dir=sweep").status == 0
    assert Path("sweep/learning.png").exists()


def test_seeds_are_joined_where_all_of_them_have_a_curve():
    steps, values = over_seeds([([0, 10, 20], [4.0, 2.0, 0.0]), ([5, 25], [8.0, 4.0])])
    assert steps.tolist() == [5, 10, 20]
    assert np.allclose(values, [[3, 2, 0], [8, 7, 5]])


@pytest.mark.parametrize("word", ["section=jiugong_xiaohongmen", "train=dkz32", "section.trip_time_s=110"])
def test_tracking_on_the_fitted_plant_says_that_it_drives_no_section_or_train(trainctl, word):
    assert "add task.plant=train" in trainctl("eval", "algo=fuzzy", "task.runs=1", word).err


def test_it_is_named_by_that_plant(trainctl):
    assert "no effect" not in trainctl("eval", "algo=fuzzy", "task.runs=1", "output_dir=run").err
    assert trainctl.read("run", "run.json")["name"] == "fuzzy fitted plant seed=0"
