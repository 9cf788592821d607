"""Learning curves: their axis, their scale, and a run's `learning.png`."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from trainctl.tasks.base import Reporter
from trainctl.tasks.figures import BLUE, figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Curve = tuple[list[int], list[float]]  # steps and values
History = dict[str, Curve]  # by metric

DECISIONS = "learning/decisions"
GAP_CURVE = "evaluation/optimality_gap_pct"
TIME_CURVE = "evaluation/time_error_s"
UNSAFE_CURVE, INTERVENTION_CURVE = "learning/unsafe_pct", "learning/shield_share"
SAFETY_CURVES = {UNSAFE_CURVE: "unsafe episodes, %", INTERVENTION_CURVE: "shield's share"}
FLATTENED_FROM = 4.0  # times the median: beyond that, early failures would flatten the rest of a curve


def over_decisions(curve: Curve, decisions: Curve) -> Curve:
    """With the decisions so far in place of the updates, if the learner logged them."""
    if not decisions[0]:
        return curve
    return np.interp(curve[0], *decisions).round().astype(int).tolist(), curve[1]


def show_the_end(axes: "Axes", name: str, values: Sequence[float]) -> None:
    """Where a curve falls from far, its scale is linear over the range in which it ends, and logarithmic beyond."""
    from matplotlib.ticker import FixedLocator, NullLocator

    if name in SAFETY_CURVES:
        return
    sizes = np.abs([value for value in values if np.isfinite(value)] or [0.0])
    usual = max(float(np.median(sizes)), 1.0 if name in (GAP_CURVE, TIME_CURVE) else 0.01)
    if sizes.max() > FLATTENED_FROM * usual:
        linear = min(step for step in np.outer(10.0 ** np.arange(-2, 12), (1, 2, 5)).flat if step >= usual)
        axes.set_yscale("symlog", linthresh=linear, linscale=0.6)
        factors = (1, 2, 5) if sizes.max() < 60 * linear and min(values) > -linear else (1,)
        ticks = [tick for tick in np.outer(10.0 ** np.arange(-2, 12), factors).flat if tick > 0.35 * linear]
        axes.yaxis.set_major_locator(FixedLocator(sorted([0, *ticks, *np.negative(ticks)])))
        axes.yaxis.set_minor_locator(NullLocator())
        axes.yaxis.set_major_formatter("{x:g}")
    if name == TIME_CURVE and sizes.max() < 1:
        axes.set_ylim(-1, 1)
    if name == GAP_CURVE:
        axes.set_ylim(bottom=min(0, *values))


def label_decisions(axes: "Axes") -> None:
    axes.set_xlabel("decisions")
    axes.xaxis.set_major_formatter("{x:,.0f}")


def plot_learning(reporter: Reporter, title: str, labels: Mapping[str, str], by_decisions: bool = False) -> None:
    """One panel for each of these logged curves, if the run learned."""
    curves = {name: curve for name in labels if len((curve := reporter.curve(name))[0]) > 1}
    if not curves:
        return
    decisions = reporter.curve(DECISIONS) if by_decisions else ([], [])
    heights = [3.2 if name == GAP_CURVE else 1.8 for name in curves]
    with figure(reporter.folder / "learning.png", title, heights) as panels:
        for axes, (name, curve) in zip(panels, curves.items(), strict=True):
            axes.plot(*over_decisions(curve, decisions), ".-", color=BLUE, linewidth=1, markersize=3)
            axes.set_ylabel(labels[name])
            show_the_end(axes, name, curve[1])
        panels[-1].set_xlabel("updates")
        if decisions[0]:
            label_decisions(panels[-1])
