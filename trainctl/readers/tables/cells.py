"""Numbers and times in cells. A ValueError holds the rest of a sentence that begins with the cell."""

import datetime
import math
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from trainctl.readers.tables.spelling import LENGTH, Units, unit_named

DAY_S = 86_400.0
SENSES = {  # of a gradient
    word: sense
    for sense, words in {
        1: "r rise rises rising up u uphill upgrade ascending ascent 上坡 上",
        -1: "f fall falls falling down d dn downhill downgrade descending descent 下坡 下",
        0: "l level flat 平坡 平道 平",
    }.items()
    for word in words.split()
}

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII)
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ".,"}
_SPACED = re.compile(r"[+-]?\d{1,3}([ '’]\d{3})+([.,]\d*)?")
_OTHER_MARK = {".": ",", ",": "."}
_WITH_UNIT = re.compile(r"([+-]?[\d.,][\d.,'’ ]*(?:e[+-]?\d+)?)([^\d.,].*)")
_POST = re.compile(r"(?:([a-z]{0,3}k|km|ch\.?) ?)?(-?)(\d{1,5}) ?\+ ?(\d{1,4})(?:[.,](\d*))?")
_CLOCK = re.compile(
    r"(?:(\d{4})[-/](\d\d?)[-/](\d\d?)[ t]+)?(\d{1,3}):([0-5]\d)(?::([0-5]\d(?:[.,]\d*)?))? ?(?:([ap])\.?m\.?)?"
    r"(?: ?\(?\+(\d)d?\)?| ?(z|utc|gmt|(?:utc|gmt)?[+-][01]\d(?::?[0-5]\d)?))?"
)
_PACKED_CLOCK = re.compile(r"^(\d{4})(\d\d)(\d\d)t(\d\d)(\d\d)(\d\d)")
_DURATION = re.compile(
    r"(?:pt)?(?:(\d+) ?(?:h|小?时) ?)?(?:(\d+) ?(?:m|mins?|'|′|分钟?) ?)?(?:(\d+(?:\.\d+)?) ?(?:s|secs?|\"|''|′′|秒))?"
)
MILEAGE = re.compile(r"(-?)(\d{1,4}) ?(?:m|mi|miles?)[ .,]*(\d+(?:[.,]\d+)?) ?(c|chs?|chains?|y|yds?|yards?)\.?")
_SENSE = rf"(?<![a-z])({'|'.join(sorted(SENSES, key=len, reverse=True))})(?![a-z])"
_SENSED = re.compile(rf"(?:{_SENSE}[ :]*)?(.*?)(?:[ (]*{_SENSE}\)?)?")
_ONE_IN = re.compile(r"([+-]?) ?1 ?(?:in|:|/) ?(.+)")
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


def mileage_m(cell: str) -> float | None:
    """`12m 34ch` and `12m 748yd` are the same place."""
    if not (mileage := MILEAGE.fullmatch(cell)):
        return None
    minus, miles, rest, unit = mileage.groups()
    rest_m = float(rest.replace(",", ".")) * LENGTH["chains" if unit[0] == "c" else "yd"]
    if rest_m > LENGTH["mi"] + 1e-6:
        raise ValueError("has more than a mile after its miles. A mile has 80 chains, or 1760 yards")
    return (-1 if minus else 1) * (int(miles) * LENGTH["mi"] + rest_m)


def in_si(value: float, unit: str, units: Units) -> float:
    if unit == "onein":
        return value and units[unit] / value
    if unit == "mich":
        hundredths, miles = math.modf(value)
        if abs(hundredths) > 0.8:
            raise ValueError("has more than 80 chains. If these are decimal miles, give the unit as mi")
        return miles * LENGTH["mi"] + 100 * hundredths * LENGTH["chains"]
    return value * units[unit]


class Slope(NamedTuple):
    """`1 in 250 Fall` is 250, a run, and -1."""

    size: str
    is_run: bool  # the distance in which the track rises by 1
    sense: int | None

    @classmethod
    def of(cls, cell: str) -> "Slope":
        parts = _SENSED.fullmatch(cell)
        before, size, after = parts.groups() if parts and not (parts[1] and parts[3]) else (None, cell, None)
        run = _ONE_IN.fullmatch(size)
        return cls(run[1] + run[2] if run else size, bool(run), SENSES.get(before or after or ""))


def with_sense(gradient: float, sense: int | None) -> float:
    if sense is None or not gradient:
        return gradient
    if not sense:
        raise ValueError("is called level, but is not 0. Mend one of the two")
    if gradient < 0 < sense:
        raise ValueError("is called a rise, but is negative. Mend one of the two")
    return math.copysign(gradient, sense)


class Time(NamedTuple):
    seconds: float  # from midnight, or from the year 1 if there is a date
    zone_s: float | None = None  # ahead of UTC


def _zone_s(zone: str) -> float:
    digits = re.sub(r"\D", "", zone).ljust(4, "0")
    return (-60 if "-" in zone else 60) * (60 * int(digits[:2]) + int(digits[2:]))


def time_of(cell: str, minutes_first: bool) -> Time | None:
    """`2:30` is hours and minutes, or minutes and seconds."""
    if (parts := _DURATION.fullmatch(cell)) and sum(map(bool, parts.groups())) + cell.startswith("pt") > 1:
        return Time(sum(float(part) * unit_s for part, unit_s in zip(parts.groups("0"), (3600, 60, 1), strict=True)))
    if minutes_first and (parts := re.fullmatch(r"(\d{1,3}):([0-5]\d(?:[.,]\d+)?)", cell)):
        return Time(60 * int(parts[1]) + float(parts[2].replace(",", ".")))
    clock = _CLOCK.fullmatch(_PACKED_CLOCK.sub(r"\1-\2-\3t\4:\5:\6", cell))
    if not clock:
        return None
    year, month, day, hours, minutes, seconds, half, later, zone = clock.groups()
    try:
        days = int(later or 0) + (datetime.date(int(year), int(month), int(day)).toordinal() if year else 0)
    except ValueError:
        raise ValueError("has no real date. Write it as year-month-day") from None
    hour = int(hours) % 12 + 12 * (half == "p") if half else int(hours)
    time_s = DAY_S * days + 3600 * hour + 60 * int(minutes) + float((seconds or "0").replace(",", "."))
    return Time(time_s, _zone_s(zone) if zone else None)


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
