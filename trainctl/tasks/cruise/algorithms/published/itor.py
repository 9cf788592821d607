"""ITOR: deep Q-learning over discrete commands, as published (Zhou et al.)."""

from dataclasses import dataclass

from torch import nn

from trainctl.learning.networks import BestAction
from trainctl.learning.off_policy.dqn import Dqn
from trainctl.tasks.cruise.actions import Actions, Notches, notched
from trainctl.tasks.cruise.algorithms.published.learner import PaperLearner
from trainctl.tasks.cruise.problem import CruiseProblem


@dataclass(frozen=True, kw_only=True)
class Itor(PaperLearner):
    notches: Notches
    abrupt_notches: Notches = ()

    def actions(self, problem: CruiseProblem) -> Actions:
        return notched(self.notches, self.abrupt_notches, eased=False)

    def greedy_network(self, inputs: int) -> BestAction:
        return BestAction(self.body()(inputs, len(self.notches + self.abrupt_notches), ()))

    def new_method(self, network: nn.Module, inputs: int) -> Dqn:
        assert isinstance(network, BestAction)
        return Dqn(self.method_settings(), network, huber=False)
