"""ITOR: DQN over a few commands, behind the shield (Zhou et al.)."""

from dataclasses import dataclass

from torch import nn

from trainctl.errors import warn_of_no_effect
from trainctl.learning.monitor import Weights
from trainctl.learning.networks import BestAction
from trainctl.learning.off_policy.dqn import Dqn, Duelling
from trainctl.tasks.cruise.actions import notched
from trainctl.tasks.cruise.algorithms.off_policy.learner import OffPolicyLearner
from trainctl.tasks.cruise.problem import CruiseProblem

ADVANTAGE_SCALE = 0.07  # one second's notch changes a trip's return very little
HEAD_START = 0.01  # of the strongest notch, in the untrained network's outputs


@dataclass(frozen=True, kw_only=True)
class Itor(OffPolicyLearner):
    duelling: bool

    def __post_init__(self) -> None:
        self.refuse_noise_correlation()

    def check(self, problem: CruiseProblem, weights: Weights | None) -> None:
        if not self.duelling and self.value_warmup:
            warn_of_no_effect("algo.value_warmup", False, "algo.value_warmup has no effect without algo.duelling.")
        super().check(problem, weights)

    def new_policy(self, inputs: int) -> BestAction:
        """Untrained, it prefers traction, since a train that begins by standing learns slowly."""
        notched(self.notches, self.abrupt_notches)  # which refuses too few
        start = [HEAD_START * (share == max(self.notches)) for share in self.notches] + [0.0] * len(self.abrupt_notches)
        layers = self.body(inputs, len(start), start)
        return BestAction(Duelling(self.body(inputs, 1, ()), layers, ADVANTAGE_SCALE) if self.duelling else layers)

    def new_method(self, policy: nn.Module, inputs: int) -> Dqn:
        assert isinstance(policy, BestAction)
        return Dqn(self, policy)
