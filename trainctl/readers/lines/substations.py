"""The substations among a line's tables."""

from collections.abc import Sequence

from trainctl.errors import warn
from trainctl.readers.lines.meanings import lists_substations
from trainctl.readers.lines.rows import Rows
from trainctl.readers.lines.service_states import NO, YES, answers, is_idle_by_name, states
from trainctl.readers.lines.vocabulary import EXTENT, NAME, PLACES, STATION, SUBSTATION
from trainctl.readers.tables.columns import Column, as_text
from trainctl.readers.tables.layout import Skipped
from trainctl.readers.tables.spelling import clean, words
from trainctl.readers.tables.table import Table

NAMING_WORDS = {"name", "id", "code", "no", "nr", "number", "label", "site", "编号", "序号", "代号"}


def _is_name(column: Column) -> bool:
    """Under a header that is not known."""
    named = set(words(column.header))
    return bool(named & NAMING_WORDS) and named <= NAMING_WORDS | {"substation"} and len({*column.labels}) > 1


def _said_by(column: Column, is_name: bool) -> list[bool | None]:
    texts = [*map(as_text, column.cells)]
    if not is_name:
        return states(column)
    if not column.numeric_share and all(clean(text) in YES + NO for text in texts):  # `Substation`: yes or no
        return answers(column, yes_feeds=True)
    return [not is_idle_by_name(text) for text in texts]


def _idle_substations(table: Table) -> dict[int, str]:
    """Return the rows that feed nothing, each with the cell that says so. Other differences are to be warned of."""
    idle: dict[int, str] = {}
    places = [table.columns[place] for place in (*PLACES, EXTENT) if place in table]
    names = [table.columns[name] for name in (SUBSTATION, STATION, NAME) if name in table]
    for column in [column for column in (*table.columns.values(), *table.others) if column not in places]:
        texts, said = [*map(as_text, column.cells)], _said_by(column, column in names or _is_name(column))
        idle |= {row: f"{column.header} '{texts[row]}'" for row, state in enumerate(said) if state is False}
        unknown = {text for text, state in zip(texts, said, strict=True) if state is None}
        if not unknown or (unknown == {""} and False in said):
            column.unit_taken = "text"
        column.tells_rows_apart = len({*map(clean, texts)}) > 1
    return idle


def _idle_note(table: Table, row: int, said: str) -> Skipped:
    return Skipped(f"row {table.lines[row]} of {table.sheet.label}, which feeds nothing by {said}", False)


def settle_service(table: Table) -> list[Skipped]:
    """Drop the substations that feed nothing, and return a note for each. Other rows stay, but are warned of."""
    if not lists_substations(table):
        for column in table.others:
            column.tells_rows_apart |= not column.plain and False in states(column)
        return []
    idle = _idle_substations(table)
    if len(idle) == len(table.lines):
        warn(f"{table.sheet}: no substation would feed, by {idle[0]}, so all count. Set supply.substations_m.")
        return []
    notes = [_idle_note(table, row, said) for row, said in idle.items()]
    table.keep([row for row in range(len(table.lines)) if row not in idle])
    return notes


def _listed_m(rows: Rows) -> list[float]:
    table = rows.table
    for names in table.columns.keys() & (SUBSTATION, STATION, NAME):
        table.texts(names)  # so that they count as read
    for row, position in enumerate(rows.positions_m):
        if position in rows.positions_m[:row]:
            raise table.error(row, f"a second substation is at {position:.10g} m. Give each one row")
    return rows.positions_m


def _marked_m(rows: Rows, notes: list[Skipped]) -> list[float]:
    """Beside other data. A name or a number there may be that of a substation that lies elsewhere."""
    table, column = rows.table, rows.table.columns[SUBSTATION]
    said = answers(column, yes_feeds=True)
    for row, (text, state) in enumerate(zip(table.texts(SUBSTATION), said, strict=True)):
        if state is None and text:
            warn(
                f"{table.place(row)}: passed over the column {column.header}, since '{text}' is neither yes nor no. "
                "Write one of the two, or list the positions on a sheet named Substations."
            )
            return []
    for other in table.others:
        if idle := [row for row, state in enumerate(states(other)) if state is False and said[row]]:
            other.unit_taken, said = "text", [state and row not in idle for row, state in enumerate(said)]
            notes += [_idle_note(table, row, f"{other.header} '{as_text(other.cells[row])}'") for row in idle]
    marked = [position for position, state in zip(rows.positions_m, said, strict=True) if state]
    if not marked:
        warn(f"{table.place(0)}: passed over the column {column.header}, since no row says yes. Mark one, or drop it.")
    return marked


def read_substations(tables: Sequence[Rows], notes: list[Skipped]) -> tuple[float, ...]:
    """Return their positions. A station's substation that feeds nothing is added to the `notes`."""
    found: set[float] = set()
    for rows in tables:
        if lists_substations(rows.table):
            found.update(_listed_m(rows))
        elif SUBSTATION in rows.table:
            found.update(_marked_m(rows, notes))
    return tuple(sorted(found))
