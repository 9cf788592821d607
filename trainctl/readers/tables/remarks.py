"""What a title, a note or a sheet's name says of units."""

import re
from collections.abc import Iterable, Iterator
from enum import IntEnum
from itertools import dropwhile, takewhile
from typing import NamedTuple

from trainctl.readers.tables.headers import Quantity
from trainctl.readers.tables.spelling import ALL_UNITS, FOREIGN_SPEED, LENGTH, SPEED, clean, words

MAX_REMARK_LETTERS = 2000

_LEADS = {"in", "unit", "units", "单位", "为", "are", "is"}
_BREAKS = {*_LEADS, "by", "against", "along", "at", "with", "vs"}
_FILLERS = {*_LEADS, "all", "values", "figures", "given", "and", "note", "notes", "注", "均", "times", "时间"}
_OTHER_SUBJECTS = re.compile(r"radi|length|height|elevat|altit|cant|dwell|半径|长|高|停站")
_CHINESE = re.compile(r"(单位|为|(?:公里|千米|英里|米)(?:[/每]小?时|[/每]秒)|公里(?!标)|千米|英里|平方米|米|分钟|秒)")


class Weight(IntEnum):
    MENTION = 0  # `up to 50 mph`: only casts doubt on a guess
    GENERAL = 1  # `units: km`: serves a column that has no unit
    FIRM = 2  # `speeds in mph`: must also agree with a column's own


class Remark(NamedTuple):
    text: str
    place: str
    weight: Weight  # the most that it can have


class Statement(NamedTuple):
    unit: str
    place: str
    weight: Weight = Weight.FIRM


def is_sentence(text: str) -> bool:
    """Whether text away from a table may speak of its units, unlike the header of some other data."""
    return bool(re.search(r"\bin\b|\bunits?\b|单位", text, re.IGNORECASE))


def _weight(quantity: Quantity, unit: str, lead: list[str], following: str) -> Weight | None:
    """`lead` is the words since the last unit."""
    last = lead[-1] if lead else ""
    is_measure = last.isdigit() or following.isdigit() or last == "from"
    if unit in SPEED:  # it can be nothing but a speed, unless it is squared
        return None if following == "2" else Weight.MENTION if is_measure else Weight.FIRM
    if is_measure or not (last in _LEADS or quantity.is_subject_of(last)):
        return None
    phrase = list(takewhile(lambda word: word not in _BREAKS, dropwhile(_LEADS.__contains__, reversed(lead))))
    # In `radii and chainage in km`, nobody means the radii.
    if quantity.is_subject_of(" ".join(phrase[:1] if unit in ("km", "mi") and quantity.notation != "post" else phrase)):
        return Weight.FIRM
    # A length with no subject is that of the positions, not of a radius or a height.
    if unit in LENGTH and quantity.notation != "post":
        return None
    names_units = {"unit", "units", "单位"} & {*lead} and not _OTHER_SUBJECTS.search(" ".join(lead[-4:]))
    return Weight.GENERAL if names_units or _FILLERS.issuperset(lead) else None


def statements(remarks: Iterable[Remark], quantity: Quantity) -> Iterator[Statement]:
    for text, place, most in remarks:
        where = f"{place} ('{text.strip()[:60]}')"
        if "kmh" in quantity.units and (foreign := FOREIGN_SPEED.search(clean(text))):
            yield Statement(foreign[0], where, Weight.MENTION)
        spaced = _CHINESE.sub(r" \1 ", clean(text[:MAX_REMARK_LETTERS]))
        found, start = words(re.sub(r"[(\[:;=]|,(?!\d)", " in ", spaced)), 0
        for index, word in enumerate(found):
            if word in ALL_UNITS:
                lead, following, start = found[start:index], "".join(found[index + 1 : index + 2]), index + 1
                if word in quantity.units and (weight := _weight(quantity, word, lead, following)) is not None:
                    yield Statement(word, where, min(weight, most))
