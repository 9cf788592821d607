"""`experiment=cruise_paper` beside Zhou et al.'s text."""

import numpy as np
import pytest
from torch import nn

from scripts.common import Quiet, job
from trainctl.learning.off_policy.replay import ReplayBuffer


def prepared(*words):
    return job("experiment=cruise_paper", *words)


def episodes_of(*words, count=1):
    run = prepared(*words)
    episodes = run.algo.new_episodes(run.problem, count)
    episodes.restart(np.ones(count, bool), np.random.default_rng(0))
    return episodes


def test_the_action_is_the_command_up_to_the_rule_for_traction():
    assert episodes_of(count=3).step(np.array([0.3, 0.5, 1.0])).applied_actions == pytest.approx([0.3, 0.5, 0.6])


def test_a_direct_change_from_traction_to_braking_is_stored_as_coasting():
    episodes = episodes_of("algo=itor")
    notches = episodes.actions.shares
    for _ in range(20):
        episodes.step(np.array([notches.index(1)]))
    assert episodes.step(np.array([notches.index(-1)])).applied_actions == [notches.index(0)]


def test_the_replay_holds_the_adjusted_actions(monkeypatch):
    stored = []
    monkeypatch.setattr(ReplayBuffer, "add", lambda _, observations, actions, *rest: stored.append(actions))
    run = prepared("algo.hidden_units=[4]", "algo.episodes=1", "algo.first_action=0.9")
    run.algo.learn(run.known, Quiet())
    assert np.max(stored) == pytest.approx(0.6)


def test_an_episode_that_is_cut_pays_only_for_its_last_second():
    episodes = episodes_of()
    while not (step := episodes.step(np.zeros(1))).truncated:
        assert not step.terminated
    assert step.rewards == pytest.approx(-30, abs=0.1)


@pytest.mark.parametrize(
    ("algo", "expected"),
    [
        ("ston", [[nn.Tanh] * 4 + [nn.Identity]]),
        ("itor", [[nn.ReLU] * 4 + [nn.Identity]]),
        ("stod", [[nn.ReLU] * 4 + [nn.Tanh], [nn.ReLU] * 4 + [nn.Identity]]),
    ],
)
def test_the_networks_have_the_papers_activations(algo, expected):
    learner = prepared(f"algo={algo}").algo
    method = learner.new_method(learner.greedy_network(2), 2)
    networks = [method.policy, method.critic.network] if algo == "stod" else [method.policy]
    layers = [next(part for part in network.modules() if isinstance(part, nn.Sequential)) for network in networks]
    assert [[*map(type, each[1::2])] for each in layers] == expected


def test_the_limits_are_kept_by_the_safe_speed():
    assert prepared().task.protection.kind == "paper"
