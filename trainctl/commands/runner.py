"""One run, from its config to its closing table."""

import contextlib
import errno
import shutil
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from trainctl.config.job import Job
from trainctl.config.options import Options
from trainctl.errors import InputError, ResultWarning, RunError
from trainctl.learning.monitor import State, Weights
from trainctl.runs.console import ProgressLine, complain, print_table, say, shortened
from trainctl.runs.folder import OUTPUTS, RunFolder, claim_folder
from trainctl.runs.mirror import Mirror
from trainctl.runs.reporter import RunReporter
from trainctl.runs.signals import Interrupted, handling_signals
from trainctl.runs.storage import save_state, write_json
from trainctl.runs.store import Store, StoreError, reaching
from trainctl.values import Config, section_name

Verb = Literal["train", "eval"]


@dataclass(frozen=True)
class Request:
    """What the command line asked for, apart from the config. All of a sweep's jobs share it."""

    verb: Verb
    command: str
    working_folder: Path
    options: Options
    store: Store
    source: Path | None = None  # the stored run to evaluate
    parent_id: str | None = None
    in_sweep: bool = False
    stop_file: Path | None = None  # whose appearance stops the run as a signal would

    def output_dir(self, config: Config) -> Path | None:
        wanted = config.get("output_dir")
        return None if wanted is None else self.working_folder / Path(str(wanted)).expanduser()


def _stored_weights(request: Request, job: Job) -> Weights | None:
    if request.source is not None:
        source = RunFolder(request.source)
        if source.config()["algo"]["name"] == job.algo.name:
            weights = source.weights()
            if weights is None and job.algo.needs_learning:
                raise InputError(f"{source.path} has no policy yet. Finish it: trainctl train resume={source.path}")
            return weights
    if request.verb == "eval" and job.algo.needs_learning:
        raise InputError(f"algo={job.algo.name} has to learn first. Use trainctl train, then trainctl eval run=RUN.")
    return None


def _discard(run: RunFolder, mirror: Mirror) -> None:
    """For bad input that only the work itself could reveal. The folder was free when the run claimed it."""
    with contextlib.suppress(StoreError), reaching(mirror.store):
        if mirror.run_id:
            mirror.store.client.delete_run(mirror.run_id)
    for path in [*run.artifacts(), run.checkpoint, run.path / ".lock"]:
        path.unlink(missing_ok=True)
    shutil.rmtree(run.path / "inputs", ignore_errors=True)
    with contextlib.suppress(OSError):
        run.path.rmdir()


def _work(verb: Verb, job: Job, run: RunFolder, weights: Weights | None, reporter: RunReporter) -> None:
    if weights is None:
        with reporter.learning():
            weights = (job.algo.learn if verb == "train" else job.algo.untrained)(job.problem, reporter)
    run.write_history(reporter.history)
    if weights is not None:
        save_state(run.policy, weights, {"command": run.record()["command"], "seed": str(job.config["seed"])})
    reporter.stop_if_signalled()
    metrics = job.task.evaluate(job.problem, job.algo, weights, reporter)
    write_json(run.path / "metrics.json", metrics)
    concerns = job.task.concerns(job.problem, job.algo, metrics)
    run.update(status="finished", concerns=[concern._asdict() for concern in concerns])
    run.checkpoint.unlink(missing_ok=True)


def _show(run: RunFolder, mirror: Mirror, logged: bool) -> None:
    metrics = run.metrics()
    print_table({"metric": list(metrics), "value": list(metrics.values())}, run.record()["name"])
    say(f"Folder   {shortened(run.path)}")
    if logged:
        say(f"MLflow   run {mirror.run_id}; to open it: trainctl ui")
    else:
        say(f"MLflow   not logged; to log it: {mirror.resume_command}")
    for concern in run.concerns():
        warnings.warn(concern.message, ResultWarning, stacklevel=2)


def _carry_out(
    request: Request, job: Job, run: RunFolder, weights: Weights | None, saved: State | None, fresh: bool
) -> None:
    mirror = Mirror(request.store, run)
    line = ProgressLine(not request.in_sweep, f"{run.record()['name']}: " if request.in_sweep else "")
    reporter = RunReporter(run, mirror, line, saved, request.stop_file)
    if not saved:
        reporter.history = run.history()
    with handling_signals(reporter.on_signal):
        try:
            with contextlib.closing(line):
                run.update(status="running", error=None)
                mirror.open()
                _work(request.verb, job, run, weights, reporter)
        except BaseException as error:
            if fresh and isinstance(error, InputError):
                _discard(run, mirror)
                raise
            status = "killed" if isinstance(error, Interrupted) else "failed"
            with contextlib.suppress(OSError):
                run.update(status=status, error=None if status == "killed" else str(error))
                run.write_history(reporter.history)
            mirror.close(status, reporter.history)
            if status == "killed":
                complain("stopped", f"to go on: {mirror.resume_command}")
            if isinstance(error, OSError):
                remedy = "Free some space" if error.errno in (errno.ENOSPC, errno.EDQUOT) else "Mend that"
                place = error.filename or run.path
                raise RunError(
                    f"{place}: {error.strerror}. Earlier files are intact. {remedy}, then: {mirror.resume_command}"
                ) from None
            raise
        logged = mirror.close("finished", reporter.history)
    if not request.in_sweep:
        for columns in reporter.shown:
            print_table(columns)
        _show(run, mirror, logged)


def start(request: Request, config: Config, name: str | None = None) -> RunFolder:
    """A new run. All input is checked before anything is written."""
    job = Job.prepare(config, request.options)
    weights = _stored_weights(request, job)
    job.algo.check(job.problem, weights)
    stem = f"{job.algo.name} {section_name(config)}"
    run = RunFolder(claim_folder(request.output_dir(config), request.working_folder / OUTPUTS, stem))
    record = {
        "name": name or f"{'eval ' * bool(request.source)}{stem} seed={config['seed']}",
        "status": "running",
        "verb": request.verb,
        "command": request.command,
        "config_dir": request.options.config_dir and str(request.options.config_dir),
        "source_run": request.source and str(request.source),
        "mlflow_uri": str(request.store),
        "mlflow_run_id": None,
        "mlflow_parent_id": request.parent_id,
    }
    with run.locked():
        if (run.path / "run.json").exists():
            raise InputError(f"output_dir={run.path} was taken by another run just now. Name a new folder.")
        if weights is not None:
            save_state(run.policy, weights)
        run.create(config, record)
        _carry_out(request, job, run, weights, None, fresh=True)
    return run


def resume(path: Path, working_folder: Path, config_dir: Path | None = None, in_sweep: bool = False) -> None:
    """Go on with a stopped run. A finished one is only logged, as far as the store lacks it."""
    run = RunFolder(path)
    record = run.record()
    store = Store.resuming(record.get("mlflow_uri"), working_folder)
    with run.locked():
        if record["status"] == "finished":
            mirror = Mirror(store, run)
            if not mirror.close("finished", run.history()):
                raise RunError(f"{shortened(path)} is finished, but still not logged. Try again when MLflow is back.")
            if not in_sweep:
                _show(run, mirror, logged=True)
            return
        if config_dir is None and record.get("config_dir") and Path(record["config_dir"]).is_dir():
            config_dir = Path(record["config_dir"])
        request = Request(
            record["verb"], record["command"], working_folder, Options(config_dir), store, in_sweep=in_sweep
        )
        job, weights = Job.prepare(run.runnable_config(), request.options), run.weights()
        job.algo.check(job.problem, weights)
        _carry_out(request, job, run, weights, run.saved_state() if weights is None else None, fresh=False)
