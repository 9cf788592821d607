"""A batch of trials: one job of the benchmark's sweep, in whichever process the launcher puts it."""

import contextlib
import os
import random
import shutil
import signal
import sys
import time
import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
from omegaconf import DictConfig

from trainctl.commands import runner
from trainctl.commands.benchmark.folder import BenchmarkFolder, Row
from trainctl.commands.benchmark.scores import FAILED, scored_runs
from trainctl.commands.benchmark.trials import Trial
from trainctl.commands.process import tune_own_process
from trainctl.commands.request import Request, options_for
from trainctl.config.job import Job
from trainctl.config.job_failures import JobError, NoScore
from trainctl.errors import InputError, ResultWarning, RunError, warn
from trainctl.learning.monitor import Checkpoint, Weights
from trainctl.own_code import OwnCodeError
from trainctl.runs.console import plain_warnings
from trainctl.runs.folder import RunFolder, add_point
from trainctl.runs.provenance import code_in_use
from trainctl.runs.signals import STOP_SIGNALS, handling_signals
from trainctl.runs.storage import write_table
from trainctl.tasks.base import Columns
from trainctl.tasks.cruise.problem import CruiseAlgorithm
from trainctl.tasks.cruise.task import Cruise
from trainctl.tasks.learning_curves import DECISIONS, History

BATCH_KEY = "batch"  # what the sweep varies


class _Stopped(BaseException):
    """Passes through an entrant's own `except Exception`."""


@dataclass
class _Reporter:
    """Keeps the curves and no checkpoint: a trial that was stopped begins anew."""

    folder: Path
    stop_file: Path
    history: History = field(default_factory=dict)
    beside: Callable[[Mapping[str, float]], Mapping[str, float]] = lambda _: {}  # see `RunReporter`

    def stop_if_told(self) -> None:
        if self.stop_file.exists():
            raise _Stopped

    def progress(self, label: str, done: float, total: float, figures: Mapping[str, float]) -> None:
        self.stop_if_told()

    def log(self, step: int, metrics: Mapping[str, float]) -> None:
        add_point(self.history, step, {**self.beside(metrics), **metrics})

    def checkpoint(self, state: Callable[[], Checkpoint]) -> None:
        self.stop_if_told()

    def resumed(self) -> None:
        return None

    def curve(self, name: str) -> tuple[list[int], list[float]]:
        return self.history.get(name, ([], []))

    def table(self, filename: str, columns: Columns, show: Sequence[str] = ()) -> None:
        write_table(self.folder / filename, columns)


def _seed_global_generators(seed: int) -> None:
    """An entrant that draws from them would otherwise depend on the trials before it in its batch."""
    random.seed(seed)
    np.random.seed(seed % 2**32)
    if torch := sys.modules.get("torch"):
        torch.default_generator.manual_seed(seed)


def _described(error: BaseException) -> str:
    if isinstance(error, OwnCodeError) and error.__cause__:
        return _described(error.__cause__)
    if isinstance(error, InputError | RunError):
        return " ".join(str(error).split())
    place = traceback.extract_tb(error.__traceback__)[-1]
    return " ".join(f"{type(error).__name__}: {error} ({Path(place.filename).name}, line {place.lineno})".split())


@dataclass(frozen=True)
class Batches:
    """What each job needs. Launchers send it to other processes and machines."""

    request: Request
    folder: BenchmarkFolder
    shares: list[list[int]]  # the numbers of each batch's trials
    is_queued: bool
    process_id: int = field(default_factory=os.getpid)

    def _request_for(self, trial: Trial) -> Request:
        if trial.config_dir is None:
            return self.request
        return replace(self.request, options=options_for(None, vars(trial)))

    def _keep(self, number: int, trial: Trial, job: Job, weights: Weights | None, reporter: _Reporter) -> None:
        """Leave an ordinary run's folder, which is not logged unless the user resumes it."""
        run = RunFolder(reporter.folder)
        shutil.rmtree(run.path, ignore_errors=True)  # of an attempt that was killed
        run.path.mkdir(parents=True)
        name = f"{trial.entrant} {trial.case} seed={trial.config['seed']}"
        record = runner.new_record(self._request_for(trial), job, name) | {"job": number, "source_run": trial.source}
        run.create(job.config, record)
        runner.keep_learned(job, run, weights, reporter.history)
        _seed_global_generators(job.setup.seed)
        try:
            runner.evaluate(job, run, weights, reporter)
        except OSError:
            raise
        except Exception as error:  # the score stands, and resuming would only meet this again
            run.update(status="failed", error=_described(error))
            warn(f"{name} has no plots: {_described(error)}", ResultWarning)

    def _drive(self, number: int, trial: Trial, keep: bool) -> list[Row]:
        reporter = _Reporter(self.folder.run_path(number, trial), self.folder.stop_file)
        reporter.stop_if_told()
        # Input that has gone since it was checked is not the entrant's fault, so it ends the batch.
        job = Job.prepare(trial.config, self._request_for(trial).options)
        if keep:
            reporter.beside = job.curves_beside
        weights = RunFolder(Path(trial.source)).weights() if trial.source else None
        assert isinstance(job.task, Cruise) and isinstance(job.algo, CruiseAlgorithm)
        _seed_global_generators(job.setup.seed)
        began_s = time.process_time()
        try:
            if weights is None:
                weights = (job.algo.learn if job.algo.needs_learning else job.algo.untrained)(job.known, reporter)
            rows = scored_runs(job.task.drive(job.problem, job.algo, weights, reporter)[1])
        except (Exception, SystemExit) as error:
            reporter.stop_if_told()  # Ctrl-C may have ended a process that the entrant relies on
            return [FAILED | {"error": _described(error)}] * trial.draws
        cpu_s = (time.process_time() - began_s) / trial.draws
        decisions = max(reporter.curve(DECISIONS)[1], default=None)
        if keep:
            self._keep(number, trial, job, weights, reporter)
        return [row | {"cpu_s": cpu_s, "decisions": decisions} for row in rows]

    @contextlib.contextmanager
    def _as_worker(self) -> Iterator[None]:
        """Under a scheduler SIGTERM is the scheduler's, which requeues the job."""
        tune_own_process()
        numbers = (signal.SIGINT,) if self.is_queued else STOP_SIGNALS
        with plain_warnings(), handling_signals(lambda number, _: self.folder.stop(number), numbers):
            yield

    def run(self, config: DictConfig) -> None:
        """A job that was requeued passes over the trials that it has finished."""
        batch, folder = config[BATCH_KEY], self.folder
        trials, finished, keep = folder.trials(), folder.results(), folder.record()["keep_runs"]
        with self._as_worker() if os.getpid() != self.process_id else contextlib.nullcontext():
            try:
                for number in self.shares[batch]:
                    if number not in finished:
                        rows = self._drive(number, trials[number], keep)
                        folder.note_result(batch, number, rows, code_in_use())
            except _Stopped:
                raise JobError("the benchmark was stopped.", NoScore()) from None
