"""Learning from a teacher's labels on the learner's own states (DAgger; Ross, Gordon and Bagnell, 2011)."""

import numpy as np
import torch
from torch import nn

from trainctl.learning.monitor import Checkpoint
from trainctl.learning.optimisers import Adam


def interval_loss(actions: torch.Tensor, lowest: torch.Tensor, highest: torch.Tensor) -> torch.Tensor:
    """Return the Huber loss of each action's distance from the interval of right ones. All have the shape (batch,)."""
    return nn.functional.smooth_l1_loss(actions, actions.detach().clamp(lowest, highest), beta=0.1)


class Imitator:
    """Keeps every example ever labelled, and fits a network that gives one action."""

    def __init__(self, network: nn.Module, inputs: int, learning_rate: float) -> None:
        self.network, self.optimiser = network, Adam(network.parameters(), learning_rate)
        self.examples = np.zeros((0, inputs + 2), np.float32)

    def add(self, observations: np.ndarray, lowest: np.ndarray, highest: np.ndarray) -> None:
        rows = np.column_stack([observations, lowest, highest]).astype(np.float32)
        self.examples = np.concatenate([self.examples, rows])

    def fit(self, updates: int, batch_size: int, rate_scale: float, rng: np.random.Generator) -> float:
        """Make so many updates on random batches of the examples, and return the mean loss."""
        total = 0.0
        for _ in range(updates):
            chosen = self.examples.take(rng.integers(len(self.examples), size=batch_size), axis=0)
            rows = torch.from_numpy(chosen).to(self.optimiser.flat.device)
            loss = interval_loss(self.network(rows[:, :-2]), rows[:, -2], rows[:, -1])
            self.optimiser.minimise(loss, rate_scale)
            total += loss.item()
        return total / updates

    def state(self) -> Checkpoint:
        return {"optimiser": self.optimiser.state(), "examples": self.examples}

    def restore(self, state: Checkpoint) -> None:
        self.optimiser.restore(state["optimiser"])
        self.examples = state["examples"]
