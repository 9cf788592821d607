"""From plain config values to frozen dataclasses, checked against their type annotations."""

import contextlib
import dataclasses
import math
import re
import types
import typing
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin

import numpy as np

from trainctl.errors import InputError, counted, suggest
from trainctl.ranges import OTHER_KEYS

Built = TypeVar("Built")
_NUMBER = re.compile(r"\s*[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?\s*")


def _refuse(key: str, value: Any, remedy: str) -> InputError:
    shown = "null" if value is None else str(value)
    return InputError(f"{key}={shown if len(shown) < 80 else shown[:77] + '...'} {remedy}")


def _number(kind: type, value: Any, key: str) -> float | int:
    if isinstance(value, str) and _NUMBER.fullmatch(value):  # a quoted number
        value = float(value)
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise _refuse(key, value, "is not a number. Write digits, with a decimal point and no unit.")
    if not abs(value) < 1e300:
        raise _refuse(key, value, "is not a finite number. Give a real value.")
    if kind is int and value != math.floor(value):
        raise _refuse(key, value, "is not a whole number. Round it.")
    return kind(value)


def _tuple(members: tuple[Any, ...], value: Any, key: str) -> tuple[Any, ...]:
    if not isinstance(value, list):
        raise _refuse(key, value, "is not a list. Write it in square brackets.")
    if members[-1] is Ellipsis:
        members = members[:1] * len(value)
    if len(value) != len(members):
        raise _refuse(key, value, f"has {counted(len(value), 'entry', 'entries')}. Give {len(members)}.")
    return tuple(
        convert(kind, entry, f"{key}[{index}]") for index, (kind, entry) in enumerate(zip(members, value, strict=True))
    )


def _shape(kind: Any) -> type:
    """What a config holds for a `kind`."""
    origin = get_origin(kind)
    if origin is Annotated:
        return _shape(get_args(kind)[0])
    if origin is Literal or kind in (str, Path):
        return str
    return list if origin is tuple else float if kind in (int, float) else bool if kind is bool else dict


def _member(members: tuple[Any, ...], value: Any) -> Any:
    """The first member of a union that has the value's shape, or else its first."""
    kinds = [member for member in members if member is not type(None)]
    shape = float if type(value) is int else type(value)
    return next((kind for kind in kinds if _shape(kind) is shape), kinds[0])


def _entry_key(kind: Any, key: str, name: str) -> str:
    return f"{key}.{name}" if dataclasses.is_dataclass(kind) else f"{key}[{name}]"


def convert(kind: Any, value: Any, key: str) -> Any:
    """`value` as a `kind`, or an error that names `key`."""
    origin, members = get_origin(kind), get_args(kind)
    if kind is Any:
        return value
    if origin is Annotated:
        number = convert(members[0], value, key)
        if number is not None and number not in members[1]:
            raise _refuse(key, value, f"is out of range. Give a value {members[1]}.")
        return number
    if origin in (Union, types.UnionType):
        return None if value is None and type(None) in members else convert(_member(members, value), value, key)
    if origin is Literal:
        for option in members:
            if str(value).lower() == option.lower():
                return option
        raise _refuse(key, value, f"is not known. {suggest(str(value), members)}")
    if origin is tuple:
        return _tuple(members, value, key)
    if origin in (dict, Mapping):
        if not isinstance(value, Mapping):
            raise _refuse(key, value, "is not a mapping. Write it as {name: value, name: value}.")
        return {
            convert(members[0], name, key): convert(members[1], entry, _entry_key(members[1], key, name))
            for name, entry in value.items()
        }
    if kind in (int, float):
        return _number(kind, value, key)
    if kind is bool:
        if not isinstance(value, bool):
            raise _refuse(key, value, "is neither true nor false. Give one of the two.")
        return value
    if kind in (str, Path):
        if value is None or isinstance(value, list | dict):
            raise _refuse(key, value, "is not a piece of text. Give one, in quotes if need be.")
        return kind(str(value))
    return build(kind, value, key)


def _plain(value: Any) -> Any:
    """Return a value as a config holds it, or raise a `TypeError` if none can, as for a function."""
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return {field.name: _plain(getattr(value, field.name)) for field in dataclasses.fields(value)}
    if isinstance(value, dict):
        return {_plain(key): _plain(entry) for key, entry in value.items()}
    if isinstance(value, tuple | list):
        return [*map(_plain, value)]
    if isinstance(value, Path | np.generic):
        return str(value) if isinstance(value, Path) else _plain(value.item())
    if type(value) not in (bool, int, float, str, type(None)):
        raise TypeError(value)
    return value


def key_fields(kind: Any) -> list[dataclasses.Field[Any]]:
    """Return the fields of a dataclass that a config can set."""
    return [field for field in dataclasses.fields(kind) if field.init and not field.name.startswith("_")]


def defaults_of(kind: Any) -> dict[str, Any]:
    """Return the defaults of a dataclass's fields, as far as a config can set them."""
    defaults = {}
    for field in key_fields(kind):
        with contextlib.suppress(TypeError):
            factory = field.default_factory
            defaults[field.name] = _plain(field.default if factory is dataclasses.MISSING else factory())
    return defaults


def with_defaults(values: Mapping[str, Any], kind: Any) -> dict[str, Any]:
    completed = {**values, **{key: value for key, value in defaults_of(kind).items() if key not in values}}
    for field in dataclasses.fields(kind):
        if dataclasses.is_dataclass(field.type) and isinstance(values.get(field.name), dict):
            completed[field.name] = with_defaults(values[field.name], field.type)
    return completed


def build(kind: type[Built], values: Any, prefix: str) -> Built:
    """A dataclass from a mapping. Keys such as `_target_` are for the runner, and are passed over."""
    if not isinstance(values, Mapping):
        raise _refuse(prefix, values, "is not a group of keys. Set the keys under it one by one.")
    fields = {field.name: field for field in key_fields(kind)}
    given = {str(key): value for key, value in values.items() if not str(key).startswith("_")}
    for name in [name for name, field in fields.items() if field.metadata == OTHER_KEYS]:
        own = {key: value for key, value in given.items() if key in fields and key != name}
        given = own | {name: {key: value for key, value in given.items() if key not in own}}
    for key in given.keys() - fields.keys():
        if key in getattr(kind, "__annotations__", ()) and "__dataclass_fields__" not in vars(kind):
            raise InputError(f"{kind.__name__} is no dataclass. Put @dataclass(frozen=True, kw_only=True) above it.")
        raise InputError(f"{prefix}.{key} is not a known key. {suggest(key, fields)}")
    for field in dataclasses.fields(typing.cast(Any, kind)):
        key, is_required = field.name, field.init and field.default is field.default_factory is dataclasses.MISSING
        if is_required and key not in fields:
            raise InputError(
                f"{kind.__name__}.{key} can be no key, since it begins with _. Rename it, or give it a default."
            )
        if given.get(key) == "???" or (is_required and key not in given):
            raise InputError(f"{prefix}.{key} has no value. Set it: {prefix}.{key}=...")
    hints, defaults = typing.get_type_hints(kind, include_extras=True), defaults_of(kind)
    # A config records the defaults too, and those of a user's class need not fit their annotations.
    changed = {key: value for key, value in given.items() if key not in defaults or repr(value) != repr(defaults[key])}
    return kind(**{key: convert(hints[key], value, f"{prefix}.{key}") for key, value in changed.items()})
