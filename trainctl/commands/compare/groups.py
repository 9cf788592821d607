"""Runs that differ only in their seed, named by what sets them apart from the others."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from trainctl.commands.compare.settings import settings_of
from trainctl.config.classes import with_lasting_names
from trainctl.runs.folder import RunFolder
from trainctl.tasks.learning_curves import SAFETY_CURVES


@dataclass(frozen=True)
class Group:
    """Runs that differ only in their seed."""

    label: str
    runs: Sequence[RunFolder]
    metrics: Sequence[dict[str, float]]

    def estimate(self, name: str) -> tuple[float, float]:
        """The mean, and the half-width of its 95% confidence interval by Student's t. NaN where there is none."""
        from scipy.special import stdtrit

        values = [metrics[name] for metrics in self.metrics if name in metrics]
        if len(values) < 2:
            return float(values[0]) if values else math.nan, math.nan
        return float(np.mean(values)), float(
            stdtrit(len(values) - 1, 0.975) * np.std(values, ddof=1) / len(values) ** 0.5
        )


def grouped(runs: Sequence[RunFolder]) -> list[Group]:
    members: dict[str, list[RunFolder]] = {}
    copies: Counter[tuple[str, int]] = Counter()
    for run, words in zip(runs, settings_of(runs), strict=True):
        label = " ".join(words) or f"algo={with_lasting_names(run.config())['algo']['name']}"
        # Two runs of one seed are not independent draws, so each gets a row.
        copies[label, run.config()["seed"]] += 1
        copy = copies[label, run.config()["seed"]]
        members.setdefault(label if copy == 1 else f"{label} ({copy})", []).append(run)
    figures = _with_safety if lack_the_full_shield(runs) else RunFolder.metrics
    return [Group(label, own, [*map(figures, own)]) for label, own in members.items()]


def lack_the_full_shield(runs: Iterable[RunFolder]) -> bool:
    """Whether any of these cruise runs does. Their tables and plots then show how safe the learning was."""
    return any(
        task["name"] == "cruise" and task.get("shield", "full") not in ("full", True)
        for task in (run.config()["task"] for run in runs)
    )


def _with_safety(run: RunFolder) -> dict[str, float]:
    """Add to a run's metrics the unsafe share of all its practice episodes, and the shield's share in them."""
    history, metrics = run.history(), run.metrics()
    for name in SAFETY_CURVES:
        if name in history:
            steps, values = history[name]
            episodes = np.diff(np.interp(steps, *history["learning/episodes"]), prepend=0)
            metrics[name] = float(np.average(values, weights=episodes))
    return metrics


def has_seeds(groups: Sequence[Group]) -> bool:
    """Whether any has the several runs that an interval needs."""
    return any(len(group.runs) > 1 for group in groups)
