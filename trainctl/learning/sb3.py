"""Stable-Baselines3's learners on a Gymnasium vector environment. Importing this needs the sb3 extra."""

import sys
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from gymnasium.vector import VectorEnv
from stable_baselines3.common.base_class import BaseAlgorithm
from stable_baselines3.common.callbacks import ConvertCallback
from stable_baselines3.common.logger import Logger
from stable_baselines3.common.vec_env import VecEnv
from torch import nn

from trainctl.errors import RunError
from trainctl.learning.monitor import Weights
from trainctl.learning.networks import load_weights, weights_of


class _Vectorised(VecEnv):
    """Gives a Gymnasium vector environment the library's interface. It has to restart an episode as that ends."""

    def __init__(self, env: VectorEnv) -> None:
        self.env = env
        super().__init__(env.num_envs, env.single_observation_space, env.single_action_space)

    def reset(self) -> np.ndarray:
        return self.env.reset()[0]

    def step_async(self, actions: np.ndarray) -> None:
        self._actions = actions

    def step_wait(self) -> tuple[np.ndarray, np.ndarray, np.ndarray, list[dict[str, Any]]]:
        observations, rewards, terminated, truncated, info = self.env.step(self._actions)
        ended = terminated | truncated
        infos = [
            {"terminal_observation": info["final_obs"][index], "TimeLimit.truncated": truncated[index]} if over else {}
            for index, over in enumerate(ended)
        ]
        return observations, rewards, ended, infos

    def close(self) -> None:
        pass

    def get_attr(self, attr_name: str, indices: Any = None) -> list[Any]:
        return [getattr(self.env, attr_name, None)] * self.num_envs

    def set_attr(self, attr_name: str, value: Any, indices: Any = None) -> None:
        setattr(self.env, attr_name, value)

    def env_method(self, method_name: str, *arguments: Any, indices: Any = None, **named: Any) -> list[Any]:
        return [getattr(self.env, method_name)(*arguments, **named)]

    def env_is_wrapped(self, wrapper_class: type, indices: Any = None) -> list[bool]:
        return [False] * self.num_envs


class Session:
    """Runs one of the library's algorithms, whose `greedy_layers` share their weights with `policy`.

    The library seeds the global generators. Its `networks` hold neither replay nor optimisers, so a run that goes on
    from them does not repeat an unbroken one.
    """

    def __init__(
        self,
        build: Callable[..., BaseAlgorithm],
        greedy_layers: Sequence[str],
        policy: nn.Module,
        env: VectorEnv,
        networks: Weights | None,
    ) -> None:
        seed, device = int(env.np_random.integers(2**31)), next(policy.parameters()).device
        self._model = model = build("MlpPolicy", _Vectorised(env), seed=seed, device=device)
        model.set_logger(Logger(None, []))  # or it would make a folder for its logs
        if networks:
            load_weights(model.policy, networks)
        theirs = [part for name in greedy_layers for part in model.policy.get_submodule(name).parameters()]
        for ours, part in zip(policy.parameters(), theirs, strict=True):
            ours.data = part.data

    def networks(self) -> Weights:
        return weights_of(self._model.policy)

    def run(self, goes_on: Callable[[int], bool]) -> None:
        """Learn while `goes_on` says so. It is asked after each step, and is told how many episodes ended in it."""
        callback = ConvertCallback(lambda names, _: goes_on(int(names["dones"].sum())))
        try:
            self._model.learn(sys.maxsize, callback, log_interval=sys.maxsize)
        except ValueError as error:
            if "nan" not in str(error):  # torch's distributions refuse it before we see it
                raise
            steps = self._model.num_timesteps // self._model.n_envs
            raise RunError(f"the policy became NaN at update {steps}. Lower algo.learning_rate.") from None
