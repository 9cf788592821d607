"""One run, from its config to its closing table."""

import contextlib
import errno
import shutil
import signal
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from trainctl.commands.request import Request, Verb
from trainctl.config.classes import with_lasting_names
from trainctl.config.job import Job
from trainctl.errors import InputError, ResultWarning, RunError, as_typed, warn
from trainctl.learning.monitor import Checkpoint, Weights
from trainctl.runs.console import ProgressLine, complain, print_table, say, shortened, ui_command
from trainctl.runs.folder import OUTPUTS, RunFolder, claim_folder, now, resume_command
from trainctl.runs.mirror import Mirror, still_not_logged
from trainctl.runs.provenance import CODE, keep_code, warn_of_changed_code
from trainctl.runs.reporter import RunReporter
from trainctl.runs.signals import STOP_SIGNALS, handling_signals
from trainctl.runs.storage import save_state, write_json
from trainctl.runs.store import StoreError, reaching
from trainctl.tasks.base import Columns, Reporter
from trainctl.tasks.learning_curves import History
from trainctl.values import NO_SETTINGS, Config, flattened, input_files

Work = Callable[[], dict[str, float]]


def _stored_weights(request: Request, job: Job) -> Weights | None:
    if request.source is not None:
        source = RunFolder(request.source)
        if (learned := with_lasting_names(source.config())["algo"])["name"] == job.algo.name:
            if (inputs := learned.get("inputs")) and inputs != job.config["algo"].get("inputs"):
                warn(f"the stored policy learned with algo.inputs=[{','.join(inputs)}]. Keep those, or train anew.")
            weights = source.weights()
            if weights is None and job.algo.needs_learning:
                raise InputError(f"{source.path} has no policy yet. Finish it: {resume_command(source.path)}")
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
    for name in ("inputs", CODE):
        shutil.rmtree(run.path / name, ignore_errors=True)
    with contextlib.suppress(OSError):
        run.path.rmdir()


def keep_learned(job: Job, run: RunFolder, weights: Weights | None, history: History) -> None:
    run.write_history(history)
    if weights is not None:
        save_state(run.policy, weights, {"command": run.record()["command"], "seed": str(job.config["seed"])})


def evaluate(job: Job, run: RunFolder, weights: Weights | None, reporter: Reporter) -> None:
    metrics = job.task.evaluate(job.problem, job.algo, weights, reporter)
    write_json(run.path / "metrics.json", metrics)
    keep_code(run.path)  # with any that was imported on the way
    concerns = [concern._asdict() for concern in job.task.concerns(job.problem, job.algo, metrics)]
    run.update(status="finished", ended=now(), concerns=concerns, as_asked=job.task.as_asked(job.problem, metrics))
    run.checkpoint.unlink(missing_ok=True)


def _work(verb: Verb, job: Job, run: RunFolder, weights: Weights | None, reporter: RunReporter) -> None:
    if weights is None:
        with reporter.learning():
            weights = (job.algo.learn if verb == "train" else job.algo.untrained)(job.known, reporter)
    keep_learned(job, run, weights, reporter.history)
    reporter.stop_if_signalled()
    evaluate(job, run, weights, reporter)


def _show_result(request: Request, run: RunFolder, tables: Sequence[Columns] = ()) -> None:
    for columns in tables:
        print_table(columns)
    metrics = run.metrics()
    print_table({"metric": list(metrics), "value": list(metrics.values())}, run.record()["name"])
    say(f"Folder   {shortened(run.path, request.working_folder)}")


def _show_closing(request: Request, run: RunFolder, run_id: str | None) -> None:
    if run_id:
        say(f"MLflow   run {run_id}; to open it: {ui_command(run.path, request.working_folder)}")
    else:
        say(f"MLflow   not logged; to log it: {resume_command(run.path)}")
    for note in run.notes():
        say(f"Note     {note}")
    for message in run.warnings():
        warn(message, ResultWarning)


def _can_go_on(job: Job, run: RunFolder) -> bool:
    return run.checkpoint.exists() or run.policy.exists() or not job.algo.needs_learning


