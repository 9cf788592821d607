"""Off-policy learning for a number of episodes, of which the best policy is kept.

It serves `cnn_dqn` and the cruise paper's learners, and translates their keys into those of the loop.
"""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
from gymnasium.vector import VectorEnv
from gymnasium.wrappers.vector import TransformReward

from trainctl.learning.best_policy import Evaluate, KeepBest, Stopping
from trainctl.learning.monitor import Monitor
from trainctl.learning.off_policy.loop import LoopSettings, learn
from trainctl.learning.off_policy.method import Method, MethodSettings
from trainctl.ranges import Count, Efficiency, Fraction, Positive, Range
from trainctl.tasks.gym_adapters import Episodes, SameStepEnv


@dataclass(frozen=True, kw_only=True)
class EpisodeSettings(Stopping):
    """The keys that do not depend on a replay buffer."""

    environments: Annotated[int, Range(1, 4096)]
    batch_size: Annotated[int, Range(1, 65_536)]
    learning_rate: Positive
    final_rate_scale: Fraction  # of the learning rate
    discount: Fraction
    reward_knee: Positive | None = None

    def vector_env(self, episodes: Episodes, rng: np.random.Generator) -> VectorEnv:
        """With a knee, a reward r becomes asinh(r / knee), so that a rare large one does not drown the small ones."""
        env, knee = SameStepEnv(episodes, self.environments, rng), self.reward_knee
        return env if knee is None else TransformReward(env, lambda rewards: np.arcsinh(rewards / knee))


@dataclass(frozen=True, kw_only=True)
class ReplaySettings(EpisodeSettings):
    updates_per_step: Count  # after each step of all the environments
    replay_size: Annotated[int, Range(1, 10_000_000)]
    target_rate: Efficiency  # τ
    exploration: Fraction  # the noise's standard deviation, or ε for discrete actions
    final_exploration: Fraction
    noise_memory: Fraction = 0.85  # the correlation between one step's noise on a continuous action and the next's
    attempts: Count = 1  # only a guided learner can tell that it has failed, and begin anew

    def method_settings(self, value_warmup: int = 0) -> MethodSettings:
        return MethodSettings(
            gamma=self.discount,
            tau=self.target_rate,
            learning_rate=self.learning_rate,
            value_warmup=value_warmup,
            noise_correlation=self.noise_memory,
        )

    def loop_settings(self) -> LoopSettings:
        return LoopSettings(
            buffer_size=self.replay_size,
            learning_starts=self.batch_size,
            decisions_per_update=self.environments / self.updates_per_step,
            batch_size=self.batch_size,
            final_rate_scale=self.final_rate_scale,
            exploration=self.exploration,
            final_exploration=self.final_exploration,
        )

    def learn_best(
        self, method: Method, episodes: Episodes, evaluate: Evaluate, rng: np.random.Generator, monitor: Monitor
    ) -> None:
        """Leave the weights of the best evaluated policy in `method.policy`."""
        callback = KeepBest(self, method.policy, evaluate, episodes, rng, monitor)
        learn(method, self.vector_env(episodes, rng), self.loop_settings(), callback, rng)
        callback.finish()
