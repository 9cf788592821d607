"""`trainctl list`: the options of the groups, or the keys of one option."""

import argparse
import json
import re
from collections.abc import Collection, Iterable
from pathlib import Path

from trainctl.config.builder import defaults_of
from trainctl.config.classes import own_algo_class
from trainctl.config.options import CONF, DEFAULT_SUITE, DEFAULT_TASK, GROUPS, LISTED_GROUPS, Options
from trainctl.errors import InputError, suggest
from trainctl.readers.text import read_text


def _rows(options: Options, group: str, names: Iterable[str], defaults: Collection[str]) -> list[str]:
    return [
        f"{'*' if name in defaults else ' '} {f'{group}={name}':34} {options.summary(group, name)}" for name in names
    ]


def _group(options: Options, group: str, everything: bool) -> list[str]:
    """Its paragraphs. Algorithms are listed by task."""
    names = list(options.paths[group]) if everything else options.current(group)
    tasks = sorted(options.paths["task"], key=lambda task: task != DEFAULT_TASK)
    if group == "algo":
        served = {task: [name for name in names if task in options.tasks_of(name)] for task in tasks}
        served["none"] = [name for name in names if not set(tasks) & set(options.tasks_of(name))]
        return [
            "\n".join(
                [
                    f"For task={task}:",
                    *_rows(options, group, algos, [options.default(group, {"task": task})] if task in tasks else []),
                ]
            )
            for task, algos in served.items()
            if algos
        ]
    if group in ("section", "train", "supply"):
        defaults = {options.default(group, {"task": DEFAULT_TASK if group != "supply" else "service"})}
    else:
        defaults = {DEFAULT_TASK if group == "task" else DEFAULT_SUITE}
    return ["\n".join(_rows(options, group, names, defaults))]


def _blocks(text: str) -> dict[str, str]:
    """A YAML file's lines by their top-level key. A comment on a line of its own goes with the next key."""
    found = re.finditer(r"^((?:#.*\n)*)([\w.-]+):.*(?:\n[ \t-].*)*", text, re.MULTILINE)
    return {match[2]: match[0] if match.start() else match[0].removeprefix(match[1]) for match in found}


def _keys(options: Options, group: str, option: str) -> dict[str, str]:
    """With those of the options that it extends, whose comments stay where it has none."""
    blocks: dict[str, str] = {}
    for base in options.bases(group, option):
        blocks |= _keys(options, group, base)
    for key, block in _blocks(read_text(options.paths[group][option]).replace("\r\n", "\n")).items():
        earlier = blocks.get(key, "")
        if re.match(r"[^#\n]*:\s*(#.*)?\n\s+\w+:", earlier):  # a mapping, into which this one is merged
            block = f"{earlier}\n# changed by {group}={option}:\n{block}"
        elif "#" not in block and (comment := re.search(r"  #.*", earlier)):
            block += comment[0]
        blocks[key] = block
    return {key: block for key, block in blocks.items() if key not in ("defaults", "name") and not key.startswith("_")}


def _option(options: Options, group: str, option: str) -> list[str]:
    keys = _keys(options, group, option)
    if group == "algo" and (tasks := options.lookup(group, option, "_tasks_")):
        kind = own_algo_class({"name": next(iter(tasks))}, {"_tasks_": tasks}, options.config_dir)
        for key, value in defaults_of(kind).items() if kind else ():
            keys.setdefault(key, f"{key}: {json.dumps(value, ensure_ascii=False)}  # the default of its class")
    how = f"Its keys, which {group}.KEY=VALUE changes:" if group in GROUPS and group != "experiment" else "It sets:"
    return [
        f"{group}={option}: {options.summary(group, option)}",
        "\n".join([how, *keys.values()]) if keys else "It has no keys.",
    ]


def list_options(words: list[str]) -> None:
    parser = argparse.ArgumentParser("trainctl list")
    parser.add_argument("subject", nargs="?", default="", metavar="GROUP[=OPTION]")
    parser.add_argument("--all", action="store_true")
    parser.add_argument("--config-dir", "-cd", type=Path)
    arguments = parser.parse_args(words)
    options, (group, _, option) = Options(arguments.config_dir), arguments.subject.partition("=")
    options.warn_of_hidden_files()
    if arguments.subject == "reward":
        paragraphs = [_blocks(read_text(CONF / "config.yaml"))["reward"]]
    elif group and group not in LISTED_GROUPS:
        owners = [f"{owner}={group}" for owner, names in options.paths.items() if group in names]
        remedy = f"Use trainctl list {owners[0]}." if owners else suggest(group, [*LISTED_GROUPS, "reward"])
        raise InputError(f"{group} is not a group. {remedy}")
    elif option:
        paragraphs = _option(options, group, option)
    else:
        groups = [group] if group else LISTED_GROUPS
        paragraphs = [paragraph for name in groups for paragraph in _group(options, name, arguments.all)]
        hides = "algo" in groups and not arguments.all
        paragraphs.append(
            "* marks a default. trainctl list GROUP=OPTION shows an option's keys, and list reward the weights."
            + " --all adds those that are kept for earlier programs." * hides
        )
    print("\n\n".join(paragraphs))
