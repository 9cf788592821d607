"""Numbers and times in cells. A ValueError holds the rest of a sentence that begins with the cell."""

import datetime
import math
import re
from collections.abc import Iterable
from functools import lru_cache

from trainctl.railway.files.tables.spelling import unit_named

DAY_S = 86_400.0

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII)
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ".,"}
_SPACED = re.compile(r"[+-]?\d{1,3}([ '’]\d{3})+([.,]\d*)?")
_OTHER_MARK = {".": ",", ",": "."}
_WITH_UNIT = re.compile(r"([+-]?[\d.,][\d.,'’ ]*(?:e[+-]?\d+)?)([^\d.,].*)")
_POST = re.compile(r"(?:([a-z]{0,3}k|km|ch\.?) ?)?(-?)(\d{1,5}) ?\+ ?(\d{1,4})(?:[.,](\d*))?")
_CLOCK = re.compile(
    r"(?:(\d{4})[-/](\d\d?)[-/](\d\d?)[ t]+)?(\d{1,3}):([0-5]\d)(?::([0-5]\d(?:[.,]\d*)?))? ?(?:([ap])\.?m\.?)?"
    r"(?: ?\(?\+(\d)d?\)?)?"
)
_unit_named = lru_cache(maxsize=256)(unit_named)


def split_unit(cell: str) -> tuple[str, str | None]:
    """`70 km/h` is 70 and kmh."""
    if not cell[-1:].isdigit() and (parts := _WITH_UNIT.fullmatch(cell)) and (unit := _unit_named(parts[2])):
        return parts[1].strip(), unit
    return cell, None


def decimal_mark(cells: Iterable[str], points_by_default: bool) -> str | None:
    """The decimal mark, if a cell shows it, or if no cell speaks against the default."""
    for cell in cells:
        if ("." in cell or "," in cell) and ":" not in cell:
            digits = split_unit(cell)[0]
            last = max(".,", key=digits.rfind)
            if digits.count(last) > 1:
                return _OTHER_MARK[last]
            if not _GROUPED[last].fullmatch(digits):
                return last
            points_by_default &= last == "."
    return "." if points_by_default else None


def number(cell: str, mark: str | None) -> float:
    if mark == "." and _PLAIN.fullmatch(cell) and math.isfinite(value := float(cell)):
        return value
    if _SPACED.fullmatch(cell):
        cell = re.sub(r"[ '’]", "", cell)
    if mark is None and ("." in cell or "," in cell):
        raise ValueError("could hold decimals or thousands. Write it without a thousands separator")
    if mark:
        whole, point, decimals = cell.partition(mark)
        if _GROUPED[_OTHER_MARK[mark]].fullmatch(whole):
            whole = whole.replace(_OTHER_MARK[mark], "")
        elif _OTHER_MARK[mark] in whole:
            raise ValueError(f"does not use the decimal mark '{mark}' of the other cells. Use one throughout")
        cell = whole + ("." if point else "") + decimals
    if not _PLAIN.fullmatch(cell) or not math.isfinite(float(cell)):
        raise ValueError("is not a number. Write digits, with or without a known unit")
    return float(cell)


def kilometre_post_m(cell: str) -> float | None:
    """`K12+345` is 12 345 m. A bare `12+34` is no post: American stationing counts hundreds of feet so."""
    post = _POST.fullmatch(cell)
    if not post or not (post[1] or len(post[4]) == 3):
        return None
    return (-1 if post[2] else 1) * (1000 * int(post[3]) + float(f"{post[4]}.{post[5] or 0}"))


def clock_s(cell: str, is_duration: bool) -> float | None:
    """Seconds from midnight, or from the year 1 if there is a date. A duration `2:30` is minutes and seconds."""
    clock = _CLOCK.fullmatch(cell)
    if not clock:
        return None
    year, month, day, hours, minutes, seconds, half, later = clock.groups()
    if is_duration and seconds is None:
        return 60.0 * int(hours) + int(minutes)
    try:
        days = int(later or 0) + (datetime.date(int(year), int(month), int(day)).toordinal() if year else 0)
    except ValueError:
        raise ValueError("has no real date. Write it as year-month-day") from None
    hour = int(hours) % 12 + 12 * (half == "p") if half else int(hours)
    return DAY_S * days + 3600 * hour + 60 * int(minutes) + float((seconds or "0").replace(",", "."))


def past_midnight(times_s: Iterable[float]) -> list[float]:
    """Times of day made to go on rising: a step back of over half a day is a new day."""
    result: list[float] = []
    days_s = 0.0
    for time_s in times_s:
        if result and time_s + days_s < result[-1] - DAY_S / 2:
            days_s += DAY_S
        if result and days_s and time_s + days_s > result[-1] + DAY_S:  # 00:05 and then 24:10
            days_s -= DAY_S
        result.append(time_s + days_s)
    return result
