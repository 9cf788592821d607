"""What was written for the guided and the on-policy learners, under the names that today's have."""

import dataclasses
import warnings
from pathlib import Path

import pytest

from trainctl.config.classes import import_class
from trainctl.config.composition import Composer
from trainctl.config.options import Options
from trainctl.errors import InputError, InputWarning
from trainctl.legacy.earlier_learners import EARLIER_KEYS, TASK_DEFAULTS
from trainctl.runs.folder import RunFolder

TODAYS = ("ston", "stod", "itor", "td3", "sac")


def algo_of(*words, config_dir=None):
    return Composer(Options(config_dir)).compose(words)["algo"]


@pytest.mark.parametrize(
    ("name", "word"),
    [
        ("ston", "algo.discount=0.5"),
        ("stod", "++algo.replay_size=100"),
        ("itor", "~algo.patience"),
        ("ppo", "algo.reward_knee=null"),
        ("sac", "algo.entropy_weight=0.1"),
        ("td3", "algo.target_noise=0.1"),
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
    ("name", "word"), [("ston", "algo.trace_decay=0.5"), ("stod", "algo.group_size=2"), ("itor", "+algo.group_size=2")]
)
def test_a_key_of_the_on_policy_learner_selects_it_and_says_so(name, word):
    with pytest.warns(InputWarning, match=f"only the on-policy learner has .* use algo={name}_on_policy"):
        algo = algo_of(f"algo={name}", word)
    assert algo == algo_of(f"algo={name}_on_policy", word)


def test_the_warning_names_todays_key():
    with pytest.warns(InputWarning, match=r"For today's ston, set algo\.buffer_size"):
        algo_of("algo.replay_size=10")


def keys_of(option):
    """Those of its class, which a plus sign can set even where its file lacks them."""
    kind = import_class(Options().lookup("algo", option, "_tasks_")["cruise"], "key", None)
    return {f"algo.{field.name}" for field in dataclasses.fields(kind)}


def test_the_table_holds_exactly_the_keys_that_only_earlier_learners_have():
    """So no key of today's can take such a name, which would change a released command's learner."""
    today = set().union(*map(keys_of, TODAYS))
    guided = set().union(*(keys_of(f"{name}_guided") for name in TODAYS))
    on_policy = keys_of("ston_on_policy")
    assert {key for key, entry in EARLIER_KEYS.items() if entry.generation == "guided"} - {*TASK_DEFAULTS} == (
        guided - today
    )
    assert {key for key, entry in EARLIER_KEYS.items() if entry.generation == "on_policy"} == on_policy - today
    assert {entry.today for entry in EARLIER_KEYS.values()} - {None} <= today


@pytest.mark.parametrize("option", Options().current("algo"))
def test_no_option_of_today_has_its_class_in_legacy(option):
    for name in Options().lookup("algo", option, "_tasks_").values():
        assert "legacy" not in import_class(name, "key", None).__module__


@pytest.mark.parametrize(
    ("text", "learner"),
    [
        ("hidden_units: [8]", "off_policy/ston"),
        ("_tasks_: {cruise: 'trainctl:cruise/ston'}", "guided/ston"),
        ("trace_decay: 0.5", "on_policy/ston_on_policy"),
        ("_tasks_: {cruise: 'trainctl:cruise/unguided/ston'}", "on_policy/ston_on_policy"),
    ],
)
@pytest.mark.filterwarnings("ignore:only the on-policy")
def test_a_file_that_extends_ston_gets_the_learner_that_it_was_written_for(tmp_path, text, learner):
    (tmp_path / "algo").mkdir()
    (tmp_path / "algo/mine.yaml").write_text(f"defaults: [ston, _self_]\nname: mine\n{text}\n")
    algo = algo_of("algo=mine", config_dir=tmp_path)
    assert algo["_tasks_"]["cruise"] == f"trainctl:cruise/{learner}"
    assert ("gamma" in algo) == learner.startswith("off_policy")


@pytest.mark.parametrize(
    "words",
    [
        (),
        ("algo.episodes=5", "algo.learning_rate=0.1"),
        ("algo=mpc", "task.edition=0"),
        ("algo=sac_guided", "algo.discount=0"),
        ("algo=ppo", "algo.trace_decay=0.5"),
        ("algo=ston_general", "algo.group_size=2"),
    ],
)
def test_other_words_change_nothing_and_are_not_warned_of(words):
    with warnings.catch_warnings():
        warnings.simplefilter("error", InputWarning)
        assert algo_of(*words)["name"] in ("ston", "mpc", "sac_guided", "ppo", "ston_general")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["ston", "stod", "itor_guided"])
def test_the_papers_formulation_is_not_called_guided(name):
    algo, method = algo_of(f"algo={name}", "experiment=cruise_paper_95"), name.removesuffix("_guided")
    assert (algo["name"], algo["_tasks_"]["cruise"]) == (f"{method}_paper", f"trainctl:cruise/published/{method}")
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
        (("algo.epochs=1", "algo.gamma=0.5"), "algo.epochs is for the on-policy learner, and algo.gamma is not"),
        (("algo.discount=0.5", "algo.tau=0.5"), "algo.discount is for the guided learner, and algo.tau is not"),
        (("experiment=cruise_paper", "algo.gamma=0.5"), "Set algo.discount in its place"),
        (("algo=td3", "algo.trace_decay=0.5"), "algo.trace_decay is not a known key"),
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


@pytest.mark.slow
@pytest.mark.parametrize(("option", "word"), [("ston", "episodes=50"), ("ston_general", "decisions=600")])
def test_a_small_budget_is_warned_of(trainctl, undrawn, option, word):
    small = "algo.hidden_units=[4]", "algo.environments=8"
    told = trainctl("train", f"algo={option}", f"algo.{word}", *small).err
    assert f"algo.{word} is too few for algo={option}" in told
    assert "_guided" not in told
