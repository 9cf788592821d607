"""A resolved config as plain values: what `config` hands to `runs`."""

from pathlib import Path
from typing import Any

Config = dict[str, Any]
PATH_KEYS = ("output_dir", "section.path", "train.path", "algo.path", "task.reference")


def flattened(config: Config, prefix: str = "") -> dict[str, Any]:
    """Dotted keys, without those meant for the runner."""
    flat: dict[str, Any] = {}
    for key, value in config.items():
        if not str(key).startswith("_"):
            flat |= flattened(value, f"{prefix}{key}.") if isinstance(value, dict) else {f"{prefix}{key}": value}
    return flat


def input_files(config: Config) -> dict[str, Path]:
    """The keys that name a file to read."""
    flat = flattened(config)
    return {
        key: Path(str(flat[key])) for key in PATH_KEYS[1:] if flat.get(key) not in (None, "???", "optimal", "quadratic")
    }


def set_key(config: Config, key: str, value: Any) -> None:
    group, name = key.split(".")
    config[group][name] = value
