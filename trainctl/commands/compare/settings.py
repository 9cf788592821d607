"""Naming runs by what sets them apart. Those that get one name differ only in their seed."""

import itertools
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

from trainctl.config.classes import with_lasting_names, with_later_keys
from trainctl.errors import InputError, ResultWarning, warn
from trainctl.readers.force_curves import ALL_ROWS
from trainctl.runs.console import shortened
from trainctl.runs.folder import RunFolder
from trainctl.runs.provenance import code_of
from trainctl.values import INPUT_KEYS, NO_SETTINGS, Config, flattened, input_files, set_key

Flat = dict[str, Any]  # a config by its dotted keys


def _differences(flats: Sequence[Flat], ignored: Collection[str]) -> list[list[str]]:
    """Return each config's values where they differ, but for keys that differ only because a group's option does."""
    differences: list[list[str]] = []
    for flat in flats:
        differences.append([])
        for key, value in flat.items():
            group, _, name = key.partition(".")
            peers = [
                other for other in flats if name == "name" or other.get(f"{group}.name") == flat.get(f"{group}.name")
            ]
            if key not in ignored and any(other.get(key) != value for other in peers):
                paths = {str(other.get(key)) for other in peers}
                is_file = key in INPUT_KEYS and isinstance(value, str)
                shown = (
                    Path(value).name if is_file and len({Path(path).name for path in paths}) == len(paths) else value
                )
                text = f"{shown:.10g}" if isinstance(shown, float) else "null" if shown is None else shown
                differences[-1].append(f"{group if name == 'name' else key}={text}")
    return differences


def _with_later_keys(config: Config) -> Config:
    try:
        return with_later_keys(config, None)
    except InputError:  # a user's class, which need not be at hand
        return config


def _comparable_configs(runs: Sequence[RunFolder]) -> list[Config]:
    """Copies of one input file count as that file, wherever they lay. A file that was edited in between is another."""
    configs = [with_lasting_names(run.config()) for run in runs]
    if len({run.record()["format_version"] for run in runs}) > 1:  # a key that came later is no difference
        configs = [*map(_with_later_keys, configs)]
    shown: dict[tuple[str, str, bytes], str] = {}
    for run, config in zip(runs, configs, strict=True):
        if config["train"].get("curve") in (ALL_ROWS, None):
            config["train"] = config["train"] | {"curve": None}
        paths = input_files(config)
        for key, content in run.input_contents().items():
            edits = (f"{paths[key]} (version {number})" for number in itertools.count(2))
            taken = [path for (own, *_), path in shown.items() if own == key]
            free = next(path for path in itertools.chain([str(paths[key])], edits) if path not in taken)
            set_key(config, key, shown.setdefault((key, paths[key].name, content), free))
    return configs


def _code_numbers(runs: Sequence[RunFolder]) -> list[int | None]:
    """Number the versions of the user's code. Runs share one if the modules that they both have agree."""
    versions: list[dict[Path, frozenset[str]]] = []
    numbers: list[int | None] = []
    differing: set[Path] = set()
    for run in runs:
        code = code_of(run.path)
        conflicts = [{place for place in code if own.get(place, code[place]) != code[place]} for own in versions]
        if all(conflicts):
            differing.update(*conflicts)
            versions.append({})
        index = [*conflicts, set()].index(set())
        versions[index].update(code)
        numbers.append(index + 1 if code else None)
    if len(versions) < 2:
        return [None] * len(runs)
    firsts = {number: run for number, run in reversed([*zip(numbers, runs, strict=True)]) if number}
    examples = ", and ".join(f"code={number} is as in {shortened(firsts[number].path)}" for number in sorted(firsts))
    modules = ", ".join(sorted(map(str, differing)))
    warn(f"these runs differ in {modules}, so they are not seeds of one setting: {examples}.", ResultWarning)
    return numbers


def settings_of(runs: Sequence[RunFolder], ignored: Collection[str] = ()) -> list[list[str]]:
    """Return the words `key=value` that set each run apart from the others.

    Stored policies that drove in the same conditions are told apart by those that they learned in, as `learned.KEY`.
    """
    ignored, flats = (*NO_SETTINGS, *ignored), [*map(flattened, _comparable_configs(runs))]
    settings = _differences(flats, ignored)
    learned = [flat | run.record().get("learned_with", {}) for flat, run in zip(flats, runs, strict=True)]
    alike: dict[tuple[str, ...], list[int]] = {}
    for index, words in enumerate(settings):
        alike.setdefault(tuple(words), []).append(index)
    for indices in alike.values():
        for index, words in zip(indices, _differences([learned[index] for index in indices], ignored), strict=True):
            settings[index] += [f"learned.{word}" for word in words]
    return [
        [*words, *[f"code={number}"] * bool(number)]
        for words, number in zip(settings, _code_numbers(runs), strict=True)
    ]
