"""STOD: deep deterministic policy gradient, as published (Zhou et al.)."""

from dataclasses import dataclass

from torch import nn

from trainctl.learning.networks import NO_PENALTY, Actor, Critic, SaturationPenalty
from trainctl.learning.off_policy.ddpg import Ddpg
from trainctl.ranges import Count, Positive
from trainctl.tasks.cruise.algorithms.published.learner import FirstAction, PaperLearner


@dataclass(frozen=True, kw_only=True)
class Stod(PaperLearner):
    first_action: FirstAction = 0.0
    saturation: Positive | None = 1.5
    critic_learning_rate: Positive
    actor_every: Count  # critic updates for each of the actor's

    def greedy_network(self, inputs: int) -> Actor:
        return Actor(self.body("tanh"), inputs, self.first_action)

    def new_method(self, network: nn.Module, inputs: int) -> Ddpg:
        assert isinstance(network, Actor)
        critic = Critic(self.body(), inputs).to(next(network.parameters()).device)
        penalty = NO_PENALTY if self.saturation is None else SaturationPenalty(1.0, self.saturation)
        return Ddpg(self.method_settings(), network, critic, penalty, self.critic_learning_rate, self.actor_every)
