"""SAC: the soft actor-critic, with a learned weight of the entropy (Haarnoja et al., 2018)."""

import math

import numpy as np
import torch
from torch import nn

from trainctl.learning.monitor import Checkpoint
from trainctl.learning.networks import NO_PENALTY, Actor, SaturationPenalty
from trainctl.learning.off_policy.ddpg import critic_loss
from trainctl.learning.off_policy.method import Method, MethodSettings, WithTarget, one_step_targets
from trainctl.learning.off_policy.replay import Batch
from trainctl.learning.off_policy.td3 import TwinCritics
from trainctl.learning.optimisers import Adam

LOG_DEVIATIONS = (-5.0, 2.0)  # the range of the actor's second output


def squashed_gaussian(
    means: torch.Tensor, log_deviations: torch.Tensor, noise: torch.Tensor
) -> tuple[torch.Tensor, torch.Tensor]:
    """Return a = tanh(m + σ·ε) and log π(a) = log N(ε) − log σ − log(1 − a²). All have the shape (batch,)."""
    actions = torch.addcmul(means, log_deviations.exp(), noise).tanh()
    log_normal = -0.5 * (noise.square() + math.log(2 * math.pi))
    return actions, log_normal - log_deviations - (1 + 1e-6 - actions.square()).log()


def soft_values(q_values: torch.Tensor, log_probabilities: torch.Tensor, alpha: float) -> torch.Tensor:
    """V(x) = min(Q₁(x, a), Q₂(x, a)) − α·log π(a). `q_values` have the shape (2, batch), and the result (batch,)."""
    return q_values.amin(0) - alpha * log_probabilities


def actor_loss(q_values: torch.Tensor, log_probabilities: torch.Tensor, alpha: float) -> torch.Tensor:
    """L = mean(α·log π(a) − min(Q₁(x, a), Q₂(x, a))), for actions that the actor has just drawn."""
    return -soft_values(q_values, log_probabilities, alpha).mean()


def alpha_loss(log_alpha: torch.Tensor, log_probabilities: torch.Tensor, target_entropy: float) -> torch.Tensor:
    """L = −log α·mean(log π(a) + H), which raises α while the policy's entropy is under the target H."""
    return -log_alpha * (log_probabilities.mean().item() + target_entropy)


class Sac(Method):
    """The actor draws its actions at random, and is rewarded for its entropy. Its greedy action is the mean's tanh.

    The actor needs a second output, the logarithm of its standard deviation.
    """

    def __init__(
        self,
        settings: MethodSettings,
        actor: Actor,
        critics: TwinCritics,
        penalty: SaturationPenalty = NO_PENALTY,
        first_alpha: float = 1.0,
        policy_delay: int = 1,
    ) -> None:
        self.actor, self.critics = WithTarget(actor.layers, settings), WithTarget(critics, settings)
        self.log_alpha = nn.Parameter(torch.tensor(math.log(first_alpha)))
        self.alpha_optimiser = Adam([self.log_alpha], settings.learning_rate)
        self.penalty, self.policy_delay, self.target_entropy = penalty, policy_delay, -1.0
        super().__init__(settings, actor, actor=self.actor, critics=self.critics)

    def _draw(self, observations: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor, torch.Tensor]:
        """Return the actions, the logarithms of their probability densities, and the means before the tanh."""
        means, log_deviations = self.actor.network(observations).unbind(1)
        return *squashed_gaussian(means, log_deviations.clamp(*LOG_DEVIATIONS), torch.randn_like(means)), means

    def explore(self, observations: torch.Tensor, exploration: float, rng: np.random.Generator) -> np.ndarray:
        """The target entropy is that of Gaussian noise with this deviation. The published −1 is that of 0.089."""
        self.target_entropy = math.log(max(exploration, 1e-3) * math.sqrt(2 * math.pi * math.e))
        return self._draw(observations)[0].cpu().numpy()

    def update(self, batch: Batch, rate_scale: float) -> dict[str, float]:
        alpha = math.exp(self.log_alpha.item())
        with torch.no_grad():
            actions, log_probabilities, _ = self._draw(batch.next_observations)
            next_values = soft_values(self.critics.target(batch.next_observations, actions), log_probabilities, alpha)
        targets = one_step_targets(batch, next_values, self.settings.gamma)
        loss = critic_loss(self.critics.network(batch.observations, batch.actions), targets)
        self.critics.optimiser.minimise(loss, rate_scale)
        self.critics.update_target()
        losses, updates = {"loss/critic": loss.item()}, self.critics.optimiser.steps

        if updates > self.settings.value_warmup and updates % self.policy_delay == 0:
            actions, log_probabilities, means = self._draw(batch.observations)
            loss = actor_loss(self.critics.network(batch.observations, actions), log_probabilities, alpha)
            self.actor.optimiser.minimise(loss + self.penalty(means), rate_scale)
            self.alpha_optimiser.minimise(alpha_loss(self.log_alpha, log_probabilities, self.target_entropy))
            losses |= {"loss/actor": loss.item(), "learning/alpha": alpha}
        return losses

    def state(self) -> Checkpoint:
        return super().state() | {"alpha": self.alpha_optimiser.state()}

    def restore(self, state: Checkpoint) -> None:
        super().restore(state)
        self.alpha_optimiser.restore(state["alpha"])
