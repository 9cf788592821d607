"""`learning.png` of a comparison: a line for each group that learned, and a band over its seeds."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from trainctl.commands.compare.groups import Group, has_seeds, lack_the_full_shield
from trainctl.commands.compare.plots import MAX_LEGEND, line_style
from trainctl.railway.arrays import Floats
from trainctl.tasks.figures import figure_with_pdf
from trainctl.tasks.learning_curves import (
    DECISIONS,
    GAP_CURVE,
    SAFETY_CURVES,
    TIME_CURVE,
    Curve,
    History,
    label_decisions,
    over_decisions,
    show_the_end,
)

# The first of these that the runs have is drawn.
MAIN_CURVES = {
    GAP_CURVE: "energy above the bound, %",
    "evaluation/energy_index": "energy index, J/kg",
    "evaluation/median_gap_pct": "median energy above the bound, %",
    "evaluation/mean_abs_error_kmh": "mean error, km/h",
    "trial/mean_abs_error_cm": "mean error, cm",
}


def over_seeds(curves: Sequence[Curve]) -> tuple[Floats, Floats]:
    """The steps within all of these curves, and a row of values there for each."""
    steps = np.unique(np.concatenate([own for own, _ in curves]))
    steps = steps[(steps >= max(own[0] for own, _ in curves)) & (steps <= min(own[-1] for own, _ in curves))]
    return steps, np.array([np.interp(steps, *curve) for curve in curves])


def _curves(histories: Sequence[History], name: str, by_decisions: bool) -> list[Curve]:
    drawn = [history for history in histories if name in history and (DECISIONS in history) == by_decisions]
    return [over_decisions(history[name], history.get(DECISIONS, ([], []))) for history in drawn]


def plot_learning_curves(path: Path, groups: Sequence[Group]) -> None:
    """Nothing is written if no run learned. Beside runs that count their decisions, those that do not are left out."""
    histories = [[run.history() for run in group.runs] for group in groups]
    every = [history for own in histories for history in own]
    main = next((name for name in MAIN_CURVES if any(len(own.get(name, ((),))[0]) > 1 for own in every)), None)
    if main is None:
        return
    by_decisions = any(main in history and DECISIONS in history for history in every)
    safety = SAFETY_CURVES if lack_the_full_shield(run for group in groups for run in group.runs) else {}
    labels = {main: MAIN_CURVES[main], TIME_CURVE: "time error, s", **safety}
    labels = {name: label for name, label in labels.items() if _curves(every, name, by_decisions)}
    title = "Learning: the mean and the range over seeds" if has_seeds(groups) else "Learning, with one seed each"
    with figure_with_pdf(path, title, [4.2] + [1.6] * (len(labels) - 1)) as panels:
        for axes, name in zip(panels, labels, strict=True):
            shown: list[float] = []
            for index, (group, own) in enumerate(zip(groups, histories, strict=True)):
                if curves := _curves(own, name, by_decisions):
                    (steps, values), style = over_seeds(curves), line_style(index)
                    axes.plot(steps, values.mean(0), label=group.label, **style)
                    axes.fill_between(
                        steps, values.min(0), values.max(0), color=style["color"], alpha=0.18, linewidth=0
                    )
                    shown += values.ravel().tolist()
            axes.set_ylabel(labels[name])
            show_the_end(axes, name, shown or [0.0])
        panels[-1].set(xlabel="updates", xlim=(0, None))
        if by_decisions:
            label_decisions(panels[-1])
        if len(groups) <= MAX_LEGEND:
            panels[0].legend()
