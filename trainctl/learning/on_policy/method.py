"""The on-policy method: a policy gradient, written as the fit of a parabola to the advantages."""

from typing import NamedTuple

import numpy as np
import torch
from torch import nn

from trainctl.learning.networks import Actor, Body, SaturationPenalty

# The advantage is taken as −½·PRECISION·(a − μ)², in standard deviations of the returns. The true one is nearly flat,
# so this sets how far one rollout moves the policy: far while returns are predictable, and little while they are not.
PRECISION = 5.0


class Rollout(NamedTuple):
    """The experience between two fits, with a row for each decision."""

    observations: torch.Tensor
    actions: torch.Tensor
    policy_outputs: torch.Tensor  # when it acted: the action without its noise, or a value for each discrete action
    returns: torch.Tensor
    group_advantages: torch.Tensor  # see `advantages_in_groups`


def centred_advantage(best: torch.Tensor, action: torch.Tensor, mean: torch.Tensor, deviation: float) -> torch.Tensor:
    """A = −½·P·(a − μ)², less its mean over actions drawn from N(mean, deviation²). All have the shape (batch,)."""
    return -0.5 * PRECISION * ((action - best).square() - (mean - best).square() - deviation**2)


class PolicyGradient(nn.Module):
    """`policy` maps observations to greedy actions, and is all that is kept after learning. `value` is its baseline."""

    def __init__(self, policy: nn.Module, body: Body, inputs: int, penalty: SaturationPenalty) -> None:
        super().__init__()
        self.policy, self.value, self.penalty = policy, body(inputs, 1, ()), penalty

    def explore(
        self, observations: torch.Tensor, exploration: float, rng: np.random.Generator
    ) -> tuple[np.ndarray, np.ndarray]:
        """Return the actions to try, which have Gaussian noise of this deviation, and the policy's own outputs."""
        greedy = self.policy(observations).cpu().numpy()
        return greedy + exploration * rng.standard_normal(len(greedy), np.float32), greedy

    def losses(self, batch: Rollout, advantages: torch.Tensor, exploration: float) -> dict[str, torch.Tensor]:
        """Return the losses by their curves' names. Their sum is minimised.

        `advantages` are the returns less V(x), in their own standard deviations. Fitting A to them fits Q = V + A to
        the returns, which teaches both. In groups they are the batch's `group_advantages`, and V is fitted apart.
        """
        assert isinstance(self.policy, Actor)
        raw_actions = self.policy.layers(batch.observations).squeeze(1)
        predicted = centred_advantage(raw_actions.tanh(), batch.actions, batch.policy_outputs, exploration)
        return {"loss/value": nn.functional.mse_loss(predicted, advantages) + self.penalty(raw_actions)}
