"""STON (Zhou et al.): NAF, on a train whose safety layer, the shield, keeps the speed limits."""

from dataclasses import dataclass

from torch import nn

from trainctl.learning.off_policy.naf import Naf, NafNetwork
from trainctl.tasks.cruise.algorithms.built_in import FIRST_ACTION
from trainctl.tasks.cruise.algorithms.off_policy.learner import ContinuousLearner


@dataclass(frozen=True, kw_only=True)
class Ston(ContinuousLearner):
    def new_policy(self, inputs: int) -> NafNetwork:
        self.refuse_notches()
        return NafNetwork(self.body, inputs, FIRST_ACTION)

    def new_method(self, policy: nn.Module, inputs: int) -> Naf:
        assert isinstance(policy, NafNetwork)
        return Naf(self, policy, self.penalty)
