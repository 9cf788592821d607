"""QLA: tabular Q-learning over the five strategies."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from trainctl.learning.monitor import State
from trainctl.learning.tabular import QTable
from trainctl.railway.kernel import Floats
from trainctl.ranges import Fraction, Range
from trainctl.tasks.parking.approach import Approach
from trainctl.tasks.parking.learner import TrialLearner, speed_band
from trainctl.tasks.parking.problem import ParkingProblem
from trainctl.tasks.parking.strategies import STRATEGIES

EXPLORING_SHARE = 0.9  # of the trials, over which ε falls to 0


def stepped_reward(errors_m: Floats) -> Floats:
    size = np.abs(errors_m)
    return np.select([size <= 0.1, size <= 0.2, size <= 0.3], [3.0, 2.0, 1.0], -3.0)


@dataclass(frozen=True, kw_only=True)
class Qla(TrialLearner):
    """Every balise of a stop earns the stop's reward.

    A state does not show the strategies chosen before, so a reward at the end alone could never credit them.
    """

    speed_bands: Annotated[int, Range(1, 100)]
    exploration: Fraction
    discount: Fraction
    least_step: Fraction

    def reward(self, errors_m: Floats) -> Floats:
        return stepped_reward(errors_m)

    def _table(self, problem: ParkingProblem) -> QTable:
        return QTable(
            len(problem.platform.distances_m) * self.speed_bands,
            len(STRATEGIES),
            self.discount,
            self.least_step,
        )

    def begin(self, problem: ParkingProblem) -> State:
        table = self._table(problem)
        # Starting from the best return there is keeps the targets steady, so that early and late visits compare.
        to_go = len(problem.platform.distances_m) - np.arange(len(table.values)) // self.speed_bands
        table.values[:] = (
            self.reward(np.zeros(1)) * np.cumsum(self.discount ** np.arange(to_go[0]))[to_go - 1]
        )[:, None]
        return {
            "values": table.values,
            "visits": table.visits,
            "strategies": table.greedy().reshape(-1, self.speed_bands),
        }

    def trial(self, problem: ParkingProblem, learned: State, number: int, rng: np.random.Generator) -> Floats:
        table = self._table(problem)
        table.values, table.visits = learned["values"], learned["visits"]
        exploration = self.exploration * max(1 - number / (EXPLORING_SHARE * self.trials), 0)
        approach = Approach(problem.platform, rng.permutation(problem.trial_speeds_mps), rng)
        bands, visited = speed_band(problem, approach.sightings, self.speed_bands), []
        while (moving := approach.moving).any():
            states = approach.balise * self.speed_bands + bands
            actions = table.choose(states, exploration, rng)
            approach.brake(problem.rates(approach.sightings, actions))
            visited.append((states, actions, moving))
        for stop, reward in enumerate(self.reward(approach.errors_m)):
            following = None
            for states, actions, moving in reversed(visited):
                if moving[stop]:
                    table.update(states[stop], actions[stop], reward, following)
                    following = states[stop]
        learned["strategies"] = table.greedy().reshape(-1, self.speed_bands)
        return approach.errors_m
