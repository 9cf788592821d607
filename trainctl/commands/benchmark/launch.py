"""Running the trials that a benchmark still lacks, as the jobs of a sweep."""

import contextlib
import os
from dataclasses import replace
from pathlib import Path

from trainctl.commands.benchmark.batches import BATCH_KEY, Batches
from trainctl.commands.benchmark.folder import BenchmarkFolder
from trainctl.commands.benchmark.report import report
from trainctl.commands.launching import carry_out, earlier_request, raise_if_cut_short, watching
from trainctl.commands.request import Request
from trainctl.config.composition import Composer
from trainctl.config.sweep_plan import SweepPlan
from trainctl.errors import InputError, RunError
from trainctl.runs.console import ProgressLine
from trainctl.runs.folder import locked
from trainctl.runs.mirror import still_not_logged

CLUSTER_BATCHES = 16


def _workers(plan: SweepPlan, composer: Composer) -> int:
    """Each batch pays for its imports, so there are no more than can run at once."""
    if plan.is_local:
        return 1
    if "joblib" in plan.launcher:
        from joblib import effective_n_jobs

        with composer.session(plan.overrides) as hydra:
            return effective_n_jobs(composer.load(hydra, plan.overrides).hydra.launcher.n_jobs)
    return (os.cpu_count() or 1) if plan.launcher.endswith(".LocalLauncher") else CLUSTER_BATCHES


def _launch(request: Request, folder: BenchmarkFolder, plan: SweepPlan, numbers: list[int], total: int) -> None:
    """The trials are dealt out like cards, which gives each batch its share of every entrant."""
    composer = Composer(request.options, folder=request.working_folder)
    count = min(folder.record()["batches"] or _workers(plan, composer), len(numbers))
    batches = Batches(request, folder, [numbers[batch::count] for batch in range(count)], plan.is_queued)
    plan = replace(plan, overrides=[*plan.overrides, f"+{BATCH_KEY}=range({count})"])
    line, lines_before = ProgressLine(live=True), len(folder.journal_lines())

    def show_progress() -> None:
        left = len(numbers) - (len(folder.journal_lines()) - lines_before)
        line.update("trials", total - left, total, {})

    with contextlib.closing(line), watching(show_progress):
        plan.launch(composer, str(folder.path), batches.run)


def finish(request: Request, folder: BenchmarkFolder, plan: SweepPlan) -> bool:
    """Whether the result is in MLflow. A benchmark that is cut short has no tables: they would flatter someone."""
    total, finished = len(folder.trials()), folder.results()
    numbers = [number for number in range(total) if number not in finished]
    folder.open_parent(request.store)
    crash = carry_out(folder, lambda: _launch(request, folder, plan, numbers, total)) if numbers else None
    if (done := len(folder.results())) < total or crash:
        folder.close(request.store, "killed" if folder.stop_signal() else "failed", [], {})
        raise_if_cut_short(folder, crash or RunError("a job ended early"), "benchmark", f"{done:,} of {total:,} trials")
    return report(folder, request.store)


def resume(path: Path, config_dir: Path | None, launcher_words: list[str]) -> None:
    folder = BenchmarkFolder(path)
    if not folder.has_trials:
        raise InputError(f"{path} holds only a benchmark's tables. Name the folder in which it ran.")
    with locked(path):
        request, plan = earlier_request(folder, config_dir), SweepPlan(**folder.record()["plan"])
        if launcher_words:
            plan = plan.with_launcher(Composer(request.options), launcher_words)
        folder.reopen(keep_failures=False)
        if not finish(request, folder, plan):
            raise still_not_logged(path)
