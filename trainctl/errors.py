"""Failures that a user can act on. Their messages name the cause and the remedy."""

import contextlib
import difflib
import warnings
from collections.abc import Collection, Iterable, Iterator
from contextvars import ContextVar
from typing import Literal, NamedTuple

_typed_keys: ContextVar[Collection[str]] = ContextVar("typed_keys", default=())


class InputError(ValueError):
    """A config value or a file is wrong."""


class RunError(RuntimeError):
    """A run with valid input cannot go on."""


class InputWarning(UserWarning):
    """The input is usable, but the result may not be what the user expects."""


class ResultWarning(UserWarning):
    """A run finished, but went badly."""


class Concern(NamedTuple):
    """Something that went badly in a finished run."""

    kind: Literal["unsafe", "off_time", "off_mark", "off_target", "wasteful", "below_bound", "crowded", "low_voltage"]
    message: str  # the figure, and what to try


def warn(message: str, kind: type[Warning] = InputWarning) -> None:
    warnings.warn(message, kind, stacklevel=2)


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """`1 curve`, `2 curves`."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def suggest(word: str, choices: Iterable[str]) -> str:
    """The remedy for an unknown name: the nearest choice, if one is near, and all of them."""
    options = sorted(choices)
    nearest = difflib.get_close_matches(word.lower(), options, n=1)
    guess = f"Did you mean {nearest[0]}? " if nearest else ""
    return f"{guess}Choose from: {', '.join(options)}."


@contextlib.contextmanager
def as_typed(keys: Collection[str]) -> Iterator[None]:
    """Within, `warn_of_no_effect` knows that the user has set these keys. Checked settings hold only their values."""
    token = _typed_keys.set(keys)
    try:
        yield
    finally:
        _typed_keys.reset(token)


def is_typed(key: str) -> bool:
    return any(f"{typed}.".startswith(f"{key}.") for typed in _typed_keys.get())


def warn_of_no_effect(key: str, is_changed: bool, message: str) -> None:
    """For a key or a group that is not used: warn if it differs from its default, or if the user set it anyway."""
    if is_changed or is_typed(key):
        warn(message)
