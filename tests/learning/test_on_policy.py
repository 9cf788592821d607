from dataclasses import replace

import numpy as np
import pytest
import torch
from gymnasium.spaces import Box, Discrete

from trainctl.learning.callback import Budget, Callback
from trainctl.learning.environments import Step
from trainctl.learning.networks import Actor, BestAction, SaturationPenalty, dense, prepare_device, seeded
from trainctl.learning.on_policy.loop import OnPolicySettings, lambda_returns, learn
from trainctl.learning.on_policy.method import PRECISION, PolicyGradient, centred_advantage
from trainctl.legacy.on_policy.itor import AdvantageLearning
from trainctl.legacy.on_policy.stod import LearnedSlope
from trainctl.tasks.gym_adapters import SameStepEnv

STEPS, COPIES = 4, 64
MOVES = np.linspace(-1, 1, 9)
SETTINGS = OnPolicySettings(
    rollout_steps=6,
    epochs=2,
    batch_size=128,
    trace_decay=0.9,
    learning_rate=1e-2,
    final_rate_scale=0.1,
    exploration=0.3,
    final_exploration=0.1,
)
BODY, PENALTY, BUDGET = dense((32,), "relu"), SaturationPenalty(0.05, 0.65), Budget(100_000)
METHODS = {
    "ston": lambda: PolicyGradient(Actor(BODY, 2), BODY, 2, PENALTY),
    "stod": lambda: LearnedSlope(Actor(BODY, 2), BODY, 2, PENALTY),
    "itor": lambda: AdvantageLearning(BestAction(BODY(2, len(MOVES), ())), BODY, 2, PENALTY),
}


class LateHoming:
    """Only the first step moves the point, and only the last pays: minus the square of where it is."""

    shown, results = staticmethod(np.copy), dict

    def __init__(self, actions):
        self.observations, self.actions = np.zeros((COPIES, 2), np.float32), actions

    def spaces(self):
        return Box(-np.inf, np.inf, (2,)), self.actions

    def restart(self, which, rng):
        self.observations = self.observations.copy()
        self.observations[which] = np.column_stack([rng.uniform(-0.7, 0.7, which.sum()), np.zeros(which.sum())])

    def step(self, actions):
        place, step = self.observations.T
        moves = MOVES[actions] if actions.dtype.kind == "i" else actions
        self.observations = np.column_stack([place + moves * (step == 0), step + 1]).astype(np.float32)
        last = step == STEPS - 1
        return Step(self.observations, -1.0 * last * place**2, last, np.zeros(COPIES, bool))


class LuckyHoming(LateHoming):
    """The last step also pays a luck that no input shows. Groups of four share their start and their luck."""

    def restart(self, which, rng):
        super().restart(which, rng)
        self.luck = rng.normal(0, 30, COPIES)
        self.regroup()

    def regroup(self):
        self.observations, self.luck = self.observations[::4].repeat(4, 0), self.luck[::4].repeat(4)
        return self.observations.copy()

    def step(self, actions):
        step = super().step(actions)
        return step._replace(rewards=step.rewards + step.terminated * self.luck)


def miss(method):
    """The best of nine moves misses by 1/16 on average."""
    starts = np.linspace(-0.7, 0.7, 29, dtype=np.float32)
    actions = method.policy(torch.from_numpy(np.column_stack([starts, 0 * starts]))).detach().numpy()
    return np.abs(starts + (MOVES[actions] if isinstance(method, AdvantageLearning) else actions)).mean()


def new_method(name, toy):
    prepare_device("cpu")
    episodes = toy(Discrete(len(MOVES)) if name == "itor" else Box(-1, 1, (1,)))
    return seeded(0, METHODS[name]), SameStepEnv(episodes, COPIES, np.random.default_rng(0))


@pytest.mark.parametrize("name", METHODS)
def test_each_method_learns_a_reward_that_comes_late(name):
    method, env = new_method(name, LateHoming)
    assert miss(method) > 0.3
    learn(method, env, SETTINGS, Callback(BUDGET))
    assert miss(method) < 2 / 16


@pytest.mark.parametrize("name", ["ston", "stod"])
def test_in_groups_a_continuous_action_is_learned_through_luck_that_no_value_can_foresee(name):
    method, env = new_method(name, LuckyHoming)
    settings = replace(SETTINGS, group_size=4, rollout_steps=STEPS, trace_decay=1)
    learn(method, env, settings, Callback(BUDGET), regroup=env.episodes.regroup)
    assert miss(method) < 2 / 16


@pytest.mark.parametrize(("decay", "expected"), [(0, [21, 2, 44]), (1, [3, 2, 44]), (0.5, [12, 2, 44])])
def test_lambda_returns_lie_between_one_step_and_the_whole_episode(decay, expected):
    """An episode ends on the second step, and the next is still under way after the third."""
    rewards, values, following = np.array([[1, 2, 4], [10, 20, 30], [20, 0, 40]], float)[..., None]
    returns = lambda_returns(rewards, values, following, np.array([[False], [True], [False]]), decay)
    assert returns[:, 0].tolist() == expected


def test_the_centred_advantage_is_a_parabola_and_averages_zero_over_the_actions_tried():
    best, mean = torch.tensor([0.5, 0.1])
    tried = mean + 0.2 * torch.randn(200_000, generator=torch.Generator().manual_seed(0))
    assert centred_advantage(best, tried, mean, 0.2).mean().item() == pytest.approx(0, abs=4e-3)
    at_best, off = centred_advantage(best, torch.tensor([0.5, 0.9]), mean, 0.2)
    assert (off - at_best).item() == pytest.approx(-0.5 * PRECISION * 0.4**2)
