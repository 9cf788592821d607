"""Deep Q-learning (Mnih et al., 2015), with any network that gives one value for each action."""

import numpy as np
import torch
from torch import nn

from trainctl.learning.agent import Agent, Learner, OffPolicySettings, bootstrapped
from trainctl.learning.replay import Batch


class BestAction(nn.Module):
    """The index of the highest value."""

    def __init__(self, values: nn.Module) -> None:
        super().__init__()
        self.values = values

    def forward(self, observations: torch.Tensor) -> torch.Tensor:
        return self.values(observations).argmax(1)


class Dqn(Agent):
    def __init__(self, settings: OffPolicySettings, policy: BestAction, actions: int) -> None:
        self.learner, self.actions = (Learner(policy.values, settings.learning_rate, settings.target_rate), actions)
        super().__init__(settings, policy, {"values": self.learner})

    def explore(self, observations: np.ndarray, amount: float, rng: np.random.Generator) -> np.ndarray:
        count = len(observations)
        return np.where(rng.random(count) < amount, rng.integers(self.actions, size=count), self.greedy(observations))

    def update(self, batch: Batch, rate_scale: float) -> dict[str, float]:
        targets = bootstrapped(batch, self.learner.target(batch.next_observations).amax(1), self.settings.discount)
        values = self.learner.network(batch.observations).gather(1, batch.actions.long().unsqueeze(1)).squeeze(1)
        return {"loss/value": self.learner.minimise(nn.functional.smooth_l1_loss(values, targets), rate_scale)}
