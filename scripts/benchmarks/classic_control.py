"""The off-policy methods, with our additions off, beside Stable-Baselines3's on Gymnasium's Pendulum and CartPole.

Both get the same networks, settings and budget. Stable-Baselines3 has no NAF.
"""

import statistics
import time
from collections.abc import Callable
from typing import Any, NamedTuple

import gymnasium
import numpy as np
import torch
from gymnasium.vector import AutoresetMode
from gymnasium.wrappers import RescaleAction

from trainctl.learning.callback import Budget, Callback
from trainctl.learning.networks import Actor, BestAction, Critic, dense, mlp, prepare_device
from trainctl.learning.off_policy.ddpg import Ddpg
from trainctl.learning.off_policy.dqn import Dqn
from trainctl.learning.off_policy.loop import LoopSettings, learn
from trainctl.learning.off_policy.method import Method, MethodSettings
from trainctl.learning.off_policy.naf import Naf, NafNetwork
from trainctl.learning.off_policy.sac import Sac
from trainctl.learning.off_policy.td3 import Td3, TwinCritics
from trainctl.learning.saving import own_random_state

Act = Callable[[np.ndarray], np.ndarray]

SEEDS, EPISODES = (0, 1, 2), 20  # to learn with, and to evaluate on
ENVIRONMENTS, UPDATES_PER_STEP, BATCH_SIZE, LEARNING_STARTS = 4, 1, 128, 1000


class Problem(NamedTuple):
    name: str
    decisions: int
    exploration: float
    final_exploration: float
    hidden: list[int]
    settings: MethodSettings

    def new_env(self) -> gymnasium.Env:
        env = gymnasium.make(self.name)
        return RescaleAction(env, np.float32(-1), np.float32(1)) if env.action_space.shape else env


PENDULUM = Problem("Pendulum-v1", 24_000, 0.2, 0.2, [64, 64], MethodSettings(gamma=0.98, tau=0.03, learning_rate=3e-3))
CART_POLE = Problem(
    "CartPole-v1", 48_000, 0.3, 0.02, [128, 128], MethodSettings(gamma=0.99, tau=0.03, learning_rate=2e-3)
)
SETTINGS, BODY = PENDULUM.settings, dense(PENDULUM.hidden, "relu")
METHODS: dict[str, tuple[Problem, Callable[[], Method]]] = {
    "NAF": (PENDULUM, lambda: Naf(SETTINGS, NafNetwork(BODY, 3))),
    "DDPG": (PENDULUM, lambda: Ddpg(SETTINGS, Actor(BODY, 3), Critic(BODY, 3))),
    "TD3": (PENDULUM, lambda: Td3(SETTINGS, Actor(BODY, 3), TwinCritics(Critic(BODY, 3), Critic(BODY, 3)))),
    "SAC": (
        PENDULUM._replace(exploration=0.089, final_exploration=0.089),  # which is the published target entropy, −1
        lambda: Sac(SETTINGS, Actor(BODY, 3, more_outputs=[0.0]), TwinCritics(Critic(BODY, 3), Critic(BODY, 3))),
    ),
    "DQN": (CART_POLE, lambda: Dqn(CART_POLE.settings, BestAction(mlp(4, CART_POLE.hidden, 2, "relu")))),
}


def ours(name: str, seed: int) -> Act:
    problem, new_method = METHODS[name]
    env = gymnasium.vector.SyncVectorEnv([problem.new_env] * ENVIRONMENTS, autoreset_mode=AutoresetMode.SAME_STEP)
    env.reset(seed=seed * ENVIRONMENTS)
    settings = LoopSettings(
        buffer_size=problem.decisions,
        learning_starts=LEARNING_STARTS,
        decisions_per_update=ENVIRONMENTS / UPDATES_PER_STEP,
        batch_size=BATCH_SIZE,
        final_rate_scale=0,
        exploration=problem.exploration,
        final_exploration=problem.final_exploration,
    )
    prepare_device("cpu")
    with own_random_state(seed):
        method = new_method()
        learn(method, env, settings, Callback(Budget(problem.decisions)), np.random.default_rng(seed))
    return lambda observations: method.policy(torch.from_numpy(observations)).detach().numpy()


def theirs(name: str, seed: int) -> Act:
    import stable_baselines3
    from stable_baselines3.common.env_util import make_vec_env
    from stable_baselines3.common.logger import Logger
    from stable_baselines3.common.noise import NormalActionNoise

    problem = METHODS[name][0]
    own: dict[str, Any] = {"action_noise": NormalActionNoise(np.zeros(1), np.full(1, problem.exploration))}
    if name == "SAC":
        own = {}
    elif name == "DQN":
        own = {"exploration_initial_eps": problem.exploration, "exploration_final_eps": problem.final_exploration}
        own |= {"exploration_fraction": 1.0, "target_update_interval": ENVIRONMENTS}
    model = getattr(stable_baselines3, name)(
        "MlpPolicy",
        make_vec_env(problem.new_env, ENVIRONMENTS, seed),
        learning_rate=lambda left: left * problem.settings.learning_rate,
        buffer_size=problem.decisions,
        learning_starts=LEARNING_STARTS,
        batch_size=BATCH_SIZE,
        tau=problem.settings.tau,
        gamma=problem.settings.gamma,
        train_freq=1,
        gradient_steps=UPDATES_PER_STEP,
        policy_kwargs={"net_arch": problem.hidden},
        seed=seed,
        device="cpu",
        **own,
    )
    model.set_logger(Logger(None, []))
    model.learn(problem.decisions)
    return lambda observations: model.predict(observations, deterministic=True)[0]


def mean_return(problem: Problem, act: Act) -> float:
    """Of one episode from each of `EPISODES` starts that no learner has seen."""
    env = gymnasium.vector.SyncVectorEnv([problem.new_env] * EPISODES)
    (observations, _), returns, running = env.reset(seed=10_000), np.zeros(EPISODES), np.ones(EPISODES, bool)
    while running.any():
        observations, rewards, terminated, truncated, _ = env.step(act(observations).reshape(env.action_space.shape))
        returns += running * rewards
        running &= ~(terminated | truncated)
    return float(returns.mean())


def _measured(learner: Callable[[str, int], Act], name: str) -> tuple[str, float]:
    """The returns' median and range over the seeds, and the median CPU time of learning."""
    returns, times_s = [], []
    for seed in SEEDS:
        start = time.process_time()
        act = learner(name, seed)
        times_s.append(time.process_time() - start)
        returns.append(mean_return(METHODS[name][0], act))
    return f"{statistics.median(returns):.0f} ({min(returns):.0f} to {max(returns):.0f})", statistics.median(times_s)


def main() -> None:
    for name, (problem, _) in METHODS.items():
        returns, own_s = _measured(ours, name)
        print(f"{name} on {problem.name}, {problem.decisions:,} steps: returns {returns} in {own_s:.1f} s", flush=True)
        if name != "NAF":
            returns, their_s = _measured(theirs, name)
            print(f"  Stable-Baselines3: returns {returns} in {their_s / own_s:.1f} times as long", flush=True)
