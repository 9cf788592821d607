"""`algo=itor_guided`. ITOR: deep Q-learning over discrete commands, behind the shield (Zhou et al.)."""

from dataclasses import dataclass

from torch import nn

from trainctl.learning.dqn import BestAction, Dqn
from trainctl.learning.networks import mlp
from trainctl.tasks.cruise.actions import Actions, Notches
from trainctl.tasks.cruise.guided.learner import SectionLearner
from trainctl.tasks.cruise.problem import CruiseProblem


@dataclass(frozen=True, kw_only=True)
class Itor(SectionLearner, Notches):
    def actions(self, problem: CruiseProblem) -> Actions:
        return self.notched(problem.eased)

    def network(self, inputs: int) -> BestAction:
        return BestAction(mlp(inputs, self.hidden_units, len(self.shares), self.activation))

    def agent(self, network: nn.Module, inputs: int) -> Dqn:
        assert isinstance(network, BestAction)
        return Dqn(self, network, len(self.shares))
