"""Deep Q-learning (Mnih et al., 2015), with a duelling head and advantage learning."""

import numpy as np
import torch
from torch import nn

from trainctl.learning.dqn import BestAction
from trainctl.learning.multistep.method import Experience, Method

# One decision changes Q so little that noise would choose the action. So this share of the old advantage is added to
# the target (Bellemare et al., 2016), which widens the gaps between actions and keeps their order.
KEPT_ADVANTAGE = 0.96
WIDEST_GAP = 5.0  # that is kept; wider ones would grow without end, and an action once poor would never be tried again
TEMPERATURE = 0.7  # in units of the returns' spread


class Dqn(Method):
    """The policy's values are the actions' advantages over the temperature, and it takes the highest."""

    policy: BestAction

    def explore(
        self, observations: torch.Tensor, amount: float, rng: np.random.Generator
    ) -> tuple[np.ndarray, np.ndarray]:
        """Boltzmann exploration, and with a probability of `amount` any action."""
        values = self.policy.values(observations).cpu().numpy()
        drawn = (values + rng.gumbel(size=values.shape)).argmax(1)
        count, choices = values.shape
        return np.where(rng.random(count) < amount, rng.integers(choices, size=count), drawn), values

    def losses(self, batch: Experience, surplus: torch.Tensor, amount: float) -> dict[str, torch.Tensor]:
        choices = batch.intentions.shape[1]
        chances = (1 - amount) * batch.intentions.softmax(1) + amount / choices
        centring = TEMPERATURE * (nn.functional.one_hot(batch.actions, choices) - chances)
        kept = batch.intentions.maximum(batch.intentions.amax(1, keepdim=True) - WIDEST_GAP)
        new, old = ((centring * values).sum(1) for values in (self.policy.values(batch.observations), kept))
        return {"loss/value": nn.functional.mse_loss(new, surplus + KEPT_ADVANTAGE * old)}
