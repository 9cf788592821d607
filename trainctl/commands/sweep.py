"""Sweeps: Hydra's sweeper and launcher run the jobs, each as a child of one parent run."""

import contextlib
import math
import signal
import threading
import traceback
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from hydra.core.hydra_config import HydraConfig
from hydra.core.override_parser.types import Override, Transformer
from omegaconf import DictConfig

from trainctl.commands import runner
from trainctl.commands.collector import relax_collector
from trainctl.commands.sweep_folder import SweepFolder
from trainctl.config.arguments import Arguments
from trainctl.config.composition import Composer, plain
from trainctl.config.options import GROUPS
from trainctl.config.overrides import parse, quoted
from trainctl.errors import InputError, RunError, suggest
from trainctl.railway.files.yaml_text import read_yaml
from trainctl.runs.console import complain, plain_warnings, say
from trainctl.runs.folder import OUTPUTS, claim_folder
from trainctl.runs.signals import Interrupted, handling_signals
from trainctl.runs.storage import write_json
from trainctl.runs.store import Store


@dataclass(frozen=True)
class _Jobs:
    """What each job needs. Launchers send it to other processes and machines."""

    request: runner.Request
    sweep: SweepFolder
    swept_keys: tuple[str, ...]
    metric: str | None

    @property
    def stop_file(self) -> Path:
        """Tells jobs in other processes to stop, wherever they run."""
        return self.sweep.path / ".stop"

    def _name(self, overrides: Sequence[str]) -> str:
        parts = []
        for override in map(parse, overrides):
            if override.key_or_group in self.swept_keys:
                value = override.value()
                shown = f"{value:.6g}" if isinstance(value, float) else Path(str(value)).name
                parts.append(f"{override.key_or_group}={shown}")
        return " ".join(parts)

    def run(self, config: DictConfig) -> float | None:
        """Returns what an optimising sweeper asked for. A failure is written down, not raised."""
        relax_collector()
        hydra: Any = HydraConfig.get()
        number = int(hydra.job.num)
        name = self._name(hydra.overrides.task) or f"job {number}"
        worst = -math.inf if "maximize" in str(hydra.sweeper.get("direction")) else math.inf
        if self.stop_file.exists():
            return worst
        try:
            with plain_warnings():
                values = plain(config, hydra, self.request.working_folder)
                values["output_dir"] = str(self.sweep.path / str(number))
                metrics = runner.start(replace(self.request, stop_file=self.stop_file), values, name).metrics()
            if self.metric is not None and self.metric not in metrics:
                self.stop_file.touch()
                raise InputError(f"metric={self.metric} is not one of this task's. {suggest(self.metric, metrics)}")
        except Interrupted:
            self.stop_file.touch()
            return worst
        except Exception as error:
            if not isinstance(error, InputError | RunError):
                traceback.print_exc()
            failure = {"job": number, "name": name, "error": str(error), "bad_input": isinstance(error, InputError)}
            _report(failure)
            with contextlib.suppress(OSError):
                write_json(self.sweep.path / f"{number}.failed.json", failure)
            return worst
        say(f"job {number} ({name}) finished")
        return None if self.metric is None else metrics[self.metric]


def _report(failure: dict[str, Any]) -> None:
    complain("error", f"job {failure['job']} ({failure['name']}) failed: {failure['error']}")


@contextlib.contextmanager
def _relaying_failures(sweep: SweepFolder) -> Iterator[None]:
    """For jobs whose own output goes to a cluster's log files."""
    done, told = threading.Event(), set()

    def watch() -> None:
        last = False
        while not last:
            last = done.wait(1)
            for failure in sweep.failures():
                if failure["job"] not in told:
                    told.add(failure["job"])
                    _report(failure)

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        done.set()
        watcher.join()


def _values(override: Override) -> list[str]:
    if override.is_interval_sweep():
        return [str(override.value().start)]  # type: ignore[union-attr]
    return list(override.sweep_iterator(Transformer.str))  # type: ignore[arg-type]


def _rehearse(composer: Composer, overrides: Sequence[str]) -> DictConfig:
    """Compose the first job, and check every option, so that a misspelling leaves nothing behind."""
    firsts = []
    for word, override in zip(overrides, map(parse, overrides), strict=True):
        values = _values(override) if override.is_sweep_override() else None
        if values == []:
            raise InputError(f"{word} has no values. Give at least one.")
        for value in values if values and override.key_or_group in GROUPS else ():
            composer.options.check(override.key_or_group, value)
        firsts.append(f"{override.get_key_element()}={values[0]}" if values else word)
    return composer.compose_with_hydra(firsts)


