"""What `ston`, `stod`, `itor`, `td3` and `sac` share. Each of them adds its networks and its method."""

from dataclasses import dataclass, fields

from torch import nn

from trainctl.errors import InputError
from trainctl.learning.networks import Critic, SaturationPenalty
from trainctl.learning.off_policy.loop import LoopSettings, learn
from trainctl.learning.off_policy.method import Method, MethodSettings
from trainctl.ranges import NonNegative
from trainctl.tasks.cruise.algorithms.built_in import BuiltInLearner
from trainctl.tasks.cruise.priced.callback import CruiseCallback
from trainctl.tasks.cruise.priced.practice import PracticeEnv

# Most actions lie between coasting and full traction. A critic sees that range as about ±1, like its other inputs.
USUAL_ACTION, ACTION_SCALE = 0.3, 3.0
# Before their tanh, the actions from full braking to a little over full traction lie this near to this centre.
FREE_REACH, FREE_CENTRE = 0.97, 0.1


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
        return SaturationPenalty(self.saturation_penalty, FREE_REACH, FREE_CENTRE)

    def new_critic(self, inputs: int) -> Critic:
        return Critic(self.body, inputs, USUAL_ACTION, ACTION_SCALE)
