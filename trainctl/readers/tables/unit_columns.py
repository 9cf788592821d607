"""Columns that complete another: one of units, or one of chains beside the miles."""

import itertools

from trainctl.readers.tables.columns import Column, as_text
from trainctl.readers.tables.formats import digits
from trainctl.readers.tables.headers import Vocabulary
from trainctl.readers.tables.spelling import LENGTH, sign, unit_named, words

UNIT_HEADERS = {"unit", "units", "uom", "单位"}


def _served(columns: list[Column], index: int, units: set[str], vocabulary: Vocabulary) -> list[Column]:
    """The column that the header names, or else the nearest that fits, with those of its kind that it follows."""
    named = vocabulary.heading(" ".join(word for word in words(columns[index].header) if word not in UNIT_HEADERS))
    nearby = [*columns[:index][::-1], *columns[index + 1 :]]
    fitting = [(c, c.heading.quantity) for c in nearby if c.heading and units <= c.heading.quantity.units.keys()]
    if not fitting:
        return []
    first, quantity = min(fitting, key=lambda fit: (not named or fit[1] is not named.quantity, bool(fit[0].unit)))
    alike = [c for c, other in fitting if other.notation == quantity.notation != "plain" and not c.unit]
    if named and named.quantity is not quantity:
        return []
    return [first, *(alike if named else itertools.takewhile(alike.__contains__, nearby[nearby.index(first) + 1 :]))]


def _is_unit_column(column: Column) -> bool:
    """By its header or by its cells. A single letter may well stand for something else."""
    if column.heading or column.plain:
        return False
    cells = set(map(as_text, column.cells)) - {"", "-"}
    is_named = bool(UNIT_HEADERS & {*words(column.header)}) or column.header.endswith("单位")
    return is_named or (len(cells) < 5 and all(map(unit_named, cells)) and max(map(len, cells), default=0) > 1)


def _take_units(columns: list[Column], index: int, vocabulary: Vocabulary) -> bool:
    source = columns[index]
    texts = {text: unit_named(text) or text for text in map(as_text, source.cells) if text not in ("", "-")}
    units, left = set(texts.values()), columns[index - 1]
    served = _served(columns, index, units, vocabulary) if units else []
    if not served and index and left.is_measure and not left.unit:  # an unknown unit is refused once it is read
        left.unit = min((unit for unit in units if unit.isascii() and not left.takes(unit)), default=None)
    for column in dict.fromkeys(served):
        if len(units) == 1 or column.unit:
            for unit in sorted(units):
                column.state(unit, f"the column {source.header}")
            continue
        column.rewrite(
            [
                f"{digits(cell) if isinstance(cell, float) else cell} {sign(texts[text])}"
                if text in texts and as_text(cell)[-1:].isdigit()
                else cell
                for cell, text in zip(column.cells, map(as_text, source.cells), strict=True)
            ]
        )
    return bool(served)


def _take_chains(miles: Column, rest: Column) -> bool:
    """Whole miles, and beside them chains or yards that stay under a mile."""
    names = {*words(rest.header), rest.unit}
    unit = "chains" if names & {"ch", "chains"} else "yd" if "yd" in names else None
    if not unit or miles.unit not in ("mi", "m" if unit == "chains" else "mi") or not miles.is_measure:
        return False
    pairs = [(as_text(whole), as_text(part)) for whole, part in zip(miles.cells, rest.cells, strict=True)]
    for whole, part in filter(any, pairs):
        size = part.replace(",", ".", 1) or "0"
        if not (whole.isdecimal() and size.replace(".", "", 1).isdecimal()):
            return False
        if float(size) >= round(LENGTH["mi"] / LENGTH[unit]):
            return False
    miles.rewrite([whole and f"{whole} mi {part or 0} {unit}" for whole, part in pairs])
    miles.unit = None
    return True


def joined_columns(columns: list[Column], vocabulary: Vocabulary) -> list[Column]:
    """Without those that went into another."""
    return [
        column
        for index, column in enumerate(columns)
        if vocabulary.ignores(column.header)
        or not (
            (_is_unit_column(column) and _take_units(columns, index, vocabulary))
            or (index and _take_chains(columns[index - 1], column))
        )
    ]
