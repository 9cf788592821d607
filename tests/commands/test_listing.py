from pathlib import Path

import pytest

from trainctl.cli import VERBS


@pytest.mark.parametrize("verb", VERBS)
def test_each_verb_has_its_own_help(trainctl, verb):
    assert trainctl(verb, "--help").out.startswith(f"usage: trainctl {verb} ")
    assert trainctl("help", verb).out == trainctl(verb, "seed=1", "-h").out
    assert f"trainctl {verb}" in trainctl("--help").out


def test_a_group_is_listed_by_task_with_its_defaults(trainctl):
    by_task = {part.splitlines()[0]: part for part in trainctl("list", "algo").out.split("\n\n")}
    cruise, tracking = by_task["For task=cruise:"], by_task["For task=tracking:"]
    assert "* algo=ston " in cruise and "  algo=pid " in cruise and "NAF" in cruise
    assert "* algo=cnn_dqn " in tracking and "  algo=pid " in tracking and "algo=ston " not in tracking
    assert "section=" not in cruise and "* section=rongjing_wanyuan" in trainctl("list").out


@pytest.mark.parametrize("option", ["stod_on_policy", "td3_guided", "ston_guided"])
def test_options_for_earlier_programs_are_listed_on_request(trainctl, option):
    assert f"algo={option} " not in trainctl("list").out
    assert f"algo={option} " in trainctl("list", "algo", "--all").out


def test_an_options_keys_come_with_their_comments_and_those_that_it_inherits(trainctl):
    assert "\ndecisions: 330000  # to learn from" in trainctl("list", "algo=ston_on_policy").out
    Path("conf/algo").mkdir(parents=True)
    Path("conf/algo/mine.yaml").write_bytes(b"# Mine.\r\ndefaults: [ston_on_policy, _self_]\r\ndecisions: 5\r\n")
    shown = trainctl("list", "algo=mine", "--config-dir", "conf").out
    assert "\ndecisions: 5  # to learn from" in shown and "\ntrace_decay: 0.93" in shown
    assert "330000" not in shown and "_tasks_" not in shown
    own = trainctl("list", "algo=my_ppo", "--config-dir", str(Path(__file__).parents[2] / "docs/examples/own_learner"))
    assert "# the default of its class" in own.out and "practice" in own.out
    assert "time_error: 70  # per second" in trainctl("list", "reward").out


@pytest.mark.parametrize(
    ("words", "remedy"),
    [
        ("train algo=stonn", "Did you mean ston or"),
        ("train section=rongjing", "Did you mean rongjing_wanyuan?"),
        ("train algo=ddpg", "algo=stod"),
        ("train algo=DQN", "algo=itor"),
        ("benchmark algo=naf", "algo=ston"),
        ("list ston", "trainctl list algo=ston"),
        ("list algos", "Did you mean algo?"),
        ("train -m algo=ston,mpc algo.decisions=60000", "algo.decisions is not a known key of algo=mpc"),
    ],
)
def test_an_unknown_name_gets_a_way_on(trainctl, words, remedy):
    result = trainctl(*words.split())
    assert result.status == 2 and remedy in result.err and "_guided" not in result.err
    assert not list(Path().glob("outputs/*"))
