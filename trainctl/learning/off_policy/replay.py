"""The replay buffer."""

from typing import NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray

from trainctl.learning.monitor import Checkpoint


class Batch(NamedTuple):
    """Transitions from the buffer. The observations have the shape (batch, inputs), and the rest (batch,)."""

    observations: torch.Tensor
    actions: torch.Tensor
    rewards: torch.Tensor
    next_observations: torch.Tensor
    continues: torch.Tensor  # 0 if the next state is terminal, and else 1. A time-out is not terminal


class ReplayBuffer:
    """Keeps the latest `capacity` transitions, each as one row, and draws batches from them uniformly."""

    def __init__(self, capacity: int, observation_size: int) -> None:
        self.observation_size = observation_size
        self.rows = np.zeros((capacity, 2 * observation_size + 3), np.float32)
        self.added = 0

    def __len__(self) -> int:
        return min(self.added, len(self.rows))

    def add(
        self,
        observations: np.ndarray,
        actions: np.ndarray,
        rewards: np.ndarray,
        next_observations: np.ndarray,
        terminated: NDArray[np.bool_],
    ) -> None:
        places = (self.added + np.arange(len(actions))) % len(self.rows)
        self.rows[places] = np.column_stack([observations, next_observations, actions, rewards, ~terminated])
        self.added += len(actions)

    def sample(self, count: int, rng: np.random.Generator, device: torch.device) -> Batch:
        rows = torch.from_numpy(self.rows.take(rng.integers(len(self), size=count), axis=0)).to(device)
        size = self.observation_size
        actions, rewards, continues = rows[:, 2 * size :].unbind(1)
        return Batch(rows[:, :size], actions, rewards, rows[:, size : 2 * size], continues)

    def state(self) -> Checkpoint:
        return {"rows": self.rows[: len(self)], "added": self.added}

    def restore(self, state: Checkpoint) -> None:
        self.added = state["added"]
        self.rows[: len(self)] = state["rows"]
