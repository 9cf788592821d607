"""Hydra's side: from overrides, and perhaps a stored run, to one plain config."""

import contextlib
import importlib.util
import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from hydra.core.config_search_path import ConfigSearchPath, SearchPathQuery
from hydra.core.config_store import ConfigStore
from hydra.core.global_hydra import GlobalHydra
from hydra.core.hydra_config import HydraConfig
from hydra.errors import HydraException
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf, read_write
from omegaconf.errors import OmegaConfBaseException

from trainctl.config.classes import with_lasting_names, with_later_keys
from trainctl.config.hydra_private import ConfigLoaderImpl, Hydra, create_config_search_path
from trainctl.config.hydra_state import own_hydra_state
from trainctl.config.loader import STORED, UNKNOWN_KEY, Loader, literal
from trainctl.config.options import GROUPS, NONE, Options
from trainctl.config.overrides import key_of, parse
from trainctl.errors import InputError, suggest
from trainctl.legacy.earlier_learners import GENERATIONS, STAND_INS, Generation, earlier_option
from trainctl.own_modules import importing, use_folder
from trainctl.values import Config, flattened, input_files, set_key

PRIMARY = "config"
RUN_KEY = "run"  # in a sweep over stored runs, the number of a job's
EXTRAS = {  # the start of an option's name: its extra, and the module that the extra installs
    "joblib": ("joblib", "hydra_joblib_launcher"),
    "submitit": ("submitit", "hydra_submitit_launcher"),
    "optuna": ("optuna", "hydra_optuna_sweeper"),
}


def plain(config: DictConfig, hydra_config: DictConfig) -> Config:
    """The resolved values, with absolute paths and each group named."""
    keys = [str(key) for key in config if key != "hydra"]
    values: Any = OmegaConf.to_container(OmegaConf.masked_copy(config, keys), resolve=True)
    for group in ("task", "algo", "section", "train"):
        if not isinstance(values.get(group), dict):
            raise InputError(f"{group} is missing from the config. Choose one with {group}=..., and do not remove it.")
    for group in ("task", "algo", "section", "train", "supply"):
        if isinstance(values.get(group), dict):
            values[group].setdefault("name", hydra_config.runtime.choices.get(group) or group)
    for key, path in input_files(values).items():
        place = hydra_config.runtime.cwd / path.expanduser()
        set_key(values, key, str(place.resolve() if place.name == ".." else place))
    return with_lasting_names(values)


def _check_extra(key: str, option: str) -> None:
    extra, module = EXTRAS.get(option.partition("_")[0], (None, None))
    installed = importlib.util.find_spec("hydra_plugins") and importlib.util.find_spec(f"hydra_plugins.{module}")
    if extra and not installed:
        raise InputError(f"{key}={option} needs the {extra} extra. In trainctl's checkout: pip install '.[{extra}]'")


class _RunsLoader(ConfigLoaderImpl):
    """Composes each job of a sweep over stored runs from its own run's config."""

    def __init__(self, search_path: ConfigSearchPath, runs: Sequence["Composer"]) -> None:
        super().__init__(search_path)
        self.runs = runs

    def load_configuration(self, config_name: str | None, overrides: list[str], *more: Any, **named: Any) -> DictConfig:
        numbers = [number for word in overrides if key_of(word) == RUN_KEY for number in re.findall(r"\d+", word)]
        composer = self.runs[int(numbers[0]) if numbers else 0]
        with importing():
            return composer.register().load_configuration(config_name, overrides, *more, **named)


