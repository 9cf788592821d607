"""How long learning lasts, and which policy is kept."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Annotated

import numpy as np
from torch import nn

from trainctl.learning.monitor import Monitor, Weights
from trainctl.learning.networks import weights_of
from trainctl.ranges import Count, Fraction, Index, NonNegative, Positive, Range

Evaluate = Callable[[], dict[str, float]]  # figures of the current policy; the highest `score` is the best


@dataclass(frozen=True, kw_only=True)
class Schedule:
    """A `final_` value is reached linearly over the episodes, or over `settling_updates` if that is sooner."""

    episodes: Index
    environments: Annotated[int, Range(1, 4096)]
    batch_size: Annotated[int, Range(1, 65_536)]
    learning_rate: Positive
    final_rate_scale: Fraction  # of the learning rate
    discount: Fraction
    evaluate_every: Count  # updates
    settling_updates: Count | None = None
    patience: Count | None = None  # settled learning stops after this many updates without a better policy
    least_gain: NonNegative = 0.0  # of the score, for a policy to count as better there
    reward_knee: Positive | None = None

    def compressed(self, rewards: np.ndarray) -> np.ndarray:
        """asinh(r / knee), so that the rare large reward does not drown the small ones."""
        return rewards if self.reward_knee is None else np.arcsinh(rewards / self.reward_knee)


@dataclass
class Progress:
    episodes: int = 0
    decisions: int = 0
    updates: int = 0
    attempt: int = 1
    began_at: int = 0  # the update at which this attempt did, as with the next
    improved_at: int = 0
    losses: dict[str, float] = field(default_factory=dict)
    best_figures: dict[str, float] = field(default_factory=dict)
    best_weights: Weights = field(default_factory=dict)

    def settled_share(self, schedule: Schedule) -> float:
        by_updates = (self.updates - self.began_at) / (schedule.settling_updates or math.inf)
        return min(max(self.episodes / max(schedule.episodes, 1), by_updates), 1.0)

    def rate_scale(self, schedule: Schedule) -> float:
        return 1 + self.settled_share(schedule) * (schedule.final_rate_scale - 1)

    def is_over(self, schedule: Schedule) -> bool:
        stalled = self.updates - max(self.improved_at, self.began_at) >= (schedule.patience or math.inf)
        return self.episodes >= schedule.episodes or (
            stalled and self.updates - self.began_at >= (schedule.settling_updates or 0)
        )

    def keep_if_best(self, schedule: Schedule, policy: nn.Module, evaluate: Evaluate, monitor: Monitor) -> None:
        figures = evaluate()
        gain = figures["score"] - self.best_figures.get("score", -math.inf)
        if not self.best_figures or gain > 0:
            self.best_figures, self.best_weights = figures, weights_of(policy)
        if gain > schedule.least_gain:
            self.improved_at = self.updates
        curves = {f"evaluation/{name}": value for name, value in figures.items()}
        counts = {"learning/episodes": self.episodes, "learning/decisions": self.decisions}
        monitor.log(self.updates, {**counts, **self.losses, **curves})

    def show(self, schedule: Schedule, monitor: Monitor) -> None:
        if schedule.patience is None:
            monitor.progress("episodes", min(self.episodes, schedule.episodes), schedule.episodes, self.best_figures)
        else:
            last = max(
                self.began_at + (schedule.settling_updates or 0), self.improved_at + schedule.patience, self.updates
            )
            monitor.progress("updates", self.updates, last, self.best_figures)
