"""Compilation with Numba, cached on disk."""

import contextlib
import hashlib
import inspect
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

_fingerprints: dict[str, tuple[object, str]] = {}  # by module, with the spec that a reload replaces


def _content(value: Any, module_name: str) -> Any:
    """What a kernel could take from one of a module's values, in a form whose `repr` is the same in every process."""
    if isinstance(value, tuple | frozenset):
        parts = [repr(_content(part, module_name)) for part in value]
        return parts if isinstance(value, tuple) else sorted(parts)
    if isinstance(value, np.ndarray):
        return value.dtype, value.tolist()
    if isinstance(value, int | float | complex | str | bytes | np.generic | np.dtype):
        return value
    if isinstance(value, CodeType):
        return value.co_code, value.co_names, _content(value.co_consts, module_name)
    home = value.__name__ if isinstance(value, ModuleType) else str(getattr(value, "__module__", ""))
    if home != module_name:
        return _fingerprint(home) if home.startswith("trainctl.") else None
    if inspect.isfunction(function := inspect.unwrap(value)):
        return _content((function.__code__, function.__defaults__), module_name)
    return list(getattr(value, "__annotations__", ()))  # a record's fields


def _fingerprint(module_name: str) -> str:
    """A digest of a module and of all that it imports from trainctl: kernels, records and constants.

    It is taken from what was loaded, since the files may have been edited since.
    """
    module = sys.modules[module_name]
    if module_name not in _fingerprints or _fingerprints[module_name][0] is not module.__spec__:
        values = {name: value for name, value in vars(module).items() if not name.startswith("__")}
        frame = inspect.currentframe()
        while frame and not (frame.f_globals is vars(module) and frame.f_code.co_name == "<module>"):
            frame = frame.f_back
        if frame:  # the module is still being imported, and its code stands for what it has yet to define
            values["__code__"] = frame.f_code
        _fingerprints[module_name] = module.__spec__, ""  # ends a circle of imports
        content = repr([(name, _content(value, module_name)) for name, value in values.items()])
        _fingerprints[module_name] = module.__spec__, hashlib.sha256(content.encode()).hexdigest()[:16]
    return _fingerprints[module_name][1]


def _roots(users_folder: str) -> Iterator[Path]:
    """Where a cache may lie, best first."""
    if users_folder:
        yield Path(users_folder)
    yield Path(__file__).parents[1] / "__pycache__"
    if not (home := os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")).startswith("~"):  # noqa: PTH111
        yield Path(home, "trainctl")
    with contextlib.suppress(OSError, AttributeError):  # no temporary folder, or Windows
        (private := Path(tempfile.gettempdir(), f"trainctl-{os.getuid()}")).mkdir(0o700, exist_ok=True)
        # A cache is code, so no other user may have made this folder or be able to write to it.
        if (private.lstat().st_uid, private.lstat().st_mode & 0o077) == (os.getuid(), 0):
            yield private


@cache
def _writable_root(users_folder: str) -> Path | None:
    for root in _roots(users_folder):
        with contextlib.suppress(OSError):
            root.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=root).close()
            return root
    return None


def kernel(function: Function) -> Function:
    """Compile `function` when Python first calls it.

    Numba's own cache misses a change in a callee's file, and would go on running the old physics.
    A cache folder for each fingerprint prevents that. It has to be writable, or Numba takes its own.
    """
    config: Any = numba.config
    users_folder = config.CACHE_DIR
    if root := _writable_root(users_folder):
        config.CACHE_DIR = str(root / f"kernels-{_fingerprint(function.__module__)}")
    try:
        return cast(Function, numba.njit(cache=bool(root), error_model="numpy")(function))
    finally:
        config.CACHE_DIR = users_folder


def inner_kernel(function: Function) -> Function:
    """Compile `function` only as a part of the kernels that call it, which takes half as long as a kernel does.

    Python can call it too, uncompiled, with records whose fields are attributes: see `arrays.by_attribute`.
    """
    return register_jitable(error_model="numpy")(function)


def inlined_kernel(function: Function) -> Function:
    """For the innermost ones, which the compiler would judge too large to inline."""
    return register_jitable(error_model="numpy", forceinline=True)(function)
