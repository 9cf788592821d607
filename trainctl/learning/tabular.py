"""Tabular Q-learning (Watkins, 1989)."""

from dataclasses import dataclass, field

import numpy as np


@dataclass(frozen=True)
class QTable:
    """The actions' values in states that are named by text. A state gets its row when it is first updated."""

    actions: int
    discount: float
    rows: dict[str, list[list[float]]] = field(default_factory=dict)  # for each action: value, visits

    def best(self, state: str) -> tuple[int, float]:
        """Return the best action that was tried, and its value. Of equal values, the more visited wins."""
        row = self.rows.get(state)
        if row is None:
            return 0, 0.0
        action = max((index for index in range(self.actions) if row[index][1]), key=row.__getitem__)
        return action, row[action][0]

    def choose(self, states: list[str], exploration: float, rng: np.random.Generator) -> np.ndarray:
        """Return each state's best action, or with the probability `exploration` a random one."""
        greedy = [self.best(state)[0] for state in states]
        explores = (rng.random(len(states)) < exploration) | [state not in self.rows for state in states]
        return np.where(explores, rng.integers(self.actions, size=len(states)), greedy)

    def update(self, state: str, action: int, reward: float, next_state: str | None, least_step: float = 0.0) -> None:
        """Q(s, a) ← Q(s, a) + α·(r + γ·max Q(s', ·) − Q(s, a)), with α = 1/visits but at least `least_step`."""
        target = reward if next_state is None else reward + self.discount * self.best(next_state)[1]
        entry = self.rows.setdefault(state, [[0.0, 0] for _ in range(self.actions)])[action]
        entry[1] += 1
        entry[0] += max(1 / entry[1], least_step) * (target - entry[0])
