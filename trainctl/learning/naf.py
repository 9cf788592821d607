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
    """Its layers give V, μ before its tanh, and log P. Calling it gives the best action μ."""

    def __init__(self, inputs: int, hidden: Sequence[int], activation: Activation, first_action: float = 0.0) -> None:
        super().__init__()
        self.layers = mlp(inputs, hidden, 3, activation, (0.0, math.atanh(first_action)))

    def forward(self, observations: torch.Tensor) -> torch.Tensor:
        return self.layers(observations)[:, 1].tanh()


class Naf(Agent):
    def __init__(
        self, settings: OffPolicySettings, network: NafNetwork, saturation: float | None = None, value_first: int = 0
    ) -> None:
        """μ is held back where its input passes `saturation`: there tanh passes little gradient.

        For `value_first` updates only V learns. Otherwise μ runs from the actions tried, to make up for V's error.
        """
        self.saturation, self.value_first = saturation, value_first
        self.learner = Learner(network, settings.learning_rate, settings.target_rate)
        self.network, self.target_layers = network, self.learner.target.get_submodule("layers")
        super().__init__(settings, network, {"naf": self.learner})

    def update(self, batch: Batch, rate_scale: float) -> dict[str, float]:
        next_values = self.target_layers(batch.next_observations)[:, 0]
        targets = bootstrapped(batch, next_values, self.settings.discount)
        value, raw_action, log_precision = self.network.layers(batch.observations).unbind(1)
        if self.learner.optimiser.steps < self.value_first:
            raw_action, log_precision = raw_action.detach(), log_precision.detach()
        loss = nn.functional.mse_loss(action_value(value, raw_action.tanh(), log_precision, batch.actions), targets)
        if self.saturation is not None:
            loss = loss + nn.functional.softshrink(raw_action, self.saturation).square().mean()
        return {"loss/value": self.learner.minimise(loss, rate_scale)}
