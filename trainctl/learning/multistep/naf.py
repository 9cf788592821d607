"""Normalised advantage functions (Gu et al., 2016), with a centred advantage."""

import torch
from torch import nn

from trainctl.learning.ddpg import Actor
from trainctl.learning.multistep.method import PRECISION, Experience, Method, straying_loss


def centred_advantage(best: torch.Tensor, action: torch.Tensor, mean: torch.Tensor, deviation: float) -> torch.Tensor:
    """−½·P·(a − μ)², less its mean over actions drawn from N(mean, deviation²). All (batch,)."""
    return -0.5 * PRECISION * ((action - best).square() - (mean - best).square() - deviation**2)


class Naf(Method):
    """Q is a parabola in the action, so its peak μ, which the policy gives, is learned by fitting Q alone."""

    policy: Actor

    def losses(self, batch: Experience, surplus: torch.Tensor, amount: float) -> dict[str, torch.Tensor]:
        raw_best = self.policy.layers(batch.observations).squeeze(1)
        advantages = centred_advantage(raw_best.tanh(), batch.actions, batch.intentions, amount)
        straying = straying_loss(raw_best, self.policy.first_action)
        return {"loss/value": nn.functional.mse_loss(advantages, surplus) + straying}
