"""A benchmark's suite, read from its YAML file."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from trainctl.config.options import Options
from trainctl.config.overrides import key_of
from trainctl.errors import InputError, suggest
from trainctl.legacy.earlier_learners import TASK_DEFAULTS
from trainctl.readers.yaml_text import read_yaml
from trainctl.values import Config

SPELT_OUT = ("section", "train")  # groups that a suite may hold in full, in place of an option
KEYS = ("cases", "common", *SPELT_OUT)


def is_cases_key(key: str) -> bool:
    """Whether it sets the conditions of a run. The task's keys for guided learners are the entrant's instead."""
    return key.partition(".")[0] in (*SPELT_OUT, "task") and key not in TASK_DEFAULTS


def _words(listed: Any, place: str) -> list[str]:
    if not isinstance(listed, list):
        raise InputError(f"{place} is no list of overrides. Write it as [section=yizhuang, section.slack_pct=10].")
    for word in listed:
        if not isinstance(word, str) or "=" not in word:
            raise InputError(f"{place}: {word} is not of the form key=value. Put quotes around one that holds a comma.")
        if not is_cases_key(key_of(word)) or key_of(word) == "task":
            raise InputError(
                f"{place}: {word} cannot be set by a suite, which gives only the section, the train and the "
                "conditions under task. Drop it; an entrant's keys go on the command line."
            )
        if word == "task.disturbance.seed=null":
            raise InputError(f"{place}: with {word}, entrants would meet different draws. Give a number, or drop it.")
    return listed


def _cases(path: Path) -> dict[str, list[str]]:
    """Read apart from the other keys, since names keep their capitals."""
    listed = {str(key).lower(): value for key, value in read_yaml(path, exact_keys=True).items()}.get("cases")
    if not listed or not isinstance(listed, dict):
        raise InputError(f"{path} has no cases. Under `cases:`, write lines such as `first: [section=yizhuang]`.")
    for name in listed:
        if not isinstance(name, str) or not name.strip():
            raise InputError(f"{path}: the name of case {name!r} is not read as text. Put a name in quotes.")
    return {name: _words(words, f"{path}, case {name}") for name, words in listed.items()}


@dataclass(frozen=True)
class Suite:
    name: str
    groups: Config  # those that it spells out
    cases: dict[str, list[str]]  # each one's overrides, after the common ones

    @classmethod
    def read(cls, options: Options, name: str) -> "Suite":
        options.check("suite", name)
        path = options.paths["suite"][name]
        content = read_yaml(path)
        for key, value in content.items():
            if key not in KEYS:
                raise InputError(f"{path}: {key} is not a key of a suite. {suggest(key, KEYS)}")
            if key in SPELT_OUT and not isinstance(value, dict):
                raise InputError(f"{path}: {key} holds no keys. List them under it, or write `common: [{key}=NAME]`.")
        common = _words(content.get("common", []), f"{path}, common")
        groups = {group: {"name": name} | content[group] for group in SPELT_OUT if group in content}
        return cls(name, groups, {case: [*common, *words] for case, words in _cases(path).items()})
