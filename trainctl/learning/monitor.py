"""What a long computation tells its surroundings, and how it is saved and continued."""

from collections.abc import Callable, Mapping
from typing import Any, Protocol

import numpy as np

Checkpoint = dict[str, Any]  # nested dicts of arrays and of what JSON can hold
Weights = dict[str, np.ndarray]


class Monitor(Protocol):
    def progress(self, label: str, done: float, total: float, figures: Mapping[str, float]) -> None:
        """Show how far the work is. Cheap enough to call on every step."""

    def log(self, step: int, metrics: Mapping[str, float]) -> None:
        """Add a point to the metrics' curves."""

    def checkpoint(self, state: Callable[[], Checkpoint]) -> None:
        """Mark a moment from which the work could go on. `state` is called only if it is to be saved."""

    def resumed(self) -> Checkpoint | None:
        """Return the checkpoint to go on from, if there is one."""
