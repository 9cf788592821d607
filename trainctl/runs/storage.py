"""Files that are whole or absent, and nested state in safetensors files. Nothing is pickled."""

import contextlib
import csv
import hashlib
import io
import json
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import safetensors
import safetensors.numpy

from trainctl.errors import InputError
from trainctl.learning.monitor import Checkpoint
from trainctl.tasks.base import Columns

FORMAT_VERSION = 5  # of run folders, sweep folders, policies and checkpoints
BAR_IN_A_KEY = "\ue07c"  # a private character, since the bar itself joins nested keys


def check_version(path: Path, version: Any) -> None:
    if not str(version).isdigit():
        raise InputError(f"{path} has no format version, so trainctl did not write it. Name a run of trainctl.")
    if int(version) > FORMAT_VERSION:
        raise InputError(
            f"{path} has format {version}, but this trainctl reads up to {FORMAT_VERSION}. Upgrade trainctl."
        )


def write_atomically(path: Path, data: bytes | str) -> None:
    """A crash or a full disk leaves the earlier file as it was."""
    partial = path.with_name(f".{path.name}.partial")
    try:
        with partial.open("wb") as file:
            file.write(data.encode() if isinstance(data, str) else data)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


def write_json(path: Path, content: Any) -> None:
    write_atomically(path, json.dumps(content, indent=2, ensure_ascii=False) + "\n")


def read_json(path: Path) -> dict[str, Any]:
    try:
        content = json.loads(path.read_bytes())
    except (OSError, ValueError) as error:
        raise InputError(f"{path} is damaged or missing ({error}). Restore it, or run the command anew.") from None
    if not isinstance(content, dict):
        raise InputError(f"{path} is damaged: it holds no JSON object. Restore it, or run the command anew.")
    return content


def _cell(value: Any) -> Any:
    if isinstance(value, float):
        return "" if np.isnan(value) else f"{value + 0.0:.10g}"
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        try:
            float(value)
        except ValueError:
            return f"'{value}"  # a spreadsheet would run it as a formula
    return value


def write_table(path: Path, columns: Columns) -> None:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_cell, columns))
    lists = [values.tolist() if isinstance(values, np.ndarray) else values for values in columns.values()]
    writer.writerows(map(_cell, row) for row in zip(*lists, strict=True))
    content = text.getvalue()
    write_atomically(path, content if content.isascii() else "\ufeff" + content)  # Excel needs the mark for UTF-8


def _leaves(state: Any, prefix: str) -> Iterator[tuple[str, Any]]:
    """Records are stored field by field, so that a file does not depend on their layout in memory."""
    if isinstance(state, np.ndarray) and state.dtype.names:
        state = {name: state[name] for name in state.dtype.names}
    if isinstance(state, dict) and state:
        for key, value in state.items():
            name = str(key).replace("|", BAR_IN_A_KEY)
            yield from _leaves(value, f"{prefix}|{name}" if prefix else name)
    else:
        yield prefix, state


def _digest(arrays: dict[str, np.ndarray], values: str) -> str:
    digest = hashlib.sha256(values.encode())
    for name in sorted(arrays):
        digest.update(f"{name}{arrays[name].dtype}{arrays[name].shape}".encode() + arrays[name].tobytes())
    return digest.hexdigest()


def save_state(path: Path, state: Checkpoint, notes: dict[str, str] | None = None) -> None:
    leaves = dict(_leaves(state, "")) if state else {}
    arrays = {name: np.array(leaf, order="C") for name, leaf in leaves.items() if isinstance(leaf, np.ndarray)}
    values = json.dumps({name: None if name in arrays else leaf for name, leaf in leaves.items()})
    metadata = {"format_version": str(FORMAT_VERSION), "values": values, "sha256": _digest(arrays, values)}
    write_atomically(path, safetensors.numpy.save(arrays, metadata | (notes or {})))


def load_state(path: Path, remedy: str) -> Checkpoint:
    """Records come back as dicts of their fields."""
    try:
        with safetensors.safe_open(path, "numpy") as file:
            metadata = file.metadata() or {}
            arrays = {name: file.get_tensor(name).copy() for name in file.keys()}  # noqa: SIM118
    except (OSError, TypeError, safetensors.SafetensorError) as error:
        raise InputError(f"{path} is damaged ({error}). {remedy}") from None
    check_version(path, metadata.get("format_version"))
    if metadata.get("sha256") != _digest(arrays, metadata.get("values", "")):
        raise InputError(f"{path} is damaged (its checksum does not match). {remedy}")
    state: Checkpoint = {}
    for name, value in json.loads(metadata["values"]).items():
        *parents, key = (part.replace(BAR_IN_A_KEY, "|") for part in name.split("|"))
        place = state
        for parent in parents:
            place = place.setdefault(parent, {})
        place[key] = arrays.get(name, value)
    return state
