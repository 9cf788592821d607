"""JSON whose values remember their place in the file, so that an error can name the line."""

import json
import json.scanner
import math
import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from trainctl.errors import InputError, suggest
from trainctl.railway.files.text import read_text


class _Object(dict[str, Any]):
    offset = 0


class _Array(list[Any]):
    offset = 0


def _normal(key: str) -> str:
    return re.sub(r"[\s_]+", " ", key).strip().lower()


def _decoder() -> json.JSONDecoder:
    decoder: Any = json.JSONDecoder(object_pairs_hook=list, parse_int=float)
    parse_object, parse_array = decoder.parse_object, decoder.parse_array

    def located_object(place: tuple[str, int], *rest: Any) -> tuple[_Object, int]:
        pairs, end = parse_object(place, *rest)
        result = _Object()
        result.offset = place[1]
        for key, value in pairs:
            if _normal(key) in result:
                raise json.JSONDecodeError(f"the field '{key}' appears twice in this object", *place)
            result[_normal(key)] = value
        return result, end

    def located_array(place: tuple[str, int], *rest: Any) -> tuple[_Array, int]:
        values, end = parse_array(place, *rest)
        result = _Array(values)
        result.offset = place[1]
        return result, end

    decoder.parse_object, decoder.parse_array = located_object, located_array
    decoder.scan_once = json.scanner.py_make_scanner(decoder)  # type: ignore[attr-defined]
    return decoder


@dataclass(frozen=True)
class Node:
    """A value, with field names in lower case. A scalar has the place of what contains it."""

    path: Path
    text: str
    value: Any
    name: str
    offset: int

    def error(self, message: str) -> InputError:
        line = self.text.count("\n", 0, self.offset) + 1
        return InputError(f"{self.path}, line {line}: {f'{self.name}: ' if self.name else ''}{message}.")

    def _child(self, value: Any, name: str) -> "Node":
        return Node(self.path, self.text, value, name, getattr(value, "offset", self.offset))

    def fields(self) -> dict[str, Any]:
        if not isinstance(self.value, dict):
            raise self.error("expected an object in braces, as in TTOBench's files")
        return self.value

    def __contains__(self, key: str) -> bool:
        return self.fields().get(key) is not None

    def __getitem__(self, key: str) -> "Node":
        if key not in self:
            raise self.error(f"the field '{key}' is missing. Add it")
        return self._child(self.value[key], self.name or key)

    def allow_only(self, keys: Collection[str]) -> None:
        for key, value in self.fields().items():
            if key not in keys:
                remedy = suggest(key, keys).rstrip(".")
                raise self._child(value, self.name).error(f"the field '{key}' is not known. {remedy}")

    def items(self) -> list["Node"]:
        if not isinstance(self.value, list):
            raise self.error("expected a list in square brackets")
        return [self._child(value, self.name) for value in self.value]

    def number(self) -> float:
        value = self.value
        if isinstance(value, str) and re.fullmatch(r"\s*[+-]?\d+(\.\d+)?([eE][+-]?\d+)?\s*", value):
            value = float(value)
        if not isinstance(value, float) or not math.isfinite(value):
            raise self.error(f"{json.dumps(value)[:40]} is not a finite number. Write digits, with a decimal point")
        return value


def read_json(path: Path) -> Node:
    text = read_text(path)
    try:
        return Node(path, text, _decoder().decode(text), "", 0)
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: not valid JSON ({error.msg}). Mend it there.") from None
    except RecursionError:
        raise InputError(f"{path}, line 1: the JSON is nested too deeply. Give a TTOBench file.") from None
