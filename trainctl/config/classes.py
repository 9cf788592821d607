"""The classes that `_target_` and `_tasks_` name.

A built-in one has a name that does not say where it lives: `trainctl:cruise` for a task, and
`trainctl:cruise/ston` for one of its algorithms. A user's own is named by its module path.
"""

import dataclasses
import importlib
import sys
from pathlib import Path
from typing import Any

from trainctl.config.guided import with_guided_name
from trainctl.errors import InputError
from trainctl.railway.settings.generated import GeneratedSection
from trainctl.railway.settings.sections import FileSection, ListedSection, SectionSettings
from trainctl.railway.settings.trains import FileTrain, ListedTrain
from trainctl.values import Config

BUILT_IN = "trainctl:"
# What format 1 stored, and users copied into their own files.
FORMER_PATHS = {
    "trainctl.tasks.cruise.task.Cruise": "cruise",
    "trainctl.tasks.curves.task.Curves": "curves",
    "trainctl.tasks.parking.task.Parking": "parking",
    "trainctl.tasks.tracking.task.Tracking": "tracking",
    "trainctl.tasks.cruise.coasting.Coasting": "cruise/coasting",
    "trainctl.tasks.cruise.constant.Constant": "cruise/constant",
    "trainctl.tasks.cruise.generalist.Generalist": "cruise/generalist",
    "trainctl.tasks.cruise.itor.Itor": "cruise/itor",
    "trainctl.tasks.cruise.optimal.Optimal": "cruise/optimal",
    "trainctl.tasks.cruise.pid.Pid": "cruise/pid",
    "trainctl.tasks.cruise.random.Random": "cruise/random",
    "trainctl.tasks.cruise.recorded.Recorded": "cruise/recorded",
    "trainctl.tasks.cruise.stod.Stod": "cruise/stod",
    "trainctl.tasks.cruise.ston.Ston": "cruise/ston",
    "trainctl.tasks.curves.grid.Grid": "curves/grid",
    "trainctl.tasks.parking.fixed_strategy.FixedStrategy": "parking/fixed_strategy",
    "trainctl.tasks.parking.fqla.Fqla": "parking/fqla",
    "trainctl.tasks.parking.predictive.Predictive": "parking/predictive",
    "trainctl.tasks.parking.qla.Qla": "parking/qla",
    "trainctl.tasks.parking.sosa.Sosa": "parking/sosa",
    "trainctl.tasks.tracking.cnn_dqn.CnnDqn": "tracking/cnn_dqn",
    "trainctl.tasks.tracking.fuzzy.Fuzzy": "tracking/fuzzy",
    "trainctl.tasks.tracking.pid.Pid": "tracking/pid",
    "trainctl.tasks.tracking.random.Random": "tracking/random",
}


def lasting_name(name: str) -> str:
    return BUILT_IN + FORMER_PATHS[name] if name in FORMER_PATHS else name


def with_lasting_names(config: Config) -> Config:
    task, algo = dict(config["task"]), dict(config["algo"])
    if "_target_" in task:
        task["_target_"] = lasting_name(str(task["_target_"]))
    if isinstance(algo.get("_tasks_"), dict):
        algo["_tasks_"] = {key: lasting_name(str(name)) for key, name in algo["_tasks_"].items()}
    return config | {"task": task, "algo": with_guided_name(algo)}


def _module_path(name: str) -> str:
    if not name.startswith(BUILT_IN):
        return name
    task, _, algo = name.removeprefix(BUILT_IN).partition("/")
    module = f"algorithms.{algo.replace('/', '.')}" if algo else "task"
    return f"trainctl.tasks.{task}.{module}.{name.rpartition('/' if algo else ':')[2].title().replace('_', '')}"


def make_importable(config_dir: Path | None) -> None:
    """A module may also lie in `--config-dir`, beside the YAML file that names it."""
    if config_dir and str(config_dir) not in sys.path:
        sys.path.append(str(config_dir))


def import_class(name: str, key: str, config_dir: Path | None) -> Any:
    make_importable(config_dir)
    module, _, attribute = _module_path(lasting_name(name)).rpartition(".")
    try:
        return getattr(importlib.import_module(module), attribute)
    except (ImportError, AttributeError, ValueError) as error:
        raise InputError(
            f"{key}: {name} cannot be imported ({error}). Install it, or put it in --config-dir."
        ) from None


def section_class(section: Config) -> type[SectionSettings]:
    return FileSection if "path" in section else GeneratedSection if "kind" in section else ListedSection


def train_class(train: Config) -> type[FileTrain | ListedTrain]:
    return FileTrain if "path" in train else ListedTrain


def _plain(value: Any) -> Any:
    if dataclasses.is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name)) for field in dataclasses.fields(value)}
    if isinstance(value, dict):
        return {key: _plain(entry) for key, entry in value.items()}
    return [*map(_plain, value)] if isinstance(value, tuple) else value


def with_later_keys(stored: Config, config_dir: Path | None) -> Config:
    """A stored config with the keys that came after it, so that they can be set.

    Their values are the dataclasses' defaults, which must therefore be what the run did without them.
    """
    classes: dict[str, Any] = {}
    for group, find in (("section", section_class), ("train", train_class)):
        if group in stored:
            classes[group] = find(stored[group])
    if "task" in stored:
        classes["task"] = import_class(stored["task"]["_target_"], "task._target_", config_dir)
        classes["algo"] = import_class(stored["algo"]["_tasks_"][stored["task"]["name"]], "algo._tasks_", config_dir)
    completed = dict(stored)
    for group, kind in classes.items():
        completed[group] = dict(stored[group])
        for field in dataclasses.fields(kind):
            default = field.default if field.default_factory is dataclasses.MISSING else field.default_factory()
            if default is not dataclasses.MISSING:
                completed[group].setdefault(field.name, _plain(default))
    return completed
