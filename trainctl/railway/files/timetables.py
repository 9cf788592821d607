"""A timetable from a table or a TTOBench journey."""

import warnings
from dataclasses import dataclass
from pathlib import Path

from trainctl.errors import InputError, InputWarning
from trainctl.railway.files import ttobench
from trainctl.railway.files.lines.vocabulary import STATION
from trainctl.railway.files.nodes import holds_nodes, read_nodes
from trainctl.railway.files.tables import spelling
from trainctl.railway.files.tables.book import Book, read_book
from trainctl.railway.files.tables.cells import past_midnight
from trainctl.railway.files.tables.headers import Quantity, Vocabulary
from trainctl.railway.files.tables.table import Table
from trainctl.railway.line import Line, Stop
from trainctl.railway.timetable import Call, Timetable, Window

AGREEMENT_S = 1.0  # between times that a table gives twice
_NO_TIME = dict.fromkeys(("-", "--", "---", "—", "——", "--:--", "--:--:--", "/", "|", "...", "n/a", "始发", "终到"))

CALL = Quantity("station", f"{STATION.headers},name,to,to station,to stop,到达站,终点站")
FROM = Quantity("from", "from station,from stop,出发站,起点站")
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
)
DWELL = Quantity(
    "dwell",
    "dwell time,stop time,stopping time,停站时间,停站时分,停车时间,停留时间,停站",
    spelling.TIME,
    "duration",
    _NO_TIME,
)
TIMES = (ARRIVAL, DEPARTURE, RUNNING, DWELL)


@dataclass
class _Row:
    place: str
    stop: Stop
    arrival_s: float | None = None
    departure_s: float | None = None
    running_s: float | None = None
    dwell_s: float | None = None

    def error(self, message: str) -> InputError:
        return InputError(f"{self.place}: {message}.")


def _rows(table: Table, line: Line) -> list[_Row]:
    names = table.texts(CALL)
    times = [table.numbers(quantity, "s") if quantity in table else [None] * len(names) for quantity in TIMES]
    for values in times:
        table.check(values, lambda time_s: "a time is negative. Count from 0 or from midnight" if time_s < 0 else None)
    rows = []
    for index, name in enumerate(names):
        if not name:
            raise table.error(index, "the station is empty. Fill it in or delete the row")
        stop = line.stop(name, f"{table.place(index)}: {name}")
        rows.append(_Row(table.place(index), stop, *(values[index] for values in times)))
    return rows


def _with_origin(rows: list[_Row], table: Table, line: Line) -> list[_Row]:
    """A running time leads to its row's station, so the first station may be missing."""
    first = rows[0]
    if FROM in table:
        if ARRIVAL in table or DEPARTURE in table:  # a row's departure is from its first station
            departures = [row.departure_s for row in rows]
            for row, departure_s in zip(rows, [*departures[1:], None], strict=True):
                row.departure_s = departure_s
        else:
            departures = [None]
        origins = [line.stop(name, f"{row.place}: {name}") for row, name in zip(rows, table.texts(FROM), strict=True)]
        for row, before, origin in zip(rows[1:], rows, origins[1:], strict=False):
            if origin != before.stop:
                raise row.error(
                    f"the row starts at {origin.name}, but the one above ends at {before.stop.name}. Join them"
                )
        return [_Row(first.place, origins[0], departure_s=departures[0]), *rows]
    if not first.running_s or first.arrival_s is not None or first.departure_s is not None:
        return rows
    if rows[-1].running_s:
        stops = list(
            line.stops
            if len(rows) < 2 or (rows[1].stop > first.stop) == (line.stops[1] > line.stops[0])
            else line.stops[::-1]
        )
        if first.stop in stops[1:]:
            return [_Row(first.place, stops[stops.index(first.stop) - 1]), *rows]
    raise first.error(
        f"the first station, {first.stop.name}, has a running time. "
        "Put each running time in the row of the station that it leads to"
    )


