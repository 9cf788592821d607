"""ITOR: deep Q-learning over discrete commands, behind the shield (Zhou et al.)."""

from dataclasses import dataclass

from torch import nn

from trainctl.learning.dqn import BestAction
from trainctl.learning.multistep.dqn import Dqn
from trainctl.learning.networks import mlp
from trainctl.tasks.cruise.actions import Actions, Notches
from trainctl.tasks.cruise.unguided.learner import MultistepLearner

RARE = -1.5


@dataclass(frozen=True, kw_only=True)
class Itor(MultistepLearner, Notches):
    @property
    def actions(self) -> Actions:
        return self.notched(eased=True)

    def network(self, inputs: int) -> BestAction:
        """Untrained, it prefers traction, and seldom brakes or jerks: a train that begins by standing learns slowly."""
        start = [share if share >= 0 else RARE for share in self.notches] + [RARE] * len(self.abrupt_notches)
        return BestAction(mlp(inputs, self.hidden_units, len(self.shares), self.activation, start))

    def method(self, network: nn.Module, inputs: int) -> Dqn:
        return Dqn(network, inputs, self.hidden_units, self.activation)
