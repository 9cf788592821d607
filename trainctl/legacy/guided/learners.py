"""`ston_guided`, `stod_guided` and `itor_guided`: the paper's learners, with a guide."""

import copy
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from trainctl.driving.fleet import Fleet
from trainctl.driving.journey import Journey
from trainctl.learning.best_policy import KeepBest
from trainctl.learning.monitor import Monitor, Weights
from trainctl.learning.networks import seeded, weights_of
from trainctl.learning.off_policy.loop import learn
from trainctl.legacy.guided import earlier_paper
from trainctl.legacy.guided.episodes import GuidedEpisodes, new_guide, refuse_terms
from trainctl.legacy.guided.guide import CoastingGuide, Guide
from trainctl.railway.disturbance import Disturbance
from trainctl.tasks.base import LEARNING
from trainctl.tasks.cruise.algorithms.published.learner import PaperLearner
from trainctl.tasks.cruise.problem import CruiseProblem


def _jerks_are_cheap(problem: CruiseProblem) -> bool:
    """Whether the weights price a jerk no higher than the few percent of energy that it can save.

    The abrupt ends of the action should then be within easy reach.
    """
    weights = problem.setup.reward
    return problem.eased and weights.comfort < 0.05 * CoastingGuide(problem.journeys[0], weights).typical_cost


@dataclass(frozen=True, kw_only=True)
class Guided(earlier_paper.Earlier):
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


@dataclass(frozen=True, kw_only=True)
class GuidedOffPolicy(Guided, PaperLearner):
    def suited_to(self, problem: CruiseProblem) -> Self:
        """Return the settings for its method."""
        return self

    def learn(self, problem: CruiseProblem, reporter: Monitor) -> Weights:
        """Learning that stops short of acceptable figures begins anew. The best policy of any attempt is kept."""
        setup, policy, rng = problem.setup, self.policy(problem), problem.setup.rng(LEARNING)
        method = seeded(
            setup.seed + 1, lambda: self.suited_to(problem).new_method(policy.network, len(policy.features))
        )
        episodes, untrained = self.new_episodes(problem, self.environments), copy.deepcopy(method.state())
        callback = KeepBest(self, method.policy, self.evaluation(problem, policy), episodes, rng, reporter)
        counts, is_acceptable = callback.counts, self.acceptance(problem)
        while True:
            # More noise, or an attempt could fall into the last one's trap.
            first, final = (min(counts.attempt * noise, 1) for noise in (self.exploration, self.final_exploration))
            settings = replace(self.loop_settings(), exploration=first, final_exploration=final)
            with np.errstate(over="ignore"):  # an overflow surfaces as a loss that is not finite
                learn(method, self.vector_env(episodes, rng), settings, callback, rng)
            is_last = counts.attempt >= self.attempts or counts.episodes >= self.episodes
            if is_last or is_acceptable(counts.best_figures):
                break
            counts.attempt, counts.began_at = counts.attempt + 1, counts.updates
            method.restore(untrained)
        callback.finish()
        return weights_of(policy)

    def acceptance(self, problem: CruiseProblem) -> Callable[[Mapping[str, float]], bool]:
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
        return lambda figures: figures["score"] >= least_score and figures.get("energy_index", math.inf) <= most_energy


@dataclass(frozen=True, kw_only=True)
class Ston(GuidedOffPolicy, earlier_paper.Ston):
    def suited_to(self, problem: CruiseProblem) -> Self:
        return replace(self, saturation=2 * self.saturation) if self.saturation and _jerks_are_cheap(problem) else self


@dataclass(frozen=True, kw_only=True)
class Stod(GuidedOffPolicy, earlier_paper.Stod):
    def suited_to(self, problem: CruiseProblem) -> Self:
        return replace(self, saturation=2 * self.saturation) if self.saturation and _jerks_are_cheap(problem) else self


@dataclass(frozen=True, kw_only=True)
class Itor(GuidedOffPolicy, earlier_paper.Itor):
    pass
