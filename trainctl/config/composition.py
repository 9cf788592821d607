"""Hydra's side: from overrides, and perhaps a stored run, to one plain config."""

import contextlib
import importlib.util
import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from hydra.core.config_search_path import ConfigSearchPath, SearchPathQuery
from hydra.core.config_store import ConfigStore
from hydra.core.global_hydra import GlobalHydra
from hydra.core.hydra_config import HydraConfig
from hydra.errors import ConfigCompositionException, HydraException
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf, open_dict, read_write
from omegaconf.errors import OmegaConfBaseException

from trainctl.config.builder import defaults_of
from trainctl.config.classes import own_algo_class, with_lasting_names, with_later_keys
from trainctl.config.hydra_private import ConfigLoaderImpl, Hydra, create_config_search_path
from trainctl.config.hydra_state import own_hydra_state
from trainctl.config.options import GROUPS, NONE, Options
from trainctl.config.overrides import column_names, escaped, key_of, parse
from trainctl.errors import InputError, suggest, warn
from trainctl.legacy.earlier_learners import (
    EARLIER_KEYS,
    GENERATIONS,
    STAND_INS,
    TASK_DEFAULTS,
    Generation,
    cruise_class,
    earlier_key,
    earlier_option,
    has_namesake,
    paper_learner,
    stored_generalist,
)
from trainctl.own_modules import importing, use_folder
from trainctl.values import COLUMNS_KEY, Config, flattened, input_files, set_key

PRIMARY = "config"
STORED = "stored"  # the option, in each group, that holds a stored run's values
RUN_KEY = "run"  # in a sweep over stored runs, the number of a job's
CURVE_KEY = "train.curve"  # which a user's file for a train need not have
UNKNOWN_KEY = re.compile(r"Could not override '([^']+)'")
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


class _Loader(ConfigLoaderImpl):
    """Finishes each config as it is composed, so that `--cfg`, callbacks and jobs all see what will run."""

    def __init__(self, search_path: ConfigSearchPath, composer: "Composer", earlier: dict[Any, "_Loader"]) -> None:
        """One of the `earlier` loaders takes over where a key is set that only its generation of learners has."""
        super().__init__(search_path)
        self.folder, self.options, self.earlier = composer.folder, composer.options, earlier
        self.stored_algo = (composer.stored or {}).get("algo", {})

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
            own_keys = [f"algo.{field.name}" for field in fields(kind)] if (kind := self._own_class(config)) else []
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
                    algo.update({key: _literal(value) for key, value in defaults_of(kind).items() if key not in given})
            if isinstance(config.get("train"), DictConfig) and "curve" not in _unresolved(config.train):
                config.train.curve = None
            _settle_dwell(config, typed)
            _fill_section(config, typed)
            if COLUMNS_KEY in typed and isinstance(text := OmegaConf.select(config, COLUMNS_KEY), str):
                OmegaConf.update(config, COLUMNS_KEY, column_names(text), merge=False)
        return config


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

    def _loader(self) -> _Loader:
        """A stored run of an earlier learner is of that generation, so naming its algorithm again keeps it."""
        stored = earlier_option((self.stored or {}).get("algo", {}))
        wanted = stored[1] if stored and self.generation != "guided" else self.generation
        earlier: dict[Generation, _Loader] = {}
        for generation in GENERATIONS:
            earlier[generation] = _Loader(self._search_path(generation), self, dict(earlier))
        return earlier[wanted] if wanted else _Loader(self._search_path(None), self, earlier)

    def register(self) -> _Loader:
        """Give Hydra the stored config as options of its groups, and return the loader that goes with them."""
        OmegaConf.register_new_resolver("default_option", self._default_option, replace=True)
        store, stored = ConfigStore.instance(), _literal(with_later_keys(self.stored or {}, self.options.config_dir))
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
