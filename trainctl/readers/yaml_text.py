"""Users' YAML files, however they were saved."""

import copy
import re
from functools import lru_cache
from pathlib import Path
from typing import Any

import yaml

from trainctl.errors import InputError
from trainctl.readers.text import read_text

KEEP_THEIR_CASE = ("hydra", "columns", "terms")  # the keys under these are not ours
_MISREAD = re.compile(r"[+-]?(0\d+|\d+(:\d\d)+(\.\d*)?)")  # YAML 1.1 reads 060 as 48, and 1:41 as 101


class _Loader(yaml.SafeLoader):
    """Reads as Hydra does: 1e-3 is a number, a date is text, and a key may not appear twice."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    raise yaml.MarkedYAMLError(problem=f"found duplicate key {key.value}", problem_mark=key.start_mark)
                seen.add(key.value)
        return super().construct_mapping(node, deep)


_Loader.add_implicit_resolver(
    "tag:yaml.org,2002:float", re.compile(r"[-+]?\d[\d_]*(\.[\d_]*)?[eE][-+]?\d+$"), list("-+0123456789")
)
_Loader.add_constructor("tag:yaml.org,2002:timestamp", lambda _, node: node.value)


def _lower_keys(value: Any, path: Path) -> Any:
    if not isinstance(value, dict):
        return value
    lowered = {
        str(key).lower(): entry if str(key).lower() in KEEP_THEIR_CASE else _lower_keys(entry, path)
        for key, entry in value.items()
    }
    if len(lowered) < len(value):
        raise InputError(f"{path}: two keys among {', '.join(map(str, value))} differ only in letter case. Keep one.")
    return lowered


def plain_spaces(text: str) -> str:
    return text.replace("\u00a0", " ").expandtabs(4)


def yaml_error(path: Path, error: yaml.YAMLError) -> InputError:
    mark, problem = getattr(error, "problem_mark", None), getattr(error, "problem", None) or error
    return InputError(f"{path}, line {mark.line + 1 if mark else 1}: not valid YAML ({problem}). Mend it there.")


@lru_cache(maxsize=256)
def _parsed(path: Path, text: str) -> Any:
    """Parsing is slow, and one command reads the same options and configs many times."""
    try:
        for token in yaml.scan(text):
            if isinstance(token, yaml.ScalarToken) and token.plain and _MISREAD.fullmatch(token.value):
                raise InputError(
                    f"{path}, line {token.start_mark.line + 1}: {token.value} is ambiguous in YAML. "
                    "Write a plain number, without a leading zero or a colon."
                )
        return yaml.load(text, Loader=_Loader)
    except yaml.YAMLError as error:
        raise yaml_error(path, error) from None


def read_yaml(path: Path, exact_keys: bool = False) -> dict[str, Any]:
    content = copy.deepcopy(_parsed(path, plain_spaces(read_text(path))))
    if not isinstance(content, dict | None):
        raise InputError(f"{path}, line 1: expected lines of `key: value`. `trainctl list` names files to copy.")
    return content or {} if exact_keys else _lower_keys(content or {}, path)
