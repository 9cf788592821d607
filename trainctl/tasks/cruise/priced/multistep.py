"""What ITOR, STOD and STON share."""

from dataclasses import dataclass, fields

from torch import nn

from trainctl.errors import InputError, warn_of_no_effect
from trainctl.learning.monitor import Monitor, Weights
from trainctl.learning.multistep.loop import MultistepSettings, learn
from trainctl.learning.multistep.method import Method
from trainctl.learning.networks import Activation, Body, dense
from trainctl.learning.own_networks import VALUE_FIRST, own_body
from trainctl.learning.pace import Pace
from trainctl.own_code import OwnFunction
from trainctl.ranges import Width
from trainctl.tasks.cruise.learner import CruiseLearner
from trainctl.tasks.cruise.priced.practice import PracticeEnv
from trainctl.tasks.cruise.problem import CruiseProblem

FIRST_ACTION = 0.4  # gentle traction: a train that begins by standing learns slowly


@dataclass(frozen=True, kw_only=True)
class MultistepLearner(MultistepSettings, CruiseLearner):
    learning_keys = tuple(field.name for field in fields(MultistepSettings) if field.name != "episodes")

    hidden_units: tuple[Width, ...]
    activation: Activation
    network: str | None = None  # a user's function, in place of those two

    def method(self, policy: nn.Module, inputs: int) -> Method:
        raise NotImplementedError

    @property
    def body(self) -> Body:
        """Makes each of the method's networks."""
        if self.network is None:
            return dense(self.hidden_units, self.activation)
        return own_body(OwnFunction("algo.network", self.network))

    @property
    def _pace(self) -> Pace:
        return self.pace

    def check(self, problem: CruiseProblem, weights: Weights | None) -> None:
        for key in ("algo.hidden_units", "algo.activation") if self.network else ():
            warn_of_no_effect(key, False, f"{key} has no effect beside algo.network. Drop one of them.")
        if self.environments % self.group_size:
            raise InputError(
                f"algo.environments={self.environments} cannot be split into groups of algo.group_size="
                f"{self.group_size}. Give a multiple of that."
            )
        super().check(problem, weights)

    def refuse_notches(self) -> None:
        if self.notches or self.abrupt_notches:
            raise InputError(f"algo={self.name} has a continuous action, and no notches. Drop them, or use algo=itor.")

    def fit(self, policy: nn.Module, env: PracticeEnv, reporter: Monitor) -> None:
        device = next(policy.parameters()).device
        method = self.method(policy, env.episodes.observations.shape[1]).to(device)
        env.episodes.group_size = self.group_size
        regroup = env.episodes.regroup if self.group_size > 1 else None
        learn(method, env, self, reporter, VALUE_FIRST if self.network else 0, regroup)