@dataclass(frozen=True)
class Composer:
    """What `stored` holds of a stored run's config stands in for the defaults. Paths count from `folder`."""

    options: Options
    stored: Config | None = None
    folder: Path = field(default_factory=Path.cwd)
    generation: Generation | None = None  # of the learners that `algo=ston` and its like name; None is today's
    runs: Sequence["Composer"] = ()  # one for each run of a sweep over stored runs

    def _default_option(self, group: str, *, _root_: DictConfig) -> str:
        """Resolves the defaults list, where `_root_` holds the options chosen so far."""
        if group == STORED:
            return "run" if self.stored else NONE
        stored = self.stored or {}
        if group in stored and group != "supply":
            return STORED
        root: Any = OmegaConf.to_container(_root_)
        chosen = {key: root[key] for key in GROUPS if "${" not in (root.get(key) or "${")}
        if "task" in stored and chosen.get("task", STORED) == STORED:
            return STORED if group in stored else NONE
        option = self.options.default(group, chosen)
        return STORED if group in stored and option != NONE else option  # a stored supply stays with its task

    def _search_path(self, generation: Generation | None) -> ConfigSearchPath:
        search_path = create_config_search_path("pkg://trainctl.conf")
        if generation:
            search_path.prepend(generation, f"file://{STAND_INS / generation}", SearchPathQuery("main"))
        if self.options.config_dir:
            search_path.prepend("command-line", f"file://{self.options.config_dir}", SearchPathQuery("schema"))
        return search_path

    def _loader(self) -> Loader:
        """A stored run of an earlier learner is of that generation, so naming its algorithm again keeps it."""
        stored = earlier_option(stored_algo := (self.stored or {}).get("algo", {}))
        wanted = stored[1] if stored and self.generation != "guided" else self.generation
        loaders: dict[Generation | None, Loader] = {}
        for generation in (*GENERATIONS, None):
            search_path = self._search_path(generation)
            loaders[generation] = Loader(search_path, self.options, self.folder, stored_algo, dict(loaders))
        return loaders[wanted]

    def register(self) -> Loader:
        """Give Hydra the stored config as options of its groups, and return the loader that goes with them."""
        OmegaConf.register_new_resolver("default_option", self._default_option, replace=True)
        store, stored = ConfigStore.instance(), literal(with_later_keys(self.stored or {}, self.options.config_dir))
        for group in (STORED, "supply"):
            store.store(NONE, {}, group=group, package="_global_")
        top = {key: value for key, value in stored.items() if key not in (*GROUPS, "output_dir", "metric")}
        store.store("run", top, group=STORED, package="_global_")
        for group in stored.keys() & GROUPS:
            store.store(STORED, stored[group], group=group)
        return self._loader()

    def _install(self) -> Hydra:
        use_folder(self.options.config_dir)  # Hydra imports the callbacks
        loader = _RunsLoader(self._search_path(None), self.runs) if self.runs else self.register()
        hydra = Hydra("trainctl", loader)
        GlobalHydra.instance().initialize(hydra)
        return hydra

    @contextlib.contextmanager
    def session(self, overrides: Sequence[str] = ()) -> Iterator[Hydra]:
        """Configs can be composed and resolved within. Hydra's errors leave it as ours."""
        with own_hydra_state():
            try:
                yield self._install()
            except (HydraException, OmegaConfBaseException) as error:
                raise self._explanation(error, overrides) from None

    def _unknown_key(self, key: str, overrides: Sequence[str]) -> InputError:
        """In a sweep, only some of a group's options may lack it."""
        group = key.partition(".")[0]
        if group.startswith("hydra"):
            return InputError(f"{key} is not a known key. --cfg hydra shows Hydra's keys, and +{key}=... adds one.")
        if key.startswith("reward.terms."):
            return InputError(
                f"{key} is not a known key. Check its spelling, and that its experiment is chosen. "
                f"To add a term or one of its keys, write +{key}=..."
            )
        chosen = [parse(word) for word in overrides if word.partition("=")[0] in GROUPS]
        choices = [
            [f"{word.key_or_group}={option}" for option in word.sweep_string_iterator()]
            if word.is_choice_sweep()
            else [str(word.input_line)]
            for word in chosen
        ]
        for words in itertools.product(*choices):
            config = self.compose(words)
            if key not in (known := [*GROUPS, "run", "resume", *flattened(config)]):
                break
        if group == "supply" and "supply" not in config:
            return InputError(
                f"{key} is not a known key. Only task=service has a supply. Choose that task, or drop the key."
            )
        near = [name for name in known if name.startswith(f"{key.rpartition('.')[0]}.")]
        owner = f" of {group}={config[group]['name']}" if group in GROUPS and group in config else ""
        remedy = suggest(key, near or [name for name in known if "." not in name]) if near or not owner else "Drop it."
        if any(len(options) > 1 for options in choices):
            remedy = f"A sweep gives every key to every job. {remedy}"
        return InputError(f"{key} is not a known key{owner}. {remedy}")

    def _explanation(self, error: Exception, overrides: Sequence[str]) -> InputError:
        cause: BaseException | None = error
        while cause is not None:
            if isinstance(cause, InputError):
                return cause
            cause = cause.__cause__ or cause.__context__
        if unknown := UNKNOWN_KEY.match(str(error)):
            return self._unknown_key(unknown[1], overrides)
        lines = [line.strip() for line in f"{error}\n{error.__cause__ or ''}".splitlines() if line.strip()]
        remedy = " For the characters ${ themselves, write \\${." if "nterpolation" in " ".join(lines) else ""
        return InputError(f"the config cannot be composed: {' '.join(lines[:3])}{remedy}")

    def load(self, hydra: Hydra, overrides: Sequence[str]) -> DictConfig:
        """One job's config with its `hydra` node, which `${hydra:…}` then refers to."""
        for override in map(parse, overrides):
            key, option = override.key_or_group, override.value()
            if key in GROUPS and isinstance(option, str):
                self.options.check(key, option)
            elif key in GROUPS and not override.is_delete() and not isinstance(option, list):
                choices = ", ".join(self.options.paths[key])
                raise InputError(f"{override.input_line} is not read as an option's name. Choose from: {choices}.")
            elif key in ("hydra/launcher", "hydra/sweeper"):
                _check_extra(key, str(option))
        config = hydra.compose_config(PRIMARY, list(overrides), RunMode.RUN)
        set_hydra(config, "runtime.output_dir", "${hydra.run.dir}")
        return config

    def compose(self, overrides: Sequence[str]) -> Config:
        with self.session(overrides) as hydra:
            config = self.load(hydra, overrides)
            return plain(config, config.hydra)


def set_hydra(config: DictConfig, key: str, value: Any) -> None:
    """Change a key of the `hydra` node, of which Hydra keeps a copy."""
    with read_write(config.hydra):
        OmegaConf.update(config.hydra, key, value)
    HydraConfig.instance().set_config(config)
