"""Compilation with Numba, cached on disk."""

import contextlib
import hashlib
import os
import re
import sys
import tempfile
from collections.abc import Callable, Iterator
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
    for package, names in re.findall(r"^from (trainctl[\w.]*) import (\([^)]*|.*)", source.decode(), re.MULTILINE):
        inner = [f"{package}.{name}" for name in re.findall(r"\w+", names)]
        for name in [package, *(name for name in inner if name in sys.modules)]:
            digest.update(b"" if f"{module_name}.".startswith(f"{name}.") else _fingerprint(name).encode())
    return digest.hexdigest()[:16]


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


def kernel(function: Function, inlined: bool = False) -> Function:
    """Compile `function` on first use.

    Numba's own cache misses a change in a callee's file, and would go on running the old physics.
    A cache folder for each fingerprint prevents that. It has to be writable, or Numba takes its own.
    """
    config: Any = numba.config
    users_folder = config.CACHE_DIR
    if root := _writable_root(users_folder):
        config.CACHE_DIR = str(root / f"kernels-{_fingerprint(function.__module__)}")
    try:
        return cast(Function, numba.njit(cache=bool(root), error_model="numpy", forceinline=inlined)(function))
    finally:
        config.CACHE_DIR = users_folder


def inlined_kernel(function: Function) -> Function:
    """For the innermost kernels that the compiler would judge too large to inline."""
    return kernel(function, inlined=True)