def _calling(rows: list[_Row]) -> list[_Row]:
    """Without the stations that have no time, which the train passes."""
    untimed = [row for row in rows[1:] if (row.arrival_s, row.departure_s, row.running_s) == (None,) * 3]
    for row in untimed:
        if row is rows[-1] or row.dwell_s or any(row.running_s for row in rows):
            raise row.error(f"{row.stop.name} has no arrival, departure or running time. Give one, or delete the row")
    if untimed:
        message = f"{untimed[0].place}: no time is given for {', '.join(row.stop.name for row in untimed)}"
        warnings.warn(f"{message}, so the train does not stop there.", InputWarning, stacklevel=2)
    return [row for row in rows if not any(row is other for other in untimed)]


def _count_on_past_midnight(rows: list[_Row]) -> None:
    given = [(row, key) for row in rows for key in ("arrival_s", "departure_s") if getattr(row, key) is not None]
    for (row, key), time_s in zip(given, past_midnight(getattr(*entry) for entry in given), strict=True):
        setattr(row, key, time_s)


def _call(row: _Row, before: Call, default_dwell_s: float) -> Call:
    """Any two of arrival, departure and dwell give the third; the running time gives the arrival."""
    name, left_s, dwell_s = row.stop.name, before.departure.latest_s, row.dwell_s
    arrival_s = left_s + row.running_s if row.arrival_s is None and row.running_s is not None else row.arrival_s
    dwell_s = default_dwell_s if dwell_s is None else dwell_s
    if arrival_s is None:
        assert row.departure_s is not None
        arrival_s = row.departure_s - dwell_s
    departure_s = arrival_s + dwell_s if row.departure_s is None else row.departure_s
    if row.stop == before.stop:
        raise row.error(f"{name} follows itself. Give each call one row")
    if arrival_s <= left_s:
        raise row.error(f"the train arrives at {name} no later than it leaves {before.stop.name}. Mend the times")
    if departure_s < arrival_s:
        raise row.error(f"the train leaves {name} {arrival_s - departure_s:g} s before it arrives. Mend the times")
    for what, stated, implied in (
        ("running time", row.running_s, arrival_s - left_s),
        ("dwell", row.dwell_s, departure_s - arrival_s),
    ):
        if stated is not None and abs(stated - implied) > AGREEMENT_S:
            raise row.error(f"the {what} is {stated:g} s, but arrivals and departures make it {implied:g} s. Mend one")
    return Call(
        row.stop, Window(arrival_s, arrival_s), Window(departure_s, departure_s), departure_s - arrival_s, row.place
    )


def _from_table(table: Table, line: Line, dwell_s: float) -> Timetable:
    rows = _calling(_with_origin(_rows(table, line), table, line))
    if len(rows) < 2:
        raise table.error(None, "there are fewer than two stations. Give at least a departure and an arrival")
    _count_on_past_midnight(rows)
    first = rows[0]
    is_clock = any("times" in table.columns[quantity].unit_taken for quantity in TIMES[:2] if quantity in table)
    start_s = first.departure_s
    if start_s is None:
        if is_clock and first.arrival_s is None:
            raise first.error(f"{first.stop.name} has no departure. Give the time at which the train starts")
        start_s = 0.0 if first.arrival_s is None else first.arrival_s + (first.dwell_s or 0.0)
    calls = [Call(first.stop, Window(start_s, start_s), Window(start_s, start_s), 0.0, first.place)]
    for row in rows[1:]:
        calls.append(_call(row, calls[-1], 0.0 if row is rows[-1] else dwell_s))
    return Timetable(tuple(calls), is_clock=is_clock)


def read_timetable(path: Path, line: Line, dwell_s: float) -> Timetable:
    if holds_nodes(path):
        return ttobench.journey(read_nodes(path), line, dwell_s)
    book = read_book(path, Vocabulary((CALL, FROM, *TIMES)))
    table = book.one_of(
        [table for table in book.tables if CALL in table and any(quantity in table for quantity in TIMES[:3])],
        "stations and their times",
        "Name the columns station, arrival and departure; or station, running_time_s and dwell_s.",
    )
    timetable = _from_table(table, line, dwell_s)
    # The other sheets may well be the line's.
    Book(path, [table]).warn_of_passed_over(
        "A timetable has stations, with arrivals and departures or running times and dwells."
    )
    return timetable
