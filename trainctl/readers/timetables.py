"""A timetable from a table, a GTFS feed or a TTOBench journey."""

import contextlib
import itertools
import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from trainctl.errors import InputError, warn
from trainctl.railway.line import Line, Stop
from trainctl.railway.timetable import Timetable
from trainctl.readers import ttobench
from trainctl.readers.calls import StationTimes, stops_in_order, timetable_of
from trainctl.readers.gtfs.feed import open_feed
from trainctl.readers.gtfs.trips import Ends, read_trip
from trainctl.readers.lines.vocabulary import STATION
from trainctl.readers.nodes import holds_nodes, read_nodes
from trainctl.readers.tables import spelling
from trainctl.readers.tables.book import Book, read_book
from trainctl.readers.tables.columns import as_text
from trainctl.readers.tables.headers import IGNORE, Quantity, Vocabulary
from trainctl.readers.tables.table import BY_DEFAULT, Table

LEAST_PLAIN_S = 5.0  # a dwell that is shorter by a guess is more likely in minutes
LEAST_TYPED_S = 10.0  # a workbook's 0:02 is more likely two minutes
_JOINT = re.compile(r"\s*(?:-+>?|[–—－~～→>/至到]+|\sto\s)\s*", re.IGNORECASE)
_TIMES = r"^times?( all)?$|^时间$"
_NO_TIME = dict.fromkeys(("-", "--", "---", "—", "——", "--:--", "--:--:--", "/", "|", "...", "n/a", "始发", "终到"))

CALL = Quantity("station", f"{STATION.headers},name,to,to station,to stop,到达站,终点站")
FROM = Quantity("from", "from station,from stop,出发站,起点站")
SECTION = Quantity("section", "leg,segment,interstation,link,from to,区间,区段,运行区间,区间名称")
ARRIVAL = Quantity(
    "arrival",
    "arrival time,arrive,arrives,arr,arr time,到达,到达时间,到达时刻,到站时间,到站时刻,到站,到点",
    spelling.TIME,
    "clock",
    _NO_TIME,
)
DEPARTURE = Quantity(
    "departure",
    "departure time,depart,departs,dep,dep time,"
    "出发,出发时间,出发时刻,发车时间,发车时刻,发车,离站时间,开车时间,发点,开点",
    spelling.TIME,
    "clock",
    _NO_TIME,
)
RUNNING = Quantity(
    "running time",
    "run time,running,run,trip time,travel time,运行时间,运行时分,区间运行时间,区间运行时分",
    spelling.TIME,
    "duration",
    _NO_TIME,
    subject=rf"\b(run|trip|travel)|运行|{_TIMES}",
)
DWELL = Quantity(
    "dwell",
    "dwell time,stop time,stopping time,停站时间,停站时分,停车时间,停留时间,停站",
    spelling.TIME,
    "duration",
    _NO_TIME,
    subject=rf"dwell|\bstop|停站|停车|{_TIMES}",
)
TIMES = (ARRIVAL, DEPARTURE, RUNNING, DWELL)
QUANTITIES = (CALL, FROM, SECTION, *TIMES)


def _ends_of(name: str, line: Line) -> list[tuple[Stop, Stop]]:
    """The ways to take `A-B` for two stops. A station's own name may hold a hyphen too."""
    found = []
    for joint in _JOINT.finditer(name):
        with contextlib.suppress(InputError):
            found.append((line.stop(name[: joint.start()], ""), line.stop(name[joint.end() :], "")))
    return found


def _section(name: str, place: str, line: Line) -> tuple[Stop, Stop]:
    if len(found := _ends_of(name, line)) == 1:
        return found[0]
    for half in halves if len(halves := _JOINT.split(name)) == 2 else ():
        line.stop(half, f"{place}: {half}")
    raise InputError(f"{place}: the section '{name}' does not name two stops. Write it as A-B, or use from and to.")


def _stops(table: Table, line: Line) -> tuple[list[Stop], list[Stop]]:
    """Each row's station, and where rows are sections, the stations that they start from."""

    def names(quantity: Quantity) -> list[tuple[str, str]]:
        texts = table.texts(quantity)
        if "" in texts:
            raise table.error(texts.index(""), "the station is empty. Fill it in or delete the row")
        return [(name, table.place(row)) for row, name in enumerate(texts)]

    if CALL in table and (line.named(first := names(CALL)[0][0]) or not _ends_of(first, line)):
        if FROM not in table:
            return stops_in_order(line, names(CALL)), []
        both = stops_in_order(line, [*itertools.chain(*zip(names(FROM), names(CALL), strict=True))])
        return both[1::2], both[::2]
    sections = [_section(name, place, line) for name, place in names(CALL if CALL in table else SECTION)]
    return [last for _, last in sections], [first for first, _ in sections]


def _check_duration(table: Table, quantity: Quantity, values: list[float | None]) -> None:
    """Seconds are a guess, both for a bare number and for the end of a workbook's `0:02`."""
    column = table.columns[quantity]
    in_minutes = any(other.unit_taken in ("min", "h") for other in table.columns.values())
    if column.guess and max(value or 0 for value in values) < (LEAST_TYPED_S if in_minutes else LEAST_PLAIN_S):
        raise table.error(
            None,
            f"{column.header} has no unit, and is too short for seconds. "
            "Add (s) or (min) to it, or set section.time_unit",
        )
    for row, (cell, value) in enumerate(zip(column.cells, values, strict=True)):
        is_typed = not table.sheet.delimiter and not column.time_format and str(cell).count(":") == 1
        if is_typed and value and value < LEAST_TYPED_S:
            raise table.error(row, f"{column.header} {cell} could be seconds or minutes. Add (m:ss) or (h:mm) to it")


