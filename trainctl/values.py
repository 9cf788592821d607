"""A resolved config as plain values: what `config` hands to `runs`."""

from pathlib import Path
from typing import Any

Config = dict[str, Any]
CURVE_KEYS = ("train.traction_curve_kn", "train.braking_curve_kn", "train.regeneration_curve_kn")  # a path or a list
INPUT_KEYS = ("section.path", "section.timetable", "train.path", "algo.path", "task.reference", *CURVE_KEYS)
COLUMNS_KEY = "section.columns"  # a mapping whose keys are users' headers, so it counts as one value
NO_SETTINGS = ("seed", "output_dir", "experiment_name", "metric")  # runs that differ only in these are of one setting
FORMULA_MARK = r"^'(?=\s*[-=+@])"  # in a table's cell, it keeps a spreadsheet from running the text
TERM = "reward/"  # how the metric of a user's reward term begins


def flattened(config: Config, prefix: str = "") -> dict[str, Any]:
    """Dotted keys, without those meant for the runner."""
    flat: dict[str, Any] = {}
    for key, value in config.items():
        if not str(key).startswith("_"):
            name = f"{prefix}{key}"
            flat |= flattened(value, f"{name}.") if isinstance(value, dict) and name != COLUMNS_KEY else {name: value}
    return flat


def input_files(config: Config) -> dict[str, Path]:
    """The keys that name a file or a folder to read."""
    flat = flattened(config)
    return {
        key: Path(str(flat[key]))
        for key in INPUT_KEYS
        if flat.get(key) not in (None, "???", "optimal", "quadratic") and not isinstance(flat[key], list | dict)
    }


def set_key(config: Config, key: str, value: Any) -> None:
    group, name = key.split(".")
    config[group][name] = value
