"""Sweeps: Hydra's sweeper and launcher run the jobs, each as a child of one parent run."""

import contextlib
import os
import shlex
import signal
import threading
import warnings
from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from trainctl.commands.compare.idle_keys import idle_keys
from trainctl.commands.compare.summary import summarise
from trainctl.commands.request import Request, options_for
from trainctl.commands.sweep_jobs import Jobs, report
from trainctl.config.arguments import Arguments
from trainctl.config.composition import Composer
from trainctl.config.options import GROUPS
from trainctl.config.sweep_plan import SweepPlan
from trainctl.errors import InputError, InputWarning, ResultWarning, RunError, counted
from trainctl.legacy.guided_names import UNGUIDED_SINCE_FORMAT
from trainctl.legacy.sweeps import words_of_the_other_jobs
from trainctl.runs.console import complain, number, say, shortened, ui_command
from trainctl.runs.descriptions import JOBS_PAGE, jobs_page
from trainctl.runs.folder import OUTPUTS, claim_folder, locked, resume_command
from trainctl.runs.signals import Interrupted, handling_signals
from trainctl.runs.store import Store
from trainctl.runs.sweep_folder import SweepFolder, job_number
from trainctl.values import Config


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


def _launch(jobs: Jobs, composer: Composer) -> None:
    told = set()

    def relay_failures() -> None:
        """For jobs whose own output goes to a cluster's log files."""
        for failure in jobs.sweep.failures():
            if failure["job"] not in told:
                told.add(failure["job"])
                report(failure)

    with watching(relay_failures) if jobs.plan.is_queued else contextlib.nullcontext():
        jobs.plan.launch(composer, str(jobs.sweep.path), jobs.run)


def _show(jobs: Jobs, status: str) -> None:
    """Summarise the finished jobs, in the terminal and in the parent run."""
    sweep, plan, finished = jobs.sweep, jobs.plan, jobs.sweep.finished()
    files, idle = summarise(finished, sweep.path), idle_keys(finished, plan.swept)
    files.append(page := sweep.path / JOBS_PAGE)
    page.write_text(jobs_page(sweep.record(), sweep.runs(), idle), encoding="utf-8")
    scores = {run.record()["name"]: run.metrics()[plan.metric] for run in finished if plan.metric in run.metrics()}
    if plan.maximise is not None and scores:
        best = (max if plan.maximise else min)(scores, key=scores.__getitem__)
        say(f"Best     {plan.metric} {number(scores[best])} at {best}")
    say(f"Folder   {shortened(sweep.path)}")
    counts = {"jobs_finished": len(finished), "jobs_failed": len(sweep.failures())}
    if parent_id := sweep.close(jobs.request.store, status, files, counts):
        say(f"MLflow   run {parent_id}; to open it: {ui_command(sweep.path)}")
    for run in finished:
        for concern in run.concerns():
            job = f"job {job_number(run)} ({run.record()['name']})"
            warnings.warn(f"{job}: {concern.message}", ResultWarning, stacklevel=2)
    for message in idle:
        warnings.warn(message, ResultWarning, stacklevel=2)


def _conclude(jobs: Jobs, crash: Exception | None, fresh: bool) -> None:
    sweep = jobs.sweep
    failures, finished = sweep.failures(), sweep.finished()
    unfinished = [run for run in sweep.runs() if run.record()["status"] in ("running", "killed")]
    refused = isinstance(crash, InputError) or (failures and all(failure["bad_input"] for failure in failures))
    if fresh and refused and not sweep.runs():
        sweep.discard(jobs.request.store)
        raise crash or InputError("no job could start, for the reasons above. Mend the input and sweep again.")
    stopped = sweep.stop_signal()
    _show(jobs, "killed" if stopped else "failed" if failures or unfinished or crash else "finished")
    if stopped:
        complain("stopped", f"to go on: {resume_command(sweep.path)}")
        raise Interrupted(stopped)
    if crash:
        reason = str(crash).strip()[:500] or type(crash).__name__
        raise RunError(
            f"the sweep broke off after {counted(len(finished), 'finished job')}: {reason}\n"
            f"To go on: {resume_command(sweep.path)}"
        )
    if names := {*(failure["name"] for failure in failures), *(run.record()["name"] for run in unfinished)}:
        raise RunError(f"{len(names)} job(s) failed, and {len(finished)} finished. Failed: {'; '.join(sorted(names))}.")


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


