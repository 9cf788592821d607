"""The look that all plots share."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any
from warnings import catch_warnings, filterwarnings

if TYPE_CHECKING:
    from matplotlib.axes import Axes

BLUE, ORANGE, GREEN, RED, GREY = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#777777"  # Okabe and Ito
CHINESE_FONT = "trainctl's Noto Sans CJK"
SIMPLIFIED_CHINESE_FACE = 2
MAX_NAMED_STOPS = 45
MAX_NAME_LETTERS = 24


def _add_chinese_font() -> None:
    """A font that comes with trainctl, since many machines have none. It is read only where a glyph needs it."""
    from matplotlib.font_manager import FontEntry, fontManager
    from noto_cjk_sans_otc import FONT_PATH

    if all(font.name != CHINESE_FONT for font in fontManager.ttflist):
        # Before version 3.11 matplotlib knows only the first face, which has the same characters in Japanese forms.
        face: Any = {"index": SIMPLIFIED_CHINESE_FACE} if hasattr(FontEntry, "index") else {}
        fontManager.ttflist.append(FontEntry(str(FONT_PATH), name=CHINESE_FONT, size="scalable", **face))


@contextmanager
def figure(
    path: Path, title: str, heights: Sequence[float] = (4.5,), columns: int = 1, with_pdf: bool = False
) -> Iterator[list["Axes"]]:
    """Axes in rows of these heights in inches, saved on leaving. One column shares its x axis."""
    import matplotlib  # slow, so only when something is drawn
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure
    from matplotlib.layout_engine import ConstrainedLayoutEngine
    from matplotlib.text import Text

    _add_chinese_font()
    style: Any = {
        "axes.grid": True,
        "axes.axisbelow": True,
        "grid.alpha": 0.3,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "legend.fontsize": 9,
        "text.parse_math": False,  # users' names stay text
        "text.usetex": False,
        "font.family": ["DejaVu Sans", CHINESE_FONT],
    }
    with matplotlib.rc_context(style), catch_warnings():
        filterwarnings("ignore", "Glyph .* missing")
        canvas = Figure(figsize=(10, sum(heights) + 0.5), dpi=110, layout="constrained")
        FigureCanvasAgg(canvas)
        canvas.suptitle(title)
        grid = canvas.subplots(len(heights), columns, sharex=columns == 1, squeeze=False, height_ratios=heights)
        yield list(grid.flat)
        # Left to savefig, the layout would cost a second drawing of everything.
        ConstrainedLayoutEngine().execute(canvas)
        canvas.set_layout_engine(None)
        canvas.savefig(path, dpi=canvas.dpi, pil_kwargs={"compress_level": 3})
        if with_pdf:
            # Publishers refuse Type 3 fonts, but matplotlib cannot embed the Chinese one in another form.
            is_latin = all(max(text.get_text(), default="") < "\u2e80" for text in canvas.findobj(Text))
            with matplotlib.rc_context({"pdf.fonttype": 42 if is_latin else 3}):
                canvas.savefig(path.with_suffix(".pdf"), metadata={"CreationDate": None})


figure_with_pdf = partial(figure, with_pdf=True)


def mark_stops(panels: Sequence["Axes"], positions: Sequence[float], names: Sequence[str]) -> None:
    """A line through all panels at each stop, and above the first their names, as far as there is room."""
    for axes in panels:
        axes.grid(axis="x", visible=False)
        axes.vlines(positions, 0, 1, transform=axes.get_xaxis_transform(), color=GREY, linewidth=0.6, linestyle=":")
    room, named = (max(positions) - min(positions)) / MAX_NAMED_STOPS, -math.inf
    style: Any = {"rotation": 40, "rotation_mode": "anchor"} if len(names) > 2 else {"ha": "center"}
    for position, name in sorted(zip(positions, names, strict=True)):
        if position - named >= room:
            label, named = name if len(name) <= MAX_NAME_LETTERS else name[: MAX_NAME_LETTERS - 1] + "…", position
            panels[0].text(position, 1.02, label, transform=panels[0].get_xaxis_transform(), fontsize=9, **style)


def shade_neutral_sections(axes: "Axes", spans: Sequence[tuple[float, float]]) -> None:
    if spans:
        style: Any = {"color": ORANGE, "alpha": 0.3, "linewidth": 0, "transform": axes.get_xaxis_transform()}
        axes.broken_barh([(start, end - start) for start, end in spans], (0, 1), label="neutral section", **style)


def shade_shield(axes: "Axes", times_s: Any, shielded: Any) -> None:
    if shielded.any():
        style: Any = {"color": GREY, "alpha": 0.15, "linewidth": 0, "transform": axes.get_xaxis_transform()}
        axes.fill_between(times_s, 0, 1, where=shielded, label="the shield drives", **style)
