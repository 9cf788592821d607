"""What the unguided learners share."""

import warnings
from dataclasses import dataclass
from functools import partial
from typing import Annotated

import numpy as np
import torch
from torch import nn

from trainctl.driving.fleet import Driver, Fleet
from trainctl.driving.journey import Journey
from trainctl.errors import InputWarning
from trainctl.learning.monitor import Monitor, Weights
from trainctl.learning.multistep.loop import MultistepSettings, learn
from trainctl.learning.multistep.method import Method
from trainctl.learning.networks import seeded, weights_of
from trainctl.learning.schedule import Evaluate
from trainctl.railway.arrays import Floats
from trainctl.ranges import Range
from trainctl.tasks.base import LEARNING, Export
from trainctl.tasks.cruise.actions import Actions
from trainctl.tasks.cruise.neural import NeuralDriver
from trainctl.tasks.cruise.problem import CruiseProblem
from trainctl.tasks.cruise.rehearsing import POINTS, TIME_OUT, rehearse
from trainctl.tasks.cruise.reward import Reward, score
from trainctl.tasks.cruise.unguided.episodes import EASED, LEAST_ENERGY_WEIGHT, LEVELS, Practice
from trainctl.tasks.cruise.unguided.inputs import MEANINGS, MIDDLE_LEVEL, Inputs
from trainctl.tasks.cruise.unguided.policy import PricedPolicy
from trainctl.tasks.cruise.unguided.pricing import priced_driver
from trainctl.tasks.cruise.unguided.scales import Scales

BAND = np.array([-1.0, 0.6])  # the levels practised, around the one that is on time
BAND_FOLLOWS = 0.7  # this share of the way to that level, at each evaluation
CURVE_POINTS = 25
FEW_EPISODES = 1000
FIRST_ACTION = 0.4  # gentle traction: a train that begins by standing learns slowly


def _allowed_levels(weights: Reward, scales: Scales) -> Floats:
    """No second is worth more energy than the weights charge for arriving that much early, or late."""
    prices = np.array([-weights.time_error, weights.time_error + weights.late])
    return scales.level(prices / max(weights.energy, LEAST_ENERGY_WEIGHT))


def _band(centre: float) -> Floats:
    """It always reaches a positive price. At negative ones alone a policy would unlearn everything but crawling."""
    return np.maximum(centre + BAND, [-np.inf, LEVELS[0]])


def evaluation(problem: CruiseProblem, policy: PricedPolicy, practice: Practice) -> Evaluate:
    """The figures of the policy as it is at each call, between the two prices that come nearest to the plan.

    Each call also moves the prices that are practised toward those.
    """
    departure, control = Fleet(problem.journeys[:1]), policy.control(practice.inputs)
    weights, allowed = problem.setup.reward, _allowed_levels(problem.setup.reward, policy.scales)
    practice.level_range[:] = _band(np.clip(MIDDLE_LEVEL, *allowed))

    def evaluate() -> dict[str, float]:
        centre = practice.level_range[0] - BAND[0]
        levels = np.clip(centre + np.linspace(-1, 1, POINTS), *allowed)
        runs = rehearse(departure, 0, control, levels)
        errors = np.sort(runs.time_error_s)[::-1]  # a higher price is faster, but for noise
        place = np.interp(0, -errors, np.arange(POINTS))  # at an end if all are early, or all late

        def on_time(values: Floats) -> float:
            return float(np.interp(place, np.arange(POINTS), values))

        if practice.fleet.time_s.any():  # an untrained policy says nothing about the price
            practice.level_range[:] = _band(centre + BAND_FOLLOWS * (on_time(levels) - centre))
        figures = {name: on_time(getattr(runs, name)) for name in ("energy_index", "comfort_index", "time_error_s")}
        energy, comfort, error_s = np.array([*figures.values()])
        return figures | {
            "score": float(score(weights, energy, comfort, error_s)),
            "time_price": on_time(policy.scales.price(levels)),
        }

    return evaluate


