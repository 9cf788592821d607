"""Runs side by side: a table grouped over seeds, overlaid curves, and the trade-off between three metrics."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from trainctl.runs.console import number, print_table
from trainctl.runs.folder import RunFolder
from trainctl.runs.storage import write_table
from trainctl.tasks.figures import figure
from trainctl.values import INPUT_KEYS, flattened

# By task: the metrics to print, of which the first three are traded off.
HEADLINE = {
    "cruise": ("energy_index", "comfort_index", "time_error_s", "trip_time_s", "optimality_gap_pct", "safe"),
    "parking": ("mean_abs_error_cm", "max_abs_error_cm", "within_30cm_pct"),
    "curves": ("energy_kj_after", "comfort_mps2_after", "punctuality_pct_after", "stop_accuracy_pct_after"),
    "tracking": ("mean_abs_error_kmh", "max_abs_error_kmh", "mean_steps_in_band"),
}
# By task: the file to overlay, and its x and y columns.
CURVE = {
    "cruise": ("trajectory.csv", "position_m", "speed_mps"),
    "parking": ("stops.csv", "entry_speed_mps", "error_m"),
    "curves": ("best_curve.csv", "position_m", "speed_mps"),
    "tracking": ("trajectory.csv", "time_s", "speed_mps"),
}
MAX_LEGEND = 12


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
            if key not in ("seed", "output_dir") and any(other.get(key) != value for other in peers):
                names = {Path(str(other.get(key))).name for other in peers}
                shown = (
                    Path(value).name
                    if is_file and len(names) == len({str(other.get(key)) for other in peers})
                    else value
                )
                parts.append(
                    f"{group if name == 'name' else key}={f'{shown:g}' if isinstance(shown, float) else shown}"
                )
        labels.append(" ".join(parts) or f"algo={flat['algo.name']}")
    return labels


def grouped(runs: Sequence[RunFolder]) -> list[Group]:
    members: dict[str, list[RunFolder]] = {}
    copies: Counter[tuple[str, int]] = Counter()
    for run, label in zip(runs, _labels([run.config() for run in runs]), strict=True):
        # Two runs of one seed are not independent draws, so each gets a row.
        copies[label, run.config()["seed"]] += 1
        copy = copies[label, run.config()["seed"]]
        members.setdefault(label if copy == 1 else f"{label} ({copy})", []).append(run)
    return [Group(label, runs, [run.metrics() for run in runs]) for label, runs in members.items()]


def _plot_overlay(path: Path, task: str, groups: Sequence[Group]) -> None:
    filename, x, y = CURVE[task]
    with figure(path, f"{y} against {x}, every run") as (axes,):
        for index, group in enumerate(groups):
            for copy, run in enumerate(run for run in group.runs if (run.path / filename).exists()):
                table = np.genfromtxt(run.path / filename, delimiter=",", names=True, ndmin=1)
                style: Any = {"color": f"C{index % 10}", "label": group.label if copy == 0 else None}
                if task == "parking":
                    axes.plot(table[x][:1000], table[y][:1000], ".", markersize=3, alpha=0.5, **style)
                else:
                    axes.plot(table[x], table[y], ["-", "--", ":"][index // 10 % 3], linewidth=1.2, alpha=0.8, **style)
        axes.set(xlabel=x, ylabel=y)
        if len(groups) <= MAX_LEGEND:
            axes.legend()


def _plot_trade_off(path: Path, task: str, groups: Sequence[Group]) -> None:
    first, *others = HEADLINE[task][:3]
    with figure(path, "Means over seeds, with 95% confidence intervals", (4.2,), columns=2) as panels:
        for axes, other in zip(panels, others, strict=True):
            for index, group in enumerate(groups):
                (x, x_width), (y, y_width) = group.estimate(other), group.estimate(first)
                marker = "os^D"[index // 10 % 4]
                axes.errorbar(x, y, y_width, x_width, marker, color=f"C{index % 10}", capsize=3, label=group.label)
            axes.set(xlabel=other, ylabel=first)
        if len(groups) <= MAX_LEGEND:
            panels[-1].legend()


def summarise(runs: Sequence[RunFolder], folder: Path) -> list[Path]:
    """Print the table of finished runs, and write it and the plots. Returns the files."""
    written = []
    by_task: dict[str, list[RunFolder]] = {}
    for run in runs:
        by_task.setdefault(run.config()["task"]["name"], []).append(run)
    for task, members in by_task.items():
        groups, prefix = grouped(members), f"{task}_" if len(by_task) > 1 else ""
        names = list(dict.fromkeys(name for group in groups for metrics in group.metrics for name in metrics))
        table: dict[str, Any] = {
            "group": [group.label for group in groups],
            "runs": [len(group.runs) for group in groups],
        }
        shown, estimates = dict(table), {name: [group.estimate(name) for group in groups] for name in names}
        for name in names:
            table[name], table[f"{name}_ci95"] = zip(*estimates[name], strict=True)
        for name in (name for name in HEADLINE.get(task, names[:5]) if name in names):
            shown[name] = [number(mean) + f" ± {number(width)}" * (width > 0) for mean, width in estimates[name]]
        print_table(shown, f"{task}: mean ± 95% confidence interval over seeds")

        rows = [
            (group.label, run, metrics)
            for group in groups
            for run, metrics in zip(group.runs, group.metrics, strict=True)
        ]
        each = {
            "group": [label for label, _, _ in rows],
            "seed": [run.config()["seed"] for _, run, _ in rows],
            "folder": [str(run.path) for _, run, _ in rows],
            **{name: [metrics.get(name) for _, _, metrics in rows] for name in names},
        }
        paths = [folder / f"{prefix}{name}" for name in ("summary.csv", "runs.csv", "overlay.png", "trade_off.png")]
        write_table(paths[0], table)
        write_table(paths[1], each)
        if task in CURVE:
            _plot_overlay(paths[2], task, groups)
            _plot_trade_off(paths[3], task, groups)
        written += [path for path in paths if path.exists()]
    return written
