"""An on-policy relative of DQN, with a duelling head and advantage learning."""

from dataclasses import dataclass

import numpy as np
import torch
from torch import nn

from trainctl.learning.networks import NO_PENALTY, BestAction
from trainctl.learning.on_policy.method import PolicyGradient, Rollout
from trainctl.tasks.cruise.actions import notched
from trainctl.tasks.cruise.algorithms.on_policy.ston_on_policy import StonOnPolicy

RARE = -1.5  # the untrained value of a notch that brakes or jolts
# One decision changes Q so little that noise would choose the action. So this share of the old advantage is added to
# the target (Bellemare et al., 2016), which widens the gaps between actions and keeps their order.
KEPT_ADVANTAGE = 0.96
WIDEST_GAP = 5.0  # that is kept; wider ones would grow without end, and an action once poor would never be tried again
TEMPERATURE = 0.7  # in units of the returns' standard deviation


class AdvantageLearning(PolicyGradient):
    """The policy's values are the actions' advantages over the temperature, and it takes the highest."""

    policy: BestAction

    def explore(
        self, observations: torch.Tensor, exploration: float, rng: np.random.Generator
    ) -> tuple[np.ndarray, np.ndarray]:
        """Boltzmann exploration, and with a probability of `exploration` any action."""
        values = self.policy.values(observations).cpu().numpy()
        drawn = (values + rng.gumbel(size=values.shape)).argmax(1)
        count, choices = values.shape
        return np.where(rng.random(count) < exploration, rng.integers(choices, size=count), drawn), values

    def losses(self, batch: Rollout, advantages: torch.Tensor, exploration: float) -> dict[str, torch.Tensor]:
        choices = batch.policy_outputs.shape[1]
        chances = (1 - exploration) * batch.policy_outputs.softmax(1) + exploration / choices
        centring = TEMPERATURE * (nn.functional.one_hot(batch.actions, choices) - chances)
        kept = batch.policy_outputs.maximum(batch.policy_outputs.amax(1, keepdim=True) - WIDEST_GAP)
        new, old = ((centring * values).sum(1) for values in (self.policy.values(batch.observations), kept))
        return {"loss/value": nn.functional.mse_loss(new, advantages + KEPT_ADVANTAGE * old)}


@dataclass(frozen=True, kw_only=True)
class ItorOnPolicy(StonOnPolicy):
    def new_policy(self, inputs: int) -> BestAction:
        """Untrained, it prefers traction, and seldom brakes or jerks: a train that begins by standing learns slowly."""
        notched(self.notches, self.abrupt_notches)  # which refuses too few
        start = [share if share >= 0 else RARE for share in self.notches] + [RARE] * len(self.abrupt_notches)
        return BestAction(self.body(inputs, len(start), start))

    def new_method(self, policy: nn.Module, inputs: int) -> AdvantageLearning:
        return AdvantageLearning(policy, self.body, inputs, NO_PENALTY)
