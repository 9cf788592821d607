"""QLA: tabular Q-learning over the five strategies."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from trainctl.learning.monitor import Checkpoint
from trainctl.learning.tabular import QTable
from trainctl.railway.arrays import Floats
from trainctl.ranges import Fraction, NonNegative
from trainctl.tasks.parking.approach import Approach
from trainctl.tasks.parking.learner import TrialLearner
from trainctl.tasks.parking.problem import ParkingProblem
from trainctl.tasks.parking.strategies import STRATEGIES

EXPLORING_SHARE = 0.6  # of the trials, over which ε falls to 0
UPDATES_A_TRIAL = 10  # the stops in between are simulated together


def stepped_reward(errors_m: Floats) -> Floats:
    size = np.abs(errors_m)
    return np.select([size <= 0.1, size <= 0.2, size <= 0.3], [3.0, 2.0, 1.0], -3.0)


@dataclass(frozen=True, kw_only=True)
class Qla(TrialLearner):
    """What a strategy does depends on those before it, so by default they are part of the state.

    With the paper's state, the balise alone, a reward at the end could not credit the earlier choices.
    There every balise earns the stop's reward.
    """

    state: Literal["history", "balise"]
    exploration: Fraction
    discount: Fraction
    tie_break_per_m: NonNegative = 0.0  # taken from the reward; a stepped one cannot tell 2 cm from 9

    def reward(self, errors_m: Floats) -> Floats:
        return stepped_reward(errors_m)

    def _name(self, chosen: Sequence[int]) -> str:
        """All strategies agree at the first balise, so that choice is not worth remembering."""
        return f"{len(chosen)}:" + "".join(map(str, chosen[1:])) * (self.state == "history")

    def begin(self, problem: ParkingProblem) -> Checkpoint:
        return {"rows": {}}

    def _stop(
        self, problem: ParkingProblem, table: QTable, speeds: Floats, exploration: float, rng: np.random.Generator
    ) -> Floats:
        approach = Approach(problem.platform, speeds, rng)
        histories: list[list[int]] = [[] for _ in speeds]
        while (moving := approach.moving).any():
            actions = table.choose([self._name(history) for history in histories], exploration, rng)
            approach.brake(problem.rates(approach.sightings, actions))
            for index in np.flatnonzero(moving):
                histories[index].append(int(actions[index]))
        rewards = self.reward(approach.errors_m) - self.tie_break_per_m * np.abs(approach.errors_m)
        for history, reward in zip(histories, rewards.tolist(), strict=True):
            following = None
            for balise in reversed(range(len(history))):
                name = self._name(history[:balise])
                if following is not None and self.state == "history":  # a certain step needs no averaging
                    table.update(name, history[balise], 0.0, following, least_step=1.0)
                else:
                    table.update(name, history[balise], reward, following)
                following = name
        return approach.errors_m

    def trial(self, problem: ParkingProblem, learned: Checkpoint, number: int, rng: np.random.Generator) -> Floats:
        table = QTable(len(STRATEGIES), self.discount, learned["rows"])
        exploration = self.exploration * max(1 - number / (EXPLORING_SHARE * self.trials), 0)
        parts = np.array_split(rng.permutation(problem.trial_speeds_mps), min(UPDATES_A_TRIAL, problem.trial_speeds))
        errors = np.concatenate([self._stop(problem, table, speeds, exploration, rng) for speeds in parts])
        sequence: list[int] = []
        for _ in problem.platform.distances_m:
            sequence.append(table.best(self._name(sequence))[0])
        learned["strategies"] = np.array(sequence)
        return errors
