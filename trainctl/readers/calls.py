"""From each station's times, of which some may be missing, to a whole timetable."""

import itertools
import operator
from collections.abc import Sequence
from dataclasses import dataclass, replace

from trainctl.errors import InputError, warn
from trainctl.railway.line import Line, Stop
from trainctl.railway.timetable import Call, Timetable, Window
from trainctl.readers.tables.cells import past_midnight

AGREEMENT_S = 1.0  # between times that a table gives twice


@dataclass
class StationTimes:
    place: str
    stop: Stop
    arrival_s: float | None = None
    departure_s: float | None = None
    running_s: float | None = None
    dwell_s: float | None = None
    is_approximate: bool = False

    def error(self, message: str) -> InputError:
        return InputError(f"{self.place}: {message}.")


def stops_in_order(line: Line, names: Sequence[tuple[str, str]]) -> list[Stop]:
    """Of these names, each with its place in the file. One that the line has twice is the next in the order driven."""
    numbers = {stop: number for number, stop in enumerate(line.stops)}
    choices = [
        [line.stops[number] for number in named]
        if len(named := line.named(name)) > 1
        else [line.stop(name, f"{place}: {name}")]
        for name, place in names
    ]

    def passed(first: Stop, last: Stop) -> int:
        return abs(numbers.get(last, 0) - numbers.get(first, 0))

    def way_from(first: Stop) -> list[Stop]:
        way, is_rising = [first], None
        for stops in choices[1:]:
            here = way[-1]
            way.append(min(stops, key=lambda stop: (stop != here and is_rising == (stop < here), passed(here, stop))))
            is_rising = is_rising if way[-1] == here else way[-1] > here
        return way

    def detours(way: list[Stop]) -> tuple[int, int]:
        rises = [last > first for first, last in itertools.pairwise(way) if last != first]
        return sum(map(operator.ne, rises, rises[1:])), sum(map(passed, way, way[1:]))

    way = min(map(way_from, choices[0]), key=detours)
    for stop, after, stops, (name, place) in zip(way, way[1:], choices, names, strict=False):
        if line.is_ring and len(stops) > 1 and passed(stop, after) > min(passed(other, after) for other in stops):
            raise InputError(
                f"{place}: the trip goes on round the ring, but the line ends at {name}. "
                "Let the line begin at the trip's first stop."
            )
    return way


def merged(rows: list[StationTimes]) -> list[StationTimes]:
    """A station on successive rows is one call, from the first arrival to the last departure."""
    calls = rows[:1]
    for row in rows[1:]:
        if row.stop != (above := calls[-1]).stop or row.running_s or row.dwell_s or above.dwell_s:
            calls.append(row)
        elif times := [
            time for each in (above, row) for time in (each.arrival_s, each.departure_s) if time is not None
        ]:
            calls[-1] = replace(above, arrival_s=times[0], departure_s=times[-1])
    return calls


def _calling(rows: list[StationTimes]) -> list[StationTimes]:
    """Without the stations that have no time, which the train passes."""
    untimed = [row for row in rows[1:] if (row.arrival_s, row.departure_s, row.running_s) == (None,) * 3]
    for row in untimed:
        if row is rows[-1] or row.dwell_s or any(row.running_s for row in rows):
            raise row.error(f"{row.stop.name} has no arrival, departure or running time. Give one, or delete the row")
    if untimed:
        message = f"{untimed[0].place}: no time is given for {', '.join(row.stop.name for row in untimed)}"
        warn(f"{message}, so the train does not stop there.")
    return [row for row in rows if not any(row is other for other in untimed)]


def _count_on_past_midnight(rows: list[StationTimes]) -> None:
    given = [(row, key) for row in rows for key in ("arrival_s", "departure_s") if getattr(row, key) is not None]
    for (row, key), time_s in zip(given, past_midnight(getattr(*entry) for entry in given), strict=True):
        setattr(row, key, time_s)


def _call(row: StationTimes, before: Call, default_dwell_s: float) -> Call:
    """Any two of arrival, departure and dwell give the third; the running time gives the arrival."""
    name, left_s, dwell_s = row.stop.name, before.departure.latest_s, row.dwell_s
    arrival_s = left_s + row.running_s if row.arrival_s is None and row.running_s is not None else row.arrival_s
    is_dwell_assumed = dwell_s is None and None in (arrival_s, row.departure_s)
    dwell_s = default_dwell_s if dwell_s is None else dwell_s
    if arrival_s is None:
        assert row.departure_s is not None
        arrival_s = row.departure_s - dwell_s
    departure_s = arrival_s + dwell_s if row.departure_s is None else row.departure_s
    if row.stop == before.stop:
        raise row.error(f"{name} follows itself. Give each call one row")
    if (row.departure_s if is_dwell_assumed and row.departure_s is not None else arrival_s) < left_s:
        raise row.error(f"the train arrives at {name} no later than it leaves {before.stop.name}. Mend the times")
    if departure_s < arrival_s:
        raise row.error(f"the train leaves {name} {arrival_s - departure_s:g} s before it arrives. Mend the times")
    for what, stated, implied in (
        ("running time", row.running_s, arrival_s - left_s),
        ("dwell", row.dwell_s, departure_s - arrival_s),
    ):
        if stated is not None and abs(stated - implied) > AGREEMENT_S:
            raise row.error(f"the {what} is {stated:g} s, but arrivals and departures make it {implied:g} s. Mend one")
    arrival, departure = Window(arrival_s, arrival_s), Window(departure_s, departure_s)
    return Call(row.stop, arrival, departure, departure_s - arrival_s, row.place, is_dwell_assumed, row.is_approximate)


def turning_call(timetable: Timetable) -> int:
    """The index of the call at which the train first turns back, or else of the last."""
    rises = [after.stop > before.stop for before, after in itertools.pairwise(timetable.calls)]
    return rises.index(not rises[0]) if len(set(rises)) > 1 else len(rises)


def timetable_of(rows: list[StationTimes], dwell_s: float, is_clock: bool) -> Timetable:
    rows = _calling(merged(rows))
    first = rows[0]
    if len(rows) < 2:
        raise first.error("there are fewer than two stations. Give at least a departure and an arrival")
    _count_on_past_midnight(rows)
    start_s = first.departure_s
    if start_s is None:
        if is_clock and first.arrival_s is None:
            raise first.error(f"{first.stop.name} has no departure. Give the time at which the train starts")
        start_s = 0.0 if first.arrival_s is None else first.arrival_s + (first.dwell_s or 0.0)
    calls = [Call(first.stop, Window(start_s, start_s), Window(start_s, start_s), 0.0, first.place)]
    for row in rows[1:]:
        calls.append(_call(row, calls[-1], 0.0 if row is rows[-1] else dwell_s))
    calls[-1] = calls[-1]._replace(is_dwell_assumed=False)  # the last stop has none
    return Timetable(tuple(calls), is_clock=is_clock)
