"""The tracking task as episodes of pictures, actions and rewards. Learning and Gymnasium both use it."""

import math
from typing import Literal

import numpy as np
from gymnasium.spaces import Box, Discrete

from trainctl.learning.environments import Step
from trainctl.learning.monitor import Checkpoint
from trainctl.railway.arrays import Floats, Mask
from trainctl.tasks.tracking.picture import BAND_KMH, SIZE, draw
from trainctl.tasks.tracking.plant import Plant

ActionSet = Literal["a", "b", "c"]
RewardSet = Literal["A", "B", "C", "D", "E", "F"]
ACTIONS = {"a": np.arange(-10, 11, 5.0), "b": np.arange(-10, 11, 10.0), "c": np.arange(-9, 10, 3.0)}
# (a2, outside the band; a4 at no error; its slope per km/h)
REWARDS = {
    "A": (-2, 0.1, 0),
    "B": (-2, 1.2, 10),
    "C": (-5, 1.2, 10),
    "D": (-10, 1.2, 10),
    "E": (-20, 1.2, 10),
    "F": (-5, 2.2, 10),
}
CLOSE_KMH = 0.1
NOT_WORSE = 0.2  # a1


def reward(rewards: RewardSet, error_kmh: Floats, last_error_kmh: Floats) -> Floats:
    outside, peak, slope = REWARDS[rewards]
    size = np.abs(error_kmh)
    inside = np.where(size < CLOSE_KMH, peak - slope * size, np.where(size > np.abs(last_error_kmh), 0.0, NOT_WORSE))
    return np.where(size > BAND_KMH, outside, inside)


class TrackingEpisodes:
    """Observation: the last `frames` pictures, uint8, 80×80, oldest first (stored as frames; see `picture`).

    Action: an index into the action set, an increment of force.
    Reward: the paper's, less the plant's penalty, times `reward_scale`.
    Leaving the band ends an episode on the fitted plant only.
    With `longest`, an episode is cut after that many steps, or when the train is lost.
    """

    def __init__(
        self,
        plant: Plant,
        frames: int,
        actions: ActionSet,
        rewards: RewardSet,
        reward_scale: float = 1.0,
        longest: float = math.inf,
    ) -> None:
        self.plant, self.frames, self.increments = plant, frames, ACTIONS[actions]
        self.rewards, self.reward_scale, self.longest = rewards, reward_scale, longest
        self.steps = np.zeros(len(plant.force), int)
        self._frame_size = plant.frames().shape[1]
        self.observations = np.zeros((len(plant.force), frames * self._frame_size), np.float32)

    def restart(self, which: Mask, rng: np.random.Generator) -> None:
        before = self.plant.restart(which, rng)
        fresh = np.hstack([before] * (self.frames - 1) + [self.plant.frames()])
        self.observations, self.steps = (np.where(which[:, None], fresh, self.observations), self.steps * ~which)

    def apply(self, increments: Floats) -> None:
        self.plant.step(increments)
        self.observations = np.hstack([self.observations[:, self._frame_size :], self.plant.frames()])
        self.steps = self.steps + 1

    def step(self, actions: np.ndarray) -> Step:
        plant, last_error = self.plant, self.plant.judged_error_kmh()
        self.apply(self.increments[actions])
        error = plant.error_kmh
        terminated = np.abs(error) > BAND_KMH if plant.ends_outside_band else plant.finished
        cut = (self.steps >= self.longest) | (np.abs(error) > plant.lost_kmh) & (self.longest < math.inf)
        judged = plant.judged_error_kmh()
        rewards = self.reward_scale * (reward(self.rewards, judged, last_error) - plant.penalty(judged, last_error))
        return Step(self.observations, rewards, terminated, (plant.finished | cut) & ~terminated)

    def spaces(self) -> tuple[Box, Discrete]:
        return Box(0, 255, (self.frames, SIZE, SIZE), np.uint8), Discrete(len(self.increments))

    def shown(self, observations: np.ndarray) -> np.ndarray:
        return draw(observations, self.frames)

    def results(self) -> dict[str, Floats]:
        return {"error_kmh": self.plant.error_kmh, **self.plant.results()}

    def state(self) -> Checkpoint:
        return {"plant": self.plant.state(), "steps": self.steps, "observations": self.observations}

    def restore(self, state: Checkpoint) -> None:
        self.plant.restore(state["plant"])
        self.steps, self.observations = state["steps"], state["observations"]


class FrameEpisodes(TrackingEpisodes):
    """Shows the few numbers from which each picture is drawn, so that a replay buffer need not hold pixels."""

    def spaces(self) -> tuple[Box, Discrete]:
        return Box(-np.inf, np.inf, self.observations.shape[1:]), super().spaces()[1]

    def shown(self, observations: np.ndarray) -> np.ndarray:
        return observations.copy()
