"""DQN: deep Q-learning (Mnih et al., 2015), with any network that gives one value for each action."""

import numpy as np
import torch
from torch import nn

from trainctl.learning.networks import BestAction
from trainctl.learning.off_policy.method import Method, MethodSettings, WithTarget, one_step_targets
from trainctl.learning.off_policy.replay import Batch


def dqn_loss(q_values: torch.Tensor, actions: torch.Tensor, targets: torch.Tensor, huber: bool = True) -> torch.Tensor:
    """L = mean(huber(Q(x, a) − y)): half the square of an error up to 1, and linear beyond. Or else its square.

    `q_values` have the shape (batch, actions). The indices `actions` and the `targets` have the shape (batch,).
    """
    mean_loss = nn.functional.smooth_l1_loss if huber else nn.functional.mse_loss
    return mean_loss(q_values.gather(1, actions.long().unsqueeze(1)).squeeze(1), targets)


class Duelling(nn.Module):
    """Q = V + A − max A (Wang et al., 2016, Eq. 8), from a network for the state's value and one for the advantages.

    A is scaled by `advantage_scale`. Where the actions differ little, that keeps an update from reordering them.
    """

    def __init__(self, value: nn.Module, advantages: nn.Module, advantage_scale: float = 1.0) -> None:
        super().__init__()
        self.value, self.advantages, self.advantage_scale = value, advantages, advantage_scale

    def forward(self, observations: torch.Tensor) -> torch.Tensor:
        advantages = self.advantages(observations)
        return self.value(observations) + self.advantage_scale * (advantages - advantages.amax(1, keepdim=True))


class Dqn(Method):
    """A network learns the value of each action, and the policy takes the highest."""

    def __init__(self, settings: MethodSettings, policy: BestAction, huber: bool = True) -> None:
        self.q, self.huber = WithTarget(policy.values, settings), huber
        super().__init__(settings, policy, values=self.q)

    def explore(self, observations: torch.Tensor, exploration: float, rng: np.random.Generator) -> np.ndarray:
        """Return the greedy actions, each of which is replaced by a random one with the probability `exploration`."""
        q_values = self.q.network(observations).cpu().numpy()
        count, choices = q_values.shape
        return np.where(rng.random(count) < exploration, rng.integers(choices, size=count), q_values.argmax(1))

    def update(self, batch: Batch, rate_scale: float) -> dict[str, float]:
        next_values = self.q.target(batch.next_observations).amax(1)
        targets = one_step_targets(batch, next_values, self.settings.gamma)
        q_values = self.q.network(batch.observations)
        if self.q.optimiser.steps < self.settings.value_warmup and isinstance(self.q.network, Duelling):
            values = q_values.amax(1, keepdim=True)  # which is V, so the advantages get no gradient
            q_values = values + (q_values - values).detach()
        loss = dqn_loss(q_values, batch.actions, targets, self.huber)
        self.q.optimiser.minimise(loss, rate_scale)
        self.q.update_target()
        return {"loss/value": loss.item()}
