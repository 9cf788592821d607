"""What a line's headers mean in one another's company, and what kind of table they make."""

import re
from collections.abc import Sequence
from difflib import get_close_matches

from trainctl.readers.lines.vocabulary import (
    CENTRE,
    CROSS_SECTION,
    END,
    END_HEIGHT,
    EXTENT,
    GRADIENT,
    HEIGHT,
    LIMIT,
    NAME,
    NEUTRAL,
    PLACES,
    POSITION,
    PROFILES,
    RADIUS,
    STATION,
    SUBSTATION,
    TIME,
    VALUE,
)
from trainctl.readers.tables.headers import Quantity
from trainctl.readers.tables.spelling import squashed, words
from trainctl.readers.tables.table import Table

_WHOLE_MILES = re.compile(r"^\s*(\d{1,3}) ?m\s*$", re.IGNORECASE)


def header_name(table: Table, quantity: Quantity) -> str:
    found = table.columns[quantity].heading if quantity in table else None
    return found.name if found else ""


def has_starts(table: Table) -> bool:
    """Whether the positions are called starts, so that rows may be expected to end."""
    return any(word in header_name(table, POSITION) for word in ("start", "from", "begin", "起", "始"))


def has_profiles(table: Table) -> bool:
    return any(quantity in table for quantity in PROFILES)


def has_places(table: Table) -> bool:
    return POSITION in table or CENTRE in table


def lists_substations(table: Table) -> bool:
    """Whether it is there for them alone. Their name holds the word station, so that hint says nothing."""
    if has_profiles(table) or HEIGHT in table:
        return False
    if SUBSTATION.is_hinted_by(table.hint):
        return not STATION.is_hinted_by(squashed(table.hint).replace("substation", ""))
    return STATION not in table and (SUBSTATION in table or SUBSTATION.is_hinted_by(header_name(table, POSITION)))


def is_timetable(table: Table) -> bool:
    """Unless it is the line as well."""
    return STATION in table and not has_places(table) and EXTENT not in table


def _is_drive(table: Table) -> bool:
    """A recorded drive has positions too, but its speeds are no limits."""
    return TIME in table and header_name(table, LIMIT) in ("speed", "velocity", "速度")


def along_the_line(tables: Sequence[Table]) -> list[Table]:
    """Those with positions, and those with only lengths that give what the first lack, as a train's data does not."""
    placed = [table for table in tables if has_places(table) and not _is_drive(table)]
    lacking = {*PROFILES, STATION} - {quantity for table in placed for quantity in table.columns}

    def follows_by_length(table: Table) -> bool:
        given = table.columns.keys() & PROFILES or table.columns.keys() & {STATION}
        return EXTENT in table and not table.columns.keys() & PLACES and bool(given) and given <= lacking

    return [table for table in tables if table in placed or follows_by_length(table)]


def choose_heights(tables: Sequence[Table]) -> None:
    """Heights serve a line that has no gradients. Those of a profile come before those of the stations."""
    having = [table for table in tables if HEIGHT in table and (END_HEIGHT in table or not _has_ends(table))]
    having = [table for table in having if STATION not in table or has_profiles(table)] or having
    for table in tables:
        if table not in having or any(GRADIENT in other for other in tables):
            table.release(HEIGHT, END_HEIGHT)


def _has_ends(table: Table) -> bool:
    return END in table or (EXTENT in table and not has_places(table))


def holds_neutral_sections(table: Table) -> bool:
    if has_profiles(table) or not (END in table or EXTENT in table):
        return False
    named = [table.hint, *(column.header for column in table.columns.values())]
    # A centre and a length say so on their own, unless the sheet is named for something else that has them.
    other = STATION in table or Quantity("", "", sheets="tunnel,bridge,platform,station,隧道,桥,站").is_hinted_by(
        table.hint
    )
    return any(map(NEUTRAL.is_hinted_by, named)) or (CENTRE in table and EXTENT in table and not other)


def holds_track(table: Table) -> bool:
    return has_profiles(table) or HEIGHT in table or holds_neutral_sections(table)


def settle_miles(tables: Sequence[Table]) -> None:
    """Where `12m 34ch` is written, `13m` is thirteen miles."""
    columns = [table.columns[place] for table in tables for place in PLACES if place in table]
    for column in columns if any(column.has_mileages for column in columns) else ():
        column.rewrite([_WHOLE_MILES.sub(r"\1m 0ch", cell) if isinstance(cell, str) else cell for cell in column.cells])


def _is_of_tunnels(table: Table) -> bool:
    columns = [*table.columns.values(), *table.others]
    return any(map(CROSS_SECTION.is_hinted_by, [table.hint, *(column.header for column in columns)]))


def settle(table: Table) -> None:
    """Decide what a header that could mean two things means here."""
    if header_name(table, CROSS_SECTION) in ("area", "面积") and not _is_of_tunnels(table):
        table.release(CROSS_SECTION)
    if header_name(table, CROSS_SECTION) == "tunnel" and not table.columns[CROSS_SECTION].stated_unit:
        table.release(CROSS_SECTION)  # a flag, or its number
    if header_name(table, HEIGHT) == "height" and (STATION in table or NAME in table or CROSS_SECTION in table):
        table.release(HEIGHT)  # of a platform, a signal or a tunnel
    profiles = has_profiles(table)
    if STATION in table and table.columns[STATION].numeric_share == 1:
        if header_name(table, STATION) == "stop" and has_starts(table) and END not in table:
            table.retake(STATION, END)
        elif POSITION not in table and CENTRE not in table:  # a station is also a surveyor's word for a position
            table.retake(STATION, POSITION)
    if SUBSTATION in table and table.columns[SUBSTATION].numeric_share == 1 and not has_places(table):
        table.retake(SUBSTATION, POSITION)
    if header_name(table, END) == "stop" and POSITION not in table:
        table.retake(END, POSITION)
    hinted = [quantity for quantity in (GRADIENT, RADIUS, LIMIT) if quantity.is_hinted_by(table.hint)]
    if VALUE in table and not profiles and hinted:
        table.retake(VALUE, hinted[0])
    lists_stations = STATION.is_hinted_by(table.hint) or STATION.is_hinted_by(header_name(table, POSITION))
    if NAME in table and STATION not in table and not profiles and lists_stations:
        table.retake(NAME, STATION)


def check_spelling(table: Table) -> None:
    """Going on without a misspelt column would give a wrong result."""
    absent = {
        name: quantity
        for quantity in (LIMIT, GRADIENT, RADIUS)
        if quantity not in table
        for name in quantity.ranks
        if len(name) > 5
    }
    for column in table.others:
        name = "".join(word for word in words(column.header) if word not in VALUE.units)
        for near in get_close_matches(name, absent, 1, 0.84) if column.numeric_share else ():
            meant = absent[near].name
            raise table.error(
                None,
                f"the column {column.header} is not known. Did you mean {meant}? Rename it, "
                f"or set section.columns to {{{column.header}: {meant}}} or {{{column.header}: ignore}}",
            )
