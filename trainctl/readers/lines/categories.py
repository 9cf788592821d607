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
# These mark a column under any header.
USUAL = dict.fromkeys(("passenger", "客车", "客运", "旅客"), "passenger")
USUAL |= dict.fromkeys(("freight", "goods", "货车", "货运", "貨物", "货物"), "freight")
EVERY = {"", "all", "any", "both", "alltrains", "全部", "所有"}
SEPARATORS = re.compile(r"[/,;&+|、，；]|\b(?:and|or)\b", re.IGNORECASE)


def _named(text: str) -> frozenset[str]:
    """The categories in a cell. It names none if it is for every train."""
    names = frozenset(USUAL.get(name, name) for name in map(squashed, SEPARATORS.split(text)) if name)
    return frozenset() if names & EVERY else names


def _categories(column: Column) -> list[frozenset[str]]:
    return [_named(as_text(cell)) for cell in column.cells]


def _names(column: Column) -> set[str]:
    return set().union(*_categories(column))


def _holds(column: Column, wanted: str | None) -> bool:
    return bool(_named(wanted or "") & _names(column))


def _has_usual_names(column: Column) -> bool:
    return any(name in USUAL for name in _names(column))


def _column(rows: Rows, wanted: str | None) -> Column | None:
    """One that holds the user's category, whatever its header; or else one that looks like categories."""
    others = rows.table.others if has_places(rows.table) else []
    holding = [column for column in others if _holds(column, wanted)]
    named = [*filter(_has_usual_names, others), *(c for c in others if HEADERS.search(squashed(c.header)))]
    has_limits = rows.table.columns.keys() & (LIMIT, UP_LIMIT, DOWN_LIMIT)
    return next(iter([*(c for c in named if c in holding), *holding, *(named if has_limits else ())]), None)


def _kept(rows: Rows, column: Column, names: frozenset[str]) -> list[int]:
    """The rows for these categories, and those for every train."""
    own = _categories(column)
    return [row for row in rows.kept if own[row] & names or not own[row]]


def _overlap(rows: Rows, column: Column) -> bool:
    """Whether two categories speak of the same track. If none do, the column only describes the rows."""
    own = _categories(column)
    if rows.spans_m is None:
        positions = [rows.positions_m[row] for row in rows.kept]
        is_repeated = len({(rows.positions_m[row], own[row]) for row in rows.kept}) > len({*positions})
        return is_repeated or positions not in (sorted(positions), sorted(positions, reverse=True))
    spans = sorted((min(rows.spans_m[row]), max(rows.spans_m[row]), sorted(own[row])) for row in rows.kept if own[row])
    return any(first[1] > second[0] and first[2] != second[2] for first, second in itertools.pairwise(spans))


def _chosen(rows: Rows, column: Column, wanted: str) -> list[int]:
    column.unit_taken, kept = "text", _kept(rows, column, _named(wanted))
    dropped = dict.fromkeys(as_text(column.cells[row]) for row in sorted({*rows.kept} - {*kept}))
    if alike := [text for text in dropped if squashed(wanted) in squashed(text)]:
        warn(
            f"{rows.table.sheet}: section.category={wanted} leaves out the rows for {', '.join(alike)}. "
            f"If they hold for it, write {wanted} there."
        )
    return kept


def _unchosen(rows: Rows, column: Column) -> list[Rows]:
    """Each category's rows as a table of their own, if they are rivals."""
    own = _categories(column)
    names = dict.fromkeys(name for row in rows.kept for name in sorted(own[row]))
    are_rivals = len(names) > 1 and _overlap(rows, column)
    if are_rivals or (_has_usual_names(column) and len({own[row] for row in rows.kept}) > 1):
        warn(
            f"{rows.table.sheet}: rows differ by {column.header}, and the lowest limit holds. "
            f"Choose with section.category: {', '.join(sorted(names))}."
        )
    return [replace(rows, kept=_kept(rows, column, frozenset([name]))) for name in names] if are_rivals else [rows]


def for_category(tables: Sequence[Rows], wanted: str | None) -> Iterator[Rows]:
    """A table that names only other categories than the wanted one loses those rows too."""
    columns = [_column(rows, wanted) for rows in tables]
    known = set().union(*(_names(column) for column in columns if column and _holds(column, wanted)))
    for rows, column in zip(tables, columns, strict=True):
        if column is None:
            yield rows
        elif not (wanted and (_names(column) & known or _has_usual_names(column))):
            yield from _unchosen(rows, column)
        elif kept := _chosen(rows, column, wanted):
            yield replace(rows, kept=kept)


def check_category(tables: Sequence[Rows], wanted: str | None) -> None:
    """Passengers need not be named where only freight is, or the other way round."""
    columns = [column for rows in tables if (column := _column(rows, wanted))]
    if not wanted or any(_holds(column, wanted) for column in columns):
        return
    usual = [_names(column) for column in columns if _has_usual_names(column)]
    if not (usual and _named(wanted).union(*usual) == {*USUAL.values()}):
        names = {as_text(cell) for column in columns for cell in column.cells} - {""}
        remedy = suggest(wanted, names) if names else "Drop it."
        raise InputError(f"section.category={wanted} is the category of no row. {remedy}")
