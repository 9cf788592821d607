"""What the user sees in the terminal."""

import contextlib
import shlex
import sys
import time
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rich import box
from rich.console import Console
from rich.table import Table

from trainctl.errors import InputWarning, ResultWarning

if TYPE_CHECKING:
    from rich.progress import Progress

    from trainctl.tasks.base import Columns

PLAIN_EVERY_S = 5.0


def say(text: str = "") -> None:
    print(text, flush=True)


def complain(kind: str, message: object) -> None:
    print(f"{kind}: {message}", file=sys.stderr, flush=True)


@contextlib.contextmanager
def plain_warnings() -> Iterator[None]:
    """Our own warnings as one line each, once."""
    told: set[str] = set()
    with warnings.catch_warnings():
        default = warnings.showwarning

        def show(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
            if not issubclass(category, InputWarning | ResultWarning):
                default(message, category, *place, **more)
            elif str(message) not in told:
                told.add(str(message))
                complain("warning", message)

        warnings.simplefilter("always", InputWarning)
        warnings.simplefilter("always", ResultWarning)
        warnings.showwarning = show
        yield


def number(value: Any) -> str:
    if not isinstance(value, float):
        return "" if value is None else f"{value:,}" if isinstance(value, int) else str(value)
    return "" if value != value else f"{value:,.2f}" if abs(value) >= 10 else f"{round(value, 3) + 0.0:.3f}"


def shortened(path: Path, working_folder: Path | None = None) -> str:
    here = working_folder or Path.cwd()
    return str(path.relative_to(here) if path.is_relative_to(here) else path)


def ui_command(path: Path, working_folder: Path | None = None) -> str:
    return f"trainctl ui {shlex.quote(shortened(path, working_folder))}"


def print_table(columns: "Columns", title: str | None = None) -> None:
    """Cells are never cut or read as markup."""
    table = Table(title=title, box=box.SIMPLE_HEAD, title_justify="left", title_style="bold", pad_edge=False)
    for index, name in enumerate(columns):
        table.add_column(name, justify="right" if index else "left", overflow="fold")
    for row in zip(*columns.values(), strict=True):
        table.add_row(*map(number, row))
    table.min_width = len(title or "")
    Console(markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else 1000).print(table)


def _started_bar() -> "Progress":
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn

    bar = Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(bar_width=16),
        MofNCompleteColumn(),
        TimeRemainingColumn(compact=True),
        TextColumn("{task.fields[figures]}", markup=False),
        refresh_per_second=4,
        transient=True,
    )
    bar.add_task("", figures="")
    bar.start()
    return bar


class ProgressLine:
    """A live bar in a terminal; elsewhere a plain line now and then."""

    def __init__(self, live: bool, prefix: str = "") -> None:
        self.live, self.prefix = live and sys.stdout.isatty(), prefix
        self._bar: Progress | None = None
        self._shown_at = time.monotonic()

    def update(self, label: str, done: float, total: float, figures: Mapping[str, float]) -> None:
        waited = time.monotonic() - self._shown_at
        if waited < (0.2 if self.live else PLAIN_EVERY_S if done < total else 1.0):
            return
        self._shown_at += waited
        text = "  ".join(f"{name} {number(value)}" for name, value in figures.items() if name != "score")
        if not self.live:
            say(f"{self.prefix}{label} {done:,.0f}/{total:,.0f}  {text}".rstrip())
            return
        self._bar = self._bar or _started_bar()
        self._bar.update(self._bar.task_ids[0], description=label, completed=done, total=total, figures=text)

    def close(self) -> None:
        if self._bar:
            self._bar.stop()
