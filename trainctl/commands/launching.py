"""What sweeps and benchmarks share: a folder that can be resumed, a launch that can be stopped, and its end."""

import contextlib
import os
import shlex
import signal
import threading
from collections.abc import Callable, Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

from trainctl.commands.request import Request, options_for
from trainctl.config.sweep_plan import SweepPlan
from trainctl.errors import RunError
from trainctl.runs.console import complain
from trainctl.runs.folder import resume_command
from trainctl.runs.signals import Interrupted, handling_signals
from trainctl.runs.store import Store
from trainctl.runs.sweep_folder import SweepFolder
from trainctl.values import Config


def record_for(request: Request, plan: SweepPlan, config: Config, folder: Path) -> dict[str, Any]:
    """What sweep.json keeps in order to launch the jobs again."""

    def relative(path: Path | None) -> str | None:
        return None if path is None else request.relative(path)

    here = request.working_folder
    return {
        "verb": request.verb,
        "command": request.command,
        "task": config["task"]["name"],
        "working_folder": os.path.relpath(here, folder) if folder.is_relative_to(here) else str(here),
        "config_dir": relative(request.options.config_dir),
        "source_run": relative(request.source),
        "source_runs": {source: relative(options.config_dir) for source, options in request.sources.items()},
        "swept": plan.swept,
        "plan": asdict(plan),
        "mlflow_uri": str(request.store),
        "mlflow_experiment": request.experiment_name(config),
        "mlflow_experiment_id": request.experiment_id,
    }


def earlier_request(sweep: SweepFolder, config_dir: Path | None) -> Request:
    record, runs = sweep.record(), sweep.runs()
    first = runs[0].record() if runs and "plan" not in record else record  # format 1 kept these only with its runs
    here = Path(os.path.normpath(sweep.path / record.get("working_folder", Path.cwd())))
    source, earlier_dir = (first.get(key) and here / first[key] for key in ("source_run", "config_dir"))
    return Request(
        "eval" if shlex.split(record["command"])[1] == "eval" else "train",
        record["command"],
        here,
        options_for(config_dir, {"config_dir": earlier_dir}),
        Store.holding(record, Path.cwd()),
        source,
        record.get("mlflow_experiment"),
        experiment_id=record.get("mlflow_experiment_id"),
        sources={
            source: options_for(config_dir, {"config_dir": own and here / own})
            for source, own in record.get("source_runs", {}).items()
        },
    )


@contextlib.contextmanager
def watching(look: Callable[[], None]) -> Iterator[None]:
    """Call `look` each second while a launcher holds this thread, and once more at the end."""
    done = threading.Event()

    def watch() -> None:
        last = False
        while not last:
            last = done.wait(1)
            look()

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        done.set()
        watcher.join()


def carry_out(sweep: SweepFolder, work: Callable[[], None]) -> Exception | None:
    """What broke the work off, if anything did. A signal only tells the sweep's jobs to stop."""
    received: list[int] = []

    def on_signal(number: int, _frame: Any) -> None:
        """The launcher is left to wind down, so that running jobs can save their checkpoints."""
        if received and number == signal.SIGINT:
            raise Interrupted(number)
        received.append(number)
        sweep.stop(number)

    try:
        with handling_signals(on_signal):
            work()
    except Exception as error:
        return error
    return None


def raise_if_cut_short(sweep: SweepFolder, crash: Exception | None, what: str, done: str) -> None:
    """`what` is a sweep or a benchmark, and `done` counts what it has finished."""
    go_on = resume_command(sweep.path)
    if stopped := sweep.stop_signal():
        complain("stopped", f"{done} are kept; to go on: {go_on}")
        raise Interrupted(stopped)
    if crash:
        reason = str(crash).strip()[:500] or type(crash).__name__
        raise RunError(f"the {what} broke off after {done}: {reason}\nTo go on: {go_on}")
