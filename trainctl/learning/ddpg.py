"""Deep deterministic policy gradient (Lillicrap et al., 2016), for one action."""

import math

import torch
from torch import nn

from trainctl.learning.agent import Agent, Learner, OffPolicySettings, bootstrapped
from trainctl.learning.networks import Body
from trainctl.learning.replay import Batch


class Actor(nn.Module):
    def __init__(self, body: Body, inputs: int, first_action: float = 0.0) -> None:
        super().__init__()
        self.first_action = first_action
        self.layers = body(inputs, 1, (math.atanh(first_action),))

    def forward(self, observations: torch.Tensor) -> torch.Tensor:
        return self.layers(observations).squeeze(1).tanh()


class Critic(nn.Module):
    def __init__(self, body: Body, inputs: int) -> None:
        super().__init__()
        self.layers = body(inputs + 1, 1, (0.0,))

    def forward(self, observations: torch.Tensor, actions: torch.Tensor) -> torch.Tensor:
        return self.layers(torch.cat([observations, actions.unsqueeze(1)], 1)).squeeze(1)


class Ddpg(Agent):
    def __init__(
        self,
        settings: OffPolicySettings,
        actor: Actor,
        critic: Critic,
        critic_learning_rate: float,
        actor_every: int,
        saturation: float = 1.5,
    ) -> None:
        """Beyond `saturation` tanh passes almost no gradient, and an actor that strays there would never return."""
        self.saturation = saturation
        self.actor = Learner(actor, settings.learning_rate, settings.target_rate)
        self.critic = Learner(critic, critic_learning_rate, settings.target_rate)
        self.actor_layers, self.actor_every = actor.layers, actor_every
        super().__init__(settings, actor, {"actor": self.actor, "critic": self.critic})

    def update(self, batch: Batch, rate_scale: float) -> dict[str, float]:
        following = batch.next_observations
        targets = bootstrapped(
            batch, self.critic.target(following, self.actor.target(following)), self.settings.discount
        )
        values = self.critic.network(batch.observations, batch.actions)
        losses = {"loss/critic": self.critic.minimise(nn.functional.mse_loss(values, targets), rate_scale)}
        if self.critic.optimiser.steps % self.actor_every == 0:
            raw = self.actor_layers(batch.observations).squeeze(1)
            loss = nn.functional.softshrink(raw, self.saturation).square() - self.critic.network(
                batch.observations, raw.tanh()
            )
            losses["loss/actor"] = self.actor.minimise(loss.mean(), rate_scale)
        return losses
