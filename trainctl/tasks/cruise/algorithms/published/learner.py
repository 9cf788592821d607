"""What the paper's three learners share."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np
from torch import nn

from trainctl.driving.journey import Journey
from trainctl.errors import warn
from trainctl.learning.best_policy import Evaluate
from trainctl.learning.monitor import Monitor, Weights
from trainctl.learning.networks import ACTIVATIONS, Activation, Body, mlp, seeded, weights_of, with_weights
from trainctl.learning.off_policy.method import Method
from trainctl.railway.disturbance import Disturbance
from trainctl.ranges import Range, Width
from trainctl.tasks.base import LEARNING, SELECTION, Export
from trainctl.tasks.cruise.actions import Actions
from trainctl.tasks.cruise.feature_policy import Policy
from trainctl.tasks.cruise.paper.actions import PaperActions
from trainctl.tasks.cruise.paper.episodes import Observer, PaperEpisodes
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem
from trainctl.tasks.cruise.state import Driver
from trainctl.tasks.episode_learning import EpisodeSettings, ReplaySettings

DISTURBED_SELECTION_RUNS = 8
# A policy that begins by coasting may learn that any traction is a jerk, and crawl for good.
FirstAction = Annotated[float, Range(-0.9, 0.9)]


@dataclass(frozen=True, kw_only=True)
class TimetableLearner(EpisodeSettings, CruiseAlgorithm):
    """A learner of one section at one trip time. The best policy that was evaluated is kept."""

    remedy = "The paper's state and reward are hard to learn from. Drop the experiment to use ours."
    episodes_class: ClassVar[type[PaperEpisodes]] = PaperEpisodes

    hidden_units: tuple[Width, ...]
    activation: Activation

    def body(self, last_activation: Activation | None = None) -> Body:
        """Return a function that makes the paper's networks, whose last hidden layer has an activation of its own."""

        def network(inputs: int, outputs: int, start: Sequence[float]) -> nn.Module:
            layers = mlp(inputs, self.hidden_units, outputs, self.activation, start)
            if len(self.hidden_units) > 1:  # with only one, the network would be linear
                layers[-2] = ACTIVATIONS[last_activation]() if last_activation else nn.Identity()
            return layers

        return network

    def greedy_network(self, inputs: int) -> nn.Module:
        """Return a network from the scaled observations to the greedy action."""
        raise NotImplementedError

    def actions(self, problem: CruiseProblem) -> Actions:
        return PaperActions()

    def observer(self, problem: CruiseProblem, journey: Journey) -> Observer:
        return Observer(journey)

    def new_episodes(self, problem: CruiseProblem, count: int, independent: bool = False) -> PaperEpisodes:
        """Return `count` environments. `independent` asks that no episode depend on earlier ones, as none does here."""
        journey, actions = problem.journeys[0], self.actions(problem)
        return self.episodes_class(journey, count, problem.setup.reward, self.observer(problem, journey), actions)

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
        """Return a function that gives the figures of the policy as it then is."""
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
class PaperLearner(TimetableLearner, ReplaySettings):
    """The base of ITOR, STOD and STON with the paper's state and reward."""

    def new_method(self, network: nn.Module, inputs: int) -> Method:
        raise NotImplementedError

    def learn(self, problem: CruiseProblem, reporter: Monitor) -> Weights:
        setup, policy = problem.setup, self.policy(problem)
        method = seeded(setup.seed + 1, lambda: self.new_method(policy.network, len(policy.features)))
        episodes, evaluate = self.new_episodes(problem, self.environments), self.evaluation(problem, policy)
        with np.errstate(over="ignore"):  # an overflow surfaces as a loss that is not finite
            self.learn_best(method, episodes, evaluate, setup.rng(LEARNING), reporter)
        return weights_of(policy)
