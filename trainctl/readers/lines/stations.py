"""The stations among a line's tables."""

import itertools
from collections.abc import Sequence

from trainctl.errors import InputError, warn
from trainctl.railway.line import Stop
from trainctl.readers.lines.meanings import has_places, has_profiles
from trainctl.readers.lines.rows import Rows
from trainctl.readers.lines.vocabulary import END, POSITION, STATION, TIME


def _lists_stops(rows: Rows) -> bool:
    """Two names or more, or bare positions on a sheet that is named for stops."""
    table = rows.table
    if STATION in table:
        return len(set(table.columns[STATION].cleaned) - {""}) > 1
    return len(table.columns) == 1 and STATION.is_hinted_by(table.hint) and len(table.lines) > 1


def station_list(tables: Sequence[Rows]) -> Rows | None:
    """A list that is there for the stations comes before a timetable, and before names beside other data."""
    lists = sorted(filter(_lists_stops, tables), key=lambda rows: (has_profiles(rows.table), TIME in rows.table))
    for first, second in itertools.pairwise(rows.table for rows in lists[:2]):
        if (has_profiles(first), TIME in first) == (has_profiles(second), TIME in second):
            raise InputError(
                f"{first.sheet} and {second.sheet.label} both list stations. "
                f"Leave one out: section.columns='{{{second.sheet.name}: ignore}}'."
            )
    return lists[0] if lists else None


def _are_at_row_ends(rows: Rows, names: Sequence[str]) -> bool:
    """Of stations beside other data. In a table of lengths, a name in only the first or the last row shows which."""
    if not rows.spans_m or rows.stations_at or has_places(rows.table):
        return bool(rows.spans_m) and rows.stations_at == "end"
    doubtful = [bool(name) and start != end for name, (start, end) in zip(names, rows.spans_m, strict=True)]
    if doubtful[0] == doubtful[-1] and any(doubtful):
        message = f"{rows.table.sheet}: each station is taken to lie at the start of its row"
        warn(f"{message}. Set section.stations_at to start or end.")
    return doubtful[-1] and not doubtful[0]


def read_stops(rows: Rows) -> list[Stop]:
    """In the order listed. Beside other data, a stop is where a new name appears."""
    table, positions, beside = rows.table, rows.positions_m, has_profiles(rows.table)
    if not beside and POSITION in table and END in table and rows.spans_m:
        positions = [(start + end) / 2 for start, end in rows.spans_m]
        warn(f"{table.sheet}: stations have a start and an end, so the train's front stops midway.")
    names, found, above = table.texts(STATION) if STATION in table else [""] * len(positions), dict[float, str](), ""
    if beside and _are_at_row_ends(rows, names):
        positions = [end for _, end in rows.spans_m or ()]
        names = ["" if name == below else name for name, below in zip(names, [*names[1:], ""], strict=True)]
    for row, (position, name) in enumerate(zip(positions, names, strict=True)):
        if beside and name in ("", above):
            continue
        if found.setdefault(position, name) != name:
            raise table.error(row, f"{name} and {found[position]} are both at {position:.10g} m. Keep one")
        above = name
    if list(found) not in (sorted(found), sorted(found, reverse=True)):
        message = f"{table.sheet}: the stations are not in their order along the line, but count as they are listed."
        warn(f"{message} {rows.if_lengths}." if rows.if_lengths else message)
    return [Stop(*entry) for entry in found.items()]
