"""Gymnasium's two interfaces over the environments that the learning loop steps."""

from collections.abc import Callable
from typing import Any, ClassVar, Protocol

import gymnasium
import numpy as np
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space

from trainctl.learning.environments import Environments


class Episodes(Environments, Protocol):
    def spaces(self) -> tuple[gymnasium.Space, gymnasium.Space]:
        """Of one environment's observations and actions."""

    def shown(self, observations: np.ndarray) -> np.ndarray:
        """Stored observations as a policy sees them."""

    def results(self) -> dict[str, np.ndarray]:
        """The task's metrics so far, for each environment."""


def _as_actions(space: gymnasium.Space, actions: Any, count: int) -> np.ndarray:
    flat = np.asarray(actions).reshape(-1)
    if isinstance(space, gymnasium.spaces.Discrete):
        valid = np.issubdtype(flat.dtype, np.integer) and np.all((flat >= 0) & (flat < space.n))
    else:
        valid = np.isfinite(flat).all()
    if len(flat) != count or not valid:
        raise ValueError(f"{actions!r} is not {count} action(s) from {space}.")
    return flat


class SingleEnv(gymnasium.Env):
    """The last step's `info` holds the task's metrics."""

    def __init__(self, episodes: Episodes) -> None:
        self.episodes, self._running = episodes, False
        self.observation_space, self.action_space = episodes.spaces()

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Any, dict[str, Any]]:
        super().reset(seed=seed)
        self.episodes.restart(np.ones(1, bool), self.np_random)
        self._running = True
        return self.episodes.shown(self.episodes.observations)[0], {}

    def step(self, action: Any) -> tuple[Any, float, bool, bool, dict[str, Any]]:
        if not self._running:
            raise gymnasium.error.ResetNeeded("No episode is running. Call reset() first.")
        step = self.episodes.step(_as_actions(self.action_space, action, 1))
        terminated, truncated = bool(step.terminated[0]), bool(step.truncated[0])
        self._running = not (terminated or truncated)
        info = {} if self._running else {name: values[0].item() for name, values in self.episodes.results().items()}
        return self.episodes.shown(step.observations)[0], float(step.rewards[0]), terminated, truncated, info


class BatchEnv(VectorEnv):
    """An environment whose episode ended restarts on the next step, which ignores its action."""

    metadata: ClassVar = {"autoreset_mode": AutoresetMode.NEXT_STEP}  # type: ignore[misc]

    def __init__(self, make_episodes: Callable[[int], Episodes], num_envs: int) -> None:
        self.episodes, self.num_envs = make_episodes(num_envs), num_envs
        self.single_observation_space, self.single_action_space = self.episodes.spaces()
        self.observation_space = batch_space(self.single_observation_space, num_envs)
        self.action_space = batch_space(self.single_action_space, num_envs)
        self._ended = np.zeros(num_envs, bool)

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Any, dict[str, Any]]:
        super().reset(seed=seed)
        self.episodes.restart(np.ones(self.num_envs, bool), self.np_random)
        self._ended = np.zeros(self.num_envs, bool)
        return self.episodes.shown(self.episodes.observations), {}

    def step(self, actions: Any) -> tuple[Any, Any, Any, Any, dict[str, Any]]:
        step, going = (self.episodes.step(_as_actions(self.single_action_space, actions, self.num_envs)), ~self._ended)
        if self._ended.any():
            self.episodes.restart(self._ended, self.np_random)
        terminated, truncated = step.terminated & going, step.truncated & going
        self._ended = terminated | truncated
        info: dict[str, Any] = {}
        for name, values in self.episodes.results().items() if self._ended.any() else ():
            info |= {name: values.copy(), f"_{name}": self._ended.copy()}
        return (self.episodes.shown(self.episodes.observations), step.rewards * going, terminated, truncated, info)
