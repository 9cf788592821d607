"""Compilation with Numba, cached on disk."""

import hashlib
import re
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


@cache
def _fingerprint(module_name: str) -> str:
    """A digest of a module's source and of all that it imports from trainctl: kernels, records and constants."""
    source = Path(str(sys.modules[module_name].__file__)).read_bytes()
    digest = hashlib.sha256(source)
    for name in re.findall(rb"^from (trainctl\.[\w.]+) import", source, re.MULTILINE):
        digest.update(_fingerprint(name.decode()).encode())
    return digest.hexdigest()[:16]


def kernel(function: Function, inlined: bool = False) -> Function:
    """Compile `function` on first use.

    Numba's own cache misses a change in a callee's file, and would go on running the old physics.
    A cache folder for each fingerprint prevents that.
    """
    config: Any = numba.config
    users_folder = config.CACHE_DIR
    root = Path(users_folder or Path(__file__).parents[1] / "__pycache__")
    config.CACHE_DIR = str(root / f"kernels-{_fingerprint(function.__module__)}")
    try:
        return cast(Function, numba.njit(cache=True, error_model="numpy", forceinline=inlined)(function))
    finally:
        config.CACHE_DIR = users_folder


def inlined_kernel(function: Function) -> Function:
    """For the innermost kernels that the compiler would judge too large to inline."""
    return kernel(function, inlined=True)
