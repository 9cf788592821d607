"""`ston_guided`, `stod_guided` and `itor_guided`: the paper's learners, with a guide."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from trainctl.driving.fleet import Fleet
from trainctl.driving.journey import Journey
from trainctl.learning.loop import Accept
from trainctl.learning.monitor import Weights
from trainctl.legacy.guided.episodes import GuidedEpisodes, new_guide, refuse_terms
from trainctl.legacy.guided.guide import CoastingGuide, Guide
from trainctl.railway.disturbance import Disturbance
from trainctl.tasks.cruise.algorithms.paper import itor, stod, ston
from trainctl.tasks.cruise.paper.learner import TimetableLearner
from trainctl.tasks.cruise.problem import CruiseProblem


def _jerks_are_cheap(problem: CruiseProblem) -> bool:
    """Whether the weights price a jerk no higher than the few percent of energy that it can save.

    The abrupt ends of the action should then be within easy reach.
    """
    weights = problem.setup.reward
    return problem.eased and weights.comfort < 0.05 * CoastingGuide(problem.journeys[0], weights).typical_cost


@dataclass(frozen=True, kw_only=True)
class Guided(TimetableLearner):
    is_guided = True
    remedy = "Unless reward.* asks for that, try another seed or a larger algo.patience; compare with algo=mpc."

    def observer(self, problem: CruiseProblem, journey: Journey) -> Guide:
        return new_guide(problem, journey)

    def new_episodes(self, problem: CruiseProblem, count: int, independent: bool = False) -> GuidedEpisodes:
        return GuidedEpisodes(problem, count, self.actions(problem), independent)

    def check(self, problem: CruiseProblem, weights: Weights | None) -> None:
        if weights is None:
            refuse_terms(problem)
        super().check(problem, weights)

    def acceptance(self, problem: CruiseProblem) -> Accept:
        """Refuses a run that is a good deal worse than the coasting rule expects its own to be."""
        journey, weights = problem.journeys[0], problem.setup.reward
        if not (problem.eased and problem.shaping):
            return lambda _: True
        guide = CoastingGuide(journey, weights)
        guide.measure(Fleet([journey]))
        energy, error_s = guide.advices["energy_index"], guide.advices["time_error_s"]
        calm = journey.disturbance == Disturbance()
        cost = weights.running_cost(1.15 * energy, np.ones(1))
        least_score = weights.score(cost, np.abs(error_s) + (0.3 if calm else 1.5))[0]
        # A wasteful policy that happens to be very punctual can have a good score.
        most_energy = 1.1 * energy[0] if calm and weights.energy > 0 else math.inf
        return lambda figures: figures["score"] >= least_score and figures["energy_index"] <= most_energy


@dataclass(frozen=True, kw_only=True)
class Ston(Guided, ston.Ston):
    def suited_to(self, problem: CruiseProblem) -> Self:
        return replace(self, saturation=2 * self.saturation) if self.saturation and _jerks_are_cheap(problem) else self


@dataclass(frozen=True, kw_only=True)
class Stod(Guided, stod.Stod):
    def suited_to(self, problem: CruiseProblem) -> Self:
        return replace(self, saturation=2 * self.saturation) if _jerks_are_cheap(problem) else self


@dataclass(frozen=True, kw_only=True)
class Itor(Guided, itor.Itor):
    pass
