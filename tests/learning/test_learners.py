import numpy as np
import pytest
import torch

from trainctl.learning.imitation import Imitator, interval_loss
from trainctl.learning.networks import Actor, dense, mlp, seeded
from trainctl.learning.optimisers import Adam, Soap
from trainctl.learning.tabular import QTable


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

    assert error(Soap) < 0.05
    assert error(Adam) > 0.25


def test_soap_steps_on_where_a_finite_gradients_covariance_overflows():
    layer = torch.nn.Linear(3, 3, bias=False)
    Soap(layer.parameters(), 0.01).minimise(1e20 * layer.weight.sum())
    assert layer.weight.isfinite().all()


def test_the_imitation_loss_counts_only_the_distance_from_the_interval():
    loss = interval_loss(torch.tensor([1.0, 2.0]), torch.zeros(2), torch.full((2,), 1.5))
    assert loss.item() == pytest.approx((0.5 - 0.05) / 2)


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
