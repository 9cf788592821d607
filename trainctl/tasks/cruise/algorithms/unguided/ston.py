"""STON: normalised advantage functions behind the shield (Zhou et al.)."""

from dataclasses import dataclass

from torch import nn

from trainctl.learning.ddpg import Actor
from trainctl.learning.multistep.naf import Naf
from trainctl.tasks.cruise.priced.multistep import FIRST_ACTION, MultistepLearner


@dataclass(frozen=True, kw_only=True)
class Ston(MultistepLearner):
    def new_policy(self, inputs: int) -> Actor:
        self.refuse_notches()
        return Actor(self.body, inputs, FIRST_ACTION)

    def method(self, policy: nn.Module, inputs: int) -> Naf:
        return Naf(policy, self.body, inputs)
