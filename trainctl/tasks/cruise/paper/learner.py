"""What the paper's three learners share."""

from dataclasses import dataclass
from typing import Annotated, Self

import numpy as np
from torch import nn

from trainctl.driving.journey import Journey
from trainctl.errors import warn
from trainctl.learning.agent import Agent, OffPolicySettings
from trainctl.learning.loop import Accept, learn
from trainctl.learning.monitor import Monitor, Weights
from trainctl.learning.networks import Activation, seeded, weights_of, with_weights
from trainctl.learning.schedule import Evaluate, Schedule
from trainctl.railway.disturbance import Disturbance
from trainctl.ranges import Range, Width
from trainctl.tasks.base import LEARNING, SELECTION, Export
from trainctl.tasks.cruise.actions import Actions
from trainctl.tasks.cruise.feature_policy import Policy
from trainctl.tasks.cruise.paper.episodes import Observer, PaperEpisodes
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem
from trainctl.tasks.cruise.state import Driver

DISTURBED_SELECTION_RUNS = 8
# A policy that begins by coasting may learn that any traction is a jerk, and crawl for good.
FirstAction = Annotated[float, Range(-0.9, 0.9)]


@dataclass(frozen=True, kw_only=True)
class TimetableLearner(Schedule, CruiseAlgorithm):
    """It learns one section at one trip time, and the best policy that was evaluated is kept."""

    remedy = "The methods as published seldom learn the timetable. Drop the experiment for those that do."

    hidden_units: tuple[Width, ...]
    activation: Activation

    def greedy_network(self, inputs: int) -> nn.Module:
        """From scaled observations to the greedy action."""
        raise NotImplementedError

    def actions(self, problem: CruiseProblem) -> Actions:
        return Actions(problem.eased)

    def observer(self, problem: CruiseProblem, journey: Journey) -> Observer:
        return Observer(journey)

    def new_episodes(self, problem: CruiseProblem, count: int, independent: bool = False) -> PaperEpisodes:
        """Each is `independent` of the earlier ones to the last digit; these always are."""
        journey = problem.journeys[0]
        return PaperEpisodes(journey, count, problem.setup.reward, Observer(journey), self.actions(problem))

    @property
    def needs_learning(self) -> bool:
        return self.episodes > 0

    def policy(self, problem: CruiseProblem, weights: Weights | None = None) -> Policy:
        journey = problem.journeys[0]
        features = self.observer(problem, journey).features
        network = seeded(problem.setup.seed, lambda: self.greedy_network(len(features)))
        policy = Policy(network, features, journey.course.vehicle, self.actions(problem))
        return with_weights(policy, weights, problem.setup.device)

    def check(self, problem: CruiseProblem, weights: Weights | None) -> None:
        self.policy(problem, weights)
        if weights is not None:
            return
        problem.require_one_section(self.name)
        if self.episodes and self.discount < 0.8 and not (problem.eased and problem.shaping):
            warn(
                f"algo.discount={self.discount:g} suits only the default task.edition, task.observation and "
                "task.shaping. Add algo.discount=0.9 algo.reward_knee=null."
            )

    def evaluation(self, problem: CruiseProblem, policy: Policy) -> Evaluate:
        """The figures of the policy as it is at each call."""
        count = 1 if problem.journeys[0].disturbance == Disturbance() else DISTURBED_SELECTION_RUNS
        episodes = self.new_episodes(problem, count, independent=True)

        def evaluate() -> dict[str, float]:
            episodes.restart(np.ones(count, bool), problem.setup.rng(SELECTION))
            return episodes.drive(policy.commands, problem.forgiven_s)

        return evaluate

    def driver(self, problem: CruiseProblem, journey: Journey, weights: Weights | None) -> Driver:
        return self.policy(problem, weights).driver(self.observer(problem, journey))

    def export(self, problem: CruiseProblem, weights: Weights | None) -> Export:
        return self.policy(problem, weights).export(problem.journeys[0], self.observer(problem, problem.journeys[0]))


@dataclass(frozen=True, kw_only=True)
class PaperLearner(TimetableLearner, OffPolicySettings):
    """ITOR, STOD and STON."""

    def agent(self, network: nn.Module, inputs: int) -> Agent:
        raise NotImplementedError

    def suited_to(self, problem: CruiseProblem) -> Self:
        """The settings for its agent."""
        return self

    def acceptance(self, problem: CruiseProblem) -> Accept:
        return lambda _: True

    def learn(self, problem: CruiseProblem, reporter: Monitor) -> Weights:
        setup, policy = problem.setup, self.policy(problem)
        agent = seeded(setup.seed + 1, lambda: self.suited_to(problem).agent(policy.network, len(policy.features)))
        episodes, evaluate = self.new_episodes(problem, self.environments), self.evaluation(problem, policy)
        with np.errstate(over="ignore"):  # an overflow surfaces as a loss that is not finite
            learn(agent, episodes, evaluate, setup.rng(LEARNING), reporter, self.acceptance(problem))
        return weights_of(policy)
