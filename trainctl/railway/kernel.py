"""Compilation with Numba, cached on disk."""

import hashlib
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Function = TypeVar("Function", bound=Callable[..., Any])
Floats = NDArray[Any]
Record = Any  # one element of a structured array; kernels read its fields as attributes
Records = Any  # a structured array


def record_type(*floats: str, **others: Any) -> np.dtype:
    """A structured type with the named float fields, then the others."""
    return np.dtype([(name, np.float64) for name in floats] + list(others.items()), align=True)


def restore_records(records: Records, fields: dict[str, Any]) -> None:
    """Fill a structured array from the nested dict of its fields that a checkpoint holds."""
    for name, values in fields.items():
        if isinstance(values, dict):
            restore_records(records[name], values)
        else:
            records[name] = values


@cache
def _fingerprint(module_name: str) -> str:
    """A digest of a module's source and of every module whose kernels it calls."""
    module = sys.modules[module_name]
    called = {value.__module__ for value in vars(module).values() if hasattr(value, "py_func")}
    digest = hashlib.sha256(Path(str(module.__file__)).read_bytes())
    for name in sorted(called - {module_name}):
        digest.update(_fingerprint(name).encode())
    return digest.hexdigest()[:16]


def kernel(function: Function) -> Function:
    """Compile `function` on first use.

    Numba's own cache misses a change in a callee's file, and would go on running the old physics.
    A cache folder for each fingerprint prevents that.
    """
    config: Any = numba.config
    users_folder = config.CACHE_DIR
    root = Path(users_folder or Path(__file__).parents[1] / "__pycache__")
    config.CACHE_DIR = str(root / f"kernels-{_fingerprint(function.__module__)}")
    try:
        return cast(Function, numba.njit(cache=True, error_model="numpy")(function))
    finally:
        config.CACHE_DIR = users_folder
