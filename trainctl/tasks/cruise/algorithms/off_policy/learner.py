"""What `ston`, `stod`, `itor`, `td3` and `sac` share. Each of them adds its networks and its method."""

import math
from dataclasses import dataclass, fields

from torch import nn

from trainctl.errors import InputError, warn
from trainctl.learning.monitor import Weights
from trainctl.learning.networks import Critic, SaturationPenalty
from trainctl.learning.off_policy.loop import LoopSettings, learn
from trainctl.learning.off_policy.method import Method, MethodSettings
from trainctl.ranges import NonNegative
from trainctl.tasks.cruise.algorithms.built_in import BuiltInLearner
from trainctl.tasks.cruise.priced.callback import CruiseCallback
from trainctl.tasks.cruise.priced.practice import PracticeEnv
from trainctl.tasks.cruise.problem import CruiseProblem

# Most actions lie between coasting and full traction. A critic sees that range as about ±1, like its other inputs.
USUAL_ACTION, ACTION_SCALE = 0.3, 3.0
UNPENALISED = (-0.7, 0.79)  # the actions from full braking to a little over full traction


@dataclass(frozen=True, kw_only=True)
class OffPolicyLearner(LoopSettings, MethodSettings, BuiltInLearner):
    learning_keys = (
        *BuiltInLearner.learning_keys,
        "evaluate_every",
        *(key.name for settings in (LoopSettings, MethodSettings) for key in fields(settings)),
    )

    _least_decisions = 50_000

    def new_method(self, policy: nn.Module, inputs: int) -> Method:
        """Return the method that trains `policy`, with any other networks that it needs."""
        raise NotImplementedError

    def check(self, problem: CruiseProblem, weights: Weights | None) -> None:
        if weights is None and self.learning_starts > self.decisions:
            never = f"algo.learning_starts={self.learning_starts} is beyond algo.decisions={self.decisions}"
            warn(f"{never}, so nothing is learned. Lower the one, or raise the other.")
        elif weights is None and 0 < (updates := self.updates_due(self.decisions)) <= self.value_warmup:
            never = f"algo.value_warmup={self.value_warmup} takes all {updates:,} updates"
            warn(f"{never}, so the policy learns nothing. Lower it, or raise algo.decisions.")
        super().check(problem, weights)

    def refuse_noise_correlation(self) -> None:
        if self.noise_correlation:
            raise InputError(f"algo={self.name} adds no noise to its action. Drop algo.noise_correlation.")

    def fit(self, policy: nn.Module, env: PracticeEnv, reporter: CruiseCallback) -> None:
        method = self.new_method(policy, inputs=env.episodes.observations.shape[1])
        learn(method, env, self, reporter, env.np_random)


@dataclass(frozen=True, kw_only=True)
class ContinuousLearner(OffPolicyLearner):
    """Its action is a number from −1 to 1."""

    learning_keys = (*OffPolicyLearner.learning_keys, "saturation_penalty")

    saturation_penalty: NonNegative

    @property
    def penalty(self) -> SaturationPenalty:
        low, high = map(math.atanh, UNPENALISED)
        return SaturationPenalty(self.saturation_penalty, (high - low) / 2, (high + low) / 2)

    def new_critic(self, inputs: int) -> Critic:
        return Critic(self.body, inputs, USUAL_ACTION, ACTION_SCALE)
