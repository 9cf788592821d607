"""Hydra's loader, with what trainctl settles in each config: the learner's generation, and the keys left open."""

import contextlib
import re
from pathlib import Path
from typing import Any

from hydra.core.config_search_path import ConfigSearchPath
from hydra.errors import ConfigCompositionException
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf, open_dict

from trainctl.config.builder import defaults_of, key_fields
from trainctl.config.classes import own_algo_class
from trainctl.config.hydra_private import ConfigLoaderImpl
from trainctl.config.options import Options
from trainctl.config.overrides import column_names, escaped, key_of
from trainctl.errors import InputError, warn
from trainctl.legacy.earlier_learners import (
    EARLIER_KEYS,
    GENERATIONS,
    TASK_DEFAULTS,
    Generation,
    cruise_class,
    earlier_key,
    earlier_option,
    has_namesake,
    paper_learner,
    stored_generalist,
)
from trainctl.values import COLUMNS_KEY, Config

STORED = "stored"  # the option, in each group, that holds a stored run's values
CURVE_KEY = "train.curve"  # which a user's file for a train need not have
UNKNOWN_KEY = re.compile(r"Could not override '([^']+)'")


def literal(value: Any) -> Any:
    """Users' text stays text."""
    if isinstance(value, dict):
        return {key: literal(entry) for key, entry in value.items()}
    if isinstance(value, list):
        return [*map(literal, value)]
    return escaped(value) if isinstance(value, str) else value


def _unresolved(group: Any) -> Any:
    return OmegaConf.to_container(group) if isinstance(group, DictConfig) else {}


def _keys_set(config: DictConfig, typed: set[str]) -> set[str]:
    """The algorithm's keys, and those of the task's that a word or a file has set for a guided learner."""
    changed = {key for key, usual in TASK_DEFAULTS.items() if OmegaConf.select(config, key, default=usual) != usual}
    return typed | changed | {f"algo.{key}" for key in _unresolved(config.get("algo"))}


def typed_keys(config: DictConfig) -> set[str]:
    """Those that an override sets."""
    overrides = OmegaConf.to_container(config.hydra.overrides)
    assert isinstance(overrides, dict)
    return {key_of(word) for words in overrides.values() for word in words}


def _fill_section(config: DictConfig, typed: set[str]) -> None:
    """A task's own defaults for the keys that a section leaves at null or 0. A stored run already has them."""
    choices, section = config.hydra.runtime.choices, config.get("section")
    if isinstance(section, DictConfig) and not choices.get("task") == choices.get("section") == STORED:
        for key, value in OmegaConf.select(config, "task._section_", default={}).items():
            if f"section.{key}" not in typed and not dict(section.items_ex(resolve=False)).get(key):
                section[key] = value


def _settle_dwell(config: DictConfig, typed: set[str]) -> None:
    """Only a dwell that the user set comes off a feed's running times: not a task's, nor an earlier run's."""
    section, is_stored = config.get("section"), config.hydra.runtime.choices.get("section") == STORED
    values = dict(section.items_ex(resolve=False)) if isinstance(section, DictConfig) else {}
    is_set = "section.dwell_s" in typed or (not is_stored and values.get("dwell_s"))
    if is_set and "dwell_s" in values and values.get("dwell_in_running") is None:
        section.dwell_in_running = True


