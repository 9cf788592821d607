"""The options of the config groups, built in or a user's, and which of them go together."""

import difflib
from dataclasses import dataclass, field
from functools import cached_property
from importlib.resources import files
from pathlib import Path
from typing import Any

from trainctl.errors import InputError, warn
from trainctl.legacy.class_names import KEPT_HERE
from trainctl.own_modules import use_folder
from trainctl.readers.text import read_text
from trainctl.readers.yaml_text import read_yaml

CONF = Path(str(files("trainctl.conf")))
GROUPS = ("task", "algo", "section", "train", "supply", "experiment")
LISTED_GROUPS = (*GROUPS, "suite")  # a suite is no part of a run's config
DEFAULT_TASK, DEFAULT_SUITE = "cruise", "restricted_v1"
NONE = "none"  # the option of a group that the task has no use for
METHODS = {"naf": "ston", "ddpg": "stod", "dqn": "itor"}  # by the names that RL researchers know
NEAREST = 3


@dataclass(frozen=True)
class Options:
    config_dir: Path | None = None
    _contents: dict[Path, dict[str, Any]] = field(default_factory=dict, compare=False, repr=False)

    def __post_init__(self) -> None:
        if self.config_dir is not None and not self.config_dir.is_dir():
            raise InputError(f"--config-dir {self.config_dir} is not a folder. Give one that holds, say, section/.")

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A launcher sends its worker the options, and then the callbacks, whose modules may lie in the folder."""
        vars(self).update(state)
        use_folder(self.config_dir, anew=True)

    def __deepcopy__(self, _memo: object) -> "Options":
        return self

    @cached_property
    def paths(self) -> dict[str, dict[str, Path]]:
        """By group and option. As in Hydra, a built-in option hides a user's of the same name."""
        roots = [root for root in (self.config_dir, CONF) if root]
        return {
            group: dict(sorted({path.stem: path for root in roots for path in (root / group).glob("*.yaml")}.items()))
            for group in LISTED_GROUPS
        }

    def warn_of_hidden_files(self) -> None:
        for group in LISTED_GROUPS if self.config_dir else ():
            for path in sorted(Path(self.config_dir or "", group).glob("*.y*ml")):
                if path.suffix != ".yaml":
                    warn(f"{path} is ignored: Hydra reads only .yaml. Rename it.")
                elif not path.samefile(self.paths[group][path.stem]):
                    warn(f"{path} is ignored: the built-in {group}={path.stem} comes first. Rename your file.")

    def check(self, group: str, option: str) -> None:
        if option not in self.paths[group]:
            raise InputError(f"{group}={option} is not known. {self._remedy(group, option)}")

    def _remedy(self, group: str, option: str) -> str:
        if group == "algo" and (ours := METHODS.get(option.lower())):
            return f"{option.upper()} is algo={ours}, which is its name in Zhou et al.'s paper."
        names = self.current(group)
        near = [*difflib.get_close_matches(option.lower(), names), *(name for name in names if option.lower() in name)]
        if not (near := list(dict.fromkeys(near))[:NEAREST]):
            return f"Choose from: {', '.join(names)}." + " Your own need --config-dir." * (not self.config_dir)
        return f"Did you mean {' or '.join(near)}? trainctl list {group} shows them all."

    def current(self, group: str) -> list[str]:
        """Without the options that are kept only for earlier programs."""
        return [
            name
            for name, path in self.paths[group].items()
            if not (
                group == "algo"
                and path.is_relative_to(CONF)
                and self.lookup(group, name, "_tasks_").get(DEFAULT_TASK) in KEPT_HERE
            )
        ]

    def summary(self, group: str, option: str) -> str:
        """The file's first comment."""
        lines = read_text(self.paths[group][option]).splitlines()
        return next((line.lstrip("# ") for line in lines if line.startswith("#") and "@package" not in line), "")

    def _content(self, group: str, option: str) -> tuple[dict[str, Any], list[str]]:
        """What an option's file holds, and the options that it extends."""
        self.check(group, option)
        if (path := self.paths[group][option]) not in self._contents:
            self._contents[path] = read_yaml(path)
        content, names = self._contents[path], list(self.paths[group])
        return content, [entry for entry in content.get("defaults", ()) if entry in names and entry != option]

    def bases(self, group: str, option: str) -> list[str]:
        return self._content(group, option)[1]

    def lookup(self, group: str, option: str, key: str) -> Any:
        """A key of an option's file, or of the options that it extends."""
        content, bases = self._content(group, option)
        return content.get(key) or next(filter(None, (self.lookup(group, base, key) for base in bases)), None)

    def built_in_values(self, group: str, option: str) -> dict[str, Any]:
        """The keys that an option has from a built-in file, and not from one of the user's."""
        if option not in self.paths[group]:
            return {}
        content, bases = self._content(group, option)
        inherited = {key: value for base in bases for key, value in self.built_in_values(group, base).items()}
        if self.paths[group][option].is_relative_to(CONF):
            return inherited | content
        return {key: value for key, value in inherited.items() if key not in content}

    def keys_of(self, group: str, option: str) -> set[str]:
        """The top-level keys that it sets, and the groups that its `defaults` choose from."""
        content, bases = self._content(group, option)
        others = [entry for entry in content.get("defaults", ()) if entry not in (*bases, "_self_")]
        chosen = [next(iter(entry), "") if isinstance(entry, dict) else entry for entry in others]
        own = content.keys() - {"defaults"} | {str(name).rpartition(" ")[2].lstrip("/") for name in chosen}
        return own.union(*(self.keys_of(group, base) for base in bases))

    def tasks_of(self, algo: str) -> list[str]:
        return list(self.lookup("algo", algo, "_tasks_") or ())

    def default(self, group: str, chosen: dict[str, str]) -> str:
        """The option of a group that the user left open."""
        task = chosen.get("task")
        if task is None and "experiment" in chosen:
            task = self.lookup("experiment", chosen["experiment"], "_task_")
        if task is None:
            tasks = self.tasks_of(chosen["algo"]) if "algo" in chosen else []
            task = tasks[0] if tasks and DEFAULT_TASK not in tasks else DEFAULT_TASK
        return task if group == "task" else self.lookup("task", task, "_defaults_").get(group, NONE)

    def default_reward(self) -> dict[str, float]:
        return read_yaml(CONF / "config.yaml")["reward"]
