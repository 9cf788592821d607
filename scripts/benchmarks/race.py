"""How soon stod and Stable-Baselines3's DDPG reach a safe, on-time policy within 6% of the bound.

Both learn in the same environment, and are checked every 40 updates. Stable-Baselines3 is not charged for
its checks; stod is.
"""

import contextlib
import math
import time
from collections.abc import Mapping
from typing import Any

import gymnasium
import numpy as np
from stable_baselines3 import DDPG
from stable_baselines3.common.env_util import make_vec_env
from stable_baselines3.common.noise import OrnsteinUhlenbeckActionNoise

from scripts.common import Quiet, job
from trainctl.railway.optimum.planner import bound

SEEDS = (0, 1, 2)
CHECK_EVERY = 40
GIVE_UP = 10  # times our own time
PAPER = {
    "learning_rate": 1e-4,
    "tau": 1e-3,
    "gamma": 0.99,
    "batch_size": 256,
    "policy_kwargs": {"net_arch": [400, 300, 200, 100, 32]},
}


class Reached(Exception):
    pass


class Referee(Quiet):
    """Safety needs no check here: both drive behind the shield."""

    def __init__(self) -> None:
        self.course = job("algo=stod").problem.journeys[0].course

    def is_good(self, energy_index: float, time_error_s: float) -> bool:
        return abs(time_error_s) <= 1 and energy_index <= 1.06 * bound(self.course, 101 + time_error_s).energy_index

    def log(self, step: int, metrics: Mapping[str, float]) -> None:
        if self.is_good(metrics["evaluation/energy_index"], metrics["evaluation/time_error_s"]):
            raise Reached


def ours(seed: int, referee: Referee) -> float:
    prepared, start = job("algo=stod", f"seed={seed}"), time.perf_counter()
    with contextlib.suppress(Reached):
        prepared.algo.learn(prepared.problem, referee)
        return math.inf
    return time.perf_counter() - start


def theirs(seed: int, referee: Referee, settings: dict[str, Any], environments: int, limit_s: float) -> float:
    noise = OrnsteinUhlenbeckActionNoise(np.zeros(1), np.full(1, 0.13), theta=0.15, dt=1)  # as wide as ours
    learning = make_vec_env(lambda: gymnasium.make("trainctl/Cruise-v1"), environments, seed)
    model, trial = (
        DDPG("MlpPolicy", learning, action_noise=noise, seed=seed, **settings),
        gymnasium.make("trainctl/Cruise-v1"),
    )
    spent = 0.0
    while spent < limit_s:
        start = time.perf_counter()
        model.learn(CHECK_EVERY * environments, reset_num_timesteps=False)
        spent += time.perf_counter() - start
        observation, info = trial.reset()
        while not info:
            observation, _, arrived, _, info = trial.step(model.predict(observation, deterministic=True)[0])
        if arrived and referee.is_good(info["energy_index"], info["time_error_s"]):
            return spent
    return math.inf


def main() -> None:
    referee, stod = Referee(), job("algo=stod").algo
    ours(SEEDS[0], referee)  # compiles
    own = [ours(seed, referee) for seed in SEEDS]
    print(f"stod is within 6% after {', '.join(f'{took:.1f}' for took in own)} s (seeds {SEEDS})")
    like_ours = {
        "learning_rate": math.sqrt(stod.learning_rate * stod.critic_learning_rate),  # it has one rate for both
        "tau": stod.target_rate,
        "gamma": stod.discount,
        "batch_size": stod.batch_size,
        "buffer_size": stod.replay_size,
        "policy_kwargs": {"net_arch": list(stod.hidden_units)},
    }
    for name, settings, environments in (
        ("the paper's settings", PAPER, 1),
        ("ours", like_ours, 1),
        ("ours", like_ours, 16),
    ):
        ratios = [
            theirs(seed, referee, settings, environments, GIVE_UP * took) / took
            for seed, took in zip(SEEDS, own, strict=True)
        ]
        shown = ", ".join(f"{ratio:.1f}" if ratio < math.inf else f"over {GIVE_UP}" for ratio in ratios)
        print(f"  Stable-Baselines3's DDPG with {name}, {environments} environment(s): {shown} times as long")
