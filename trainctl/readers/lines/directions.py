"""Which way a row holds, and whether its gradient rises or falls. The words up and down may say either."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from trainctl.readers.lines.meanings import has_places
from trainctl.readers.lines.rows import Rows
from trainctl.readers.lines.vocabulary import (
    DIRECTION,
    DOWN_LIMIT,
    EXTENT,
    GRADIENT,
    LIMIT,
    PLACES,
    SENSE,
    UP_LIMIT,
)
from trainctl.readers.tables.cells import SENSES
from trainctl.readers.tables.columns import Column, as_text
from trainctl.readers.tables.spelling import clean, squashed, words
from trainctl.readers.tables.table import Table

RISING, FALLING, UP, DOWN, BOTH = "rising", "falling", "up", "down", "both"
WAYS = {
    word: way
    for way, spellings in {
        RISING: "rising increasing ascending starttostop",
        FALLING: "falling decreasing descending stoptostart",
        UP: "up u upline uptrack upmain upbound uponly forward 上行 上行线 上 正向",
        DOWN: "down d dn downline downtrack downmain downbound downonly reverse backward 下行 下行线 下 反向",
        BOTH: "both b all any either bi bothways bothdirections bidirectional updown upanddown ud 双向 上下行 双线",
    }.items()
    for word in spellings.split()
} | {"": BOTH}
SIGNS = SENSES | {"+": 1, "-": -1, "pos": 1, "neg": -1, "positive": 1, "negative": -1, "horizontal": 0}
_HANDS = {"left", "right", "l", "r", "左", "右", "-"}  # of a curve


def _words(column: Column) -> set[str]:
    return set() if column.plain else {clean(as_text(cell)) for cell in set(column.cells)} - {""}


def _gives_senses(table: Table, column: Column) -> bool | None:
    """None if it may as well give directions."""
    said = _words(column)
    # A stray word among rises and falls is refused in its row.
    if GRADIENT not in table or said <= _HANDS or len(said & SIGNS.keys()) <= len(said - SIGNS.keys()):
        return False
    ways = {WAYS.get(word) for word in said - {"-"}}
    if BOTH in ways:
        return False
    if not ways <= {UP, DOWN}:
        return True
    gradients = [clean(as_text(cell)) for cell in table.columns[GRADIENT].cells]
    places = zip(*(table.columns[place].cells for place in PLACES if place in table), strict=True)
    starts = [frozenset(place) for place in places]
    repeats = len(set(starts)) < len(starts)  # as when each direction has its rows
    marked = [size for size, cell in zip(gradients, column.cells, strict=True) if as_text(cell) not in ("", "-")]
    return False if len(ways) < 2 or repeats or "" in marked or any(g.startswith("-") for g in gradients) else None


def _gives_ways(column: Column) -> bool:
    said = {squashed(word) for word in _words(column)}
    is_one_way = any(WAYS.get(word, BOTH) != BOTH and (len(word) > 1 or not word.isascii()) for word in said)
    return said <= WAYS.keys() and (is_one_way or {"u", "d"} <= said)


def settle_directions(table: Table) -> None:
    """Such columns go by many names, so their cells decide, unless the user or the header says which it is."""
    if SENSE in table and table.columns[SENSE].numeric_share is None:
        table.release(SENSE)
    named = table.columns.get(DIRECTION)
    if named and named.heading and named.heading.rank < 0:
        return
    may_be_one_way = LIMIT in table or GRADIENT in table  # the direction of a curve may be anything
    for column in filter(None, [named, *table.others]):
        signs = SENSE not in table and _gives_senses(table, column)
        if signs is None:
            raise table.error(
                None,
                f"{column.header} could give the gradient's sign or the direction of travel. "
                f"Set section.columns to {{{column.header}: {SENSE.name}}} or {{{column.header}: {DIRECTION.name}}}",
            )
        if column is named and signs:
            table.retake(DIRECTION, SENSE)
        elif column is named and (_words(column) <= _HANDS or not (_gives_ways(column) or may_be_one_way)):
            table.release(DIRECTION)
        elif column is not named and (signs or (DIRECTION not in table and _gives_ways(column))):
            table.others.remove(column)
            table.columns[SENSE if signs else DIRECTION] = column


def _way_in_name(table: Table) -> str:
    name = " ".join(words(table.hint))
    named = [way for way, chinese in ((UP, "上行"), (DOWN, "下行")) if way in name.split() or chinese in name]
    return named[0] if len(named) == 1 and "上下行" not in name else BOTH


def _ways(rows: Rows, is_alone: bool) -> list[str]:
    """Of each row. A word that is not known stands for itself."""
    table = rows.table
    if DIRECTION not in table:
        return [BOTH if is_alone else _way_in_name(table)] * len(table.lines)
    texts = table.texts(DIRECTION)
    ways = {text: WAYS.get(squashed(text), text) for text in set(texts)}
    return [ways[text] for text in texts]


def one_way_parts(tables: Sequence[Rows], is_alone: bool) -> Iterator[tuple[str, Rows]]:
    """Each table's rows for each direction that it names, together with those that hold both ways.

    A table's name may give its direction, unless it `is_alone`.
    """
    for rows in tables:
        table, ways = rows.table, _ways(rows, is_alone)
        for quantity, way in ((UP_LIMIT, UP), (DOWN_LIMIT, DOWN)):
            if quantity in table:
                columns = {place: table.columns[place] for place in (*PLACES, EXTENT) if place in table}
                yield way, replace(rows, table=replace(table, columns=columns | {LIMIT: table.columns[quantity]}))
        named = set(ways) - {BOTH}
        if unknown := named - {*WAYS.values()}:
            yield min(unknown), rows
            continue
        if len(set(ways)) > 1 and not has_places(table):
            raise table.error(None, "rows for one direction cannot follow one another by length. Add their starts")
        for pair in ({UP, DOWN}, {RISING, FALLING}):
            named |= pair if named & pair and BOTH in ways else set()
        if not named:
            yield BOTH, rows
        for way in sorted(named):
            yield way, replace(rows, kept=[row for row, own in enumerate(ways) if own in (way, BOTH)])
