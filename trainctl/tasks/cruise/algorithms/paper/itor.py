"""ITOR: deep Q-learning over discrete commands, behind the shield (Zhou et al.)."""

from dataclasses import dataclass

from torch import nn

from trainctl.learning.networks import BestAction, mlp
from trainctl.learning.off_policy.dqn import Dqn
from trainctl.tasks.cruise.actions import Actions, Notches, notched
from trainctl.tasks.cruise.paper.learner import PaperLearner
from trainctl.tasks.cruise.problem import CruiseProblem


@dataclass(frozen=True, kw_only=True)
class Itor(PaperLearner):
    notches: Notches
    abrupt_notches: Notches = ()

    def actions(self, problem: CruiseProblem) -> Actions:
        return notched(self.notches, self.abrupt_notches, problem.eased)

    def greedy_network(self, inputs: int) -> BestAction:
        return BestAction(mlp(inputs, self.hidden_units, len(self.notches + self.abrupt_notches), self.activation))

    def new_method(self, network: nn.Module, inputs: int) -> Dqn:
        assert isinstance(network, BestAction)
        return Dqn(self.method_settings(), network)
