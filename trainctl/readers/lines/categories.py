"""Rows that hold for one category of train, such as passenger or freight."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from trainctl.errors import InputError, suggest, warn
from trainctl.readers.lines.meanings import has_places
from trainctl.readers.lines.rows import Rows
from trainctl.readers.lines.vocabulary import DOWN_LIMIT, LIMIT, UP_LIMIT
from trainctl.readers.tables.columns import Column, as_text
from trainctl.readers.tables.spelling import squashed

HEADERS = re.compile("categor|class|type|stock|traffic|train|车种|车型|种类|类别|类型|種別")
EVERY = {"", "all", "any", "both", "alltrains", "全部", "所有"}


def _categories(column: Column) -> list[str]:
    return [squashed(as_text(cell)) for cell in column.cells]


def _column(rows: Rows, wanted: str | None) -> Column | None:
    """One that holds the user's category, whatever its header; or else one that is named for categories."""
    holding = [column for column in rows.table.others if wanted and squashed(wanted) in _categories(column)]
    named = [column for column in rows.table.others if HEADERS.search(squashed(column.header))]
    has_limits = rows.table.columns.keys() & (LIMIT, UP_LIMIT, DOWN_LIMIT)
    return next(iter([*(c for c in named if c in holding), *holding, *(named if has_limits else ())]), None)


def _parts(rows: Rows, column: Column) -> dict[str, Rows]:
    """For each category that these rows name, its own and those for every train."""
    own = _categories(column)
    named = dict.fromkeys(own[row] for row in rows.kept if own[row] not in EVERY)
    return {name: replace(rows, kept=[row for row in rows.kept if own[row] in (name, *EVERY)]) for name in named}


def _overlap(rows: Rows, column: Column) -> bool:
    """Whether two categories speak of the same track. If none do, the column only describes the rows."""
    own = _categories(column)
    if rows.spans_m is None:
        positions = [rows.positions_m[row] for row in rows.kept]
        is_repeated = len({(rows.positions_m[row], own[row]) for row in rows.kept}) > len({*positions})
        return is_repeated or positions not in (sorted(positions), sorted(positions, reverse=True))
    spans = sorted(
        (min(rows.spans_m[row]), max(rows.spans_m[row]), own[row]) for row in rows.kept if own[row] not in EVERY
    )
    return any(first[1] > second[0] and first[2] != second[2] for first, second in itertools.pairwise(spans))


def for_category(tables: Sequence[Rows], wanted: str | None) -> Iterator[Rows]:
    """The rows for that category. Without one, each category's rows as a table of their own."""
    for rows in tables:
        column = _column(rows, wanted) if has_places(rows.table) else None
        if column is None or not (parts := _parts(rows, column)):
            yield rows
        elif wanted and squashed(wanted) in _categories(column):
            column.unit_taken, own = "text", _categories(column)
            if kept := [row for row in rows.kept if own[row] in (squashed(wanted), *EVERY)]:
                yield replace(rows, kept=kept)
        elif len(parts) > 1 and _overlap(rows, column):
            names = ", ".join(sorted({as_text(cell) for cell in column.cells} - {""}))
            warn(
                f"{rows.table.sheet}: rows differ by {column.header}, and the lowest limit holds. "
                f"Choose with section.category: {names}."
            )
            yield from parts.values()
        else:
            yield rows


def check_category(tables: Sequence[Rows], wanted: str | None) -> None:
    columns = [column for rows in tables if has_places(rows.table) and (column := _column(rows, wanted))]
    if wanted and not any(squashed(wanted) in _categories(column) for column in columns):
        names = {as_text(cell) for column in columns for cell in column.cells} - {""}
        remedy = suggest(wanted, names) if names else "Drop it."
        raise InputError(f"section.category={wanted} is the category of no row. {remedy}")
