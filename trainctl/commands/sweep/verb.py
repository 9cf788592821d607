"""Sweeps: Hydra's sweeper and launcher run the jobs, each as a child of one parent run."""

import contextlib
import shlex
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from trainctl.commands.compare.idle_keys import idle_keys
from trainctl.commands.compare.summary import summarise
from trainctl.commands.launching import carry_out, earlier_request, raise_if_cut_short, record_for, watching
from trainctl.commands.request import Request
from trainctl.commands.sweep.jobs import Jobs, report
from trainctl.commands.sweep.study import Study
from trainctl.config.arguments import Arguments
from trainctl.config.composition import RUN_KEY, Composer
from trainctl.config.options import GROUPS
from trainctl.config.sweep_plan import SweepPlan
from trainctl.errors import InputError, ResultWarning, RunError, warn
from trainctl.legacy.earlier_learners import generation_at
from trainctl.legacy.sweeps import words_of_the_other_jobs
from trainctl.runs.console import number, say, shortened, ui_command
from trainctl.runs.descriptions import JOBS_PAGE, jobs_page
from trainctl.runs.folder import OUTPUTS, claim_folder, locked
from trainctl.runs.mirror import still_not_logged
from trainctl.runs.storage import write_atomically
from trainctl.runs.sweep_folder import SweepFolder, job_number


def _launch(jobs: Jobs, plan: SweepPlan, composer: Composer) -> None:
    told = set()

    def relay_failures() -> None:
        """For jobs whose own output goes to a cluster's log files."""
        for failure in jobs.sweep.failures():
            if failure["job"] not in told:
                told.add(failure["job"])
                report(failure)

    with watching(relay_failures) if jobs.plan.is_queued else contextlib.nullcontext():
        plan.launch(composer, str(jobs.sweep.path), jobs.run)


def _search(jobs: Jobs, composer: Composer) -> None:
    """Run the trials that an optimising sweep still lacks."""
    sweep, study = jobs.sweep, Study.of(jobs, composer)
    tried = {*jobs.begun, *(failure["job"] for failure in sweep.failures())}
    if tried:
        first_number = max(tried) + 1
        jobs = replace(jobs, first_number=first_number, plan=jobs.plan.after_trials(first_number, len(tried)))
    study.settle(jobs, is_over=False)
    if len(tried) < jobs.plan.jobs and not sweep.stop_file.exists():
        _launch(jobs, study.plan_for(jobs), composer)
    study.settle(jobs, is_over=not sweep.stop_signal())


def _run_the_rest(jobs: Jobs, composer: Callable[[], Composer]) -> None:
    if jobs.plan.maximise is not None:
        _search(jobs, composer())
    elif len(jobs.settled) < jobs.plan.jobs and not jobs.sweep.stop_file.exists():
        _launch(jobs, jobs.plan, composer())


def _show(jobs: Jobs, status: str) -> None:
    """Summarise the finished jobs, in the terminal and in the parent run."""
    sweep, plan, finished = jobs.sweep, jobs.plan, jobs.sweep.finished()
    files, idle = summarise(finished, sweep.path), idle_keys(finished, plan.swept)
    files.append(page := sweep.path / JOBS_PAGE)
    write_atomically(page, jobs_page(sweep.record(), sweep.runs(), idle))
    scores = {run.record()["name"]: run.metrics()[plan.metric] for run in finished if plan.metric in run.metrics()}
    if plan.maximise is not None and scores:
        best = (max if plan.maximise else min)(scores, key=scores.__getitem__)
        say(f"Best     {plan.metric} {number(scores[best])} at {best}")
    say(f"Folder   {shortened(sweep.path)}")
    counts = {"jobs_finished": len(finished), "jobs_failed": len(sweep.failures())}
    if parent_id := sweep.close(jobs.request.store, status, files, counts):
        say(f"MLflow   run {parent_id}; to open it: {ui_command(sweep.path)}")
    for run in finished:
        job = f"job {job_number(run)} ({run.record()['name']})"
        for note in run.notes():
            say(f"Note     {job}: {note}")
        for message in run.warnings():
            warn(f"{job}: {message}", ResultWarning)
    for message in idle:
        warn(message, ResultWarning)


def _conclude(jobs: Jobs, crash: Exception | None, fresh: bool) -> None:
    sweep = jobs.sweep
    failures, finished = sweep.failures(), sweep.finished()
    unfinished = [run for run in sweep.runs() if run.record()["status"] in ("running", "killed")]
    refused = isinstance(crash, InputError) or (failures and all(failure["bad_input"] for failure in failures))
    if fresh and refused and not sweep.runs():
        sweep.discard(jobs.request.store)
        raise crash or InputError("no job could start, for the reasons above. Mend the input and sweep again.")
    has_failed = failures or unfinished or crash
    _show(jobs, "killed" if sweep.stop_signal() else "failed" if has_failed else "finished")
    raise_if_cut_short(sweep, crash, "sweep", f"{len(finished):,} of {jobs.plan.jobs:,} jobs")
    if names := {*(failure["name"] for failure in failures), *(run.record()["name"] for run in unfinished)}:
        raise RunError(f"{len(names)} job(s) failed, and {len(finished)} finished. Failed: {'; '.join(sorted(names))}.")


def start(request: Request, composer: Composer, arguments: Arguments) -> Path:
    plan, config = SweepPlan.of(composer, arguments)
    if request.sources:
        plan = replace(plan, swept=plan.swept | {RUN_KEY: ",".join(request.sources)})
    here, experiment = request.working_folder, request.experiment_name(config)
    sweep = SweepFolder(claim_folder(request.output_dir(config), here / OUTPUTS, "sweep"))
    with locked(sweep.path):
        name = f"sweep {' × '.join(plan.swept)}" + f" ({config['algo']['name']})" * ("algo" not in plan.swept)
        sweep.create({"name": name} | record_for(request, plan, config, sweep.path))
        jobs = Jobs(replace(request, experiment=experiment), sweep, plan, sweep.open_parent(request.store))
        _conclude(jobs, carry_out(sweep, lambda: _run_the_rest(jobs, lambda: composer)), fresh=True)
    return sweep.path


def _earlier_setting(sweep: SweepFolder, request: Request) -> tuple[Composer, Arguments]:
    record, runs = sweep.record(), sweep.runs()
    arguments = Arguments.split(shlex.split(record["command"])[2:])
    if "plan" in record or not runs or not record["swept"].keys().isdisjoint(GROUPS):
        generation = generation_at(int(record["format_version"]))
        return replace(request.composer(arguments.words), generation=generation), arguments
    arguments.words = words_of_the_other_jobs(arguments.words, record["swept"])
    return Composer(request.options, runs[0].runnable_config(), request.working_folder), arguments


def _earlier_plan(sweep: SweepFolder, request: Request) -> SweepPlan:
    if "plan" in (record := sweep.record()):
        return SweepPlan(**record["plan"])
    try:
        return SweepPlan.of(*_earlier_setting(sweep, request))[0]
    except InputError as error:
        warn(f"only the jobs that had begun can go on, since {error}")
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

        def work() -> None:
            for run in here:
                jobs.resume(run)
            _run_the_rest(jobs, lambda: _earlier_setting(sweep, request)[0])

        _conclude(jobs, carry_out(sweep, work), fresh=False)
    if jobs.parent_id is None:
        raise still_not_logged(path)