def _carry_out(
    request: Request, job: Job, run: RunFolder, weights: Weights | None, saved: Checkpoint | None, fresh: bool
) -> None:
    mirror, in_sweep = Mirror(request.store, run), request.job
    line = ProgressLine(not in_sweep, f"{run.record()['name']}: " if in_sweep else "")
    reporter = RunReporter(run, mirror, line, saved, in_sweep.stop_file if in_sweep else None, job.curves_beside)
    if weights is not None:
        reporter.history = run.history()
    with handling_signals(reporter.on_signal, (signal.SIGINT,) if in_sweep and in_sweep.is_queued else STOP_SIGNALS):
        try:
            with contextlib.closing(line):
                run.update(status="running", error=None, ended=None)
                if not fresh:  # MLflow may still show it as stopped
                    mirror.open()
                _work(request.verb, job, run, weights, reporter)
        except BaseException as error:
            if fresh and isinstance(error, InputError):
                _discard(run, mirror)
                raise
            status = "failed" if isinstance(error, Exception) else "killed"
            with contextlib.suppress(OSError):
                run.update(status=status, ended=now(), error=None if status == "killed" else str(error))
                run.write_history(reporter.history)
                keep_code(run.path)
            mirror.close(status, reporter.history)
            if status == "killed":
                how = "to go on" if _can_go_on(job, run) else "there is no checkpoint, so this starts it again"
                complain("stopped", f"{how}: {resume_command(run.path)}")
            if isinstance(error, OSError):
                remedy = "Free some space" if error.errno in (errno.ENOSPC, errno.EDQUOT) else "Mend that"
                place = error.filename or run.path
                raise RunError(
                    f"{place}: {error.strerror}. Earlier files are intact. {remedy}, then: {resume_command(run.path)}"
                ) from None
            raise
        try:
            if not in_sweep:  # first, since importing MLflow takes as long as a short run
                _show_result(request, run, reporter.shown)
        finally:
            logged = mirror.close("finished", reporter.history)
    if not in_sweep:
        _show_closing(request, run, mirror.run_id if logged else None)


def _learned_with(source: Path | None, job: Job) -> Config:
    """Return the keys that had other values when the stored policy learned, with those values."""
    if source is None or not (run := RunFolder(source)).policy.exists():
        return {}
    then, now = flattened(with_lasting_names(run.config())), flattened(job.config)
    if then["algo.name"] != now["algo.name"]:
        return {}
    kept = {key for key, path in input_files(job.config).items() if path.is_relative_to(source)}
    then |= run.record().get("learned_with", {})
    return {key: value for key, value in then.items() if value != now.get(key) and key not in {*kept, *NO_SETTINGS}}


def new_record(request: Request, job: Job, name: str) -> dict[str, Any]:
    """For run.json."""
    in_sweep = request.job
    return {
        "name": name,
        "section": job.setup.section.label,
        "stand_in": job.task.stand_in,
        "status": "running",
        "started": now(),
        "verb": request.verb,
        "command": request.command,
        "config_dir": request.options.config_dir and str(request.options.config_dir),
        "source_run": request.source and str(request.source),
        "learned_with": _learned_with(request.source, job),
        "learns_elsewhere": job.algo.learns_elsewhere,
        "job": in_sweep and in_sweep.number,
        "mlflow_uri": str(request.store),
        "mlflow_experiment": request.experiment_name(job.config),
        "mlflow_experiment_id": request.experiment_id,
        "mlflow_run_id": None,
        "mlflow_parent_id": in_sweep and in_sweep.parent_id,
    }


def start(
    request: Request, config: Config, as_job: Callable[[Path, Work], dict[str, float]] = lambda _, work: work()
) -> RunFolder:
    """A new run. All input is checked before anything is written."""
    with as_typed(request.typed_keys):
        job, in_sweep = Job.prepare(config, request.options), request.job
        weights = _stored_weights(request, job)
        job.algo.check(job.known, weights)
        if request.verb == "eval":
            job.algo.warn_of_learning_keys()
    if request.source is not None:
        warn_of_changed_code(request.source)
    stem = f"{job.algo.name} {(job.task.stand_in or '').removeprefix('the ') or job.setup.section.label}"
    outputs = request.working_folder / OUTPUTS
    run = RunFolder(in_sweep.folder if in_sweep else claim_folder(request.output_dir(config), outputs, stem))
    name = in_sweep.name if in_sweep else f"{'eval ' * bool(request.source)}{stem} seed={config['seed']}"

    def work() -> dict[str, float]:
        with run.locked():
            if (run.path / "run.json").exists():
                raise InputError(f"output_dir={run.path} was taken by another run just now. Name a new folder.")
            if weights is not None:
                save_state(run.policy, weights)
            run.create(job.config, new_record(request, job, name))
            _carry_out(request, job, run, weights, None, fresh=True)
        return run.metrics()

    as_job(run.path, work)
    return run


def resume(request: Request, run: RunFolder) -> None:
    """Go on with a stopped run. A finished one is only logged, as far as the store lacks it."""
    with run.locked():
        if request.job and request.job.parent_id not in (None, run.record().get("mlflow_parent_id")):
            run.update(mlflow_parent_id=request.job.parent_id)
        if run.record()["status"] == "finished":
            mirror = Mirror(request.store, run)
            if mirror.close("finished", run.history()) and not request.job:
                _show_result(request, run)
                _show_closing(request, run, mirror.run_id)
            elif not request.job:
                raise still_not_logged(run.path)
            return
        job, weights = Job.prepare(run.runnable_config(), request.options), run.weights()
        job.algo.check(job.known, weights)
        warn_of_changed_code(run.path)
        if not _can_go_on(job, run):
            warn(f"{shortened(run.path)} saved no checkpoint, so its learning starts again.")
        _carry_out(request, job, run, weights, run.saved_state() if weights is None else None, fresh=False)
