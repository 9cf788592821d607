"""The substations among a line's tables."""

from collections.abc import Sequence

from trainctl.readers.lines.meanings import lists_substations
from trainctl.readers.lines.rows import NOT_FLAGGED, Rows
from trainctl.readers.lines.vocabulary import NAME, STATION, SUBSTATION
from trainctl.readers.tables.spelling import clean


def _positions_m(rows: Rows) -> list[float]:
    """Every row of their own list. Beside other data, the rows that have a name or a yes in their column."""
    table = rows.table
    if not lists_substations(table):
        marked = zip(rows.positions_m, table.texts(SUBSTATION), strict=True)
        return [position for position, mark in marked if clean(mark) not in NOT_FLAGGED]
    for names in table.columns.keys() & (SUBSTATION, STATION, NAME):
        table.texts(names)  # so that they count as read
    for row, position in enumerate(rows.positions_m):
        if position in rows.positions_m[:row]:
            raise table.error(row, f"a second substation is at {position:.10g} m. Give each one row")
    return rows.positions_m


def read_substations(tables: Sequence[Rows]) -> tuple[float, ...]:
    holding = [rows for rows in tables if SUBSTATION in rows.table or lists_substations(rows.table)]
    return tuple(sorted({position for rows in holding for position in _positions_m(rows)}))
