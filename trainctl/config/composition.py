"""Hydra's side: from overrides, and perhaps a stored run, to one plain config."""

import contextlib
import importlib.util
import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import hydra
from hydra.core.config_store import ConfigStore
from hydra.core.global_hydra import GlobalHydra
from hydra.errors import HydraException
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from trainctl.config.classes import with_lasting_names, with_later_keys
from trainctl.config.options import GROUPS, Options
from trainctl.config.overrides import column_names, escaped, parse, quoted
from trainctl.config.yaml_files import use_for_config_dirs
from trainctl.errors import InputError, suggest
from trainctl.values import COLUMNS_KEY, Config, flattened, input_files, set_key

STORED = "stored"  # the option, in each group, that holds a stored run's values
EXTRAS = {  # the start of an option's name: its extra, and the module that the extra installs
    "joblib": ("joblib", "hydra_joblib_launcher"),
    "submitit": ("submitit", "hydra_submitit_launcher"),
    "optuna": ("optuna", "hydra_optuna_sweeper"),
}


def _literal(value: Any) -> Any:
    """Users' text stays text."""
    if isinstance(value, dict):
        return {key: _literal(entry) for key, entry in value.items()}
    if isinstance(value, list):
        return [*map(_literal, value)]
    return escaped(value) if isinstance(value, str) else value


def plain(config: DictConfig, hydra_config: DictConfig, folder: Path) -> Config:
    """The resolved values, with paths made absolute from `folder` and each group named."""
    values: Any = OmegaConf.to_container(config)
    values.pop("hydra", None)
    values = OmegaConf.to_container(OmegaConf.masked_copy(config, list(values)), resolve=True)
    for group in ("task", "algo", "section", "train"):
        if not isinstance(values.get(group), dict):
            raise InputError(f"{group} is missing from the config. Choose one with {group}=..., and do not remove it.")
        values[group].setdefault("name", hydra_config.runtime.choices.get(group) or group)
    typed = {word.partition("=")[0].lstrip("+") for word in hydra_config.overrides.task}
    for key, value in values.pop("_by_algo_", {}).get(values["algo"]["name"], {}).items():  # an experiment's
        if f"algo.{key}" not in typed:
            values["algo"][key] = value
    for key, path in input_files(values).items():
        place = folder / path.expanduser()
        set_key(values, key, str(place.resolve() if place.name == ".." else place))
    if isinstance(columns := flattened(values).get(COLUMNS_KEY), str):
        set_key(values, COLUMNS_KEY, column_names(columns))
    return with_lasting_names(values)


def _check_extra(key: str, option: str) -> None:
    extra, module = EXTRAS.get(option.partition("_")[0], (None, None))
    installed = importlib.util.find_spec("hydra_plugins") and importlib.util.find_spec(f"hydra_plugins.{module}")
    if extra and not installed:
        raise InputError(f"{key}={option} needs the {extra} extra. In trainctl's checkout: pip install '.[{extra}]'")


@dataclass(frozen=True)
class Composer:
    """What `stored` holds of a stored run's config stands in for the defaults."""

    options: Options
    stored: Config | None = None

    def _default_option(self, group: str, *, _root_: DictConfig) -> str:
        """Resolves the defaults list, where `_root_` holds the options chosen so far."""
        if group == STORED:
            return "run" if self.stored else "none"
        if group in (self.stored or ()):
            return STORED
        chosen: Any = OmegaConf.to_container(_root_)
        return self.options.default(
            group, {key: chosen[key] for key in GROUPS if "${" not in (chosen.get(key) or "${")}
        )

    def _install(self) -> None:
        use_for_config_dirs()
        OmegaConf.register_new_resolver("default_option", self._default_option, replace=True)
        store, stored = ConfigStore.instance(), _literal(with_later_keys(self.stored or {}, self.options.config_dir))
        store.store("none", {}, group=STORED, package="_global_")
        top = {key: value for key, value in stored.items() if key not in (*GROUPS, "output_dir", "metric")}
        store.store("run", top, group=STORED, package="_global_")
        for group in stored.keys() & GROUPS:
            store.store(STORED, stored[group], group=group)

    def _search_path(self) -> list[str]:
        folder = self.options.config_dir
        return [f"hydra.searchpath=[{quoted(f'file://{folder}')}]"] if folder else []

    def _compose(self, overrides: Sequence[str]) -> DictConfig:
        self._install()
        users_hydra = GlobalHydra.instance().hydra  # an environment may be made inside a user's Hydra app
        GlobalHydra.instance().clear()
        try:
            with hydra.initialize_config_module("trainctl.conf", version_base="1.3"):
                return hydra.compose("config", [*overrides, *self._search_path()], return_hydra_config=True)
        finally:
            GlobalHydra.instance().hydra = users_hydra

    @contextlib.contextmanager
    def explained(self, overrides: Sequence[str]) -> Iterator[None]:
        """Turns Hydra's errors into ours."""
        try:
            yield
        except (HydraException, OmegaConfBaseException) as error:
            cause: BaseException | None = error
            while cause is not None:
                if isinstance(cause, InputError):
                    raise cause from None
                cause = cause.__cause__ or cause.__context__
            if unknown := re.match(r"Could not override '([^']+)'", str(error)):
                groups = [word for word in overrides if word.partition("=")[0] in GROUPS]
                keys = [*GROUPS, "run", "resume", *flattened(self.compose(groups))]
                group = unknown[1].rpartition(".")[0] + "."
                near = [key for key in keys if key.startswith(group)] or [key for key in keys if "." not in key]
                raise InputError(f"{unknown[1]} is not a known key. {suggest(unknown[1], near)}") from None
            lines = [line.strip() for line in f"{error}\n{error.__cause__ or ''}".splitlines() if line.strip()]
            raise InputError(f"the config cannot be composed: {' '.join(lines[:3])}") from None

    def compose_with_hydra(self, overrides: Sequence[str]) -> DictConfig:
        for override in map(parse, overrides):
            key, option = override.key_or_group, override.value()
            if key in GROUPS and isinstance(option, str):
                self.options.check(key, option)
            elif key in ("hydra/launcher", "hydra/sweeper"):
                _check_extra(key, str(option))
        with self.explained(overrides):
            return self._compose(overrides)

    def compose(self, overrides: Sequence[str]) -> Config:
        config = self.compose_with_hydra(overrides)
        with self.explained(overrides):
            return plain(config, config.hydra, Path.cwd())

    def launch(self, job: Callable[[DictConfig], Any], words: Sequence[str]) -> None:
        """Hand over to Hydra's own command line, for its sweeps and its flags."""
        self._install()
        os.environ["HYDRA_FULL_ERROR"] = "1"
        overrides = [word for word in words if "=" in word and not word.startswith("-")]
        flags = [word for word in words if word not in overrides]
        own_argv, sys.argv = sys.argv, ["trainctl", *overrides, *self._search_path(), *flags]
        try:
            with self.explained(overrides):
                hydra.main("pkg://trainctl.conf", "config", version_base="1.3")(job)()
        finally:
            sys.argv = own_argv
            GlobalHydra.instance().clear()
