"""A user's own functions and classes: finding them by name, and telling the user where they failed."""

import contextlib
import pkgutil
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from trainctl.errors import InputError, RunError
from trainctl.own_modules import PACKAGE, importer_in_use, importing, is_library, loaded_files, place_of, use_folder

MAX_SIZE = 1e15  # learning squares its numbers and adds them up, in single precision
SUSPECT_SIZE = 1e6


class OwnCodeError(RunError):
    """A user's function raised, or gave what cannot be used."""


class MissingModuleError(InputError):
    """A module that the user's config or code asks for is not there."""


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


def resolve(key: str, name: str) -> Any:
    """What `module.name` stands for. `key` is the config's, for messages."""
    importer = importer_in_use()
    importer.prepare(key, name)
    try:
        found = pkgutil.resolve_name(name)
    except Exception as error:
        kind = MissingModuleError if isinstance(error, ModuleNotFoundError) else InputError
        if shown := described(error):
            raise kind(f"importing {key}={name} raised an error. Mend its module:\n{shown}") from None
        raise kind(
            f"{key}={name} cannot be imported ({error}). "
            "Write it as module.name, and install the module or put it in --config-dir."
        ) from None
    importer.note(name)
    if not callable(found):
        raise InputError(f"{key}={name} cannot be called. Name a function or a class, as module.name.")
    return found


def suspicion() -> str | None:
    """Return a remedy for learning that has diverged, if one of the user's functions has given very large numbers."""
    sizes = importer_in_use().largest_given
    label = max(sizes, key=sizes.__getitem__, default=None)
    if label is None or sizes[label] < SUSPECT_SIZE:
        return None
    return f"The likely cause is {label}, which gave numbers up to {sizes[label]:.1e}. Keep them in bounds."


class OwnFunction:
    """It keeps to the modules of its config folder, also in an environment that outlives the call which made it."""

    def __init__(self, key: str, name: str) -> None:
        self.key, self.name, self.label = key, name, f"{name} ({key})"
        self._function: Callable[..., Any] = resolve(key, name)
        self._importer, files = importer_in_use(), loaded_files(name)
        module = max(files, key=len, default="")
        self._file, self._folder = files.get(module), self._importer.folder
        if self._file and not self._folder and not is_library(self._file):
            self._folder = self._file.parents[len(place_of(module, self._file).parts) - 1]

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        with blaming(self.label, self._file), importing(self._importer):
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
        if (size := float(np.abs(values).max())) > MAX_SIZE:
            raise OwnCodeError(
                f"{self.label} gave {size:.1e}. Keep it under {MAX_SIZE:.0e}, also for a train that is very late."
            )
        sizes = self._importer.largest_given
        sizes[self.label] = max(size, sizes.get(self.label, 0.0))
        return values

    def __deepcopy__(self, _memo: object) -> "OwnFunction":
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process may not have the user's folder on its path."""
        return _found_again, (self.key, self.name, self._folder)


def _found_again(key: str, name: str, folder: Path | None) -> OwnFunction:
    with importing():
        use_folder(folder)
        return OwnFunction(key, name)
