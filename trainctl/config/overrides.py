"""One `key=value` word in Hydra's grammar, which takes neither Chinese nor brackets in a bare value."""

import math
import os
import re
import warnings
from pathlib import Path

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override, Quote, QuotedString, RangeSweep
from hydra.errors import HydraException

from trainctl.errors import InputError
from trainctl.values import COLUMNS_KEY, CURVE_KEYS, INPUT_KEYS

FOLDER_KEYS = ("output_dir", "hydra.run.dir", "hydra.sweep.dir")
STOP_KEYS = ("section.from_stop", "section.to_stop")
NAME_KEYS = ("section.id", "section.trip_id", "train.id", "train.curve", "experiment_name")
MAX_JOBS = 100_000  # of a sweep, or trials of a benchmark
_RANGE = re.compile(r"\brange\s*\((?:[^()]|\([^()]*\))*\)")
_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_CHOICE = re.compile(rf"(?:^|,)(\s*(?:{_QUOTED})\s*(?=,|$)|(?:\$\{{[^}}]*\}}|[^,])*)")
_SWEEP_FUNCTION = re.compile(r"(range|choice|interval|glob|sort|shuffle|int|tag)\(.*\)")
_COLUMN = re.compile(rf"\s*({_QUOTED}|.+?)\s*[:：]\s*([^:：,，]+?)\s*(?:[,，]\s*|$)", re.DOTALL)


def quoted(text: str, interpolated: bool = False) -> str:
    """Text that Hydra takes as it stands, but for any `${…}` if `interpolated`."""
    return QuotedString(text if interpolated else escaped(text), Quote.single).with_quotes()


def escaped(text: str) -> str:
    """OmegaConf would take `${` for an interpolation."""
    return re.sub(r"(\\*)\$\{", r"\1\1\\${", text)


def key_of(word: str) -> str:
    """Without the sign that adds or deletes it."""
    return word.partition("=")[0].lstrip("+~")


def parse(override: str) -> Override:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return OverridesParser.create().parse_override(override)


def _unquoted(text: str) -> str:
    return text[1:-1] if re.fullmatch(_QUOTED, text) else text


def column_names(text: str) -> dict[str, str]:
    """From `{header: quantity, …}`, where a header may hold any character."""
    inside, columns = text.strip()[1:-1].strip(), {}
    entries = list(_COLUMN.finditer(inside))
    if not re.fullmatch(r"\s*\{.*\}\s*", text, re.DOTALL) or "".join(entry[0] for entry in entries) != inside:
        raise InputError(f"{COLUMNS_KEY}={text} cannot be read. Write it as '{COLUMNS_KEY}={{Ratio: gradient}}'.")
    for header, quantity in (map(_unquoted, entry.groups()) for entry in entries):
        if header in columns:
            raise InputError(f"{COLUMNS_KEY} names {header} twice. Keep one.")
        columns[header] = quantity
    return columns


def _is_file(text: str) -> bool:
    try:
        return Path(text).expanduser().exists()
    except (OSError, RuntimeError):
        return False


def _as_text(key: str, value: str) -> str:
    is_index = key in STOP_KEYS and re.fullmatch(r"\s*[+-]?(0|[1-9]\d*)(\.0*)?\s*", value)
    if is_index or value == "null" or re.fullmatch(_QUOTED, value.strip()):
        return value
    is_path = key in FOLDER_KEYS or key in INPUT_KEYS
    interpolated = (is_path or value.startswith("${")) and not (key in INPUT_KEYS and _is_file(value))
    return quoted(value, interpolated)


def _value_for_hydra(key: str, value: str, sweeping: bool) -> str:
    if key == COLUMNS_KEY:
        return value if value == "null" else quoted(_unquoted(value))  # composition reads it with `column_names`
    is_text = key in (*FOLDER_KEYS, *INPUT_KEYS, *STOP_KEYS, *NAME_KEYS) or key.endswith(".name")
    is_list = key in CURVE_KEYS and value.lstrip().startswith("[") and value.rstrip().endswith("]")
    if not is_text or is_list or (sweeping and _SWEEP_FUNCTION.fullmatch(value)):
        return value
    choices = _CHOICE.findall(value) if sweeping and key not in FOLDER_KEYS else [value]
    return ",".join(_as_text(key, choice) for choice in choices)


def range_size(sweep: RangeSweep) -> int:
    """Return the number of a range's values, without making them."""
    assert sweep.start is not None and sweep.stop is not None
    if not sweep.step:
        raise InputError("a range with a step of 0 never ends. Give another step.")
    return max(math.ceil(min((sweep.stop - sweep.start) / sweep.step, 1e18)), 0)


def check_job_count(count: int, subject: str) -> None:
    if count > MAX_JOBS:
        raise InputError(f"{subject} makes {count:,} jobs, and the limit is {MAX_JOBS:,}. Give fewer values.")


def _listed(found: re.Match[str]) -> str:
    """Spell out a range that is to be sorted. Hydra's `sort` shifts its values unless its step fits its length."""
    override = parse(f"key={found[0]}")
    if not isinstance(sweep := override.value(), RangeSweep):
        return found[0]
    check_job_count(range_size(sweep), found[0])
    return f"choice({','.join(override.sweep_string_iterator())})" if range_size(sweep) else found[0]


def for_hydra(word: str, sweeping: bool) -> str:
    """The word with quotes around paths and names."""
    key, equals, value = word.partition("=")
    if not equals and not word.startswith("~"):
        example = f"run={word} to evaluate it, or resume={word}" if os.path.isdir(word) else "algo=ston"  # noqa: PTH112
        raise InputError(f"{word} is not of the form key=value. Write, for example, {example}.")
    override = f"{key}={_value_for_hydra(key.lstrip('+'), value, sweeping)}" if equals else word
    try:
        parsed = parse(override)
    except HydraException:
        raise InputError(
            f"{word} cannot be read. Close every bracket, and put text with special characters in quotes."
        ) from None
    if parsed.is_sweep_override() and not sweeping:
        raise InputError(f"{word} gives several values. Add -m to sweep them, or write a list in square brackets.")
    if isinstance(parsed.value(), RangeSweep) and re.search(r"\bsort\s*\(", override):
        return _RANGE.sub(_listed, override)
    return override
