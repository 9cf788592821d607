"""A sweep's words, checked and spelt out, so that the same jobs can be launched again."""

import itertools
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from hydra.core.hydra_config import HydraConfig
from hydra.core.override_parser.types import Glob, Override
from omegaconf import DictConfig, OmegaConf

from trainctl.config.arguments import Arguments
from trainctl.config.classes import make_importable
from trainctl.config.composition import PRIMARY, Composer, plain, set_hydra, typed_keys
from trainctl.config.job_failures import keep_sweeping
from trainctl.config.options import GROUPS, Options
from trainctl.config.overrides import for_hydra, key_of, parse, quoted
from trainctl.errors import InputError, warn
from trainctl.values import Config

OUTPUT_DIR = "${hydra:runtime.output_dir}"
JOB_NUMBER = "${hydra.job.num}"
_SET_AT_LAUNCH = ("hydra.sweep.dir", "hydra.sweep.subdir", "hydra.mode")


def _raw(config: DictConfig, key: str) -> str:
    """With its interpolations unresolved."""
    value: Any = OmegaConf.to_container(config)
    for name in key.split("."):
        value = value.get(name)
    return "" if value is None else str(value)


def folder_key(config: DictConfig, hydras: str) -> str:
    """Which of `output_dir` and Hydra's own key names the folder. The command line comes before a file."""
    typed, own, other = typed_keys(config), _raw(config, "output_dir"), _raw(config, hydras)
    if not other or other == "${output_dir}":
        return "output_dir"
    if not own or OUTPUT_DIR in own:
        return hydras
    if {"output_dir", hydras} <= typed and own != other:
        warn(f"output_dir={own} has no effect beside {hydras}. Drop one.")
    return hydras if hydras in typed else "output_dir"


def _matches(options: Options, group: str, glob: Glob, given: dict[str, Override]) -> list[str]:
    """Without the options that could not run: those of another task, and those that need the user's file or code."""
    if group not in GROUPS:
        raise InputError(f"{group} is no group, so glob() has nothing to match. List its values: {group}=1,2")
    names = glob.filter(list(options.paths[group]))
    if group == "algo" and "task" in given and not given["task"].is_sweep_override():
        names = [name for name in names if given["task"].value() in options.tasks_of(name)]
    for name, key in itertools.product(list(names), ("path", "function")):
        if options.lookup(group, name, key) == "???" and f"{group}.{key}" not in given:
            warn(f"{group}={name} needs {group}.{key}, and is left out.")
            names.remove(name)
    return names


def swept_values(options: Options, overrides: Sequence[str]) -> dict[str, list[str]]:
    """For each override that sweeps, its values; of an interval only the first."""
    given, choices = {override.key_or_group: override for override in map(parse, overrides)}, {}
    for key, override in given.items():
        value: Any = override.value()
        if not override.is_sweep_override():
            continue
        if key.startswith("hydra"):
            raise InputError(f"{override.input_line}: Hydra's own keys cannot be swept. Give one value.")
        if isinstance(value, Glob):
            values = _matches(options, key, value, given)
        else:
            values = [str(value.start)] if override.is_interval_sweep() else list(override.sweep_string_iterator())
        if not values:
            raise InputError(f"{override.input_line} has no values. Give at least one.")
        for option in values if key in GROUPS else ():
            options.check(key, option.strip("'\""))
        choices[str(override.input_line)] = values
    return choices


def _with_values(overrides: Sequence[str], values: dict[str, str]) -> list[str]:
    return [f"{word.partition('=')[0]}={values[word]}" if word in values else word for word in overrides]


def first_job(composer: Composer, arguments: Arguments) -> list[str]:
    return _first(composer.options, arguments.sweep_overrides)


def _first(options: Options, overrides: Sequence[str]) -> list[str]:
    return _with_values(overrides, {word: values[0] for word, values in swept_values(options, overrides).items()})


def is_launchers(word: str) -> bool:
    return key_of(word).startswith(("hydra/launcher", "hydra.launcher."))


def _split_folder(template: str, swept: Sequence[str]) -> tuple[str, str]:
    """The sweep's folder, and the rest from where the name differs between jobs."""
    varying = "|".join([*(rf"{re.escape(key)}[.}}]" for key in swept), r"hydra[:.](job\.(?!name)|runtime\.choices)"])
    if not (found := re.search(rf"(?<!\\)\$\{{({varying})", template)):
        return template, ""
    head = template[: found.start()].rpartition("/")[0]
    if not head:
        raise InputError(f"{template} names the jobs' folders, but none for the sweep. Write my_sweep/{template}.")
    return head, template[len(head) + 1 :]


