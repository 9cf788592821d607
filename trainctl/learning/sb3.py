"""Stable-Baselines3's learners on our environments, with our schedule. Importing this needs the sb3 extra."""

import contextlib
import random
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
import torch
from gymnasium.spaces import Box
from stable_baselines3.common.base_class import BaseAlgorithm
from stable_baselines3.common.callbacks import ConvertCallback
from stable_baselines3.common.logger import Logger
from stable_baselines3.common.vec_env import VecEnv
from torch import nn

from trainctl.errors import RunError
from trainctl.learning.environments import Environments
from trainctl.learning.loop import check_losses
from trainctl.learning.monitor import Monitor, State
from trainctl.learning.networks import load_weights, weights_of
from trainctl.learning.schedule import Evaluate, Progress, Schedule


class _Vectorised(VecEnv):
    def __init__(self, environments: Environments, schedule: Schedule, rng: np.random.Generator) -> None:
        self.environments, self.schedule, self.rng = environments, schedule, rng
        count, size = environments.observations.shape
        super().__init__(count, Box(-np.inf, np.inf, (size,)), Box(-1, 1, (1,)))

    def reset(self) -> np.ndarray:
        self.environments.restart(np.ones(self.num_envs, bool), self.rng)
        return self.environments.observations

    def step_async(self, actions: np.ndarray) -> None:
        self._actions = actions[:, 0]

    def step_wait(self) -> tuple[np.ndarray, np.ndarray, np.ndarray, list[dict[str, Any]]]:
        step = self.environments.step(self._actions)
        ended = step.terminated | step.truncated
        infos = [
            {"terminal_observation": observation, "TimeLimit.truncated": truncated} if over else {}
            for observation, truncated, over in zip(step.observations, step.truncated, ended, strict=True)
        ]
        if ended.any():
            self.environments.restart(ended, self.rng)
        return self.environments.observations, self.schedule.compressed(step.rewards), ended, infos

    def close(self) -> None:
        pass

    def get_attr(self, attr_name: str, indices: Any = None) -> list[Any]:
        return [getattr(self.environments, attr_name, None)] * self.num_envs

    def set_attr(self, attr_name: str, value: Any, indices: Any = None) -> None:
        setattr(self.environments, attr_name, value)

    def env_method(self, method_name: str, *arguments: Any, indices: Any = None, **named: Any) -> list[Any]:
        return [getattr(self.environments, method_name)(*arguments, **named)]

    def env_is_wrapped(self, wrapper_class: type, indices: Any = None) -> list[bool]:
        return [False] * self.num_envs


@contextlib.contextmanager
def _own_random_state() -> Iterator[None]:
    """Stable-Baselines3 seeds the global generators."""
    python, numpy = random.getstate(), np.random.get_state()
    try:
        with torch.random.fork_rng(devices=[]):
            yield
    finally:
        random.setstate(python)
        np.random.set_state(numpy)


def learn(
    build: Callable[..., BaseAlgorithm],
    greedy_layers: Sequence[str],
    policy: nn.Module,
    environments: Environments,
    schedule: Schedule,
    evaluate: Evaluate,
    rng: np.random.Generator,
    monitor: Monitor,
    keeps_best: bool = True,
) -> None:
    """Leave the best evaluated weights, or the last, in `policy`, which mirrors the model's `greedy_layers`.

    Here an update is one step of all the environments. A checkpoint holds the networks, but neither replay,
    optimisers nor episodes under way, so a resumed run does not repeat an unbroken one.
    """
    saved = monitor.resumed()
    progress = Progress(**saved["progress"]) if saved else Progress()

    def keep_if_best() -> None:
        theirs = [part for name in greedy_layers for part in model.policy.get_submodule(name).parameters()]
        check_losses({"the policy's weights": sum(part.detach().sum().item() for part in theirs)}, progress.updates)
        for ours, part in zip(policy.parameters(), theirs, strict=True):
            ours.data.copy_(part.data)
        progress.keep_if_best(schedule, policy, evaluate, monitor)

    def state() -> State:
        return {"networks": weights_of(model.policy), "progress": vars(progress), "environments": environments.state()}

    def on_step(locals_: dict[str, Any], _globals: dict[str, Any]) -> bool:
        progress.episodes, progress.updates = progress.episodes + int(locals_["dones"].sum()), progress.updates + 1
        progress.decisions += schedule.environments
        if progress.updates % schedule.evaluate_every == 0 or progress.is_over(schedule):
            keep_if_best()
        progress.show(schedule, monitor)
        monitor.checkpoint(state)
        return not progress.is_over(schedule)

    with _own_random_state():
        model = build(
            "MlpPolicy",
            _Vectorised(environments, schedule, rng),
            learning_rate=lambda _: schedule.learning_rate * progress.rate_scale(schedule),
            gamma=schedule.discount,
            batch_size=schedule.batch_size,
            seed=int(rng.integers(2**31)),
            device=next(policy.parameters()).device,
        )
        model.set_logger(Logger(None, []))  # or it would make a folder for its logs
        if saved:
            load_weights(model.policy, saved["networks"])
            if "environments" in saved:  # which format 2 lacks; their episodes begin anew all the same
                environments.restore(saved["environments"])
        else:
            keep_if_best()
        try:
            if not progress.is_over(schedule):
                model.learn(sys.maxsize, ConvertCallback(on_step), log_interval=sys.maxsize)
        except ValueError as error:
            if "nan" not in str(error):  # torch's distributions refuse it before we see it
                raise
            raise RunError(f"the policy became NaN at update {progress.updates}. Lower algo.learning_rate.") from None
    if keeps_best:
        load_weights(policy, progress.best_weights)
    elif saved:  # which may have been the last step
        keep_if_best()
