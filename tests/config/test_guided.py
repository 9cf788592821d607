"""What was written for the guided learners, under the names that the unguided ones have now."""

import warnings
from pathlib import Path

import pytest

from trainctl.config.classes import import_class
from trainctl.config.composition import Composer
from trainctl.config.options import Options
from trainctl.errors import InputError, InputWarning
from trainctl.runs.folder import RunFolder


def algo_of(*words, config_dir=None):
    return Composer(Options(config_dir)).compose(words)["algo"]


@pytest.mark.parametrize(
    ("name", "word"),
    [
        ("ston", "algo.discount=0.5"),
        ("stod", "++algo.replay_size=100"),
        ("itor", "~algo.patience"),
        ("ppo", "algo.reward_knee=null"),
        ("ston", "task.edition=1"),
        ("ston", "task.shaping=false"),
        ("itor", "task.observation=position_speed"),
    ],
)
def test_a_key_of_the_guided_learner_selects_it_and_says_so(name, word):
    with pytest.warns(InputWarning, match=f"only the guided learner has .* algo={name} runs as that"):
        algo = algo_of(f"algo={name}", word)
    assert algo == algo_of(f"algo={name}_guided", word)


@pytest.mark.parametrize(
    "words",
    [
        (),
        ("algo.episodes=5", "algo.learning_rate=0.1"),
        ("algo=mpc", "task.edition=0"),
        ("algo=sac", "algo.discount=0"),
    ],
)
def test_other_words_change_nothing_and_are_not_warned_of(words):
    with warnings.catch_warnings():
        warnings.simplefilter("error", InputWarning)
        assert algo_of(*words)["name"] in ("ston", "mpc", "sac_guided")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["ston", "stod", "itor_guided"])
def test_the_papers_formulation_is_not_called_guided(name):
    algo, method = algo_of(f"algo={name}", "experiment=cruise_paper_95"), name.removesuffix("_guided")
    assert (algo["name"], algo["_tasks_"]["cruise"]) == (f"{method}_paper", f"trainctl:cruise/paper/{method}")
    assert not import_class(algo["_tasks_"]["cruise"], "key", None).is_guided
    assert (
        algo_of(f"algo={method}_guided", "experiment=cruise_paper", "task.shaping=true")["name"] == f"{method}_guided"
    )


def test_a_users_files_that_build_on_ston_keep_its_guided_defaults(tmp_path):
    for name, text in {
        "algo/mine.yaml": "defaults: [ston, _self_]\nname: mine\ndiscount: 0.5\n",
        "experiment/old.yaml": "# @package _global_\nalgo: {patience: 7}\n_by_algo_: {ston: {value_first: 3}}\n",
    }.items():
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).write_text(text)
    guided = algo_of("algo=ston_guided")
    with pytest.warns(InputWarning):
        assert algo_of("algo=mine", config_dir=tmp_path) == guided | {"name": "mine", "discount": 0.5}
        assert algo_of("experiment=old", config_dir=tmp_path) == guided | {"patience": 7, "value_first": 3}
    assert algo_of("experiment=old", "algo=ston_guided", config_dir=tmp_path) == guided | {"patience": 7}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("algo=pid", "algo.discount=0.5"), "algo.discount is not a known key"),
        (("algo.trace_decay=0.9", "algo.epoch=1"), "algo.epoch is not a known key"),
        (
            ("algo.trace_decay=0.9", "algo.discount=0.5"),
            "algo.discount is for the guided learner, and algo.trace_decay is not",
        ),
    ],
)
def test_keys_that_fit_neither_are_refused(words, message):
    with pytest.raises(InputError, match=message):
        algo_of(*words)


@pytest.mark.slow
def test_each_job_of_a_sweep_gets_it(trainctl, undrawn):
    result = trainctl("train", "-m", "algo.discount=0.2,0.3", "algo.episodes=0", "output_dir=sweep")
    assert result.status == 0 and "only the guided learner has algo.discount" in result.err
    assert RunFolder(Path("sweep/1")).config()["algo"]["name"] == "ston_guided"


def test_a_stored_unguided_policy_refuses_them(trainctl, undrawn):
    trainctl.run("train", "algo.episodes=0")
    refused = trainctl("eval", "run=run", "task.shaping=false")
    assert refused.status == 2 and "is unguided" in refused.err


@pytest.mark.slow
def test_a_sweep_over_guided_options_is_not_warned_of(trainctl, undrawn):
    result = trainctl("train", "-m", "algo=ston_guided,itor_guided", "algo.discount=0.3", "algo.episodes=0")
    assert result.status == 0 and "only the guided learner" not in result.err


def test_a_budget_that_suited_the_guided_learner_is_warned_of(trainctl, undrawn):
    assert "use algo=ston_guided" in trainctl("train", "algo.episodes=50").err