def _conclude(jobs: _Jobs, signal_number: int | None, crash: Exception | None) -> None:
    sweep, store = jobs.sweep, jobs.request.store
    failures, finished = sweep.failures(), sweep.finished()
    unfinished = [run for run in sweep.runs() if run.record()["status"] in ("running", "killed")]
    refused = isinstance(crash, InputError) or (failures and all(failure["bad_input"] for failure in failures))
    if refused and not sweep.runs():
        sweep.discard(store)
        raise crash or InputError("no job could start, for the reasons above. Mend the input and sweep again.")
    stopped = signal_number is not None or (jobs.stop_file.exists() and not failures)
    sweep.close(store, "killed" if stopped else "failed" if failures or unfinished or crash else "finished")
    if (results := sweep.path / "optimization_results.yaml").exists():  # Optuna's
        best = read_yaml(results, exact_keys=True)
        choices = " ".join(f"{key}={value}" for key, value in best.get("best_params", {}).items())
        say(f"Best     {jobs.metric} {best.get('best_value')} at {choices}")
    if stopped:
        complain("stopped", f"to finish the jobs that had begun: trainctl train resume={sweep.path}")
        raise Interrupted(signal_number or signal.SIGINT)
    if crash:
        raise RunError(f"the launcher failed after {len(finished)} finished jobs: {str(crash).strip()[:500]}")
    if failures or unfinished:
        names = [failure["name"] for failure in failures] + [run.record()["name"] for run in unfinished]
        raise RunError(f"{len(names)} job(s) failed, and {len(finished)} finished. Failed: {'; '.join(names)}.")


def start(request: runner.Request, composer: Composer, arguments: Arguments) -> None:
    first = _rehearse(composer, arguments.overrides)
    config = plain(first, first.hydra, request.working_folder)
    preset = dict(first.hydra.sweeper.get("params") or {})
    given = {override.key_or_group: override for override in map(parse, arguments.overrides)}
    swept = {key.lstrip("+"): str(values) for key, values in preset.items() if key not in given} | {
        key: str(override.input_line).partition("=")[2]
        for key, override in given.items()
        if override.is_sweep_override()
    }
    if "optuna" in first.hydra.sweeper._target_ and config.get("metric") is None:
        raise InputError(
            "hydra/sweeper=optuna has nothing to optimise. Name a metric, such as metric=optimality_gap_pct."
        )
    if "hydra.sweep.dir" in given:
        config["output_dir"] = first.hydra.sweep.dir
    wanted = request.output_dir(config)
    sweep = SweepFolder(claim_folder(wanted, request.working_folder / OUTPUTS, "sweep"))
    name = f"sweep {' × '.join(swept)}" + f" ({config['algo']['name']})" * ("algo" not in swept)
    sweep.create(
        {
            "name": name,
            "command": request.command,
            "task": config["task"]["name"],
            "swept": swept,
            "mlflow_uri": str(request.store),
        }
    )
    request = replace(request, in_sweep=True, parent_id=sweep.open_parent(request.store))
    jobs = _Jobs(request, sweep, tuple(swept), config.get("metric"))

    received: list[int] = []

    def on_signal(number: int, _frame: Any) -> None:
        """The launcher is left to wind down, so that running jobs can save their checkpoints."""
        if received and number == signal.SIGINT:
            raise Interrupted(number)
        received.append(number)
        jobs.stop_file.touch()

    def job(config: DictConfig) -> float | None:
        return jobs.run(config)

    crash, remote = None, "submitit" in first.hydra.launcher._target_
    words = [word for word in arguments.overrides if not word.startswith("hydra.sweep.dir=")]
    try:
        with handling_signals(on_signal), _relaying_failures(sweep) if remote else contextlib.nullcontext():
            composer.launch(job, [*words, f"hydra.sweep.dir={quoted(str(sweep.path))}", *arguments.flags])
    except Exception as error:
        crash = error
    _conclude(jobs, received[0] if received else None, crash)


def resume(path: Path, working_folder: Path, config_dir: Path | None) -> None:
    """Finish and log the jobs that had begun, one after another, and summarise anew."""
    sweep = SweepFolder(path)
    store = Store.resuming(sweep.record().get("mlflow_uri"), working_folder)
    parent_id = sweep.open_parent(store)
    for run in sweep.runs():
        if parent_id is not None:
            run.update(mlflow_parent_id=parent_id)
        try:
            runner.resume(run.path, working_folder, config_dir, in_sweep=True)
            (path / f"{run.path.name}.failed.json").unlink(missing_ok=True)
        except (InputError, RunError) as error:
            complain("error", f"job {run.path.name} failed: {error}")
    failed = len(sweep.finished()) < len(sweep.runs()) or sweep.failures()
    sweep.close(store, "failed" if failed else "finished")
    if failed or parent_id is None:
        raise RunError("some jobs have failed or are not logged, for the reasons above.")
