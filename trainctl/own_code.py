"""A user's own functions and classes: finding them by name, and telling the user where they failed."""

import contextlib
import importlib.machinery
import pkgutil
import sys
import sysconfig
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from trainctl.errors import InputError, RunError

PACKAGE = Path(__file__).parent
_imported: dict[str, bytes] = {}  # the modules that were imported for a config, and what their files held then


class OwnCodeError(RunError):
    """A user's function raised, or gave what cannot be used."""


def is_library(path: str | Path) -> bool:
    """Whether a file belongs to trainctl, to Python or to an installed package."""
    folders = [PACKAGE, *(Path(sysconfig.get_path(name)) for name in ("stdlib", "purelib", "platlib"))]
    return str(path).startswith("<frozen") or any(map(Path(path).is_relative_to, folders))


def described(error: BaseException, file: Path | None = None) -> str | None:
    """An exception with the frames of the user's code alone, which `file` is part of. None if there are none."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if Path(frame.filename) == file or not is_library(frame.filename)]
    lines = [*traceback.format_list(own), *traceback.format_exception_only(error)]
    return "".join(lines).rstrip() if own or isinstance(error, SyntaxError) else None


@contextlib.contextmanager
def blaming(label: str, file: Path | None = None) -> Iterator[None]:
    """Whatever is raised within comes from the user's function of that name."""
    try:
        yield
    except (InputError, RunError):
        raise
    except Exception as error:
        origin = Path(traceback.extract_tb(error.__traceback__)[-1].filename)
        if isinstance(error, OSError) and origin.is_relative_to(PACKAGE):  # such as a full disk at a checkpoint
            raise
        shown = described(error, file) or f"{type(error).__name__}: {error}"
        raise OwnCodeError(f"{label} raised an error. Mend it:\n{shown}") from error


@contextlib.contextmanager
def trying() -> Iterator[None]:
    """Before a run begins, a failure of the user's code is bad input."""
    try:
        yield
    except OwnCodeError as error:
        raise InputError(str(error)) from None


def loaded_files(name: str) -> dict[str, Path]:
    """The source files of the modules on the way to `package.module.function`, as far as they are imported."""
    parts = name.partition(":")[0].split(".")
    modules = (".".join(parts[:count]) for count in range(1, len(parts) + 1))
    files = {module: Path(getattr(sys.modules.get(module), "__file__", None) or "") for module in modules}
    return {module: path for module, path in files.items() if path.suffix == ".py" and path.is_file()}


def _forget_if_stale(name: str) -> None:
    """In a notebook, a module may have been edited since the last call, or another folder may hold one of its name."""
    files = {module: path for module, path in loaded_files(name).items() if module in _imported}
    top = name.partition(":")[0].partition(".")[0]
    found = importlib.machinery.PathFinder.find_spec(top) if top in files else None
    moved = found is not None and found.origin != str(files[top])
    if moved or any(path.read_bytes() != _imported[module] for module, path in files.items()):
        for module in [module for module in sys.modules if module.partition(".")[0] == top]:
            del sys.modules[module]


def resolve(key: str, name: str) -> Any:
    """What `module.name` stands for. `key` is the config's, for messages."""
    _forget_if_stale(name)
    before = loaded_files(name)
    try:
        found = pkgutil.resolve_name(name)
    except Exception as error:
        if shown := described(error):
            raise InputError(f"importing {key}={name} raised an error. Mend its module:\n{shown}") from None
        raise InputError(
            f"{key}={name} cannot be imported ({error}). "
            "Write it as module.name, and install the module or put it in --config-dir."
        ) from None
    for module, path in loaded_files(name).items():
        if module not in before and not is_library(path):
            _imported[module] = path.read_bytes()
    if not callable(found):
        raise InputError(f"{key}={name} cannot be called. Name a function or a class, as module.name.")
    return found


class OwnFunction:
    def __init__(self, key: str, name: str) -> None:
        self.key, self.name, self.label = key, name, f"{name} ({key})"
        self._function: Callable[..., Any] = resolve(key, name)
        files = loaded_files(name)
        module = max(files, key=len, default="")
        self._file = files.get(module)
        self._folder = self._file and self._file.parents[module.count(".") + (self._file.stem == "__init__")]

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        with blaming(self.label, self._file):
            return self._function(*arguments, **named)

    def numbers(self, given: Any, count: int, in_rows: bool = False) -> np.ndarray:
        """What it gave for `count` trains, checked: a number for each or, if `in_rows`, perhaps several."""
        wanted = f"({count},)" + f" or ({count}, k)" * in_rows
        try:
            values = np.asarray(given, float)
        except (TypeError, ValueError, RuntimeError):
            values = None
        if values is None or given is None:
            raise OwnCodeError(f"{self.label} gave a {type(given).__name__}. Return an array of the shape {wanted}.")
        if values.shape[:1] != (count,) or values.ndim > 1 + in_rows or not values.size:
            raise OwnCodeError(f"{self.label} gave the shape {values.shape} for {count} trains. Return {wanted}.")
        if not (finite := np.isfinite(values)).all():
            shown = "NaN" if np.isnan(values).any() else values[~finite][0]
            raise OwnCodeError(f"{self.label} gave {shown}. Return finite numbers, also for a train that stands.")
        return values

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process may not have the user's folder on its path."""
        return _found_again, (self.key, self.name, self._folder)


def _found_again(key: str, name: str, folder: Path | None) -> OwnFunction:
    sys.path.append(str(folder))
    try:
        return OwnFunction(key, name)
    finally:
        sys.path.pop()
