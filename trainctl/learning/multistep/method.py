"""What the three methods have in common."""

import math
from typing import NamedTuple

import numpy as np
import torch
from torch import nn

from trainctl.learning.networks import Body

# A continuous action's advantage is −½·PRECISION·(a − best)², in units of the returns' spread. The true one is nearly
# flat, so this sets how far one rollout moves the action: far while returns are predictable, and little while not.
PRECISION = 5.0
# Where all nearby actions do the same, nothing brings a strayed action back. A weak pull does, from beyond this reach.
FREE_REACH, PULL = 0.65, 0.05


class Experience(NamedTuple):
    """A row for each decision."""

    observations: torch.Tensor
    actions: torch.Tensor
    intentions: torch.Tensor  # the policy's output when it acted: its greedy action, or each action's advantage
    returns: torch.Tensor
    leads: torch.Tensor  # see `leads_in_groups`


class Method(nn.Module):
    """`policy` maps observations to greedy actions. It is all that is kept after learning."""

    def __init__(self, policy: nn.Module, body: Body, inputs: int) -> None:
        super().__init__()
        self.policy, self.value = policy, body(inputs, 1, ())

    def explore(
        self, observations: torch.Tensor, amount: float, rng: np.random.Generator
    ) -> tuple[np.ndarray, np.ndarray]:
        """The actions to try, and the intentions. By default that is the greedy action with Gaussian noise."""
        greedy = self.policy(observations).cpu().numpy()
        return greedy + amount * rng.standard_normal(len(greedy), np.float32), greedy

    def losses(self, batch: Experience, surplus: torch.Tensor, amount: float) -> dict[str, torch.Tensor]:
        """By name; their sum is minimised. `amount` is that of the exploration.

        `surplus` is each return less V(x), over the spread of that in the rollout. Fitting the advantage to it fits
        Q = V + A to the returns, and teaches both. In groups it is the batch's `leads`, and V is fitted apart.
        """
        raise NotImplementedError


def straying_loss(raw_actions: torch.Tensor, first_action: float) -> torch.Tensor:
    """Of actions before their tanh."""
    return PULL * nn.functional.softshrink(raw_actions - math.atanh(first_action), FREE_REACH).square().mean()
