"""SAC behind the shield."""

import math
from dataclasses import dataclass

from torch import nn

from trainctl.learning.networks import Actor
from trainctl.learning.off_policy import sac
from trainctl.learning.off_policy.td3 import TwinCritics
from trainctl.ranges import Count, Positive
from trainctl.tasks.cruise.algorithms.built_in import FIRST_ACTION
from trainctl.tasks.cruise.algorithms.off_policy.learner import ContinuousLearner

FIRST_DEVIATION = 0.25  # of the untrained actor, before its tanh


@dataclass(frozen=True, kw_only=True)
class Sac(ContinuousLearner):
    learning_keys = (*ContinuousLearner.learning_keys, "ent_coef", "policy_delay")

    ent_coef: Positive  # the weight α of the entropy, at the start
    policy_delay: Count

    def __post_init__(self) -> None:
        self.refuse_noise_correlation()

    def new_policy(self, inputs: int) -> Actor:
        self.refuse_notches()
        return Actor(self.body, inputs, FIRST_ACTION, [math.log(FIRST_DEVIATION)])

    def new_method(self, policy: nn.Module, inputs: int) -> sac.Sac:
        assert isinstance(policy, Actor)
        critics = TwinCritics(self.new_critic(inputs), self.new_critic(inputs)).to(next(policy.parameters()).device)
        return sac.Sac(self, policy, critics, self.penalty, self.ent_coef, self.policy_delay)
