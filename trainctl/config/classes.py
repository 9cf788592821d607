"""The classes that `_target_` and `_tasks_` name.

A built-in one has a name that does not say where it lives: `trainctl:cruise` for a task, and
`trainctl:cruise/mpc` for one of its algorithms. A user's own is named by its module path.
"""

import dataclasses
from pathlib import Path
from typing import Any

from trainctl.config.builder import with_defaults
from trainctl.legacy.class_names import class_name, lasting_name, task_with_edition, task_without_edition
from trainctl.legacy.earlier_learners import with_todays_name
from trainctl.own_code import resolve
from trainctl.own_modules import use_folder
from trainctl.readers.settings.generated import GeneratedSection
from trainctl.readers.settings.sections import FileSection, ListedSection, SectionSettings
from trainctl.readers.settings.trains import FileTrain, ListedTrain
from trainctl.tasks.cruise.reward import Reward
from trainctl.values import Config

BUILT_IN = "trainctl:"


def with_lasting_names(config: Config) -> Config:
    task, algo = dict(config["task"]), dict(config["algo"])
    if "_target_" in task:
        task["_target_"] = lasting_name(task["_target_"])
    if isinstance(algo.get("_tasks_"), dict):
        algo["_tasks_"] = {key: lasting_name(name) for key, name in algo["_tasks_"].items()}
    return config | {"task": task, "algo": with_todays_name(algo)}


def _module_path(name: str) -> str:
    if not name.startswith(BUILT_IN):
        return name
    task, _, algo = name.removeprefix(BUILT_IN).partition("/")
    module = f"algorithms.{algo.replace('/', '.')}" if algo else "task"
    return f"trainctl.tasks.{task}.{module}.{name.rpartition('/' if algo else ':')[2].title().replace('_', '')}"


def import_class(name: str, key: str, config_dir: Path | None) -> Any:
    """A module may also lie in `--config-dir`, beside the YAML file that names it."""
    use_folder(config_dir)
    return resolve(key, _module_path(class_name(name)))


def task_class(task: Config, config_dir: Path | None) -> tuple[Any, Config]:
    """And the values of its fields."""
    task = task_without_edition(task)
    return import_class(task.get("_target_", ""), "task._target_", config_dir), task


def own_algo_class(task: Config, algo: Config, config_dir: Path | None) -> Any:
    """None for a built-in algorithm, whose file names all the keys that it takes."""
    name = lasting_name((algo.get("_tasks_") or {}).get(task.get("name"), BUILT_IN))
    kind = None if name.startswith(BUILT_IN) else import_class(name, "algo._tasks_", config_dir)
    return kind if dataclasses.is_dataclass(kind) else None


def section_class(section: Config) -> type[SectionSettings]:
    return FileSection if "path" in section else GeneratedSection if "kind" in section else ListedSection


def train_class(train: Config) -> type[FileTrain | ListedTrain]:
    return FileTrain if "path" in train else ListedTrain


def with_later_keys(stored: Config, config_dir: Path | None) -> Config:
    """A stored config with the keys that came after it, so that they can be set.

    Their values are the dataclasses' defaults, which must therefore be what the run did without them.
    """
    classes: dict[str, Any] = {}
    for group, find in (("section", section_class), ("train", train_class)):
        if group in stored:
            classes[group] = find(stored[group])
    if "task" in stored:
        stored = stored | {"task": task_with_edition(stored["task"])}
        classes["task"] = task_class(stored["task"], config_dir)[0]
        classes["algo"] = import_class(stored["algo"]["_tasks_"][stored["task"]["name"]], "algo._tasks_", config_dir)
    if "reward" in stored:
        classes["reward"] = Reward
    completed = dict(stored)
    for group, kind in classes.items():
        completed[group] = with_defaults(stored[group], kind)
    return completed
