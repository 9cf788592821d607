"""NAF: Q-learning with normalised advantage functions (Gu et al., 2016)."""

import math

import torch
from torch import nn

from trainctl.learning.networks import NO_PENALTY, Body, SaturationPenalty
from trainctl.learning.off_policy.method import Method, MethodSettings, WithTarget, one_step_targets
from trainctl.learning.off_policy.replay import Batch


def naf_loss(
    values: torch.Tensor,
    best_actions: torch.Tensor,
    precisions: torch.Tensor,
    actions: torch.Tensor,
    targets: torch.Tensor,
) -> torch.Tensor:
    """L = mean((Q − y)²), where Q = V − ½·P·(a − μ)². The arguments are V, μ, P, a and y, each of shape (batch,)."""
    q_values = torch.addcmul(values, precisions, (actions - best_actions).square(), value=-0.5)
    return nn.functional.mse_loss(q_values, targets)


class NafNetwork(nn.Module):
    """One network gives the best action μ, and another gives V and P. Calling it gives μ, so it is the policy."""

    def __init__(self, body: Body, inputs: int, first_action: float = 0.0) -> None:
        super().__init__()
        self.actor, self.critic = body(inputs, 1, (math.atanh(first_action),)), body(inputs, 2, ())

    def forward(self, observations: torch.Tensor) -> torch.Tensor:
        return self.actor(observations)[:, 0].tanh()

    def values(self, observations: torch.Tensor) -> torch.Tensor:
        return self.critic(observations)[:, 0]

    def heads(self, observations: torch.Tensor) -> tuple[torch.Tensor, ...]:
        """Return V, μ before its tanh, and log P."""
        values, log_precisions = self.critic(observations).unbind(1)
        return values, self.actor(observations).squeeze(1), log_precisions


class SharedNafNetwork(nn.Module):
    """The same, but V, μ and P are three outputs of one network. That is faster, and learns less exactly."""

    def __init__(self, body: Body, inputs: int, first_action: float = 0.0) -> None:
        super().__init__()
        self.layers = body(inputs, 3, (0.0, math.atanh(first_action)))

    def forward(self, observations: torch.Tensor) -> torch.Tensor:
        return self.layers(observations)[:, 1].tanh()

    def values(self, observations: torch.Tensor) -> torch.Tensor:
        return self.layers(observations)[:, 0]

    def heads(self, observations: torch.Tensor) -> tuple[torch.Tensor, ...]:
        return self.layers(observations).unbind(1)


class Naf(Method):
    """Q is a parabola in the action. Its peak is the best action, so fitting Q also teaches the policy."""

    def __init__(
        self, settings: MethodSettings, policy: NafNetwork | SharedNafNetwork, penalty: SaturationPenalty = NO_PENALTY
    ) -> None:
        self.q, self.penalty = WithTarget(policy, settings), penalty
        super().__init__(settings, policy, naf=self.q)

    def update(self, batch: Batch, rate_scale: float) -> dict[str, float]:
        next_values = self.q.target.values(batch.next_observations)
        targets = one_step_targets(batch, next_values, self.settings.gamma)
        values, raw_actions, log_precisions = self.q.network.heads(batch.observations)
        if self.q.optimiser.steps < self.settings.value_warmup:
            raw_actions, log_precisions = raw_actions.detach(), log_precisions.detach()
        loss = naf_loss(values, raw_actions.tanh(), log_precisions.exp(), batch.actions, targets)
        self.q.optimiser.minimise(loss + self.penalty(raw_actions), rate_scale)
        self.q.update_target()
        return {"loss/value": loss.item()}
