"""Failures that a user can act on. Their messages name the cause and the remedy."""

import difflib
from collections.abc import Iterable
from typing import Literal, NamedTuple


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


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """`1 curve`, `2 curves`."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def suggest(word: str, choices: Iterable[str]) -> str:
    """The remedy for an unknown name: the nearest choice, if one is near, and all of them."""
    options = sorted(choices)
    nearest = difflib.get_close_matches(word.lower(), options, n=1)
    guess = f"Did you mean {nearest[0]}? " if nearest else ""
    return f"{guess}Choose from: {', '.join(options)}."