def _within(path: Path | None, folder: Path) -> str | None:
    """Relative if it lies in `folder`, so that the two can move together."""
    return None if path is None else str(path.relative_to(folder) if path.is_relative_to(folder) else path)


def record_for(request: Request, plan: SweepPlan, config: Config, folder: Path) -> dict[str, Any]:
    """What sweep.json keeps in order to launch the jobs again."""
    here = request.working_folder
    return {
        "verb": request.verb,
        "command": request.command,
        "task": config["task"]["name"],
        "working_folder": os.path.relpath(here, folder) if folder.is_relative_to(here) else str(here),
        "config_dir": _within(request.options.config_dir, here),
        "source_run": _within(request.source, here),
        "swept": plan.swept,
        "plan": asdict(plan),
        "mlflow_uri": str(request.store),
        "mlflow_experiment": request.experiment_name(config),
    }


def start(request: Request, composer: Composer, arguments: Arguments) -> Path:
    plan, config = SweepPlan.of(composer, arguments)
    here, experiment = request.working_folder, request.experiment_name(config)
    sweep = SweepFolder(claim_folder(request.output_dir(config), here / OUTPUTS, "sweep"))
    with locked(sweep.path):
        name = f"sweep {' × '.join(plan.swept)}" + f" ({config['algo']['name']})" * ("algo" not in plan.swept)
        sweep.create({"name": name} | record_for(request, plan, config, sweep.path))
        jobs = Jobs(replace(request, experiment=experiment), sweep, plan, sweep.open_parent(request.store))
        _conclude(jobs, carry_out(sweep, lambda: _launch(jobs, composer)), fresh=True)
    return sweep.path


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
    )


def _earlier_setting(sweep: SweepFolder, request: Request) -> tuple[Composer, Arguments]:
    record, runs = sweep.record(), sweep.runs()
    arguments = Arguments.split(shlex.split(record["command"])[2:])
    if "plan" in record or not runs or not record["swept"].keys().isdisjoint(GROUPS):
        guided = int(record["format_version"]) < UNGUIDED_SINCE_FORMAT
        return replace(request.composer(arguments.words), guided=guided), arguments
    arguments.words = words_of_the_other_jobs(arguments.words, record["swept"])
    return Composer(request.options, runs[0].runnable_config(), request.working_folder), arguments


def _earlier_plan(sweep: SweepFolder, request: Request) -> SweepPlan:
    if "plan" in (record := sweep.record()):
        return SweepPlan(**record["plan"])
    try:
        return SweepPlan.of(*_earlier_setting(sweep, request))[0]
    except InputError as error:
        warnings.warn(f"only the jobs that had begun can go on, since {error}", InputWarning, stacklevel=2)
        return SweepPlan([], "", record["swept"], len(sweep.runs()), ".BasicLauncher", None, None)


def resume(path: Path, config_dir: Path | None, launcher_words: list[str]) -> None:
    """Finish the jobs that had begun, run the others, log what the store lacks, and summarise anew."""
    sweep = SweepFolder(path)
    with locked(path):
        request = earlier_request(sweep, config_dir)
        plan = _earlier_plan(sweep, request)
        if launcher_words:
            plan = plan.with_launcher(_earlier_setting(sweep, request)[0], launcher_words)
        runs, optimises = sweep.runs(), plan.maximise is not None
        begun = {job_number(run): run.path for run in runs}
        here = [run for run in runs if plan.is_local or optimises or run.record()["status"] == "finished"]
        sweep.reopen(keep_failures=optimises)
        jobs = Jobs(request, sweep, plan, sweep.open_parent(request.store), begun, frozenset(map(job_number, here)))
        tried = max([*begun, *(failure["job"] for failure in sweep.failures())], default=-1) + 1

        def work() -> None:
            for run in here:
                jobs.resume(run)
            if (tried if optimises else len(here)) < plan.jobs and not sweep.stop_file.exists():
                rest = replace(jobs, plan=plan.after_trials(tried), first_number=tried) if optimises else jobs
                _launch(rest, _earlier_setting(sweep, request)[0])

        _conclude(jobs, carry_out(sweep, work), fresh=False)
    if jobs.parent_id is None:
        raise RunError(f"{shortened(path)} is finished, but still not logged. Try again when MLflow is back.")
