"""Which quantity a column's header names, and in what unit."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from trainctl.errors import InputError, suggest
from trainctl.railway.files.tables.spelling import ALL_UNITS, Units, clean, squashed, unit_named, words
from trainctl.railway.files.workbooks.unpacker import Cell

IGNORE = "ignore"
MAX_HEADER_LETTERS = 80
TIME_FORMAT = re.compile(r"[hms:]+:[hms]+|时:分(:秒)?")


@dataclass(frozen=True, eq=False)
class Quantity:
    name: str
    headers: str  # other names, separated by commas, the most telling first
    units: Units = field(default_factory=dict)  # none for text
    notation: Literal["plain", "post", "clock", "duration"] = "plain"  # what a cell may hold besides a number
    words: Mapping[str, float | None] = field(default_factory=dict)  # cells that stand for a number, or for none
    sheets: str = ""  # parts of sheets' and files' names that hint at it

    @cached_property
    def ranks(self) -> dict[str, int]:
        names = filter(None, [self.name, *self.headers.split(",")])
        return {squashed(name): rank for rank, name in reversed([*enumerate(names)])}

    def is_hinted_by(self, sheet: str) -> bool:
        return any(squashed(hint) in squashed(sheet) for hint in self.sheets.split(",") if hint)


class Heading(NamedTuple):
    quantity: Quantity
    rank: int  # of the name that matched; -1 if the user chose it
    name: str
    unit: str | None  # perhaps not one of the quantity's


def _readings(header: str) -> list[tuple[list[str], str | None]]:
    """The ways to take a header as a name and a known unit."""
    parts = words(header)
    readings: list[tuple[list[str], str | None]] = [(parts, next((p for p in parts if p in ("km", "mi")), None))]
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
    for parts, unit in _readings(header):
        if found := _named(parts, unit, (quantity for quantity in quantities if not unit or unit in quantity.units)):
            return found
    if brackets := re.fullmatch(r"([^(\[]+)[(\[](.+)[)\]]", clean(header), re.DOTALL):
        is_format = TIME_FORMAT.fullmatch(brackets[2]) or re.fullmatch(r"-|[a-z]?k ?\+ ?m?", brackets[2])
        return _named(words(brackets[1]), None if is_format else brackets[2], quantities)
    return None


class Vocabulary:
    """The quantities to look for, and the user's own names of columns and sheets, from the config key `key`."""

    def __init__(self, quantities: Sequence[Quantity], renamed: Mapping[str, str] | None = None, key: str = "") -> None:
        self.quantities, self.key = quantities, key
        self._renamed = {squashed(name) or name: (name, meaning) for name, meaning in (renamed or {}).items()}
        self._met: set[str] = set()
        self._headings: dict[str, Heading | None] = {}
        for name, meaning in (renamed or {}).items():
            is_sheet = any(quantity.is_hinted_by(meaning) for quantity in quantities)
            if clean(meaning) != IGNORE and not heading(meaning, quantities) and not is_sheet:
                remedy = suggest(meaning, [IGNORE, *(quantity.name for quantity in quantities)])
                raise InputError(f"{key}: {name} is mapped to '{meaning}', which is not known. {remedy}")

    def meaning(self, name: str) -> str | None:
        """What the user said of a header or a sheet, whether named with its unit or without."""
        for parts, _ in _readings(name) if self._renamed else ():
            if (reading := "".join(parts) or name) in self._renamed:
                self._met.add(reading)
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
        is_alone = sum(cell != "" for cell in cells) < 2  # as a title may be
        return sum(1 if is_alone or unit_named(str(cell)) else 3 for cell in found.values())

    def unmet(self) -> list[str]:
        """The user's names that nothing has matched so far."""
        return [name for reading, (name, _) in self._renamed.items() if reading not in self._met]
