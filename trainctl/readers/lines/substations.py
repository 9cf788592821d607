"""The substations among a line's tables."""

from collections.abc import Sequence

from trainctl.errors import warn
from trainctl.readers.lines.meanings import lists_substations
from trainctl.readers.lines.rows import NOT_FLAGGED, Rows
from trainctl.readers.lines.vocabulary import NAME, STATION, SUBSTATION

FLAGGED = ("yes", "y", "true", "1", "1.0", "x", "是", "有", "✓", "√")


def _listed_m(rows: Rows) -> list[float]:
    table = rows.table
    for names in table.columns.keys() & (SUBSTATION, STATION, NAME):
        table.texts(names)  # so that they count as read
    for row, position in enumerate(rows.positions_m):
        if position in rows.positions_m[:row]:
            raise table.error(row, f"a second substation is at {position:.10g} m. Give each one row")
    return rows.positions_m


def _marked_m(rows: Rows) -> list[float]:
    """Beside other data. A name or a number there may be that of a substation that lies elsewhere."""
    table, column = rows.table, rows.table.columns[SUBSTATION]
    for row, (text, mark) in enumerate(zip(table.texts(SUBSTATION), column.cleaned, strict=True)):
        if mark not in FLAGGED + NOT_FLAGGED:
            warn(
                f"{table.place(row)}: passed over the column {column.header}, since '{text}' is neither yes nor no. "
                "Write one of the two, or list the positions on a sheet named Substations."
            )
            return []
    marked = [position for position, mark in zip(rows.positions_m, column.cleaned, strict=True) if mark in FLAGGED]
    if not marked:
        warn(f"{table.place(0)}: passed over the column {column.header}, since no row says yes. Mark one, or drop it.")
    return marked


def read_substations(tables: Sequence[Rows]) -> tuple[float, ...]:
    found: set[float] = set()
    for rows in tables:
        if lists_substations(rows.table):
            found.update(_listed_m(rows))
        elif SUBSTATION in rows.table:
            found.update(_marked_m(rows))
    return tuple(sorted(found))
