"""What a learning loop asks of its caller: when to stop, and to evaluate and save the policy on the way."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from trainctl.errors import RunError
from trainctl.learning.monitor import Checkpoint
from trainctl.own_code import suspicion


@dataclass
class Counts:
    """How far learning has come. A decision is one step of one environment, and an update is one gradient step."""

    decisions: int = 0
    episodes: int = 0
    updates: int = 0
    losses: dict[str, float] = field(default_factory=dict)  # the latest of each, by its curve's name

    def add_step(self, ended: np.ndarray) -> None:
        """Count one step of all the environments. `ended` marks those whose episode ended in it."""
        self.decisions += len(ended)
        self.episodes += int(np.count_nonzero(ended))


def check_finite(values: Mapping[str, float], updates: int) -> None:
    """End the run with an explanation if learning has diverged."""
    for name, value in values.items():
        if not math.isfinite(value):
            remedy = suspicion() or "Lower algo.learning_rate, or the reward's weights."
            raise RunError(f"{name} became {'NaN' if math.isnan(value) else 'infinite'} at update {updates}. {remedy}")


class Budget(NamedTuple):
    """Learning ends after so many decisions or episodes, whichever is sooner. One of the two may be None."""

    decisions: int | None = None
    episodes: int | None = None

    def share_used(self, counts: Counts) -> float:
        pairs = (counts.decisions, self.decisions), (counts.episodes, self.episodes)
        return min(max(done / most if most else 1.0 for done, most in pairs if most is not None), 1.0)

    def bar(self, counts: Counts) -> tuple[str, int, int]:
        """Return what a progress bar counts, how far that is, and its end."""
        if self.decisions is None:
            return "episodes", min(counts.episodes, self.episodes or 0), self.episodes or 0
        return "decisions", min(counts.decisions, self.decisions), self.decisions


class Callback:
    """Ends a loop when its budget is used up. The tasks' subclasses also evaluate the policy, and keep checkpoints.

    The loop keeps `counts` up to date.
    """

    def __init__(self, budget: Budget) -> None:
        self.budget, self.counts = budget, Counts()

    def share_done(self) -> float:
        """Return a number that rises from 0 to 1, by which the learning rate and the exploration fall."""
        return self.budget.share_used(self.counts)

    def is_done(self) -> bool:
        return self.share_done() == 1

    def evaluate_if_due(self) -> None:
        """Evaluate the policy if enough has been learned since the last time, and add that to the learning curves."""

    def checkpoint(self, state: Callable[[], Checkpoint]) -> None:
        """Mark a moment from which a stopped run could go on. `state` gives the loop's own part of the checkpoint."""

    def resumed(self) -> Checkpoint | None:
        """Return what `state` gave, if this run goes on from a checkpoint."""

    def restore_environment(self) -> np.ndarray:
        """Put the environments and the random generators back as they were then, and return the observations."""
        raise NotImplementedError
