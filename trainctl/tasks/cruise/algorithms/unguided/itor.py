"""ITOR: deep Q-learning over discrete commands, behind the shield (Zhou et al.)."""

from dataclasses import dataclass

from torch import nn

from trainctl.learning.dqn import BestAction
from trainctl.learning.multistep.dqn import Dqn
from trainctl.tasks.cruise.actions import notched
from trainctl.tasks.cruise.priced.multistep import MultistepLearner

RARE = -1.5


@dataclass(frozen=True, kw_only=True)
class Itor(MultistepLearner):
    def new_policy(self, inputs: int) -> BestAction:
        """Untrained, it prefers traction, and seldom brakes or jerks: a train that begins by standing learns slowly."""
        notched(self.notches, self.abrupt_notches)  # which refuses too few
        start = [share if share >= 0 else RARE for share in self.notches] + [RARE] * len(self.abrupt_notches)
        return BestAction(self.body(inputs, len(start), start))

    def method(self, policy: nn.Module, inputs: int) -> Dqn:
        return Dqn(policy, self.body, inputs)
