"""A callback that keeps the best policy that it has evaluated, and can stop early when there is no better one."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from torch import nn

from trainctl.learning.callback import Budget, Callback, Counts
from trainctl.learning.environments import Environments
from trainctl.learning.monitor import Checkpoint, Monitor, Weights
from trainctl.learning.networks import load_weights, weights_of
from trainctl.ranges import Count, Index, NonNegative

Evaluate = Callable[[], dict[str, float]]  # gives the current policy's figures; the highest `score` is the best


@dataclass(frozen=True, kw_only=True)
class Stopping:
    """The keys that say how long learning lasts, and how often the policy is evaluated."""

    episodes: Index
    evaluate_every: Count  # updates
    settling_updates: Count | None = None  # over which the rate and the exploration fall, if before the last episode
    patience: Count | None = None  # after that, learning stops after this many updates without a better policy
    least_gain: NonNegative = 0.0  # of the score, for a policy to count as better there


@dataclass
class CountsAndBest(Counts):
    attempt: int = 1  # a caller may let learning begin anew, and keep the best policy so far
    began_at: int = 0  # the update at which this attempt began
    improved_at: int = 0  # the update at which the score last rose by more than `least_gain`
    best_figures: dict[str, float] = field(default_factory=dict)
    best_weights: Weights = field(default_factory=dict)


class KeepBest(Callback):
    """Evaluates `policy` at the start, every so many updates, and at the end. `rng` is that of the `environments`."""

    counts: CountsAndBest

    def __init__(
        self,
        stopping: Stopping,
        policy: nn.Module,
        evaluate: Evaluate,
        environments: Environments,
        rng: np.random.Generator,
        monitor: Monitor,
    ) -> None:
        super().__init__(Budget(episodes=stopping.episodes))
        self._stopping, self._policy, self._evaluate = stopping, policy, evaluate
        self._environments, self._rng, self._monitor = environments, rng, monitor
        self._saved = monitor.resumed()
        self.counts = CountsAndBest(**self._saved["progress"]) if self._saved else CountsAndBest()
        self._evaluated_at = self.counts.updates // stopping.evaluate_every * stopping.evaluate_every

    def share_done(self) -> float:
        by_updates = (self.counts.updates - self.counts.began_at) / (self._stopping.settling_updates or math.inf)
        return min(max(super().share_done(), by_updates), 1.0)

    def _last_update(self) -> float:
        """Return the update at which learning will stop, unless a better policy is found before."""
        counts, stopping = self.counts, self._stopping
        out_of_patience = max(counts.improved_at, counts.began_at) + (stopping.patience or math.inf)
        return max(out_of_patience, counts.began_at + (stopping.settling_updates or 0))

    def is_done(self) -> bool:
        return self.counts.episodes >= self._stopping.episodes or self.counts.updates >= self._last_update()

    def evaluate_if_due(self) -> None:
        counts, every = self.counts, self._stopping.evaluate_every
        if not counts.best_figures or counts.updates // every > self._evaluated_at // every:
            self.evaluate()
        if self._stopping.patience is None:
            self._monitor.progress(*self.budget.bar(counts), counts.best_figures)
        else:
            last = max(self._last_update(), counts.updates)
            self._monitor.progress("updates", counts.updates, last, counts.best_figures)

    def evaluate(self) -> None:
        """Evaluate the policy, unless that has been done since its last update."""
        if (counts := self.counts).best_figures and counts.updates == self._evaluated_at:
            return
        figures = self._evaluate()
        gain = figures["score"] - counts.best_figures.get("score", -math.inf)
        if not counts.best_figures or gain > 0:
            counts.best_figures, counts.best_weights = figures, weights_of(self._policy)
        if gain > self._stopping.least_gain:
            counts.improved_at = counts.updates
        self._evaluated_at = counts.updates
        curves = {f"evaluation/{name}": value for name, value in figures.items()}
        so_far = {"learning/episodes": counts.episodes, "learning/decisions": counts.decisions}
        self._monitor.log(counts.updates, {**so_far, **counts.losses, **curves})

    def finish(self) -> None:
        """Evaluate the last policy too, and leave the best one's weights in `policy`."""
        self.evaluate()
        load_weights(self._policy, self.counts.best_weights)

    def checkpoint(self, state: Callable[[], Checkpoint]) -> None:
        self._monitor.checkpoint(
            lambda: {
                **state(),
                "environments": self._environments.state(),
                "random": self._rng.bit_generator.state,
                "progress": vars(self.counts),
            }
        )

    def resumed(self) -> Checkpoint | None:
        """Return the checkpoint only until it has been restored, so that a further attempt begins anew."""
        return self._saved

    def restore_environment(self) -> np.ndarray:
        saved, self._saved = self._saved, None
        assert saved is not None
        self._environments.restart(np.ones(len(self._environments.observations), bool), self._rng)
        self._environments.restore(saved["environments"])
        self._rng.bit_generator.state = saved["random"]
        return self._environments.shown(self._environments.observations)
