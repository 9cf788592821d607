"""One stop as a Gymnasium episode."""

import numpy as np
from gymnasium.spaces import Box, Discrete

from trainctl.learning.environments import Step
from trainctl.railway.arrays import Mask
from trainctl.tasks.parking.algorithms.qla import stepped_reward
from trainctl.tasks.parking.approach import Approach
from trainctl.tasks.parking.problem import ParkingProblem
from trainctl.tasks.parking.strategies import STRATEGIES


class ParkingEpisode:
    """A step runs from one balise to the next.

    Observation: the distance left as a share of the first balise's, the speed as a share of the highest
    entry speed, and Δa in m/s². All 0 once the train stands.
    Action: an index into `STRATEGIES`.
    Reward: QLA's, on the step on which the train stops; otherwise 0.
    """

    def __init__(self, problem: ParkingProblem) -> None:
        self.problem = problem
        self.observations = np.zeros((1, 3), np.float32)

    def _observe(self) -> None:
        platform, approach = self.problem.platform, self.approach
        self.observations = np.zeros((1, 3), np.float32)
        if approach.moving[0]:
            self.observations[0] = (
                platform.distances_m[approach.balise] / platform.distances_m[0],
                approach.sightings["speed_mps"][0, -1] / platform.entry_speeds_mps[1],
                self.problem.reading(approach.sightings).deviation_mps2[0],
            )

    def restart(self, which: Mask, rng: np.random.Generator) -> None:
        self.approach = Approach(self.problem.platform, rng.uniform(*self.problem.platform.entry_speeds_mps, 1), rng)
        self._observe()

    def step(self, actions: np.ndarray) -> Step:
        self.approach.brake(self.problem.rates(self.approach.sightings, actions))
        self._observe()
        stopped = ~self.approach.moving
        return Step(self.observations, stopped * stepped_reward(self.approach.errors_m), stopped, np.zeros(1, bool))

    def spaces(self) -> tuple[Box, Discrete]:
        return Box(-10, 10, (3,)), Discrete(len(STRATEGIES))

    def shown(self, observations: np.ndarray) -> np.ndarray:
        return observations.clip(-10, 10)

    def results(self) -> dict[str, np.ndarray]:
        return {"error_m": self.approach.errors_m}
