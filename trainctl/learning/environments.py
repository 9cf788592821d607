"""What a task's environments offer. `tasks/gym_adapters.py` gives them Gymnasium's interface."""

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from trainctl.learning.monitor import Checkpoint


class Step(NamedTuple):
    """The result of a step, with an entry for each environment. `observations` are those before any restart."""

    observations: np.ndarray
    rewards: np.ndarray
    terminated: NDArray[np.bool_]
    truncated: NDArray[np.bool_]
    applied_actions: np.ndarray | None = None  # if the method is to learn from these, and not from those it proposed


class Environments(Protocol):
    """Many copies of one environment, stepped together."""

    observations: np.ndarray

    def step(self, actions: np.ndarray) -> Step: ...

    def restart(self, which: NDArray[np.bool_], rng: np.random.Generator) -> None:
        """Begin a new episode where the mask is set."""

    def shown(self, observations: np.ndarray) -> np.ndarray:
        """Return a copy of these observations, as a policy sees them."""

    def state(self) -> Checkpoint: ...

    def restore(self, state: Checkpoint) -> None: ...
