"""What the learning loop needs of a task."""

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from trainctl.learning.monitor import State


class Step(NamedTuple):
    """One entry for each environment. `observations` are those before any restart."""

    observations: np.ndarray
    rewards: np.ndarray
    terminated: NDArray[np.bool_]
    truncated: NDArray[np.bool_]


class Environments(Protocol):
    """Many copies of one environment, stepped together."""

    observations: np.ndarray

    def step(self, actions: np.ndarray) -> Step: ...

    def restart(self, which: NDArray[np.bool_], rng: np.random.Generator) -> None:
        """Begin a new episode where the mask is set."""

    def state(self) -> State: ...

    def restore(self, state: State) -> None: ...
