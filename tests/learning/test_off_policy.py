"""The five methods, apart from trains. The numbers in the losses' tests are worked out by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest
import torch
from gymnasium.spaces import Box, Discrete
from torch import nn, tensor

from scripts.benchmarks import classic_control
from scripts.common import Quiet
from trainctl.errors import RunError
from trainctl.learning.best_policy import KeepBest, Stopping
from trainctl.learning.callback import Budget, Callback
from trainctl.learning.environments import Step
from trainctl.learning.networks import Actor, BestAction, Critic, SaturationPenalty, dense, prepare_device, weights_of
from trainctl.learning.off_policy import ddpg, dqn, naf, sac, td3
from trainctl.learning.off_policy.loop import LoopSettings, learn
from trainctl.learning.off_policy.method import MethodSettings, WithTarget, one_step_targets
from trainctl.learning.off_policy.replay import Batch, ReplayBuffer
from trainctl.learning.saving import own_random_state
from trainctl.tasks.gym_adapters import SameStepEnv

COPIES, MOVES, BODY = 8, np.linspace(-1, 1, 5), dense((32, 32), "relu")
SETTINGS = MethodSettings(gamma=0.9, tau=0.1, learning_rate=5e-3)
LOOP = LoopSettings(
    buffer_size=2000,
    learning_starts=64,
    decisions_per_update=8,
    batch_size=64,
    final_rate_scale=0.3,
    exploration=0.6,
    final_exploration=0.3,
)
METHODS = {
    "naf": lambda settings: naf.Naf(settings, naf.NafNetwork(BODY, 2)),
    "ddpg": lambda settings: ddpg.Ddpg(settings, Actor(BODY, 2), Critic(BODY, 2)),
    "td3": lambda settings: td3.Td3(settings, Actor(BODY, 2), twins()),
    "sac": lambda settings: sac.Sac(settings, Actor(BODY, 2, more_outputs=[-1.0]), twins(), first_alpha=0.02),
    "dqn": lambda settings: dqn.Dqn(settings, BestAction(dqn.Duelling(BODY(2, 1, ()), BODY(2, len(MOVES), ())))),
}


def twins():
    return td3.TwinCritics(Critic(BODY, 2), Critic(BODY, 2))


@pytest.fixture(autouse=True)
def seeded_torch():
    prepare_device("cpu")
    with own_random_state(0):
        yield


def test_a_target_adds_the_discounted_next_value_unless_the_state_is_terminal():
    batch = Batch(None, None, tensor([1.0, 2.0]), None, continues=tensor([1.0, 0.0]))
    assert one_step_targets(batch, tensor([10.0, 20.0]), 0.5).tolist() == [1 + 5, 2]


def test_nafs_loss():
    """Q is 1 − ½·4·0.5² = 0.5 and 2 − ½·2·1² = 1, so the errors are −1 and 3."""
    values, best, precisions, actions = tensor([[1.0, 2.0], [0.25, -0.5], [4.0, 2.0], [0.75, 0.5]])
    assert naf.naf_loss(values, best, precisions, actions, tensor([1.5, -2.0])).item() == (1 + 9) / 2


def test_ddpgs_losses():
    assert ddpg.critic_loss(tensor([1.0, 5.0]), tensor([2.0, 2.0])).item() == (1 + 9) / 2
    assert ddpg.actor_loss(tensor([1.0, 5.0])).item() == -3


def test_td3_fits_both_critics_to_one_target():
    assert ddpg.critic_loss(tensor([[1.0, 5.0], [2.0, 0.0]]), tensor([2.0, 2.0])).item() == (1 + 9 + 0 + 4) / 4


def test_td3_clips_the_noise_and_then_the_action():
    smoothed = td3.smoothed_actions(tensor([0.0, 0.25, 0.75]), tensor([0.25, -2.0, 0.5]), 0.5)
    assert smoothed.tolist() == [0.25, -0.25, 1]


def test_td3s_target_is_that_of_the_lower_critic():
    method = METHODS["td3"](SETTINGS)
    for critic, value in ((method.critic.target.first, 7.0), (method.critic.target.second, 3.0)):
        critic.layers[-1].weight.zero_()
        critic.layers[-1].bias.fill_(value)
    assert method.next_values(torch.zeros(2, 2)).tolist() == [3, 3]


def test_sacs_action_and_its_density():
    """0.5 + 0.5·1 = 1, whose tanh is 0.7616. The density is N(1)/(0.5·(1 − 0.7616²)) = 0.24197/0.20999 = 1.1523."""
    action, log_probability = sac.squashed_gaussian(tensor(0.5), tensor(math.log(0.5)), tensor(1.0))
    assert action.item() == pytest.approx(0.7616, abs=1e-4)
    assert log_probability.exp().item() == pytest.approx(1.1523, abs=1e-4)


def test_sacs_losses():
    q_values, log_probabilities = tensor([[1.0, 6.0], [2.0, 4.0]]), tensor([-2.0, 1.0])
    assert sac.soft_values(q_values, log_probabilities, 0.5).tolist() == [1 + 1, 4 - 0.5]
    assert sac.actor_loss(q_values, log_probabilities, 0.5).item() == -(2 + 3.5) / 2
    assert sac.alpha_loss(tensor(2.0), log_probabilities, -1.0).item() == -2 * (-0.5 - 1)


def test_dqns_loss():
    """The errors of the actions taken are 0.5 and −3, which cost ½·0.5² and 3 − ½."""
    arguments = tensor([[1.0, 9.0], [9.0, 2.0]]), tensor([0.0, 1.0]), tensor([0.5, 5.0])
    assert dqn.dqn_loss(*arguments).item() == (0.125 + 2.5) / 2
    assert dqn.dqn_loss(*arguments, huber=False).item() == (0.25 + 9) / 2


def test_a_duelling_head_gives_the_best_action_the_states_value():
    head = dqn.Duelling(lambda _: tensor([[10.0]]), lambda _: tensor([[1.0, 4.0]]), advantage_scale=0.5)
    assert head(None).tolist() == [[10 - 0.5 * 3, 10]]


def test_only_what_lies_beyond_the_reach_is_penalised():
    assert SaturationPenalty(2.0, reach=1.0, centre=0.5)(tensor([-2.5, 0.0, 1.5, 2.5])).item() == 2 * (4 + 1) / 4


def test_a_target_network_moves_by_tau_and_copies_batch_statistics():
    pair = WithTarget(nn.BatchNorm1d(1), SETTINGS)
    pair.network.weight.data.fill_(11)
    pair.network.running_mean.fill_(5)
    pair.update_target()
    assert pair.target.weight.item() == pytest.approx(1 + 0.1 * 10)
    assert pair.target.running_mean.item() == 5


def test_the_buffer_forgets_the_oldest():
    buffer = ReplayBuffer(3, 1)
    for value in np.arange(5.0).reshape(5, 1):
        buffer.add(value, value, value, value + 1, np.zeros(1, bool))
    batch = buffer.sample(50, np.random.default_rng(0), torch.device("cpu"))
    assert set(batch.rewards.tolist()) == {2, 3, 4}
    assert torch.equal(batch.next_observations, batch.observations + 1)


class Homing:
    """Two steps. Only the first moves the point, and only the second pays: minus the square of where it is."""

    shown, results = staticmethod(np.copy), dict

    def __init__(self, discrete=False):
        self.observations, self.discrete = np.zeros((COPIES, 2), np.float32), discrete

    def spaces(self):
        return Box(-np.inf, np.inf, (2,)), Discrete(len(MOVES)) if self.discrete else Box(-1, 1, (1,))

    def restart(self, which, rng):
        self.observations[which] = np.column_stack([rng.uniform(-1, 1, which.sum()), np.zeros(which.sum())])

    def step(self, actions):
        place, second = self.observations.T
        moves = MOVES[actions] if self.discrete else actions
        self.observations = np.column_stack([place + moves * (1 - second), np.ones(COPIES)]).astype(np.float32)
        return Step(self.observations, -second * place**2, second == 1, np.zeros(COPIES, bool))


def learn_on(episodes, method, callback, loop=LOOP):
    rng = np.random.default_rng(0)
    learn(method, SameStepEnv(episodes, COPIES, rng), loop, callback, rng)


@pytest.mark.parametrize("name", METHODS)
def test_each_method_learns_a_delayed_reward(name):
    """The best of the five moves misses by 1/8 on average."""
    method, starts = METHODS[name](SETTINGS), np.linspace(-0.9, 0.9, 19, dtype=np.float32)

    def miss():
        actions = method.policy(torch.from_numpy(np.column_stack([starts, 0 * starts]))).detach().numpy()
        return np.abs(starts + (MOVES[actions] if name == "dqn" else actions)).mean()

    assert miss() > 0.3
    learn_on(Homing(name == "dqn"), method, Callback(Budget(4800)))
    assert miss() < 0.17


class TimingOut(Homing):
    """Every step pays 1 and times out in the state 1. An episode begins in 0, or now and then in 1."""

    def restart(self, which, rng):
        self.observations[which] = rng.integers(2, size=(which.sum(), 1))

    def step(self, actions):
        self.observations = np.ones_like(self.observations)
        return Step(self.observations, np.ones(COPIES), np.zeros(COPIES, bool), np.ones(COPIES, bool))


def test_a_time_out_is_stored_with_the_state_reached_and_is_not_terminal():
    method, batches = METHODS["naf"](SETTINGS), []
    method.update = lambda batch, _: batches.append(batch) or {}
    learn_on(TimingOut(), method, Callback(Budget(64)))
    assert batches[0].next_observations.unique().tolist() == [1]
    assert batches[0].continues.unique().tolist() == [1]


@pytest.mark.parametrize(("decisions_per_update", "updates"), [(0.5, 2 * 104), (8, 13), (20, 6)])
def test_updates_follow_the_decisions_once_learning_starts(decisions_per_update, updates):
    """The steps that end at 64 to 160 decisions have updates. Those are 104 decisions, and pass 60, 80, … 160."""
    callback = Callback(Budget(160))
    learn_on(Homing(), METHODS["naf"](SETTINGS), callback, replace(LOOP, decisions_per_update=decisions_per_update))
    assert callback.counts.updates == updates


@pytest.mark.parametrize("name", ["ddpg", "td3", "sac"])
def test_an_actor_waits_while_the_value_warms_up(name):
    method = METHODS[name](replace(SETTINGS, value_warmup=20))
    untrained = weights_of(method.policy)
    learn_on(Homing(), method, Callback(Budget(64 + 19 * 8)))
    torch.testing.assert_close(weights_of(method.policy), untrained, rtol=0, atol=0)


@pytest.mark.parametrize(("name", "value"), [("naf", "critic"), ("dqn", "values.value")])
def test_only_the_value_learns_while_it_warms_up(name, value):
    method = METHODS[name](replace(SETTINGS, value_warmup=20))
    untrained = weights_of(method.policy)
    learn_on(Homing(name == "dqn"), method, Callback(Budget(64 + 19 * 8)))
    changed = [key for key, now in weights_of(method.policy).items() if not np.array_equal(now, untrained[key])]
    assert changed == [key for key in untrained if key.startswith(value)]


@pytest.mark.parametrize("optimiser", ["adam", "soap"])
def test_learning_that_diverges_says_so(optimiser):
    method = METHODS["naf"](replace(SETTINGS, learning_rate=1e30, optimiser=optimiser))
    with pytest.raises(RunError, match=r"Lower algo\.learning_rate"):
        learn_on(Homing(), method, Callback(Budget(4800)))


@pytest.mark.parametrize(("gain", "last_update"), [(0.0, 200), (0.1, 200), (1.0, 400)])
def test_settled_learning_stops_once_the_score_no_longer_improves(gain, last_update):
    """The score rises by `gain` at each evaluation up to update 300."""
    stopping = Stopping(episodes=2400, evaluate_every=50, settling_updates=200, patience=100, least_gain=0.5)
    method, episodes = METHODS["naf"](SETTINGS), Homing()

    def evaluate():
        return {"score": gain * min(callback.counts.updates, 300) / 50}

    callback = KeepBest(stopping, method.policy, evaluate, episodes, None, Quiet())
    learn_on(episodes, method, callback)
    assert callback.counts.updates == last_update


def test_the_best_evaluated_policy_is_kept():
    method, episodes, seen = METHODS["naf"](SETTINGS), Homing(), []

    def evaluate():
        seen.append(weights_of(method.policy))
        return {"score": float(len(seen) == 2)}

    callback = KeepBest(Stopping(episodes=200, evaluate_every=10), method.policy, evaluate, episodes, None, Quiet())
    learn_on(episodes, method, callback)
    callback.finish()
    torch.testing.assert_close(weights_of(method.policy), seen[1], rtol=0, atol=0)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["NAF", "DDPG", "TD3", "SAC"])
def test_the_continuous_methods_swing_the_pendulum_up(name):
    """Random actions return about −1,200, and the best policies about −150."""
    assert classic_control.mean_return(classic_control.PENDULUM, classic_control.ours(name, 0)) > -250


@pytest.mark.slow
def test_dqn_balances_the_pole():
    """Random actions keep it up for about 22 steps. 195 is the usual mark for having learned it."""
    assert classic_control.mean_return(classic_control.CART_POLE, classic_control.ours("DQN", 0)) >= 195
