"""STOD: deep deterministic policy gradient behind the shield (Zhou et al.)."""

from dataclasses import dataclass

from torch import nn

from trainctl.learning.ddpg import Actor
from trainctl.learning.multistep.ddpg import Ddpg
from trainctl.tasks.cruise.unguided.learner import FIRST_ACTION, MultistepLearner


@dataclass(frozen=True, kw_only=True)
class Stod(MultistepLearner):
    def network(self, inputs: int) -> Actor:
        return Actor(inputs, self.hidden_units, self.activation, FIRST_ACTION)

    def method(self, network: nn.Module, inputs: int) -> Ddpg:
        assert isinstance(network, Actor)
        return Ddpg(network, inputs, self.hidden_units, self.activation)
