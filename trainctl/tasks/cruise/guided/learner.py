"""What the guided learners share."""

import math
import warnings
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Self

import numpy as np
from torch import nn

from trainctl.driving.fleet import Driver, Fleet
from trainctl.driving.forecast import committed, forecast
from trainctl.driving.journey import Journey
from trainctl.errors import InputWarning
from trainctl.learning.agent import Agent, OffPolicySettings
from trainctl.learning.loop import Accept, learn
from trainctl.learning.monitor import Monitor, Weights
from trainctl.learning.networks import seeded, weights_of
from trainctl.learning.schedule import Evaluate, Schedule
from trainctl.railway.disturbance import Disturbance
from trainctl.ranges import Range
from trainctl.tasks.base import LEARNING, SELECTION, Export
from trainctl.tasks.cruise.actions import Actions
from trainctl.tasks.cruise.guided.episodes import EPISODE_LIMIT, GuidedEpisodes, Observer
from trainctl.tasks.cruise.guided.guide import CoastingGuide
from trainctl.tasks.cruise.neural import NeuralDriver
from trainctl.tasks.cruise.policy import Policy
from trainctl.tasks.cruise.problem import CruiseProblem
from trainctl.tasks.cruise.reward import score

DISTURBED_SELECTION_RUNS = 8
# A policy that begins by coasting may learn that any traction is a jerk, and crawl for good.
FirstAction = Annotated[float, Range(-0.9, 0.9)]


def evaluation(problem: CruiseProblem, policy: Policy) -> Evaluate:
    """The figures of the policy as it is at each call. A run that times out is judged as if it coasted to the end."""
    journey = problem.journeys[0]
    fleet = Fleet([journey], 1 if journey.disturbance == Disturbance() else DISTURBED_SELECTION_RUNS)
    observer = Observer(problem, journey)
    observer(fleet)

    def evaluate() -> dict[str, float]:
        fleet.restart(problem.setup.rng(SELECTION))
        observer.guide.forget(np.ones(len(fleet), bool))
        while (running := ~fleet.arrived & (fleet.time_s < EPISODE_LIMIT * fleet.planned_s)).any():
            fleet.step(policy.commands(observer(fleet)), running)
            fleet.finish_braking()
        errors, to_come = forecast(fleet, committed(fleet))
        figures = {
            "energy_index": fleet.energy_index + to_come,
            "comfort_index": fleet.trips["comfort_index"],
            "time_error_s": errors,
        }
        figures["score"] = score(problem.setup.reward, **figures, forgiven_s=problem.forgiven_s)
        return {name: float(values.mean()) for name, values in figures.items()}

    return evaluate


def warn_if_short_sighted(problem: CruiseProblem, schedule: Schedule) -> None:
    if schedule.episodes and schedule.discount < 0.8 and not (problem.eased and problem.shaping):
        message = (
            f"algo.discount={schedule.discount:g} suits only the default task.edition, task.observation and "
            "task.shaping. Add algo.discount=0.9 algo.reward_knee=null."
        )
        warnings.warn(message, InputWarning, stacklevel=2)


def _jerks_are_cheap(problem: CruiseProblem) -> bool:
    """Whether the weights price a jerk no higher than the few percent of energy that it can save."""
    weights = problem.setup.reward
    return problem.eased and weights.comfort < 0.05 * CoastingGuide(problem.journeys[0], weights).typical_cost


def _acceptance(problem: CruiseProblem) -> Accept:
    """Refuses a run that is a good deal worse than the coasting rule expects its own to be."""
    journey, weights = problem.journeys[0], problem.setup.reward
    if not (problem.eased and problem.shaping) or journey.retime_by_s:
        return lambda _: True
    guide = CoastingGuide(journey, weights)
    guide.measure(Fleet([journey]))
    energy, error_s = guide.advices["energy_index"], guide.advices["time_error_s"]
    calm = journey.disturbance == Disturbance()
    least_score = score(weights, 1.15 * energy, np.ones(1), np.abs(error_s) + (0.3 if calm else 1.5))[0]
    # A wasteful policy that happens to be very punctual can have a good score.
    most_energy = 1.1 * energy[0] if calm and weights.energy > 0 else math.inf
    return lambda figures: figures["score"] >= least_score and figures["energy_index"] <= most_energy


@dataclass(frozen=True, kw_only=True)
class GuidedLearner(NeuralDriver[Policy]):
    is_guided = True
    remedy = "Unless reward.* asks for that, try another seed or a larger algo.patience; compare with algo=mpc."

    def actions(self, problem: CruiseProblem) -> Actions:
        return Actions(problem.eased)

    def new_policy(self, problem: CruiseProblem) -> Policy:
        journey = problem.journeys[0]
        features = Observer(problem, journey).features
        return Policy(self.network(len(features)), features, journey.course.vehicle, self.actions(problem))

    def driver(self, problem: CruiseProblem, journey: Journey, weights: Weights | None) -> Driver:
        return self.policy(problem, weights).driver(Observer(problem, journey))

    def export(self, problem: CruiseProblem, weights: Weights | None) -> Export:
        return self.policy(problem, weights).export(problem.journeys[0], Observer(problem, problem.journeys[0]))


@dataclass(frozen=True, kw_only=True)
class SectionLearner(GuidedLearner, OffPolicySettings):
    """ITOR, STOD and STON."""

    def agent(self, network: nn.Module, inputs: int) -> Agent:
        raise NotImplementedError

    def unrestrained(self) -> Self:
        """With the abrupt ends of the action within easy reach."""
        return self

    def learn(self, problem: CruiseProblem, reporter: Monitor) -> Weights:
        warn_if_short_sighted(problem, self)
        setup, policy = problem.setup, self.policy(problem)
        learner = self.unrestrained() if _jerks_are_cheap(problem) else self
        agent = seeded(setup.seed + 1, partial(learner.agent, policy.network, len(policy.features)))
        episodes = GuidedEpisodes(problem, self.environments, policy.actions)
        with np.errstate(over="ignore"):  # an overflow surfaces as a loss that is not finite
            learn(agent, episodes, evaluation(problem, policy), setup.rng(LEARNING), reporter, _acceptance(problem))
        return weights_of(policy)
