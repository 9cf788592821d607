"""The look that all plots share."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any
from warnings import catch_warnings, filterwarnings

from trainctl.tasks.base import Reporter

if TYPE_CHECKING:
    from matplotlib.axes import Axes

BLUE, ORANGE, GREEN, RED, GREY = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#777777"  # Okabe and Ito
CHINESE_FONTS = ("Noto Sans CJK SC", "Noto Sans CJK JP", "Microsoft YaHei", "PingFang SC", "WenQuanYi Micro Hei")


@contextmanager
def figure(path: Path, title: str, heights: Sequence[float] = (4.5,), columns: int = 1) -> Iterator[list["Axes"]]:
    """Axes in rows of these heights in inches, saved on leaving. One column shares its x axis."""
    import matplotlib  # slow, so only when something is drawn
    from matplotlib.figure import Figure
    from matplotlib.font_manager import fontManager

    installed = {font.name for font in fontManager.ttflist}
    style: Any = {
        "axes.grid": True,
        "axes.axisbelow": True,
        "grid.alpha": 0.3,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "legend.fontsize": 9,
        "text.parse_math": False,  # users' names stay text
        "font.family": ["DejaVu Sans", *(name for name in CHINESE_FONTS if name in installed)],
    }
    with matplotlib.rc_context(style), catch_warnings():
        filterwarnings("ignore", "Glyph .* missing")
        canvas = Figure(figsize=(10, sum(heights) + 0.5), layout="constrained")
        canvas.suptitle(title)
        grid = canvas.subplots(len(heights), columns, sharex=columns == 1, squeeze=False, height_ratios=heights)
        yield list(grid.flat)
        canvas.savefig(path, dpi=110)


def shade_shield(axes: "Axes", times_s: Any, shielded: Any) -> None:
    if shielded.any():
        style: Any = {"color": GREY, "alpha": 0.15, "linewidth": 0, "transform": axes.get_xaxis_transform()}
        axes.fill_between(times_s, 0, 1, where=shielded, label="the shield drives", **style)


def plot_learning(reporter: Reporter, title: str, labels: dict[str, str]) -> None:
    """One panel for each of these logged curves, if the run learned."""
    curves = {label: curve for name, label in labels.items() if len((curve := reporter.curve(name))[0]) > 1}
    if not curves:
        return
    with figure(reporter.folder / "learning.png", title, [2.2] * len(curves)) as panels:
        for axes, (label, (steps, values)) in zip(panels, curves.items(), strict=True):
            axes.plot(steps, values, color=BLUE, linewidth=1)
            axes.set_ylabel(label)
            sizes = sorted(map(abs, values))
            if sizes[-1] > 20 * max(sizes[len(sizes) // 2], 1e-3):  # early failures would flatten the rest
                axes.set_yscale("symlog", linthresh=max(sizes[len(sizes) // 2], 0.01))
                axes.yaxis.set_major_formatter("{x:g}")
        panels[-1].set_xlabel("updates")
