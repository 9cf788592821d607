from dataclasses import replace

import numpy as np
import pytest
import torch

from scripts.common import Quiet
from trainctl.learning.adam import Adam
from trainctl.learning.agent import OffPolicySettings, bootstrapped
from trainctl.learning.ddpg import Actor, Critic, Ddpg
from trainctl.learning.dqn import BestAction, Dqn
from trainctl.learning.environments import Step
from trainctl.learning.imitation import Imitator, interval_loss
from trainctl.learning.loop import learn
from trainctl.learning.naf import Naf, NafNetwork, action_value
from trainctl.learning.networks import dense, mlp, prepare_device, seeded
from trainctl.learning.replay import Batch, Replay
from trainctl.learning.soap import Soap
from trainctl.learning.tabular import QTable

SETTINGS = OffPolicySettings(
    episodes=2400,
    environments=8,
    updates_per_step=1,
    batch_size=64,
    replay_size=2000,
    learning_rate=5e-3,
    final_rate_scale=0.3,
    discount=0.9,
    target_rate=0.1,
    exploration=0.6,
    final_exploration=0.3,
    evaluate_every=50,
)
MOVES = np.linspace(-1, 1, 5)
AGENTS = {
    "naf": lambda: Naf(SETTINGS, NafNetwork(2, (32,), "relu")),
    "ddpg": lambda: Ddpg(SETTINGS, Actor(dense((32,), "relu"), 2), Critic(dense((32, 32), "relu"), 2), 1e-2, 1),
    "dqn": lambda: Dqn(SETTINGS, BestAction(mlp(2, (32,), len(MOVES), "relu")), len(MOVES)),
}


class Homing:
    """Two steps. Only the first moves the point, and only the second pays: minus the square of where it is."""

    def __init__(self):
        self.observations = np.zeros((SETTINGS.environments, 2), np.float32)

    def restart(self, which, rng):
        self.observations = self.observations.copy()
        self.observations[which] = np.column_stack([rng.uniform(-1, 1, which.sum()), np.zeros(which.sum())])

    def step(self, actions):
        place, second = self.observations.T
        moves = MOVES[actions] if actions.dtype.kind == "i" else actions
        self.observations = np.column_stack([place + moves * (1 - second), np.ones(len(place))]).astype(np.float32)
        return Step(self.observations, -second * place**2, second == 1, np.zeros(len(place), bool))


@pytest.mark.parametrize("name", AGENTS)
def test_agents_learn_a_delayed_reward(name):
    prepare_device("cpu")
    agent, starts = seeded(0, AGENTS[name]), np.linspace(-0.9, 0.9, 19, dtype=np.float32)

    def evaluate():
        actions = agent.greedy(np.column_stack([starts, 0 * starts]))
        return {"score": -float(np.abs(starts + (MOVES[actions] if name == "dqn" else actions)).mean())}

    assert evaluate()["score"] < -0.4
    learn(agent, Homing(), evaluate, np.random.default_rng(0), Quiet())
    assert evaluate()["score"] > -0.17


@pytest.mark.parametrize(("gain", "last_update"), [(0.0, 200), (0.1, 200), (1.0, 400)])
def test_settled_learning_stops_once_the_score_no_longer_improves(gain, last_update):
    """The score rises by `gain` at each evaluation up to update 300."""
    settings = replace(SETTINGS, settling_updates=200, patience=100, least_gain=0.5)
    agent = seeded(0, lambda: Naf(settings, NafNetwork(2, (4,), "relu")))
    optimiser = agent.learner.optimiser
    learn(agent, Homing(), lambda: {"score": gain * min(optimiser.steps, 300) / 50}, np.random.default_rng(0), Quiet())
    assert optimiser.steps == last_update


@pytest.mark.parametrize(("acceptable", "attempts"), [(0.0, 1), (1.0, 3)])
def test_learning_that_ends_badly_begins_anew(acceptable, attempts):
    settings, steps = replace(SETTINGS, settling_updates=50, patience=50, attempts=3), []
    agent = seeded(0, lambda: Naf(settings, NafNetwork(2, (4,), "relu")))

    def evaluate():
        steps.append(agent.learner.optimiser.steps)
        return {"score": 0.0}

    learn(agent, Homing(), evaluate, np.random.default_rng(0), Quiet(), lambda best: best["score"] >= acceptable)
    assert steps == [0] + [50] * attempts


def test_adam_agrees_with_torchs():
    ours, theirs = (seeded(0, lambda: mlp(3, (8,), 1, "tanh")) for _ in range(2))
    adam, reference, inputs = (Adam(ours.parameters(), 0.01), torch.optim.Adam(theirs.parameters(), 0.01), torch.eye(3))
    for _ in range(20):
        adam.minimise((ours(inputs) - 1).square().mean())
        reference.zero_grad()
        (theirs(inputs) - 1).square().mean().backward()
        reference.step()
    torch.testing.assert_close(ours.state_dict(), theirs.state_dict())


def test_soap_solves_a_regression_on_inputs_that_move_together():
    """One direction is 10,000 times as steep as the others, which hinders Adam but not a step along the axes."""
    inputs = seeded(0, lambda: torch.randn(256, 1) + 0.02 * torch.randn(256, 4))
    weights = torch.tensor([[1.0, -1.0, 0.5, -0.5]])

    def error(kind):
        layer = seeded(0, lambda: torch.nn.Linear(4, 1, bias=False))
        optimiser = kind(layer.parameters(), 0.02)
        for step in range(400):
            optimiser.minimise((layer(inputs) - inputs @ weights.T).square().mean(), 1 - step / 400)
        return (layer.weight - weights).abs().max().item()

    assert error(Soap) < 0.05 and error(Adam) > 0.25


def test_update_rules_match_their_equations():
    values = torch.tensor([1.0, 2.0])
    assert bootstrapped(Batch(None, None, values, None, torch.tensor([1.0, 0.0])), 10 * values, 0.5).tolist() == [6, 2]
    assert action_value(values, 0 * values, torch.log(2 * values), values).tolist() == pytest.approx([0, -6])
    assert interval_loss(values, 0 * values, 0 * values + 1.5).item() == pytest.approx((0.5 - 0.05) / 2)


def test_replay_forgets_the_oldest():
    replay = Replay(3, 1)
    for value in np.arange(5.0).reshape(5, 1):
        replay.add(value, value, value, value + 1, np.zeros(1, bool))
    batch = replay.sample(50, np.random.default_rng(0), torch.device("cpu"))
    assert set(batch.rewards.tolist()) == {2, 3, 4}
    assert torch.equal(batch.next_observations, batch.observations + 1)


def test_q_learning_prefers_the_larger_later_reward():
    table, rng = QTable(2, 0.9), np.random.default_rng(0)
    for _ in range(200):
        first, second = table.choose(["start", "later"], 0.5, rng)
        table.update("later", second, 10.0 * second, None)
        table.update("start", first, 1.0 - first, "later" if first else None, least_step=0.2)
    assert table.best("start") == (1, pytest.approx(9, abs=0.01))


def test_an_imitator_fits_its_teacher():
    rng, network = np.random.default_rng(0), seeded(0, lambda: Actor(dense((32,), "relu"), 1))
    imitator, inputs = Imitator(network, 1, 0.01), rng.uniform(-1, 1, (200, 1))
    imitator.add(inputs, np.abs(inputs) - 0.5, np.abs(inputs) - 0.5)
    imitator.fit(300, 32, 1.0, rng)
    assert network(torch.tensor([[-0.8], [0.2]])).tolist() == pytest.approx([0.3, -0.3], abs=0.05)