@dataclass(frozen=True, kw_only=True)
class UnguidedLearner(NeuralDriver[PricedPolicy]):
    """It drives at the price of time that keeps the timetable."""

    remedy = "Unless reward.* asks for that, try another seed or more algo.episodes; compare with algo=hold_and_coast."

    environments: Annotated[int, Range(1, 4096)]

    def fit(
        self, problem: CruiseProblem, network: nn.Module, practice: Practice, evaluate: Evaluate, monitor: Monitor
    ) -> None:
        raise NotImplementedError

    @property
    def actions(self) -> Actions:
        return EASED

    def new_policy(self, problem: CruiseProblem) -> PricedPolicy:
        return PricedPolicy(self.network(len(MEANINGS)), problem.journeys[0], self.actions)

    def check(self, problem: CruiseProblem, weights: Weights | None) -> None:
        problem.refuse_guidance(f"algo={self.name}", "train a _guided learner")
        super().check(problem, weights)
        policy = self.policy(problem, weights)
        if not all(map(policy.has_learned, problem.journeys)):
            message = "the stored policy learned another section or train. It stays safe, but may be late or wasteful."
            warnings.warn(f"{message} Train it anew, or use algo=generalist.", InputWarning, stacklevel=2)

    def learn(self, problem: CruiseProblem, reporter: Monitor) -> Weights:
        if 0 < self.episodes < FEW_EPISODES:
            message = (
                f"algo.episodes={self.episodes} is too few for a learner without a guide, which needs about "
                f"{FEW_EPISODES:,}. Drop it, or use algo={self.name}_guided."
            )
            warnings.warn(message, InputWarning, stacklevel=2)
        policy = self.policy(problem)
        practice = Practice(problem.journeys[0], self.environments, problem.setup.reward, self.actions)
        self.fit(problem, policy.network, practice, evaluation(problem, policy, practice), reporter)
        policy.level_range.copy_(torch.from_numpy(practice.level_range))
        return weights_of(policy)

    def driver(self, problem: CruiseProblem, journey: Journey, weights: Weights | None) -> Driver:
        policy = self.policy(problem, weights)
        control = policy.control(Inputs([journey.course], [policy.scales]))
        return priced_driver(control, problem.setup.reward, policy.scales, policy.level_range.cpu().numpy())

    def own_curve(self, problem: CruiseProblem, weights: Weights | None) -> dict[str, Floats] | None:
        if len(problem.journeys) > 1:
            return None
        policy, journey = self.policy(problem, weights), problem.journeys[0].as_modelled()
        levels = np.linspace(policy.level_range[0].item(), policy.level_range[1].item(), CURVE_POINTS)
        runs = rehearse(Fleet([journey]), 0, policy.control(Inputs([journey.course], [policy.scales])), levels)
        table = {
            "time_price": policy.scales.price(levels),
            "price_input": levels - MIDDLE_LEVEL,
            "trip_time_s": journey.trip_time_s + runs.time_error_s,
            "energy_index": runs.energy_index,
        }
        arrived = table["trip_time_s"] < TIME_OUT * journey.trip_time_s
        return {name: column[arrived] for name, column in table.items()} if arrived.any() else None

    def export(self, problem: CruiseProblem, weights: Weights | None) -> Export:
        return self.policy(problem, weights).export(problem.journeys[0])


@dataclass(frozen=True, kw_only=True)
class MultistepLearner(MultistepSettings, UnguidedLearner):
    """ITOR, STOD and STON."""

    remedy = UnguidedLearner.remedy.replace("algo.episodes", "algo.decisions")

    def method(self, network: nn.Module, inputs: int) -> Method:
        raise NotImplementedError

    def fit(
        self, problem: CruiseProblem, network: nn.Module, practice: Practice, evaluate: Evaluate, monitor: Monitor
    ) -> None:
        setup = problem.setup
        method = seeded(setup.seed + 1, partial(self.method, network, len(MEANINGS))).to(setup.device)
        learn(method, practice, self, evaluate, setup.rng(LEARNING), monitor)