def _times_s(table: Table, count: int, unit: str | None) -> list[list[float | None]]:
    empty: list[float | None] = [None] * count
    numbers = partial(
        table.numbers, unit=unit or "s", remedy=", or set section.time_unit", basis="" if unit else BY_DEFAULT
    )
    times = [numbers(quantity) if quantity in table else empty for quantity in TIMES]
    bare = [table.columns[each].unit_taken for each in TIMES if each in table and not table.stated_unit(each)]
    if unit and not any(unit in taken.split(", ") for taken in bare):
        warn(f"section.time_unit={unit} has no effect: no time of {table.sheet} lacks a unit.")
    for quantity, values in zip(TIMES, times, strict=True):
        table.check(values, lambda time_s: "a time is negative. Count from 0 or from midnight" if time_s < 0 else None)
        if quantity in table and quantity.notation == "duration":
            _check_duration(table, quantity, values)
        elif quantity in table and table.columns[quantity].guess and max(value or 0 for value in values) < 2:
            header = table.columns[quantity].header
            raise table.error(
                None, f"{header} seems to hold fractions of a day. Format its cells as times, or set section.time_unit"
            )
    return times


def _rows(table: Table, line: Line, unit: str | None) -> list[StationTimes]:
    """A running time leads to its row's station, so the first station may be missing."""
    stops, origins = _stops(table, line)
    times = zip(stops, *_times_s(table, len(stops), unit), strict=True)
    rows = [StationTimes(table.place(row), *values) for row, values in enumerate(times)]
    first = rows[0]
    if origins:
        if ARRIVAL in table or DEPARTURE in table:  # a row's departure is from its first station
            departures = [row.departure_s for row in rows]
            for row, departure_s in zip(rows, [*departures[1:], None], strict=True):
                row.departure_s = departure_s
        else:
            departures = [None]
        for row, before, origin in zip(rows[1:], rows, origins[1:], strict=False):
            if origin != before.stop:
                raise row.error(
                    f"the row starts at {origin.name}, but the one above ends at {before.stop.name}. Join them"
                )
        return [StationTimes(first.place, origins[0], departure_s=departures[0]), *rows]
    if not first.running_s or first.arrival_s is not None or first.departure_s is not None:
        return rows
    if rows[-1].running_s:
        stops = list(
            line.stops
            if len(rows) < 2 or (rows[1].stop > first.stop) == (line.stops[1] > line.stops[0])
            else line.stops[::-1]
        )
        if first.stop in stops[1:]:
            return [StationTimes(first.place, stops[stops.index(first.stop) - 1]), *rows]
    raise first.error(
        f"the first station, {first.stop.name}, has a running time. "
        "Put each running time in the row of the station that it leads to"
    )


def _from_tables(path: Path, line: Line, dwell_s: float, columns: Mapping[str, str], unit: str | None) -> Timetable:
    own = [name for name in columns if name not in line.renamed]
    # A sheet that the line is told to ignore may well be the timetable.
    kept = {name: meaning for name, meaning in columns.items() if name in own or meaning.lower() != IGNORE}
    book = read_book(path, Vocabulary(QUANTITIES, kept), own)
    table = book.one_of(
        [table for table in book.tables if table.columns.keys() & (CALL, SECTION) and table.columns.keys() & TIMES[:3]],
        "stations and their times",
        "Name the columns station, arrival and departure; or station, running_time_s and dwell_s; "
        "or map yours: section.columns='{NAME: arrival}'.",
    )
    if of_the_line := {source.column for source in line.sources if source.table == table.sheet.label}:
        table.others = [column for column in table.others if column.header not in of_the_line]
        cells = zip(*(column.cells for column in table.columns.values()), strict=True)
        table.keep([row for row, own in enumerate(cells) if any(map(as_text, own))])  # the rest describe the track
    rows = _rows(table, line, unit)
    is_clock = any("times" in table.columns[quantity].unit_taken for quantity in TIMES[:2] if quantity in table)
    timetable = timetable_of(rows, dwell_s, is_clock)
    # The other sheets may well be the line's.
    Book(path, [table]).warn_of_passed_over(
        "A timetable has stations, with arrivals and departures or running times and dwells."
    )
    return replace(timetable, sources=tuple(table.sources()))


def read_timetable(
    path: Path,
    line: Line,
    dwell_s: float,
    columns: Mapping[str, str] | None = None,
    trip_id: str | None = None,
    time_unit: str | None = None,
    dwell_in_running: bool = True,
    asked: Ends = (None, None),
) -> Timetable:
    """`columns` may also name the headers of the line's tables."""
    feed = open_feed(path)
    if not feed and trip_id is not None:
        raise InputError(f"section.trip_id has no effect on {path}, which is no GTFS feed. Drop it.")
    if not feed and not holds_nodes(path):
        return _from_tables(path, line, dwell_s, columns or {}, time_unit)
    if time_unit:
        raise InputError(f"section.time_unit has no effect on {path}, whose times have a fixed form. Drop it.")
    for name in (name for name in columns or () if name not in line.renamed):
        raise InputError(f"section.columns: the line has no column {name}, and those of {path} are fixed. Drop it.")
    if feed:
        return read_trip(feed, trip_id, line, dwell_s, dwell_in_running, asked)
    return ttobench.journey(read_nodes(path), line, dwell_s)
