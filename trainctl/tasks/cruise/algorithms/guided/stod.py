"""`algo=stod_guided`. STOD: deep deterministic policy gradient behind the shield (Zhou et al.)."""

from dataclasses import dataclass, replace
from typing import Self

from torch import nn

from trainctl.learning.ddpg import Actor, Critic, Ddpg
from trainctl.ranges import Count, Positive
from trainctl.tasks.cruise.guided.learner import FirstAction, SectionLearner


@dataclass(frozen=True, kw_only=True)
class Stod(SectionLearner):
    first_action: FirstAction = 0.0
    saturation: Positive = 1.5
    critic_learning_rate: Positive
    actor_every: Count  # critic updates for each of the actor's

    def network(self, inputs: int) -> Actor:
        return Actor(inputs, self.hidden_units, self.activation, self.first_action)

    def unrestrained(self) -> Self:
        return replace(self, saturation=2 * self.saturation)

    def agent(self, network: nn.Module, inputs: int) -> Ddpg:
        assert isinstance(network, Actor)
        critic = Critic(inputs, self.hidden_units, self.activation).to(next(network.parameters()).device)
        return Ddpg(self, network, critic, self.critic_learning_rate, self.actor_every, self.saturation)