@dataclass(frozen=True)
class SweepPlan:
    """As sweep.json keeps it."""

    overrides: list[str]
    subdir: str  # a job's folder within the sweep's, with its interpolations
    swept: dict[str, str]
    jobs: int
    launcher: str
    metric: str | None
    maximise: bool | None  # None unless the sweeper optimises

    @classmethod
    def of(cls, composer: Composer, arguments: Arguments) -> tuple["SweepPlan", Config]:
        """Also the first job's config, with the sweep's folder as `output_dir`. A misspelling leaves nothing behind."""
        overrides, options = arguments.sweep_overrides, composer.options
        with composer.session(_first(options, overrides)) as hydra:
            config = composer.load(hydra, _first(options, overrides))
            if "hydra.run.dir" in typed_keys(config):
                warn("hydra.run.dir has no effect on a sweep. Use output_dir.")
            sweeper = config.hydra.sweeper
            preset = [for_hydra(f"{key}={values}", True) for key, values in (sweeper.get("params") or {}).items()]
            if preset:  # they become words, since the sweeper would read them without their quotes
                preset = [word for word in preset if key_of(word) not in map(key_of, overrides)]
                overrides = [*preset, *overrides, "hydra.sweeper.params=null"]
                config = composer.load(hydra, _first(options, overrides))
            choices, optimises = swept_values(options, overrides), "optuna" in sweeper._target_
            swept = {key_of(word): word.partition("=")[2] for word in choices}
            head, subdir = _split_folder(_raw(config, folder_key(config, "hydra.sweep.dir")), list(swept))
            subdir = subdir or _raw(config, "hydra.sweep.subdir").strip(".") or JOB_NUMBER
            config.output_dir = "" if OUTPUT_DIR in head else head
            set_hydra(config, "job.num", 0)
            values = plain(config, config.hydra)
            values["output_dir"] = values["output_dir"] or None
            if optimises and values.get("metric") is None:
                raise InputError(
                    "hydra/sweeper=optuna has nothing to optimise. Name a metric, such as metric=optimality_gap_pct."
                )
            if not optimises and (interval := next((word for word in choices if parse(word).is_interval_sweep()), "")):
                raise InputError(f"{interval} needs hydra/sweeper=optuna. Add that, or list the values.")
            # These could give other jobs, or another order, when the sweep is resumed.
            unsettled = [word for word in choices if re.search(r"[=(](glob|shuffle)\(", word)]
            lists = {word: f"choice({','.join(choices[word])})" for word in unsettled}
            plan = cls(
                [word for word in _with_values(overrides, lists) if key_of(word) not in _SET_AT_LAUNCH],
                subdir,
                swept,
                sweeper.n_trials if optimises else math.prod(map(len, choices.values())),
                config.hydra.launcher._target_,
                values.get("metric"),
                "maximize" in str(sweeper.direction) if optimises else None,
            )
            return plan, values

    @property
    def is_local(self) -> bool:
        return self.launcher.endswith(".BasicLauncher")

    @property
    def is_queued(self) -> bool:
        """Whether jobs run under a scheduler, which keeps their output and may requeue them."""
        return "submitit" in self.launcher

    def with_launcher(self, composer: Composer, words: Sequence[str]) -> "SweepPlan":
        """Another launcher comes without the settings of the earlier one."""
        replaces = "hydra/launcher" in map(key_of, words)
        kept = [word for word in self.overrides if not (replaces and is_launchers(word))]
        overrides = [*kept, *(for_hydra(word, sweeping=False) for word in words)]
        with composer.session(overrides) as hydra:
            config = composer.load(hydra, _first(composer.options, overrides))
            return replace(self, overrides=overrides, launcher=config.hydra.launcher._target_)

    def after_trials(self, count: int) -> "SweepPlan":
        """The rest of a search. Its jobs count from 0 again, so they get a folder of their own."""
        overrides = [*self.overrides, f"hydra.sweeper.n_trials={self.jobs - count}"]
        return replace(self, overrides=overrides, subdir=f"after_{count}/{self.subdir}")

    def launch(self, composer: Composer, folder: str, job: Callable[[DictConfig], Any]) -> None:
        places = [f"hydra.sweep.dir={quoted(folder)}", f"hydra.sweep.subdir={quoted(self.subdir, interpolated=True)}"]
        make_importable(composer.options.config_dir)
        with composer.session(self.overrides) as hydra:
            keep_sweeping()
            if self.maximise is not None:
                config = composer.load(hydra, _first(composer.options, self.overrides))
                _create_study_storage(config.hydra.sweeper.storage)
                HydraConfig.instance().cfg = None
            hydra.multirun(PRIMARY, job, [*self.overrides, *places, "hydra.mode=MULTIRUN"])


def _create_study_storage(url: object) -> None:
    """Optuna 2 never commits a new database's version under SQLAlchemy 2, and then fails on its own assertion."""
    if isinstance(url, str):
        from optuna.storages import RDBStorage

        try:
            RDBStorage(url, engine_kwargs={"isolation_level": "AUTOCOMMIT"}).engine.dispose()
        except Exception as error:  # of whichever database driver
            reason = str(error).partition("\n")[0]
            raise InputError(
                f"hydra.sweeper.storage cannot be opened ({reason}). Give a URL such as sqlite:///study.db."
            ) from None
