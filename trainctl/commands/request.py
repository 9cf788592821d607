"""What a command asked for, apart from the config."""

import os
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal

from trainctl.config.composition import Composer
from trainctl.config.options import Options
from trainctl.config.overrides import key_of
from trainctl.runs.folder import RunFolder
from trainctl.runs.store import Store
from trainctl.values import Config

Verb = Literal["train", "eval"]
EXPERIMENT_VARIABLE, EXPERIMENT_ID_VARIABLE = "MLFLOW_EXPERIMENT_NAME", "MLFLOW_EXPERIMENT_ID"


def options_for(config_dir: Path | None, record: Mapping[str, Any]) -> Options:
    """A stored run's own `--config-dir` serves again, since its algorithm's module may lie there."""
    earlier = record.get("config_dir")
    return Options(config_dir or (Path(earlier) if earlier and Path(earlier).is_dir() else None))


def options_of(config_dir: Path | None, runs: Sequence[Path]) -> tuple[Options, dict[Path, Options]]:
    """Return the command's options, and those of each stored run that it names. The first run's serve the command."""
    by_run = {run: options_for(config_dir, RunFolder(run).record()) for run in runs}
    options = by_run[runs[0]] if runs else Options(config_dir)
    options.warn_of_hidden_files()
    return options, by_run


@dataclass(frozen=True)
class SweepJob:
    """A run's place in a sweep."""

    number: int
    name: str
    folder: Path
    parent_id: str | None
    stop_file: Path  # whose appearance stops the run as a signal would
    is_queued: bool = False  # SIGTERM is then the scheduler's, which requeues the job


@dataclass(frozen=True)
class Request:
    verb: Verb
    command: str
    working_folder: Path
    options: Options
    store: Store
    source: Path | None = None  # the stored run to evaluate
    experiment: str | None = None  # in MLflow, for all of a sweep's jobs
    job: SweepJob | None = None
    experiment_id: str | None = field(default_factory=lambda: os.environ.get(EXPERIMENT_ID_VARIABLE) or None)
    sources: Mapping[str, Options] = field(default_factory=dict)  # of a sweep over stored runs, by `relative` folder

    @classmethod
    def continuing(cls, record: Mapping[str, Any], config_dir: Path | None) -> "Request":
        """From the run.json of a run that has begun."""
        options, store = options_for(config_dir, record), Store.holding(record, Path.cwd())
        return cls(record["verb"], record["command"], Path.cwd(), options, store)

    def relative(self, path: Path) -> str:
        """Relative if it lies in the working folder, so that the two can move together."""
        return str(path.relative_to(self.working_folder) if path.is_relative_to(self.working_folder) else path)

    def of_source(self, source: str) -> "Request":
        """Return the request to evaluate one of the `sources`."""
        return replace(self, source=self.working_folder / source, options=self.sources[source], sources={})

    @property
    def typed_keys(self) -> set[str]:
        """Those that the command line sets."""
        return {key_of(word) for word in shlex.split(self.command) if "=" in word}

    def output_dir(self, config: Config) -> Path | None:
        wanted = config.get("output_dir")
        return None if wanted is None else self.working_folder / Path(str(wanted)).expanduser()

    def experiment_name(self, config: Config) -> str | None:
        """None is the task's name."""
        name = config.get("experiment_name") or self.experiment or os.environ.get(EXPERIMENT_VARIABLE)
        return str(name) if name else None

    def _stored(self, words: Sequence[str]) -> Config:
        stored = {} if self.source is None else RunFolder(self.source).runnable_config()
        if os.environ.get(EXPERIMENT_VARIABLE) or self.experiment_id:
            stored.pop("experiment_name", None)
        given = {key.lstrip("+"): value.strip("'\"") for key, _, value in (word.partition("=") for word in words)}
        if "task.reference" in given and "section" not in given:
            folder = (self.working_folder / Path(given["task.reference"]).expanduser()).parent
            if (folder / "run.json").is_file():
                stored["section"] = RunFolder(folder).runnable_config()["section"]
        return stored

    def composer(self, words: Sequence[str]) -> Composer:
        """It starts from the run to evaluate. A reference from a run's folder brings that run's section."""
        runs = tuple(self.of_source(source).composer(words) for source in self.sources)
        return Composer(self.options, self._stored(words), self.working_folder, runs=runs)
