"""What trainctl's own learners share: their budget, and the keys of their networks."""

from dataclasses import dataclass

from trainctl.errors import InputError, warn_of_no_effect
from trainctl.learning.callback import Budget
from trainctl.learning.monitor import Weights
from trainctl.learning.networks import Activation, Body, dense
from trainctl.learning.own_networks import own_body
from trainctl.own_code import OwnFunction
from trainctl.ranges import Count, Index, Width
from trainctl.tasks.cruise.learner import CruiseLearner
from trainctl.tasks.cruise.problem import CruiseProblem

FIRST_ACTION = 0.4  # of an untrained policy. It is gentle traction, since a train that begins by standing learns slowly


@dataclass(frozen=True, kw_only=True)
class BuiltInLearner(CruiseLearner):
    """A learner on one of trainctl's own loops, which evaluate the policy and resume by themselves."""

    _calls_its_callback = True

    episodes: Index  # at most
    evaluate_every: Count  # updates
    hidden_units: tuple[Width, ...]
    activation: Activation
    network: str | None = None  # a user's function, in place of those two

    @property
    def _budget(self) -> Budget:
        return Budget(self.decisions, self.episodes)

    @property
    def _evaluate_every(self) -> int:
        return self.evaluate_every

    @property
    def body(self) -> Body:
        """Return the function that makes each of the method's networks."""
        if self.network is None:
            return dense(self.hidden_units, self.activation)
        return own_body(OwnFunction("algo.network", self.network))

    def check(self, problem: CruiseProblem, weights: Weights | None) -> None:
        for key in ("algo.hidden_units", "algo.activation") if self.network else ():
            warn_of_no_effect(key, False, f"{key} has no effect beside algo.network. Drop one of them.")
        super().check(problem, weights)

    def refuse_notches(self) -> None:
        if self.notches or self.abrupt_notches:
            raise InputError(f"algo={self.name} has a continuous action, and no notches. Drop them, or use algo=itor.")
