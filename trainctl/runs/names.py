"""Users' names for curves, keys and files, in the forms that MLflow accepts."""

import itertools
import re
from collections.abc import Collection, Iterable

MAX_KEY_LENGTH = 240  # MLflow takes 250 characters, and some are left for a number


def _accepted(name: str) -> str:
    """MLflow also takes a key as a path, so no part of it may be empty or only dots."""
    parts = re.sub(r"[^\w./ :-]", "_", name)[:MAX_KEY_LENGTH].split("/")
    return re.sub(r"^\.\.", "__", "/".join(part if part.strip(".") else "_" * max(len(part), 1) for part in parts))


def as_keys(names: Iterable[str], reserved: Collection[str] = ()) -> dict[str, str]:
    """Give each name a key of its own, which later names do not change. A `reserved` one goes under `curve/`."""
    keys: dict[str, str] = {}
    for name in names:
        key = _accepted(str(name))
        key = _accepted(f"curve/{key}") if key in reserved else key
        numbered = itertools.chain([key], (f"{key}_{number}" for number in itertools.count(2)))
        keys[name] = next(key for key in numbered if key not in keys.values())
    return keys


def for_a_server(path: str) -> str:
    """Spell out the characters that a URL would lose, or that MLflow's server refuses: `#` becomes `_x0023_`."""
    return re.sub(r"[#?%\\\x00-\x1f\x7f]|_(?=x00[0-9A-F]{2}_)", lambda mark: f"_x{ord(mark[0]):04X}_", path)


def from_a_server(path: str) -> str:
    return re.sub(r"_x(00(?!2[EF])[0-9A-F]{2})_", lambda mark: chr(int(mark[1], 16)), path)
