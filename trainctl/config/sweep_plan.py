"""A sweep's words, checked and spelt out, so that the same jobs can be launched again."""

import itertools
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from hydra.core.override_parser.types import Glob, Override, RangeSweep
from omegaconf import DictConfig, OmegaConf

from trainctl.config.arguments import Arguments
from trainctl.config.composition import PRIMARY, Composer, plain, set_hydra
from trainctl.config.job_failures import keeping_on
from trainctl.config.loader import typed_keys
from trainctl.config.options import GROUPS, Options
from trainctl.config.overrides import MAX_JOBS, check_job_count, for_hydra, key_of, parse, quoted, range_size
from trainctl.errors import InputError, warn
from trainctl.values import Config, flattened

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


def _values(override: Override) -> list[str]:
    value: Any = override.value()
    if override.is_interval_sweep() or (override.is_range_sweep() and range_size(value) > MAX_JOBS):
        return [str(value.start)]
    return list(override.sweep_string_iterator())


def count_jobs(choices: dict[str, list[str]]) -> int:
    """Return the size of the grid of these `swept_values`, or refuse one beyond the limit."""
    ranges = {word: value for word in choices if isinstance(value := parse(word).value(), RangeSweep)}
    sizes = {word: size for word, value in ranges.items() if (size := range_size(value)) > MAX_JOBS}
    count = math.prod(sizes.get(word, len(values)) for word, values in choices.items())
    check_job_count(count, " ".join(word if len(word) < 60 else f"{word[:57]}..." for word in choices))
    return count


def swept_values(options: Options, overrides: Sequence[str]) -> dict[str, list[str]]:
    """For each override that sweeps, its values; of an interval, or a range beyond any grid, only the first."""
    given, choices = {override.key_or_group: override for override in map(parse, overrides)}, {}
    for key, override in given.items():
        value: Any = override.value()
        if not override.is_sweep_override():
            continue
        if key.startswith("hydra"):
            raise InputError(f"{override.input_line}: Hydra's own keys cannot be swept. Give one value.")
        values = _matches(options, key, value, given) if isinstance(value, Glob) else _values(override)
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


def _check_one_plan(
    first: DictConfig, load: Callable[[list[str]], DictConfig], options: Options, overrides: Sequence[str]
) -> None:
    """Hydra reads its sweeper's and launcher's keys once. So the swept options' files have to agree on them."""

    def plan_of(config: DictConfig) -> dict[str, Any]:
        hydra: Any = OmegaConf.to_container(config.hydra)
        return flattened({"hydra": {name: hydra[name] for name in ("sweeper", "launcher")}})

    choices, typed = swept_values(options, overrides), {f"hydra.sweeper.params.{key_of(word)}" for word in overrides}
    firsts = {word: values[0] for word, values in choices.items()}
    for word in [word for word in choices if options.config_dir and key_of(word) in first.hydra.runtime.choices]:
        for value in choices[word][1:]:
            one, other = plan_of(first), plan_of(load(_with_values(overrides, firsts | {word: value})))
            if keys := sorted(key for key in (one | other).keys() - typed if one.get(key) != other.get(key)):
                cause = f"{key_of(word)}={firsts[word]} and {value} differ in {keys[0]}, which Hydra reads only once"
                if any(key.startswith("hydra.sweeper.params.") for key in keys):
                    raise InputError(f"{cause}. Run a sweep for each, and then: trainctl compare SWEEP SWEEP")
                warn(f"{cause}. The first holds for all jobs.")


def _count_trials(sweeper: DictConfig, metric: str | None, choices: dict[str, list[str]]) -> int:
    """Check an optimising sweeper's keys, and return the number of its trials."""
    if metric is None:
        raise InputError(
            "hydra/sweeper=optuna has nothing to optimise. Name a metric, such as metric=optimality_gap_pct."
        )
    if OmegaConf.is_list(sweeper.direction) and len(sweeper.direction) > 1:
        raise InputError(f"hydra.sweeper.direction lists several, but only metric={metric} is optimised. Give one.")
    check_job_count(sweeper.n_trials, f"hydra.sweeper.n_trials={sweeper.n_trials}")
    is_a_grid = sweeper.sampler._target_.endswith("GridSampler") and not sweeper.get("search_space")
    if is_a_grid and not any(parse(word).is_interval_sweep() for word in choices):
        return min(sweeper.n_trials, math.prod(map(len, choices.values())))
    return sweeper.n_trials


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
            _check_one_plan(config, partial(composer.load, hydra), options, overrides)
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
            if not optimises and (interval := next((word for word in choices if parse(word).is_interval_sweep()), "")):
                raise InputError(f"{interval} needs hydra/sweeper=optuna. Add that, or list the values.")
            jobs = _count_trials(sweeper, values.get("metric"), choices) if optimises else count_jobs(choices)
            # These could give other jobs, or another order, when the sweep is resumed.
            unsettled = [word for word in choices if re.search(r"[=(](glob|shuffle)\(", word)]
            count_jobs({word: choices[word] for word in unsettled if "shuffle(" in word and "range(" in word})
            lists = {word: f"choice({','.join(choices[word])})" for word in unsettled}
            plan = cls(
                [word for word in _with_values(overrides, lists) if key_of(word) not in _SET_AT_LAUNCH],
                subdir,
                swept,
                jobs,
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

    def with_sweeper(self, **keys: object) -> "SweepPlan":
        words = [
            f"hydra.sweeper.{key}={quoted(value) if isinstance(value, str) else value}" for key, value in keys.items()
        ]
        return replace(self, overrides=[*self.overrides, *words])

    def after_trials(self, first_number: int, tried: int) -> "SweepPlan":
        """The rest of a search. Hydra counts its jobs from 0, so they get a folder of their own."""
        return replace(self.with_sweeper(n_trials=self.jobs - tried), subdir=f"after_{first_number}/{self.subdir}")

    def sweeper(self, composer: Composer) -> Config:
        """Return the keys under `hydra.sweeper`."""
        with composer.session(self.overrides) as hydra:
            config = composer.load(hydra, _first(composer.options, self.overrides))
            keys: Any = OmegaConf.to_container(config.hydra.sweeper, resolve=True)
        return keys

    def launch(self, composer: Composer, folder: str, job: Callable[[DictConfig], Any]) -> None:
        places = [f"hydra.sweep.dir={quoted(folder)}", f"hydra.sweep.subdir={quoted(self.subdir, interpolated=True)}"]
        with composer.session(self.overrides) as hydra, keeping_on():
            hydra.multirun(PRIMARY, job, [*self.overrides, *places, "hydra.mode=MULTIRUN"])
