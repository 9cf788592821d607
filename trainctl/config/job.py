"""A config turned into checked settings and a prepared problem."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Any, get_type_hints

from trainctl.config.builder import build, convert, with_defaults
from trainctl.config.classes import import_class, section_class, task_class, train_class
from trainctl.config.options import GROUPS, Options
from trainctl.errors import InputError, is_typed, suggest, warn, warn_of_no_effect
from trainctl.ranges import Range
from trainctl.readers.settings.trains import ListedTrain, TrainSettings
from trainctl.tasks.base import Algorithm, Setup, Task
from trainctl.values import Config, flattened

TOP_LEVEL = ("seed", "output_dir", "device", "metric", "experiment_name", "reward", *GROUPS)
TRACK_KEYS = (
    "length_m",
    "speed_limits_kmh",
    "gradients_permille",
    "curve_radii_m",
    "neutral_sections_m",
    "stations",
    "segments_m",
    "bands_kmh",
)


def _honest_name(section: Config) -> str:
    """A built-in section whose track was overridden is no longer that section."""
    name, options = str(section["name"]), Options()
    if name == "file" or name not in options.paths["section"]:
        return name
    same = all((section.get(key) or None) == options.lookup("section", name, key) for key in TRACK_KEYS)
    return name if same else f"{name} (modified)"


def _build_train(train: Config, options: Options) -> TrainSettings:
    settings = build(train_class(train), train, "train")
    if not isinstance(settings, ListedTrain):
        return settings
    built_in = options.built_in_values("train", str(train["name"]))
    preset = {key for key, value in train.items() if built_in.get(key) == value and not is_typed(f"train.{key}")}
    return replace(settings, _preset=frozenset(preset))


def build_setup(config: Config, kind: type[Setup] = Setup, options: Options | None = None) -> Setup:
    for key in config:
        if key not in TOP_LEVEL and not key.startswith("_"):
            raise InputError(f"{key} is not a known key. {suggest(key, TOP_LEVEL)}")
    section, train = config["section"], config["train"]
    objective = config.get("algo", {}).get("objective")
    shared = get_type_hints(Setup)
    own = {key: convert(hint, config.get(key), key) for key, hint in get_type_hints(kind).items() if key not in shared}
    return kind(
        section=build(section_class(section), section | {"name": _honest_name(section)}, "section"),
        train=_build_train(train, options or Options()),
        seed=convert(Annotated[int, Range(0, 2**62)], config.get("seed"), "seed"),
        device=convert(str, config.get("device"), "device"),
        objective=None if objective is None else str(objective).lower(),
        **own,
    )


def build_task(config: Config, options: Options) -> Task[Any]:
    task = build(*task_class(config["task"], options.config_dir), "task")
    if "supply" in config and "supply" not in get_type_hints(task.setup_class):
        raise InputError(f"supply has no effect on task={task.name}. Drop it, or use task=service.")
    return task


@dataclass(frozen=True)
class Job:
    config: Config
    setup: Setup
    task: Task[Any]
    algo: Algorithm[Any]
    problem: Any

    @property
    def known(self) -> Any:
        """The problem as the algorithm is told it."""
        return self.task.as_known(self.problem)

    def curves_beside(self, logged: Mapping[str, float]) -> dict[str, float]:
        return self.task.curves_beside(self.problem, logged)

    @classmethod
    def prepare(cls, config: Config, options: Options) -> "Job":
        task_name, algo_name = config["task"]["name"], config["algo"]["name"]
        if (wanted := config.get("_task_", task_name)) != task_name:
            raise InputError(f"the experiment is for task={wanted}, not task={task_name}. Drop one of the two.")
        if config.get("experiment"):  # where Hydra puts the keys of a file without that line
            warn("the experiment's keys have no effect. Begin its file with the line: # @package _global_")
        classes = config["algo"].get("_tasks_") or {}
        if task_name not in classes:
            fitting = [algo for algo in options.paths["algo"] if task_name in options.tasks_of(algo)]
            raise InputError(
                f"algo={algo_name} does not fit task={task_name}; it serves {', '.join(classes) or 'none'}. "
                f"For {task_name} choose from: {', '.join(fitting)}."
            )
        task = build_task(config, options)
        setup = build_setup(config, task.setup_class, options)
        problem = task.prepare(setup)
        algo = build(import_class(classes[task_name], "algo._tasks_", options.config_dir), config["algo"], "algo")
        if not hasattr(setup, "reward"):
            is_changed = not flattened(config["reward"]).items() <= flattened(options.default_reward()).items()
            warn_of_no_effect("reward", is_changed, f"reward.* has no effect on task={task_name}.")
        for group in ("section", "train") if task.stand_in else ():
            message = f"{group}={config[group]['name']} has no effect on {task.stand_in}. {task.stand_in_remedy}"
            warn_of_no_effect(group, config[group]["name"] != options.default(group, {"task": task_name}), message)
        groups = {
            "task": config["task"] | task.settled(problem),
            "algo": with_defaults(config["algo"], type(algo)) | algo.settled(),
        }
        return cls(config | groups, setup, task, algo, problem)
