"""Gymnasium's two interfaces over the environments that the learning loop steps."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, ClassVar, NamedTuple, Protocol, cast

import gymnasium
import numpy as np
from gymnasium.utils.seeding import np_random
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import NDArray

from trainctl.learning.environments import Environments
from trainctl.railway.arrays import Mask

Trail = list[tuple[float, float]]  # an episode's positions and speeds so far
RENDERING = {"render_modes": ["rgb_array"], "render_fps": 10}


class Episodes(Environments, Protocol):
    def spaces(self) -> tuple[gymnasium.Space, gymnasium.Space]:
        """Of one environment's observations and actions."""

    def results(self) -> dict[str, np.ndarray]:
        """The task's metrics so far, for each environment."""


def _apply_options(episodes: Episodes, which: Mask, options: dict[str, Any] | None) -> None:
    """Episodes that take options of `reset` have this method."""
    if options and hasattr(episodes, "apply_options"):
        episodes.apply_options(which, {name: value for name, value in options.items() if name != "reset_mask"})


def _as_actions(space: gymnasium.Space, actions: Any, count: int) -> np.ndarray:
    flat = np.asarray(actions).reshape(-1)
    if isinstance(space, gymnasium.spaces.Discrete):
        valid = np.issubdtype(flat.dtype, np.integer) and np.all((flat >= 0) & (flat < space.n))
    else:
        valid = np.isfinite(flat).all()
    if len(flat) != count or not valid:
        shown = np.array2string(flat, threshold=6) if np.isfinite(flat).all() else flat[~np.isfinite(flat)][0]
        raise ValueError(f"{shown} is not {count} action(s) from {space}.")
    return flat


class Renderer(NamedTuple):
    """How to draw one environment, given the episodes and its index among them."""

    place: Callable[[Any, int], tuple[float, float]]
    frame: Callable[[Any, int, Trail], NDArray[np.uint8]]


class _Camera:
    """Follows the environments only if they are to be rendered."""

    def __init__(self, episodes: Episodes, renderer: Renderer | None, render_mode: str | None, count: int) -> None:
        if render_mode not in (None, "rgb_array"):
            raise ValueError(f"render_mode={render_mode!r} is not offered. Use 'rgb_array' or None.")
        self.episodes, self.renderer = episodes, cast(Renderer, renderer)  # which is None only without a render_mode
        self.trails: list[Trail] = [[] for _ in range(count if render_mode else 0)]

    def follow(self, restarted: Iterable[bool]) -> None:
        for index, (trail, anew) in enumerate(zip(self.trails, restarted, strict=False)):
            if anew:
                trail.clear()
            trail.append(self.renderer.place(self.episodes, index))

    def frames(self) -> tuple[NDArray[np.uint8], ...] | None:
        if not all(self.trails):
            raise gymnasium.error.ResetNeeded("There is nothing to render yet. Call reset() first.")
        return tuple(self.renderer.frame(self.episodes, *entry) for entry in enumerate(self.trails)) or None


class SingleEnv(gymnasium.Env):
    """The last step's `info` holds the task's metrics."""

    metadata = RENDERING

    def __init__(self, episodes: Episodes, renderer: Renderer, render_mode: str | None = None) -> None:
        self.episodes, self._running = episodes, False
        self.render_mode, self._camera = render_mode, _Camera(episodes, renderer, render_mode, 1)
        self.observation_space, self.action_space = episodes.spaces()

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Any, dict[str, Any]]:
        super().reset(seed=seed)
        self.episodes.restart(np.ones(1, bool), self.np_random)
        _apply_options(self.episodes, np.ones(1, bool), options)
        self._running = True
        self._camera.follow([True])
        return self.episodes.shown(self.episodes.observations)[0], {}

    def step(self, action: Any) -> tuple[Any, float, bool, bool, dict[str, Any]]:
        if not self._running:
            raise gymnasium.error.ResetNeeded("No episode is running. Call reset() first.")
        step = self.episodes.step(_as_actions(self.action_space, action, 1))
        terminated, truncated = bool(step.terminated[0]), bool(step.truncated[0])
        self._running = not (terminated or truncated)
        self._camera.follow([False])
        info = {} if self._running else {name: values[0].item() for name, values in self.episodes.results().items()}
        return self.episodes.shown(step.observations)[0], float(step.rewards[0]), terminated, truncated, info

    def render(self) -> Any:
        return frames[0] if (frames := self._camera.frames()) else None


