"""What `ston`, `stod`, `itor`, `td3` and `sac` share. Each of them adds its networks and its method."""

from dataclasses import dataclass, fields

from torch import nn

from trainctl.learning.networks import Critic, SaturationPenalty
from trainctl.learning.off_policy.loop import LoopSettings, learn
from trainctl.learning.off_policy.method import Method, MethodSettings
from trainctl.ranges import NonNegative
from trainctl.tasks.cruise.algorithms.built_in import SATURATION_PENALTY, BuiltInLearner
from trainctl.tasks.cruise.priced.callback import CruiseCallback
from trainctl.tasks.cruise.priced.practice import PracticeEnv

# Most actions lie between coasting and full traction. A critic sees that range as about ±1, like its other inputs.
USUAL_ACTION, ACTION_SCALE = 0.3, 3.0


@dataclass(frozen=True, kw_only=True)
class OffPolicyLearner(LoopSettings, MethodSettings, BuiltInLearner):
    learning_keys = (
        *BuiltInLearner.learning_keys,
        "evaluate_every",
        *(key.name for settings in (LoopSettings, MethodSettings) for key in fields(settings)),
    )

    def new_method(self, policy: nn.Module, inputs: int) -> Method:
        """Return the method that trains `policy`, with any other networks that it needs."""
        raise NotImplementedError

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
        return SATURATION_PENALTY._replace(weight=self.saturation_penalty)

    def new_critic(self, inputs: int) -> Critic:
        return Critic(self.body, inputs, USUAL_ACTION, ACTION_SCALE)
