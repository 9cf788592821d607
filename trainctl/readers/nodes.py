"""JSON and YAML whose values remember their place in the file, so that an error can name the line."""

import json
import json.scanner
import math
import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from trainctl.errors import InputError, suggest
from trainctl.readers.text import is_workbook, read_text
from trainctl.readers.yaml_text import plain_spaces, yaml_error

YAML_SUFFIXES = (".yaml", ".yml")
_START = re.compile(r"\{|%YAML|(---\s+)?schema:")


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

    @property
    def place(self) -> str:
        line = self.text.count("\n", 0, self.offset) + 1
        return f"{self.path}, line {line}"

    def error(self, message: str) -> InputError:
        return InputError(f"{self.place}: {f'{self.name}: ' if self.name else ''}{message}.")

    def _child(self, value: Any, name: str) -> "Node":
        return Node(self.path, self.text, value, name, getattr(value, "offset", self.offset))

    def fields(self) -> dict[str, Any]:
        if not isinstance(self.value, dict):
            raise self.error("expected named fields, as in TTOBench's and railtoolkit's files")
        return self.value

    def __contains__(self, key: str) -> bool:
        return self.fields().get(_normal(key)) is not None

    def __getitem__(self, key: str) -> "Node":
        if key not in self:
            raise self.error(f"the field '{key}' is missing. Add it")
        return self._child(self.value[_normal(key)], self.name or key)

    def others(self, keys: Collection[str]) -> list[str]:
        """The fields that are not among these."""
        return [key for key in self.fields() if key not in map(_normal, keys)]

    def allow_only(self, keys: Collection[str]) -> None:
        for key in self.others(keys):
            remedy = suggest(key, keys).rstrip(".")
            raise self._child(self.value[key], self.name).error(f"the field '{key}' is not known. {remedy}")

    def text_value(self) -> str:
        if isinstance(self.value, dict | list):
            raise self.error("expected a single word or number")
        return f"{self.value:.15g}" if isinstance(self.value, float) else str(self.value).strip()

    def items(self) -> list["Node"]:
        if not isinstance(self.value, list):
            raise self.error("expected a list in square brackets")
        return [self._child(value, self.name) for value in self.value]

    def number(self) -> float:
        value = self.value
        if isinstance(value, str) and re.fullmatch(r"\s*[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?\s*", value):
            value = float(value)
        if not isinstance(value, float) or not math.isfinite(value):
            shown = "a list or object" if isinstance(value, dict | list) else json.dumps(value)[:40]
            raise self.error(f"{shown} is not a finite number. Write digits, with a decimal point")
        return value


def _from_yaml(node: yaml.Node, made: dict[int, Any]) -> Any:
    """Scalars stay text, so an id such as 007 keeps its form. An alias is converted once, however often it is used."""
    if isinstance(node, yaml.ScalarNode):
        return None if node.tag.endswith(":null") else node.value
    if id(node) not in made:
        result: _Array | _Object
        if isinstance(node, yaml.SequenceNode):
            result = _Array(_from_yaml(entry, made) for entry in node.value)
        else:
            result, inherited = _Object(), _Object()
            for key, entry in node.value:
                value, name = _from_yaml(entry, made), _normal(key.value if isinstance(key.value, str) else "?")
                if name == "<<" and isinstance(value, dict):
                    inherited |= value
                elif result.setdefault(name, value) is not value:
                    raise yaml.MarkedYAMLError(problem=f"found duplicate key {name}", problem_mark=key.start_mark)
            result.update(inherited | result)
        result.offset, made[id(node)] = node.start_mark.index, result
    return made[id(node)]


def read_nodes(path: Path) -> Node:
    text = read_text(path)
    try:
        if path.suffix.lower() == ".json" or (path.suffix.lower() not in YAML_SUFFIXES and text.lstrip()[0] == "{"):
            return Node(path, text, _decoder().decode(text), "", 0)
        text = plain_spaces(text)
        root = yaml.compose(text, yaml.SafeLoader)
        return Node(path, text, root and _from_yaml(root, {}), "", 0)
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: not valid JSON ({error.msg}). Mend it there.") from None
    except yaml.YAMLError as error:
        raise yaml_error(path, error) from None
    except RecursionError:
        raise InputError(f"{path}, line 1: it is nested too deeply. Give a TTOBench or railtoolkit file.") from None


def holds_nodes(path: Path) -> bool:
    """Whether a path is JSON or YAML, and not tables."""
    if path.is_dir() or is_workbook(path):
        return False
    return path.suffix.lower() in (".json", *YAML_SUFFIXES) or bool(_START.match(read_text(path).lstrip()))
