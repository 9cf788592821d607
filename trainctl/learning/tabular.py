"""Tabular Q-learning (Watkins, 1989)."""

import numpy as np


class QTable:
    """The step size is one over the visits, until that falls to `least_step`."""

    def __init__(self, states: int, actions: int, discount: float, least_step: float) -> None:
        self.values, self.visits = np.zeros((states, actions)), np.zeros((states, actions), int)
        self.discount, self.least_step = discount, least_step

    def greedy(self) -> np.ndarray:
        """The best tried action of every state; the first where none was tried."""
        return np.where(self.visits > 0, self.values, -np.inf).argmax(1)

    def choose(self, states: np.ndarray, exploration: float, rng: np.random.Generator) -> np.ndarray:
        """ε-greedy."""
        anything = rng.integers(self.values.shape[1], size=len(states))
        return np.where(rng.random(len(states)) < exploration, anything, self.greedy()[states])

    def update(self, state: int, action: int, reward: float, next_state: int | None) -> None:
        """Q(s, a) ← Q(s, a) + α·(r + γ·max Q(s', ·) − Q(s, a)); `None` is the terminal state."""
        target = (
            reward if next_state is None else reward + self.discount * max(self.values[next_state].tolist())
        )
        self.visits[state, action] += 1
        step = max(1 / self.visits[state, action], self.least_step)
        self.values[state, action] += step * (target - self.values[state, action])
