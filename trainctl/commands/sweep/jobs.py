"""One job of a sweep, in whichever process the launcher puts it."""

import contextlib
import math
import os
import sys
import traceback
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from hydra.core.hydra_config import HydraConfig
from omegaconf import DictConfig

from trainctl.commands import runner
from trainctl.commands.process import tune_own_process
from trainctl.commands.request import Request, SweepJob
from trainctl.config.composition import RUN_KEY, plain
from trainctl.config.job_failures import JobError, NoScore
from trainctl.config.overrides import parse
from trainctl.config.sweep_plan import SweepPlan
from trainctl.errors import InputError, RunError, suggest
from trainctl.own_code import described
from trainctl.own_modules import importing
from trainctl.runs.console import complain, plain_warnings, say
from trainctl.runs.folder import RunFolder
from trainctl.runs.provenance import pointing_to_code
from trainctl.runs.signals import Interrupted
from trainctl.runs.sweep_folder import SweepFolder, job_number
from trainctl.values import INPUT_KEYS


def report(failure: dict[str, Any]) -> None:
    complain("error", f"job {failure['job']} ({failure['name']}) failed: {failure['error']}")


@dataclass(frozen=True)
class Jobs:
    """What each job needs. Launchers send it to other processes and machines."""

    request: Request
    sweep: SweepFolder
    plan: SweepPlan
    parent_id: str | None
    begun: dict[int, Path] = field(default_factory=dict)  # the folders of an earlier launch
    settled: frozenset[int] = frozenset()  # jobs that need nothing of this launch
    first_number: int = 0
    process_id: int = field(default_factory=os.getpid)

    def name(self, overrides: Sequence[str]) -> str:
        parts = []
        for override in map(parse, overrides):
            if (key := override.key_or_group) in self.plan.swept:
                value: Any = override.value()
                value = list(self.request.sources)[value] if key == RUN_KEY else value
                shown = Path(value).name if key in INPUT_KEYS and isinstance(value, str) else value
                parts.append(f"{key}={shown:.6g}" if isinstance(shown, float) else f"{key}={shown}")
        return " ".join(parts)

    def _error(self, message: str) -> JobError:
        return JobError(message, -math.inf if self.plan.maximise else math.inf)

    def _attempt(self, job: SweepJob, source: str, work: Callable[[Request], object]) -> float | None:
        """Returns what an optimising sweeper asked for. A failure is written down, and raised as a `JobError`."""
        metric = self.plan.metric
        if job.stop_file.exists():
            raise JobError("the sweep was stopped.", NoScore())
        request = replace(self.request.of_source(source) if source in self.request.sources else self.request, job=job)
        try:
            with importing(), pointing_to_code(request.source or job.folder):
                work(request)
            metrics = RunFolder(job.folder).metrics()
            if metric is not None and metric not in metrics:
                job.stop_file.touch()
                raise InputError(f"metric={metric} is not one of this task's. {suggest(metric, metrics)}")
        except Interrupted as stop:
            self.sweep.stop(stop.signal_number)
            raise JobError("the sweep was stopped.", NoScore()) from None
        except Exception as error:
            if not isinstance(error, InputError | RunError):
                print(described(error) or traceback.format_exc(), file=sys.stderr)
            failure = {"job": job.number, "name": job.name, "error": str(error)}
            report(failure)
            self.sweep.note_failure(failure | {"bad_input": isinstance(error, InputError)})
            raise self._error(str(error)) from error
        say(f"job {job.number} ({job.name}) finished")
        return None if metric is None else metrics[metric]

    def resume(self, run: RunFolder) -> None:
        """A job that has begun, in this process."""
        job = SweepJob(job_number(run), run.record()["name"], run.path, self.parent_id, self.sweep.stop_file)
        source = self.request.relative(Path(run.record().get("source_run") or ""))
        with contextlib.suppress(JobError):
            self._attempt(job, source, lambda request: runner.resume(request, run))

    def run(self, config: DictConfig) -> float | None:
        """A job that finds its own run in its folder was requeued, or launched again, and goes on with it."""
        hydra: Any = HydraConfig.get()
        number = self.first_number + int(hydra.job.num)
        run = RunFolder(self.begun.get(number) or Path(hydra.runtime.output_dir))
        if number in self.settled:
            if (record := run.record())["status"] != "finished":
                raise self._error(record.get("error") or "the job did not finish.")
            return None
        name = self.name(hydra.overrides.task) or f"job {number}"

        def work(request: Request) -> None:
            is_taken = (run.path / "run.json").exists()
            if self.sweep.path.resolve() not in run.path.resolve().parents or (is_taken and job_number(run) != number):
                raise InputError(
                    f"{self.plan.subdir} gives the job no folder of its own in the sweep's. "
                    "Put every swept key in it, or ${hydra:job.num}."
                )
            if is_taken:
                runner.resume(request, run)
            else:
                values = {key: value for key, value in plain(config, hydra).items() if key != RUN_KEY}
                runner.start(request, values | {"output_dir": str(run.path)})

        job = SweepJob(number, name, run.path, self.parent_id, self.sweep.stop_file, self.plan.is_queued)
        is_worker = os.getpid() != self.process_id
        if is_worker:
            tune_own_process()
        with plain_warnings() if is_worker else contextlib.nullcontext():
            return self._attempt(job, list(self.request.sources)[config[RUN_KEY]] if self.request.sources else "", work)
