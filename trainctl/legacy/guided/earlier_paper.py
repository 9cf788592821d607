"""`experiment=cruise_paper` as it was up to format 4. Its stored runs need it, and the guided learners build on it."""

from dataclasses import dataclass

import numpy as np
from torch import nn

from trainctl.learning.environments import Step
from trainctl.learning.networks import BestAction, Body, dense
from trainctl.learning.off_policy.dqn import Dqn
from trainctl.tasks.cruise.actions import Actions, notched
from trainctl.tasks.cruise.algorithms.published import itor, stod, ston
from trainctl.tasks.cruise.algorithms.published.learner import TimetableLearner
from trainctl.tasks.cruise.paper.episodes import PaperEpisodes
from trainctl.tasks.cruise.problem import CruiseProblem


class EarlierEpisodes(PaperEpisodes):
    """The replay holds the proposed action. An episode that is given up is terminal, and pays for an arrival."""

    time_limit = 1.5

    def step(self, actions: np.ndarray) -> Step:
        fleet, reward = self.fleet, self.reward

        def cost(ended: np.ndarray) -> np.ndarray:
            error_s, to_come = self.rest_of_trip() if ended.any() else (0.0, 0.0)
            timing = reward.timing_cost(np.where(ended, error_s, fleet.time_s - fleet.planned_s), ended)
            return self._running_cost(fleet.energy_index + ended * to_come) + timing + ended * reward.arrival

        before = cost(never := np.zeros(len(fleet), bool))
        self._move(self._commands(actions))
        return Step(self.observations, before - cost(~self.running), ~self.running, never)


@dataclass(frozen=True, kw_only=True)
class Earlier(TimetableLearner):
    """Its action has a dead band, and every hidden layer has the same activation."""

    episodes_class = EarlierEpisodes

    def actions(self, problem: CruiseProblem) -> Actions:
        return Actions(problem.eased)

    def body(self, last_activation: object = None) -> Body:
        return dense(self.hidden_units, self.activation)


@dataclass(frozen=True, kw_only=True)
class Ston(Earlier, ston.Ston):
    pass


@dataclass(frozen=True, kw_only=True)
class Stod(Earlier, stod.Stod):
    pass


@dataclass(frozen=True, kw_only=True)
class Itor(Earlier, itor.Itor):
    def actions(self, problem: CruiseProblem) -> Actions:
        return notched(self.notches, self.abrupt_notches, problem.eased)

    def new_method(self, network: nn.Module, inputs: int) -> Dqn:
        assert isinstance(network, BestAction)
        return Dqn(self.method_settings(), network)
