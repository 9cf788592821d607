"""TD3: twin delayed DDPG (Fujimoto et al., 2018). Its losses are DDPG's, and its targets differ."""

import torch
from torch import nn

from trainctl.learning.networks import NO_PENALTY, Actor, Critic, SaturationPenalty
from trainctl.learning.off_policy.ddpg import Ddpg
from trainctl.learning.off_policy.method import MethodSettings


def smoothed_actions(actions: torch.Tensor, noise: torch.Tensor, noise_clip: float) -> torch.Tensor:
    """ã = clip(μ'(x') + clip(ε, −c, c), −1, 1). The arguments are μ'(x') and ε, each of shape (batch,), and c."""
    return (actions + noise.clamp(-noise_clip, noise_clip)).clamp(-1, 1)


class TwinCritics(nn.Module):
    """Two critics, whose values it gives with the shape (2, batch). The lower one is seldom an overestimate."""

    def __init__(self, first: Critic, second: Critic) -> None:
        super().__init__()
        self.first, self.second = first, second

    def forward(self, observations: torch.Tensor, actions: torch.Tensor) -> torch.Tensor:
        return torch.stack([self.first(observations, actions), self.second(observations, actions)])


class Td3(Ddpg):
    """DDPG with two critics, with noise on the target's action, and with fewer updates of the actor and targets."""

    delays_critic_target = True

    def __init__(
        self,
        settings: MethodSettings,
        actor: Actor,
        critics: TwinCritics,
        penalty: SaturationPenalty = NO_PENALTY,
        policy_delay: int = 2,
        target_policy_noise: float = 0.2,
        target_noise_clip: float = 0.5,
    ) -> None:
        super().__init__(settings, actor, critics, penalty, policy_delay=policy_delay)
        self.first_critic = critics.first
        self.target_policy_noise, self.target_noise_clip = target_policy_noise, target_noise_clip

    def next_values(self, next_observations: torch.Tensor) -> torch.Tensor:
        """V(x') = min(Q₁'(x', ã), Q₂'(x', ã))."""
        actions = self.actor.target(next_observations)
        noise = self.target_policy_noise * torch.randn_like(actions)
        return self.critic.target(next_observations, smoothed_actions(actions, noise, self.target_noise_clip)).amin(0)

    def policy_values(self, observations: torch.Tensor, actions: torch.Tensor) -> torch.Tensor:
        return self.first_critic(observations, actions)
