"""ITOR: deep Q-learning over discrete commands, behind the shield (Zhou et al.)."""

from dataclasses import dataclass
from typing import Annotated

from torch import nn

from trainctl.errors import InputError
from trainctl.learning.dqn import BestAction, Dqn
from trainctl.learning.networks import mlp
from trainctl.ranges import Range
from trainctl.tasks.cruise.actions import Actions
from trainctl.tasks.cruise.learner import SectionLearner
from trainctl.tasks.cruise.problem import CruiseProblem


@dataclass(frozen=True, kw_only=True)
class Itor(SectionLearner):
    notches: tuple[Annotated[float, Range(-1, 1)], ...]  # shares of full braking (negative) or traction
    abrupt_notches: tuple[Annotated[float, Range(-1, 1)], ...] = ()  # more of them, which are never eased

    def __post_init__(self) -> None:
        if len(self.notches) < 2:
            raise InputError(f"algo.notches={list(self.notches)} leaves no choice. Give at least two.")

    @property
    def shares(self) -> tuple[float, ...]:
        return self.notches + self.abrupt_notches

    def actions(self, problem: CruiseProblem) -> Actions:
        return Actions(problem.eased, self.shares, len(self.abrupt_notches))

    def network(self, inputs: int) -> BestAction:
        return BestAction(mlp(inputs, self.hidden_units, len(self.shares), self.activation))

    def agent(self, network: nn.Module, inputs: int) -> Dqn:
        assert isinstance(network, BestAction)
        return Dqn(self, network, len(self.shares))
