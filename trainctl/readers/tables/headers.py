"""Which quantity a column's header names, and in what unit."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from trainctl.readers.tables.spelling import ALL_UNITS, Units, clean, squashed, unit_named, words
from trainctl.readers.workbooks.unpacker import Cell

IGNORE = "ignore"
MAX_HEADER_LETTERS = 80
_NUMBER = re.compile(r"\s*-?\d[\d.,]*\s*")
TIME_FORMAT = re.compile(r"[hms:]+:[hms]+|min:s(ec)?|h:min(:s)?|时:分(:秒)?|分:秒")


@dataclass(frozen=True, eq=False)
class Quantity:
    name: str
    headers: str  # other names, separated by commas, the most telling first
    units: Units = field(default_factory=dict)  # none for text
    notation: Literal["plain", "post", "slope", "clock", "duration"] = "plain"  # what a cell may hold besides a number
    words: Mapping[str, float | None] = field(default_factory=dict)  # cells that stand for a number, or for none
    sheets: str = ""  # parts of sheets' and files' names that hint at it
    subject: str = ""  # a pattern for the words by which a note speaks of it

    @cached_property
    def ranks(self) -> dict[str, int]:
        names = filter(None, [self.name, *self.headers.split(",")])
        return {squashed(name): rank for rank, name in reversed([*enumerate(names)])}

    def is_hinted_by(self, sheet: str) -> bool:
        return any(squashed(hint) in squashed(sheet) for hint in self.sheets.split(",") if hint)

    def is_subject_of(self, text: str) -> bool:
        return bool(self.subject and re.search(self.subject, text))


class Heading(NamedTuple):
    quantity: Quantity
    rank: int  # of the name that matched; -1 if the user chose it
    name: str
    unit: str | None  # perhaps not one of the quantity's


def _readings(header: str) -> list[tuple[list[str], str | None]]:
    """The ways to take a header as a name and a known unit."""
    parts = words(header)
    readings: list[tuple[list[str], str | None]] = [
        (parts, next((p for p in parts if p in ("km", "mi", "mich")), None))
    ]
    for index in reversed([index for index, part in enumerate(parts) if part in ALL_UNITS]):
        before = parts[: index - 1] if parts[index - 1 : index] in (["in"], ["单位"]) else parts[:index]
        if name := before + parts[index + 1 :]:
            readings.append((name, parts[index]))
    return readings


def _named(parts: list[str], unit: str | None, quantities: Iterable[Quantity]) -> Heading | None:
    latin, chinese = ("".join(part for part in parts if part.isascii() == is_latin) for is_latin in (True, False))
    for quantity in quantities:
        in_both = latin in quantity.ranks and chinese in quantity.ranks
        if (name := chinese if in_both else "".join(parts)) in quantity.ranks:
            return Heading(quantity, quantity.ranks[name], name, unit or (latin if latin in quantity.units else None))
    return None


def heading(header: str, quantities: Sequence[Quantity]) -> Heading | None:
    for parts, unit in _readings(TIME_FORMAT.sub(" ", header)):
        if found := _named(parts, unit, (quantity for quantity in quantities if not unit or unit in quantity.units)):
            return found
    if brackets := re.fullmatch(r"([^(\[]+)[(\[](.+)[)\]]", clean(header), re.DOTALL):
        is_format = TIME_FORMAT.fullmatch(brackets[2]) or re.fullmatch(r"-|[a-z]?k ?\+ ?m?", brackets[2])
        return _named(words(brackets[1]), None if is_format else brackets[2], quantities)
    return None


def is_meaning(meaning: str, quantities: Sequence[Quantity]) -> bool:
    """Whether a user may say this of a column or a sheet."""
    is_sheet = any(quantity.is_hinted_by(meaning) for quantity in quantities)
    return clean(meaning) == IGNORE or bool(heading(meaning, quantities)) or is_sheet


class Vocabulary:
    """The quantities to look for, and the user's own names of columns and sheets."""

    def __init__(self, quantities: Sequence[Quantity], renamed: Mapping[str, str] | None = None) -> None:
        """`renamed` is what section.columns holds, or None for a file that the key does not serve."""
        self.quantities, self.takes_renaming = quantities, renamed is not None
        self._renamed = {
            squashed(name) or name: (name, meaning)
            for name, meaning in (renamed or {}).items()
            if is_meaning(meaning, quantities)
        }
        self.met: set[str] = set()  # those of the user's names that have matched so far
        self._headings: dict[str, Heading | None] = {}

    def meaning(self, name: str) -> str | None:
        """What the user said of a header or a sheet, whether named with its unit or without."""
        for parts, _ in _readings(name) if self._renamed else ():
            if (reading := "".join(parts) or name) in self._renamed:
                self.met.add(self._renamed[reading][0])
                return self._renamed[reading][1]
        return None

    def ignores(self, name: str) -> bool:
        return clean(self.meaning(name) or "") == IGNORE

    def heading(self, cell: Cell) -> Heading | None:
        if isinstance(cell, float) or not 0 < len(cell) <= MAX_HEADER_LETTERS:
            return None
        if cell not in self._headings:
            meaning = self.meaning(cell)
            found = heading(meaning or cell, self.quantities)
            if found and meaning:
                own = next((unit for _, unit in _readings(cell) if unit in found.quantity.units), None)
                found = found._replace(rank=-1, unit=found.unit or own)
            self._headings[cell] = found
        return self._headings[cell]

    def score(self, cells: Sequence[Cell]) -> int:
        """How much a row looks like a header. Units alone count less, as they may stand in a row below it."""
        found = {heading.quantity: cell for cell in cells if (heading := self.heading(cell))}
        filled = [cell for cell in cells if cell != ""] if found else []
        numbers = sum(isinstance(cell, float) or bool(_NUMBER.fullmatch(cell)) for cell in filled)
        is_doubtful = len(filled) < 2 or (len(found) < 2 <= numbers)  # a title, or data with a label
        return sum(1 if is_doubtful or unit_named(str(cell)) else 3 for cell in found.values())
