"""What a task is handed: progress, curves, tables and checkpoints, and the way out on a signal."""

import contextlib
import signal
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from trainctl.learning.monitor import Checkpoint
from trainctl.runs.console import ProgressLine
from trainctl.runs.folder import RunFolder, add_point
from trainctl.runs.mirror import Mirror
from trainctl.runs.provenance import keep_code
from trainctl.runs.signals import Interrupted
from trainctl.runs.storage import save_state, write_table
from trainctl.tasks.base import Columns
from trainctl.tasks.learning_curves import History

CHECKPOINT_EVERY_S = 5.0
MAX_CHECKPOINT_SHARE = 0.02  # of the run's time; large checkpoints are therefore rarer


class RunReporter:
    def __init__(
        self,
        run: RunFolder,
        mirror: Mirror,
        line: ProgressLine,
        saved: Checkpoint | None,
        stop_file: Path | None,
        beside: Callable[[Mapping[str, float]], Mapping[str, float]],
    ) -> None:
        """`beside` gives what the task adds to a point of the curves."""
        self._beside = beside
        self.folder, self._run, self._mirror, self._line = run.path, run, mirror, line
        self._saved = saved["learning"] if saved else None
        self.history: History = {name: tuple(curve) for name, curve in saved["history"].items()} if saved else {}
        self.shown: list[Columns] = []
        self._signal: int | None = None
        self._stop_file = stop_file
        self._awaits_checkpoint = False
        self._checkpoint_due = time.monotonic() + CHECKPOINT_EVERY_S

    def on_signal(self, number: int, _frame: Any) -> None:
        """Work stops at its next checkpoint, or without those at its next report. A second Ctrl-C does not wait."""
        if self._signal == number == signal.SIGINT:
            raise Interrupted(number)
        self._signal = self._signal or number

    def stop_if_signalled(self) -> None:
        if self._signal is not None:
            raise Interrupted(self._signal)

    @contextlib.contextmanager
    def learning(self) -> Iterator[None]:
        try:
            yield
        finally:
            self._awaits_checkpoint = False

    def progress(self, label: str, done: float, total: float, figures: Mapping[str, float]) -> None:
        self._line.update(label, done, total, figures)
        if self._signal is None and self._stop_file is not None and self._stop_file.exists():
            self._signal = signal.SIGTERM
        if not self._awaits_checkpoint:
            self.stop_if_signalled()
        self._open_if_long()

    def _open_if_long(self) -> None:
        """A short run shows its figures before it waits for MLflow. A longer one can be watched there."""
        if self._signal is None and time.monotonic() >= self._checkpoint_due:
            self._mirror.open()

    def log(self, step: int, metrics: Mapping[str, float]) -> None:
        add_point(self.history, step, {**self._beside(metrics), **metrics})

    def checkpoint(self, state: Callable[[], Checkpoint]) -> None:
        self._awaits_checkpoint = True
        self._open_if_long()
        stopping, now = self._signal is not None, time.monotonic()
        if stopping or now >= self._checkpoint_due:
            keep_code(self.folder)
            save_state(self._run.checkpoint, {"learning": state(), "history": self.history})
            took = time.monotonic() - now
            self._checkpoint_due = now + max(CHECKPOINT_EVERY_S, took / MAX_CHECKPOINT_SHARE)
            if stopping:
                self.stop_if_signalled()
            self._mirror.flush(self.history)

    def resumed(self) -> Checkpoint | None:
        return self._saved

    def curve(self, name: str) -> tuple[list[int], list[float]]:
        return self.history.get(name, ([], []))

    def table(self, filename: str, columns: Columns, show: Sequence[str] = ()) -> None:
        write_table(self.folder / filename, columns)
        if show:
            self.shown.append({name: columns[name] for name in show})
