"""DDPG: the deep deterministic policy gradient (Lillicrap et al., 2016)."""

import torch
from torch import nn

from trainctl.learning.networks import NO_PENALTY, Actor, SaturationPenalty
from trainctl.learning.off_policy.method import Method, MethodSettings, WithTarget, one_step_targets
from trainctl.learning.off_policy.replay import Batch


def critic_loss(q_values: torch.Tensor, targets: torch.Tensor) -> torch.Tensor:
    """L = mean((Q(x, a) − y)²). `targets` have the shape (batch,), and `q_values` that or (critics, batch)."""
    return nn.functional.mse_loss(q_values, targets.expand_as(q_values))


def actor_loss(q_values: torch.Tensor) -> torch.Tensor:
    """L = −mean(Q(x, μ(x))). `q_values` are the critic's values of the actor's own actions, of shape (batch,)."""
    return -q_values.mean()


class Ddpg(Method):
    """A critic learns the value of the actions tried, and the actor climbs that value's slope."""

    delays_critic_target = False  # whether the critic's target network moves only when the actor is updated

    def __init__(
        self,
        settings: MethodSettings,
        actor: Actor,
        critic: nn.Module,
        penalty: SaturationPenalty = NO_PENALTY,
        critic_learning_rate: float | None = None,
        policy_delay: int = 1,
    ) -> None:
        """The actor is updated once for every `policy_delay` updates of the critic."""
        self.actor, self.critic = WithTarget(actor, settings), WithTarget(critic, settings, critic_learning_rate)
        self.actor_layers, self.penalty, self.policy_delay = actor.layers, penalty, policy_delay
        super().__init__(settings, actor, actor=self.actor, critic=self.critic)

    def next_values(self, next_observations: torch.Tensor) -> torch.Tensor:
        """V(x') = Q'(x', μ'(x')), where Q' and μ' are the target networks."""
        return self.critic.target(next_observations, self.actor.target(next_observations))

    def policy_values(self, observations: torch.Tensor, actions: torch.Tensor) -> torch.Tensor:
        """Return the values that the actor climbs."""
        return self.critic.network(observations, actions)

    def update(self, batch: Batch, rate_scale: float) -> dict[str, float]:
        targets = one_step_targets(batch, self.next_values(batch.next_observations), self.settings.gamma)
        loss = critic_loss(self.critic.network(batch.observations, batch.actions), targets)
        self.critic.optimiser.minimise(loss, rate_scale)
        losses, updates = {"loss/critic": loss.item()}, self.critic.optimiser.steps
        actor_is_due = updates % self.policy_delay == 0
        if actor_is_due or not self.delays_critic_target:
            self.critic.update_target()

        if actor_is_due and updates > self.settings.value_warmup:
            raw_actions = self.actor_layers(batch.observations)[:, 0]
            loss = actor_loss(self.policy_values(batch.observations, raw_actions.tanh())) + self.penalty(raw_actions)
            self.actor.optimiser.minimise(loss, rate_scale)
            self.actor.update_target()
            losses["loss/actor"] = loss.item()
        return losses
