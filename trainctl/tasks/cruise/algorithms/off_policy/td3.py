"""TD3 behind the shield."""

from dataclasses import dataclass

from torch import nn

from trainctl.learning.networks import Actor
from trainctl.learning.off_policy import td3
from trainctl.ranges import Count, Fraction
from trainctl.tasks.cruise.algorithms.off_policy.stod import Stod


@dataclass(frozen=True, kw_only=True)
class Td3(Stod):
    learning_keys = (*Stod.learning_keys, "policy_delay", "target_policy_noise", "target_noise_clip")

    policy_delay: Count
    target_policy_noise: Fraction
    target_noise_clip: Fraction

    def new_method(self, policy: nn.Module, inputs: int) -> td3.Td3:
        assert isinstance(policy, Actor)
        critics = td3.TwinCritics(self.new_critic(inputs), self.new_critic(inputs)).to(next(policy.parameters()).device)
        smoothing = self.target_policy_noise, self.target_noise_clip
        return td3.Td3(self, policy, critics, self.penalty, self.policy_delay, *smoothing)
