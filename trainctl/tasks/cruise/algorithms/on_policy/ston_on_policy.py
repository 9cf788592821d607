"""An on-policy relative of STON: a policy gradient, with no replay buffer and no target network."""

import math
from dataclasses import dataclass, fields

from torch import nn

from trainctl.errors import InputError
from trainctl.learning.monitor import Weights
from trainctl.learning.networks import Actor, SaturationPenalty
from trainctl.learning.on_policy.loop import OnPolicySettings, learn
from trainctl.learning.on_policy.method import PolicyGradient
from trainctl.tasks.cruise.algorithms.built_in import FIRST_ACTION, BuiltInLearner
from trainctl.tasks.cruise.priced.callback import CruiseCallback
from trainctl.tasks.cruise.priced.practice import PracticeEnv
from trainctl.tasks.cruise.problem import CruiseProblem

# Updates in which only the value learns, if the network is a user's. An untrained one would stop such a policy's train.
OWN_NETWORK_WARMUP = 128
# The actions from coasting to full traction are not penalised.
SATURATION_PENALTY = SaturationPenalty(weight=0.05, reach=0.65, centre=math.atanh(FIRST_ACTION))


@dataclass(frozen=True, kw_only=True)
class StonOnPolicy(OnPolicySettings, BuiltInLearner):
    learning_keys = (*BuiltInLearner.learning_keys, "evaluate_every", *(key.name for key in fields(OnPolicySettings)))

    def new_policy(self, inputs: int) -> nn.Module:
        self.refuse_notches()
        return Actor(self.body, inputs, FIRST_ACTION)

    def new_method(self, policy: nn.Module, inputs: int) -> PolicyGradient:
        return PolicyGradient(policy, self.body, inputs, SATURATION_PENALTY)

    def check(self, problem: CruiseProblem, weights: Weights | None) -> None:
        if self.environments % self.group_size:
            raise InputError(
                f"algo.environments={self.environments} cannot be split into groups of algo.group_size="
                f"{self.group_size}. Give a multiple of that."
            )
        super().check(problem, weights)

    def fit(self, policy: nn.Module, env: PracticeEnv, reporter: CruiseCallback) -> None:
        method = self.new_method(policy, env.episodes.observations.shape[1]).to(next(policy.parameters()).device)
        env.episodes.group_size = self.group_size
        regroup = env.episodes.regroup if self.group_size > 1 else None
        learn(method, env, self, reporter, OWN_NETWORK_WARMUP if self.network else 0, regroup)
