"""A workbook's cells as their number formats show them, where that changes what they mean."""

import re
from collections.abc import Sequence
from functools import lru_cache

from trainctl.readers.tables.spelling import ALL_UNITS, FOREIGN_SPEED, clean, sign, words
from trainctl.readers.workbooks.unpacker import Cell, Formatted

_TOKEN = re.compile(r'"([^"]*)"|\\(.)|([_*].|\[[^\]hms]*\]|\[[^\]]{3,}\])|(general|.)', re.IGNORECASE | re.DOTALL)
_TIME = re.compile(r"(\d+:\d\d):(\d\d\.\d+)")


@lru_cache(maxsize=256)
def _parts(code: str) -> tuple[str, str]:
    """The marks that stand for the value, and what is shown with `0` in their place. Of positive numbers."""
    marks, shown = "", ""
    for quoted, escaped, _, mark in _TOKEN.findall(code):
        if mark == ";":
            break
        marks += mark.lower()
        is_digit = mark.lower() in ("0", "#", "?", ".", ",", "general")
        shown += "0" * (not shown.endswith("0")) if is_digit else quoted or escaped or mark
    return marks, clean(shown)


def digits(value: float) -> str:
    """Never with three decimals, which could be taken for thousands."""
    return re.sub(r"\.\d{3}$", r"\g<0>0", f"{value:.13g}")


def _number(value: float, code: str) -> Cell:
    marks, shown = _parts(code)
    if "%" in marks:
        return f"{digits(100 * value)}%"
    if re.fullmatch(r"[a-z]{0,3}k ?0 ?\+ ?0?", shown) or (shown == "0+0" and "000" in code.partition("+")[2]):
        return f"K{'-' * (value < 0)}{abs(value) // 1000:.0f}+{abs(value) % 1000:010.6f}"
    if re.fullmatch(r"1 ?(in|:|/) ?0", shown):
        return f"1 in {digits(value)}"
    label = shown.replace("0", " ")
    units = [foreign[0]] if (foreign := FOREIGN_SPEED.search(label)) else [w for w in words(label) if w in ALL_UNITS]
    thousands = len(scale[1]) if (scale := re.search(r"[0#](,+)(?![0#,])", marks)) else 0
    return f"{digits(value / 1000**thousands)} {sign(units[0])}" if len(units) == 1 else value


def _hides_seconds(code: str) -> bool:
    marks = _parts(code)[0]
    return "h" in marks and not re.search("s|am/pm", marks)


def as_shown(rows: Sequence[tuple[int, Sequence[Cell | Formatted]]]) -> list[tuple[int, list[Cell]]]:
    """A typed `0:30` is stored as half an hour. It stays `0:30`, unless its column has times with seconds."""
    timed = {
        column
        for _, cells in rows
        for column, cell in enumerate(cells)
        if not isinstance(cell, str | float) and _hides_seconds(cell[1])
        if (time := _TIME.fullmatch(str(cell[0]))) and float(time[2])
    }

    def shown(column: int, cell: Cell | Formatted) -> Cell:
        if isinstance(cell, str | float):
            return cell
        value, code = cell
        if isinstance(value, float):
            return _number(value, code)
        if re.fullmatch(r"-?\d+(\.\d+)?", value.strip()) and "%" not in _parts(code)[0]:  # a number stored as text
            return with_unit if isinstance(with_unit := _number(float(value), code), str) else value
        time = _TIME.fullmatch(value)
        return time[1] if time and _hides_seconds(code) and column not in timed else value

    return [(number, [shown(*entry) for entry in enumerate(cells)]) for number, cells in rows]