class BatchEnv(VectorEnv):
    """An environment whose episode ended restarts on the next step, which ignores its action.

    One seed starts a stream that all environments share. A list gives each the stream of a single one.
    """

    metadata: ClassVar = {"autoreset_mode": AutoresetMode.NEXT_STEP, **RENDERING}  # type: ignore[misc]

    def __init__(
        self,
        episodes: Episodes,
        num_envs: int,
        renderer: Renderer | None,
        render_mode: str | None = None,
        max_steps: float = math.inf,
    ) -> None:
        self.episodes, self.num_envs = episodes, num_envs
        self._steps, self._max_steps = np.zeros(num_envs, int), max_steps
        self.render_mode, self._camera = render_mode, _Camera(episodes, renderer, render_mode, num_envs)
        self.single_observation_space, self.single_action_space = self.episodes.spaces()
        self.observation_space = batch_space(self.single_observation_space, num_envs)
        self.action_space = batch_space(self.single_action_space, num_envs)
        self._ended = np.zeros(num_envs, bool)
        self._streams: dict[int, np.random.Generator] = {}

    def _restart(self, which: Mask) -> None:
        shared, self._steps[which] = which.copy(), 0
        for index, stream in self._streams.items():
            if which[index]:
                self.episodes.restart(np.arange(self.num_envs) == index, stream)
                shared[index] = False
        if shared.any():
            self.episodes.restart(shared, self.np_random)

    def reset(
        self, *, seed: int | Sequence[int | None] | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Any, dict[str, Any]]:
        which = np.asarray((options or {}).get("reset_mask", np.ones(self.num_envs, bool)))
        if which.shape != (self.num_envs,) or which.dtype != bool:
            raise ValueError(f"reset_mask is {which!r}. Give an array of {self.num_envs} booleans.")
        if isinstance(seed, int | np.integer):
            super().reset(seed=int(seed))
            self._streams = {index: stream for index, stream in self._streams.items() if not which[index]}
        elif seed is not None:
            if len(seed) != self.num_envs:
                raise ValueError(f"{len(seed)} seeds do not serve {self.num_envs} environments. Give one for each.")
            for index, own in enumerate(seed):
                if own is not None and which[index]:
                    self._streams[index] = np_random(int(own))[0]
        self._restart(which)
        _apply_options(self.episodes, which, options)
        self._ended = self._ended & ~which
        self._camera.follow(which)
        return self.episodes.shown(self.episodes.observations), {}

    def step(self, actions: Any) -> tuple[Any, Any, Any, Any, dict[str, Any]]:
        step, going = (self.episodes.step(_as_actions(self.single_action_space, actions, self.num_envs)), ~self._ended)
        self._steps += 1
        self._restart(self._ended)
        self._camera.follow(self._ended)
        terminated, truncated = step.terminated & going, (step.truncated | (self._steps >= self._max_steps)) & going
        self._ended = terminated | truncated
        info = self._figures(self._ended) if self._ended.any() else {}
        return (self.episodes.shown(self.episodes.observations), step.rewards * going, terminated, truncated, info)

    def _figures(self, ended: Mask) -> dict[str, Any]:
        """Gymnasium marks with `_name` the environments for which `name` holds."""
        results = self.episodes.results()
        return {name: values.copy() for name, values in results.items()} | {
            f"_{name}": ended.copy() for name in results
        }

    def render(self) -> Any:
        return self._camera.frames()


class SameStepEnv(BatchEnv):
    """For learners: an episode restarts in the step that ends it, so no action is ignored.

    That step gives the next episode's first observation. Its `info` holds the last one as `final_obs`, and the figures.
    """

    metadata: ClassVar = {"autoreset_mode": AutoresetMode.SAME_STEP}  # type: ignore[misc]

    def __init__(self, episodes: Episodes, num_envs: int, rng: np.random.Generator) -> None:
        super().__init__(episodes, num_envs, None)
        self.np_random = rng

    def step(self, actions: Any) -> tuple[Any, Any, Any, Any, dict[str, Any]]:
        episodes, info = self.episodes, {}
        step = episodes.step(_as_actions(self.single_action_space, actions, self.num_envs))
        if (ended := step.terminated | step.truncated).any():
            figures, last = self._figures(ended), episodes.shown(step.observations)
            info = figures | {"final_obs": last, "_final_obs": ended, "final_info": figures, "_final_info": ended}
            self._restart(ended)
        if step.applied_actions is not None:
            info["applied_actions"] = step.applied_actions
        return episodes.shown(episodes.observations), step.rewards, step.terminated, step.truncated, info
