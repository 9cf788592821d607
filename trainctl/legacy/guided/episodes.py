"""The guided learners' episodes, which `trainctl/Cruise-v1` and `-v0` offer too."""

import numpy as np

from trainctl.driving.forecast import committed, forecast
from trainctl.driving.journey import Journey
from trainctl.errors import InputError
from trainctl.learning.environments import Step
from trainctl.learning.monitor import Checkpoint
from trainctl.legacy.guided.cruise_v0 import CoastingOnGuide, ProblemV0
from trainctl.legacy.guided.earlier_paper import EarlierEpisodes
from trainctl.legacy.guided.guide import CoastingGuide, Guide
from trainctl.railway.arrays import Floats, Mask
from trainctl.tasks.cruise.actions import Actions
from trainctl.tasks.cruise.problem import CruiseProblem


def new_guide(problem: CruiseProblem, journey: Journey) -> Guide:
    is_full = problem.observation == "full"
    kind = CoastingOnGuide if isinstance(problem, ProblemV0) else CoastingGuide if problem.shaping or is_full else Guide
    guide = kind(journey.as_planned(), problem.setup.reward)
    guide.features = guide.features[: None if is_full else 2]
    return guide


def refuse_terms(problem: CruiseProblem) -> None:
    if problem.shaping and problem.setup.reward.term_weights.any():
        raise InputError(
            "reward.terms cannot be charged in a reward that the coasting rule shapes. "
            "Use an unguided learner such as algo=ston, or trainctl/Cruise-v2."
        )


class GuidedEpisodes(EarlierEpisodes):
    """With the guide's features, and with shaping its dimensionless reward."""

    observer: Guide

    def __init__(
        self, problem: CruiseProblem, count: int, actions: Actions | None = None, independent: bool = True
    ) -> None:
        """Gymnasium asks that an episode be `independent` of the earlier ones, to the last digit."""
        refuse_terms(problem)
        journey, self.shaped, self.independent = problem.journeys[0], problem.shaping, independent
        actions = actions or Actions(problem.eased)
        super().__init__(journey, count, problem.setup.reward, new_guide(problem, journey), actions)

    def _observe(self) -> None:
        super()._observe()
        self._potential = self.observer.potential(self.fleet)

    def restart(self, which: Mask, rng: np.random.Generator) -> None:
        if self.independent:
            self.observer.forget(which)
        super().restart(which, rng)

    def rest_of_trip(self) -> tuple[Floats, Floats]:
        """A train that is given up is taken to coast to the end."""
        return forecast(self.fleet, committed(self.fleet))

    def step(self, actions: np.ndarray) -> Step:
        if not self.shaped:
            return super().step(actions)
        potential = self._potential
        self._move(self._commands(actions))
        arrived = self.fleet.arrived.copy()
        charge = self.observer.charge(self.actions.eased * self.actions.abruptness(actions))
        return Step(self.observations, self._potential - potential - charge, arrived, ~arrived & ~self.running)

    def state(self) -> Checkpoint:
        return super().state() | {"guide": self.observer.state()}

    def restore(self, state: Checkpoint) -> None:
        self.observer.restore(state.get("guide", {}))
        super().restore(state)
