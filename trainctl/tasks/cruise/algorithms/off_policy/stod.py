"""STOD: DDPG behind the shield (Zhou et al.)."""

from dataclasses import dataclass

from torch import nn

from trainctl.learning.networks import Actor
from trainctl.learning.off_policy.ddpg import Ddpg
from trainctl.tasks.cruise.algorithms.built_in import FIRST_ACTION
from trainctl.tasks.cruise.algorithms.off_policy.learner import ContinuousLearner


@dataclass(frozen=True, kw_only=True)
class Stod(ContinuousLearner):
    def new_policy(self, inputs: int) -> Actor:
        self.refuse_notches()
        return Actor(self.body, inputs, FIRST_ACTION)

    def new_method(self, policy: nn.Module, inputs: int) -> Ddpg:
        assert isinstance(policy, Actor)
        return Ddpg(self, policy, self.new_critic(inputs).to(next(policy.parameters()).device), self.penalty)
