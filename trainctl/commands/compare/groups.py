"""Runs that differ only in their seed, named by what sets them apart from the others."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from trainctl.config.classes import with_lasting_names, with_later_keys
from trainctl.errors import InputError
from trainctl.runs.folder import RunFolder
from trainctl.tasks.learning_curves import SAFETY_CURVES
from trainctl.values import INPUT_KEYS, Config, flattened, input_files, set_key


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


def _labels(configs: Sequence[dict[str, Any]]) -> list[str]:
    """What differs between the configs. Keys that differ only because a group's option does are left out."""
    flats = [flattened(config) for config in configs]
    labels = []
    for flat in flats:
        parts = []
        for key, value in flat.items():
            group, _, name = key.partition(".")
            peers = [
                other for other in flats if name == "name" or other.get(f"{group}.name") == flat.get(f"{group}.name")
            ]
            is_file = key in INPUT_KEYS and isinstance(value, str)
            if key not in ("seed", "output_dir", "experiment_name", "metric") and any(
                other.get(key) != value for other in peers
            ):
                names = {Path(str(other.get(key))).name for other in peers}
                shown = (
                    Path(value).name
                    if is_file and len(names) == len({str(other.get(key)) for other in peers})
                    else value
                )
                text = f"{shown:g}" if isinstance(shown, float) else "null" if shown is None else shown
                parts.append(f"{group if name == 'name' else key}={text}")
        labels.append(" ".join(parts) or f"algo={flat['algo.name']}")
    return labels


def _with_later_keys(config: Config) -> Config:
    try:
        return with_later_keys(config, None)
    except InputError:  # a user's class, which need not be at hand
        return config


def _comparable_configs(runs: Sequence[RunFolder]) -> list[Config]:
    """Copies of one input file count as that file, wherever they lay."""
    configs = [with_lasting_names(run.config()) for run in runs]
    if len({run.record()["format_version"] for run in runs}) > 1:  # a key that came later is no difference
        configs = [*map(_with_later_keys, configs)]
    first_paths: dict[tuple[str, str, bytes], str] = {}
    for run, config in zip(runs, configs, strict=True):
        paths = input_files(config)
        for key, content in run.input_contents().items():
            set_key(config, key, first_paths.setdefault((key, paths[key].name, content), str(paths[key])))
    return configs


def grouped(runs: Sequence[RunFolder]) -> list[Group]:
    members: dict[str, list[RunFolder]] = {}
    copies: Counter[tuple[str, int]] = Counter()
    for run, label in zip(runs, _labels(_comparable_configs(runs)), strict=True):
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