class Loader(ConfigLoaderImpl):
    """Finishes each config as it is composed, so that `--cfg`, callbacks and jobs all see what will run."""

    def __init__(
        self,
        search_path: ConfigSearchPath,
        options: Options,
        folder: Path,
        stored_algo: Config,
        earlier: dict[Any, "Loader"],
    ) -> None:
        """One of the `earlier` loaders takes over where a key is set that only its generation of learners has."""
        super().__init__(search_path)
        self.options, self.folder, self.stored_algo, self.earlier = options, folder, stored_algo, earlier

    def _own_class(self, config: DictConfig) -> Any:
        return own_algo_class(_unresolved(config.get("task")), _unresolved(config.get("algo")), self.options.config_dir)

    def _composed(self, name: str | None, overrides: list[str], *more: Any, **named: Any) -> DictConfig:
        """A key that an algorithm's class has a default for can be set, also where its YAML file leaves it out."""
        try:
            return super().load_configuration(name, overrides, *more, **named)
        except ConfigCompositionException as error:
            if not ((unknown := UNKNOWN_KEY.match(str(error))) and unknown[1].startswith(("algo.", CURVE_KEY))):
                raise
            others = [word for word in overrides if not word.startswith(f"{unknown[1]}=")]
            config = self._composed(name, others, *more, **named)
            own_keys = [f"algo.{field.name}" for field in key_fields(kind)] if (kind := self._own_class(config)) else []
            if unknown[1] not in (*own_keys, CURVE_KEY):
                raise
        return self._composed(name, [word if word in others else f"++{word}" for word in overrides], *more, **named)

    def load_configuration(
        self, config_name: str | None, overrides: list[str], run_mode: RunMode, *more: Any, **named: Any
    ) -> DictConfig:
        typed = {key_of(word) for word in overrides}
        call: tuple[Any, ...] = (config_name, overrides, run_mode, *more)
        try:
            config = self._finished(self._composed(*call, **named))
        except ConfigCompositionException:
            if not (found := [key for generation in self.earlier if (key := earlier_key(typed, generation))]):
                raise
        else:
            algo, keys = _unresolved(config.get("algo")), _keys_set(config, typed)
            namesakes = [generation for generation in self.earlier if has_namesake(algo, generation)]
            if not (found := [key for generation in namesakes if (key := earlier_key(keys, generation))]):
                # A file may name an earlier class, and take its other keys from the option that had that class.
                loader = self.earlier.get(cruise_class(algo)[0]) if "gamma" in algo else None
                return loader.load_configuration(*call, **named) if loader else config
        return self._for_earlier_key(found[0], *call, **named)

    def _for_earlier_key(
        self, key: str, config_name: str | None, overrides: list[str], run_mode: RunMode, *more: Any, **named: Any
    ) -> DictConfig:
        generation, todays_key = EARLIER_KEYS[key]
        learner = f"the {generation.replace('_', '-')} learner"
        try:
            config = self.earlier[generation].load_configuration(config_name, overrides, run_mode, *more, **named)
        except ConfigCompositionException as error:
            if (unknown := UNKNOWN_KEY.match(str(error))) and self._is_a_later_key(unknown[1], generation):
                its_own = [name for name, entry in EARLIER_KEYS.items() if entry == (generation, unknown[1])]
                remedy = f"Set {its_own[0]} in its place." if its_own else "Drop one."
                raise InputError(f"{key} is for {learner}, and {unknown[1]} is not. {remedy}") from None
            raise
        option, earlier = config.hydra.runtime.choices.get("algo"), earlier_option(_unresolved(config.algo))
        # A sweep's jobs each speak for themselves.
        if earlier and earlier[1] == generation and option != STORED and run_mode != RunMode.MULTIRUN:
            for_today = f" For today's {earlier[0]}, " + (f"set {todays_key}." if todays_key else "drop the key.")
            message = f"only {learner} has {key}, so algo={option} runs as that."
            warn(f"{message} To drop this warning, use algo={'_'.join(earlier)}.{for_today}")
        return config

    def _is_a_later_key(self, key: str, generation: Generation) -> bool:
        if key in EARLIER_KEYS:
            return GENERATIONS[EARLIER_KEYS[key].generation] > GENERATIONS[generation]
        names = ("ston", "itor", "td3", "sac")
        return any(key.removeprefix("algo.") in self.options.keys_of("algo", name) for name in names)

    def _finished(self, config: DictConfig) -> DictConfig:
        config.hydra.runtime.cwd = escaped(str(self.folder))
        with open_dict(config):
            by_algo, algo, typed = config.pop("_by_algo_", {}), config.get("algo"), typed_keys(config)
            if by_algo and isinstance(algo, DictConfig):  # an experiment's keys for one algorithm
                option = config.hydra.runtime.choices.get("algo")
                name = algo.get("name") or option
                stood_in = name in [f"{option}_{earlier}" for earlier in GENERATIONS] and by_algo.get(option)
                keys = by_algo.get(name) or stood_in or DictConfig({})
                algo.update({key: value for key, value in keys.items_ex(resolve=False) if f"algo.{key!s}" not in typed})
            if isinstance(algo, DictConfig) and config.hydra.runtime.choices.get("algo") != STORED:
                algo.update(paper_learner(*map(_unresolved, (config.get("task"), algo))))
                algo.update(stored_generalist(self.stored_algo, _unresolved(algo)))
            with contextlib.suppress(InputError):  # the run will say what is wrong with the class
                if kind := self._own_class(config):
                    given = _unresolved(algo)
                    algo.update({key: literal(value) for key, value in defaults_of(kind).items() if key not in given})
            if isinstance(config.get("train"), DictConfig) and "curve" not in _unresolved(config.train):
                config.train.curve = None
            _settle_dwell(config, typed)
            _fill_section(config, typed)
            if COLUMNS_KEY in typed and isinstance(text := OmegaConf.select(config, COLUMNS_KEY), str):
                OmegaConf.update(config, COLUMNS_KEY, column_names(text), merge=False)
        return config
