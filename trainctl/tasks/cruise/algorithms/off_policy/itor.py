"""ITOR: DQN over a few commands, behind the shield (Zhou et al.)."""

from dataclasses import dataclass

from torch import nn

from trainctl.learning.networks import BestAction
from trainctl.learning.off_policy.dqn import Dqn, Duelling
from trainctl.tasks.cruise.actions import notched
from trainctl.tasks.cruise.algorithms.off_policy.learner import OffPolicyLearner

GENTLE_TRACTION = 0.25  # of full traction
HEAD_START = 0.01  # in value, of the notch nearest to that


@dataclass(frozen=True, kw_only=True)
class Itor(OffPolicyLearner):
    duelling: bool

    def new_policy(self, inputs: int) -> BestAction:
        """Untrained, it prefers gentle traction, since a train that begins by standing learns slowly."""
        notched(self.notches, self.abrupt_notches)  # which refuses too few
        first = min(self.notches, key=lambda share: (share <= 0, abs(share - GENTLE_TRACTION)))
        start = [HEAD_START * (share == first) for share in self.notches] + [0.0] * len(self.abrupt_notches)
        layers = self.body(inputs, len(start) + self.duelling, start)
        return BestAction(Duelling(layers) if self.duelling else layers)

    def new_method(self, policy: nn.Module, inputs: int) -> Dqn:
        assert isinstance(policy, BestAction)
        return Dqn(self, policy)
