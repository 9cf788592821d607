"""What the `hydra` node asks of a single run: its folder, its callbacks and its surroundings."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from hydra.core.utils import JobStatus, run_job
from hydra.types import HydraContext, RunMode
from omegaconf import DictConfig, OmegaConf

from trainctl.config.arguments import Arguments
from trainctl.config.composition import PRIMARY, Composer, plain, set_hydra
from trainctl.config.hydra_private import Callbacks
from trainctl.config.job_failures import outcome_of
from trainctl.config.loader import typed_keys
from trainctl.config.overrides import escaped
from trainctl.config.sweep_plan import first_job, folder_key
from trainctl.errors import InputError, warn
from trainctl.values import Config

Result = TypeVar("Result")


def _check_unused(config: DictConfig) -> None:
    """Hydra passes over these in silence without -m. An experiment file may hold them for its sweeps."""
    typed, choices = typed_keys(config), config.hydra.runtime.choices
    unused = [f"{key}={choices[key]}" for key in ("hydra/launcher", "hydra/sweeper") if choices[key] != "basic"]
    for word in unused:
        if word.partition("=")[0] in typed:
            raise InputError(f"{word} serves only sweeps. Add -m, which also runs a single job.")
    unused += ["hydra.sweeper.params"] * bool(config.hydra.sweeper.get("params"))
    for word in [*unused, *sorted(key for key in typed if key.startswith("hydra.sweep."))]:
        warn(f"{word} has no effect on a single run. Add -m.")


def _needs_hydra(hydra: DictConfig) -> bool:
    job = hydra.job
    return any((hydra.callbacks, hydra.output_subdir, hydra.verbose, hydra.job_logging.root, job.chdir, job.env_set))


@dataclass(frozen=True)
class SingleRun:
    composer: Composer
    values: Config
    config: DictConfig
    callbacks: Callbacks | None  # None if Hydra has no part in the run

    @classmethod
    def of(cls, composer: Composer, arguments: Arguments) -> "SingleRun | None":
        """None for a sweep, which -m or `hydra.mode` asks for."""
        if arguments.sweeping:
            return None
        with composer.session(arguments.words) as hydra:
            try:
                overrides = arguments.overrides
            except InputError:
                if composer.load(hydra, first_job(composer, arguments)).hydra.mode == RunMode.MULTIRUN:
                    return None
                raise
            config = composer.load(hydra, overrides)
            if config.hydra.mode == RunMode.MULTIRUN:
                return None
            _check_unused(config)
            folder = OmegaConf.select(config, folder_key(config, "hydra.run.dir")) or None
            values = plain(config, config.hydra) | {"output_dir": folder}
            return cls(composer, values, config, Callbacks(config) if _needs_hydra(config.hydra) else None)

    def as_job(self, folder: Path, work: Callable[[], Result]) -> Result:
        """Do the work as Hydra does a job's, with `folder` as its output folder."""
        config, callbacks = self.config, self.callbacks
        if callbacks is None:
            return work()
        with self.composer.session() as hydra:
            set_hydra(config, "mode", RunMode.RUN)
            set_hydra(config, "run.dir", escaped(str(folder)))
            callbacks.on_run_start(config=config, config_name=PRIMARY)
            context = HydraContext(hydra.config_loader, callbacks)
            OmegaConf.set_readonly(config.hydra, False)
            job = run_job(lambda _: work(), config, "hydra.run.dir", None, context)
            callbacks.on_run_end(config=config, config_name=PRIMARY, job_return=job)
        if job.status == JobStatus.FAILED:
            raise outcome_of(job)
        return job.return_value
