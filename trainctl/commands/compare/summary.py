"""The table of a comparison or a sweep, and its files."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from trainctl.commands.compare.groups import grouped, has_seeds, lack_the_full_shield
from trainctl.commands.compare.learning import plot_learning_curves
from trainctl.commands.compare.plots import OVERLAYS, plot_trade_off
from trainctl.runs.console import number, print_table
from trainctl.runs.folder import RunFolder
from trainctl.runs.glossary import AXIS_LABELS, SAFETY_HEADLINE, headline
from trainctl.runs.latex import latex
from trainctl.runs.storage import write_atomically, write_table
from trainctl.values import TERM
from trainctl.version import __version__

NAME_WIDTH_PT = 72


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
        safety = [name for name in SAFETY_HEADLINE if name in names] if lack_the_full_shield(members) else []
        for name in safety or headline(task, names):
            shown[name] = [number(mean) + f" ± {number(width)}" * (width > 0) for mean, width in estimates[name]]
        title = f"{task}: mean ± 95% confidence interval over seeds" if has_seeds(groups) else f"{task}: one seed each"
        print_table(shown, title)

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
            "concerns": [",".join(sorted({concern.kind for concern in run.concerns()})) for _, run, _ in rows],
        }
        paths = [folder / f"{prefix}{name}" for name in ("summary.csv", "runs.csv", "overlay.png", "trade_off.png")]
        write_table(paths[0], table)
        write_table(paths[1], each)
        if task in OVERLAYS:
            OVERLAYS[task](paths[2], groups)
            plot_trade_off(paths[3], task, groups, [name for name in names if name.startswith(TERM)])
        plot_learning_curves(learning := folder / f"{prefix}learning.png", groups)
        paths += [learning, *(plot.with_suffix(".pdf") for plot in (*paths[2:], learning))]
        paths.append(folder / f"{prefix}summary.tex")
        cells = {AXIS_LABELS.get(name, name.replace("_", " ")): [*map(str, column)] for name, column in shown.items()}
        write_atomically(paths[-1], latex(cells, [f"{title}. trainctl {__version__}."], NAME_WIDTH_PT))
        written += [path for path in paths if path.exists()]
    return written
