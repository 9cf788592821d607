"""What ITOR, STOD and STON share: learning one section by reinforcement."""

from dataclasses import dataclass
from functools import partial
from typing import Annotated

import numpy as np
from torch import nn

from trainctl.driving.fleet import Driver, Fleet
from trainctl.driving.forecast import committed, forecast
from trainctl.driving.journey import Journey
from trainctl.errors import InputError
from trainctl.learning.agent import Agent, OffPolicySettings
from trainctl.learning.loop import learn
from trainctl.learning.monitor import Monitor, Weights
from trainctl.learning.networks import Activation, load_weights, prepare_device, seeded, weights_of
from trainctl.railway.arrays import Floats
from trainctl.railway.disturbance import Disturbance
from trainctl.ranges import Range, Width
from trainctl.tasks.base import LEARNING, SELECTION, Export
from trainctl.tasks.cruise.episodes import TIME_OUT, CruiseEpisodes
from trainctl.tasks.cruise.observation import Observation, describe, measure
from trainctl.tasks.cruise.policy import Policy
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem
from trainctl.tasks.cruise.reward import score

DISTURBED_SELECTION_RUNS = 8
# A policy that begins by coasting may learn that any traction is a jerk, and crawl for good.
FirstAction = Annotated[float, Range(-0.9, 0.9)]


def _measure(observation: Observation, fleet: Fleet) -> Floats:
    return measure(fleet, forecast(fleet, committed(fleet))[0], observation)


def _evaluate(problem: CruiseProblem, fleet: Fleet, driver: Driver) -> dict[str, float]:
    """A run that times out is judged as if it coasted to the end."""
    fleet.restart(problem.setup.rng(SELECTION))
    while (running := ~fleet.arrived & (fleet.time_s < TIME_OUT * fleet.planned_s)).any():
        fleet.step(driver(fleet), running)
        fleet.finish_braking()
    errors, to_come = forecast(fleet, committed(fleet))
    figures = {
        "energy_index": fleet.energy_index + to_come,
        "comfort_index": fleet.runs["comfort_index"],
        "time_error_s": errors,
    }
    figures["score"] = score(problem.setup.reward, **figures)
    return {name: float(values.mean()) for name, values in figures.items()}


@dataclass(frozen=True, kw_only=True)
class SectionLearner(CruiseAlgorithm, OffPolicySettings):
    hidden_units: tuple[Width, ...]
    activation: Activation

    def network(self, inputs: int) -> nn.Module:
        """From scaled observations to the greedy action."""
        raise NotImplementedError

    def agent(self, network: nn.Module, inputs: int) -> Agent:
        raise NotImplementedError

    @property
    def shares(self) -> Floats | None:
        """The discrete commands, as shares of full braking or traction; None for a continuous action."""
        return None

    @property
    def needs_learning(self) -> bool:
        return self.episodes > 0

    def policy(self, problem: CruiseProblem, weights: Weights | None = None) -> Policy:
        journey = problem.journeys[0]
        features = describe(journey, problem.observation)
        network = seeded(problem.setup.seed, partial(self.network, len(features)))
        policy = Policy(network, features, journey.course.vehicle, self.shares)
        if weights is not None:
            load_weights(policy, weights)
        return policy.to(prepare_device(problem.setup.device))

    def check(self, problem: CruiseProblem, weights: Weights | None) -> None:
        if weights is None and len(problem.journeys) > 1:
            raise InputError(
                f"algo={self.name} learns one section, but task.stop_at_stations=true makes "
                f"{len(problem.journeys)}. Use algo=generalist, or two neighbouring stops."
            )
        self.policy(problem, weights)

    def learn(self, problem: CruiseProblem, reporter: Monitor) -> Weights:
        setup, journey, policy = problem.setup, problem.journeys[0], self.policy(problem)
        agent = seeded(setup.seed + 1, partial(self.agent, policy.network, len(policy.features)))
        episodes = CruiseEpisodes(
            journey, self.environments, setup.reward, problem.observation, problem.shaping, self.shares
        )
        trial = Fleet([journey], 1 if journey.disturbance == Disturbance() else DISTURBED_SELECTION_RUNS)
        driver = policy.driver(partial(_measure, problem.observation))
        with np.errstate(over="ignore"):  # an overflow surfaces as a loss that is not finite
            learn(agent, episodes, partial(_evaluate, problem, trial, driver), setup.rng(LEARNING), reporter)
        return weights_of(policy)

    def driver(self, problem: CruiseProblem, journey: Journey, weights: Weights | None) -> Driver:
        return self.policy(problem, weights).driver(partial(_measure, problem.observation))

    def export(self, problem: CruiseProblem, weights: Weights | None) -> Export:
        return self.policy(problem, weights).export(problem.journeys[0], partial(_measure, problem.observation))
