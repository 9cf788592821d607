"""Normalised advantage functions (Gu et al., 2016), for one action."""

import math
from collections.abc import Sequence

import torch
from torch import nn

from trainctl.learning.agent import Agent, Learner, OffPolicySettings, bootstrapped
from trainctl.learning.networks import Activation, mlp
from trainctl.learning.replay import Batch


def action_value(
    value: torch.Tensor, best_action: torch.Tensor, log_precision: torch.Tensor, action: torch.Tensor
) -> torch.Tensor:
    """Q = V − ½·P·(a − μ)². All (batch,)."""
    return torch.addcmul(value, log_precision.exp(), (action - best_action).square(), value=-0.5)


class NafNetwork(nn.Module):
    """Calling it gives the best action μ."""

    def __init__(self, inputs: int, hidden: Sequence[int], activation: Activation, first_action: float = 0.0) -> None:
        super().__init__()
        self.layers = mlp(inputs, hidden, 3, activation, (0.0, math.atanh(first_action)))

    def heads(self, observations: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor, torch.Tensor]:
        """(V, μ, log P)"""
        value, action, log_precision = self.layers(observations).unbind(1)
        return value, action.tanh(), log_precision

    def forward(self, observations: torch.Tensor) -> torch.Tensor:
        return self.heads(observations)[1]


class Naf(Agent):
    def __init__(self, settings: OffPolicySettings, network: NafNetwork) -> None:
        self.learner = Learner(network, settings.learning_rate, settings.target_rate)
        self.network, self.target_layers = network, self.learner.target.get_submodule("layers")
        super().__init__(settings, network, {"naf": self.learner})

    def update(self, batch: Batch, rate_scale: float) -> dict[str, float]:
        next_values = self.target_layers(batch.next_observations)[:, 0]
        targets = bootstrapped(batch, next_values, self.settings.discount)
        values = action_value(*self.network.heads(batch.observations), batch.actions)
        return {"loss/value": self.learner.minimise(nn.functional.mse_loss(values, targets), rate_scale)}
