"""The learning loop of every off-policy method."""

import math
from dataclasses import dataclass
from typing import Annotated

import numpy as np
import torch
from gymnasium.vector import VectorEnv

from trainctl.learning.callback import Callback, check_finite
from trainctl.learning.off_policy.method import Method
from trainctl.learning.off_policy.replay import ReplayBuffer
from trainctl.ranges import Fraction, Index, Positive, Range


@dataclass(frozen=True, kw_only=True)
class LoopSettings:
    """The loop's keys. Each `final_` value is reached linearly, as the budget is used."""

    buffer_size: Annotated[int, Range(1, 10_000_000)]  # transitions
    learning_starts: Index  # decisions before the first update
    decisions_per_update: Positive
    batch_size: Annotated[int, Range(1, 65_536)]
    final_rate_scale: Fraction  # the share of the learning rate that is left at the end
    exploration: Fraction  # the standard deviation of the noise on the action, or ε for discrete actions
    final_exploration: Fraction

    def updates_due(self, decisions: int) -> int:
        return math.floor(decisions / self.decisions_per_update + 1e-9)


def learn(method: Method, env: VectorEnv, settings: LoopSettings, callback: Callback, rng: np.random.Generator) -> None:
    """Train `method.policy` in place. `env` has to restart an episode in the step that ends it."""
    assert env.single_observation_space.shape and env.action_space.shape
    buffer = ReplayBuffer(settings.buffer_size, env.single_observation_space.shape[0])
    counts = callback.counts
    if saved := callback.resumed():
        method.restore(saved["agent"])
        buffer.restore(saved["replay"])
        observations = callback.restore_environment()
    else:
        observations, _ = env.reset()
    callback.evaluate_if_due()

    while not callback.is_done():
        share = callback.share_done()
        exploration = settings.exploration + share * (settings.final_exploration - settings.exploration)
        rate_scale = 1 + share * (settings.final_rate_scale - 1)

        # Act in all the environments, and store the transitions.
        with torch.no_grad():
            actions = method.explore(torch.from_numpy(observations).to(method.device), exploration, rng)
        check_finite({"the policy's action": actions.sum()}, counts.updates)
        next_observations, rewards, terminated, truncated, info = env.step(actions.reshape(env.action_space.shape))
        ended = terminated | truncated
        reached = next_observations.copy()
        for index in np.flatnonzero(ended):  # these have restarted, so they show the next episode's beginning
            reached[index] = info["final_obs"][index]
        buffer.add(observations, info.get("applied_actions", actions), rewards, reached, terminated)
        observations = next_observations
        counts.add_step(ended)

        # Learn from the buffer.
        updates = settings.updates_due(buffer.added) - settings.updates_due(buffer.added - len(actions))
        method.set_training(True)
        for _ in range(updates if buffer.added >= settings.learning_starts else 0):
            batch = buffer.sample(settings.batch_size, rng, method.device)
            counts.losses |= method.update(batch, rate_scale)
            counts.updates += 1
            check_finite(counts.losses, counts.updates)
        method.set_training(False)

        callback.evaluate_if_due()
        callback.checkpoint(lambda: {"agent": method.state(), "replay": buffer.state()})
