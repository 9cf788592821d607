"""One trip of a GTFS feed, as a timetable on a line."""

import csv
import io
import itertools
import warnings
import zipfile
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from trainctl.errors import InputError, InputWarning, counted
from trainctl.railway.line import Line
from trainctl.railway.timetable import Timetable
from trainctl.readers.calls import StationTimes, timetable_of
from trainctl.readers.gtfs.feed import STOP_TIMES, STOPS, Feed
from trainctl.readers.tables import cells
from trainctl.readers.tables.spelling import clean

MAX_CALLS = 10_000
MAX_LISTED = 8
MAX_FOLLOWED = 100_000  # trips that have called once, while looking for some that call twice


class _Call(NamedTuple):
    """A row of stop_times.txt."""

    trip_id: str
    stop_id: str
    stop_sequence: str
    arrival_time: str
    departure_time: str
    pickup_type: str
    drop_off_type: str


class _Halt(NamedTuple):
    """A row of stops.txt."""

    stop_id: str
    stop_name: str
    stop_code: str
    parent_station: str


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names[:MAX_LISTED]) + ", …" * (len(names) > MAX_LISTED)


def _halts(feed: Feed, among: Collection[str] = ()) -> Iterator[_Halt]:
    return (_Halt(*fields) for _, fields in feed.records(STOPS, _Halt._fields, 1, among))


def _with_parents(feed: Feed, ids: Collection[str]) -> dict[str, _Halt]:
    halts = {halt.stop_id: halt for halt in _halts(feed, ids)}
    parents = {halt.parent_station for halt in halts.values()} - {"", *halts}
    return halts | {halt.stop_id: halt for halt in (_halts(feed, parents) if parents else ())}


def _name_on(line: Line, *halts: _Halt) -> str | None:
    """What the line calls a stop or its station. An id counts as an index only on a line without names."""
    ids = [name for halt in halts for name in (halt.stop_id, halt.stop_code)]
    names = [*(halt.stop_name for halt in halts), *ids]
    if any(line.stations):
        return next(filter(line.named, names), None)
    return next((name for name in names if name in {stop.name for stop in line.stops}), None)


def _some_trips(feed: Feed, line: Line) -> str:
    """A sentence that lists trips with two calls on the line."""
    names = {halt.stop_id: name for halt in _halts(feed) if (name := _name_on(line, halt))}
    names = {halt.stop_id: names[halt.parent_station] for halt in _halts(feed) if halt.parent_station in names} | names
    first: dict[str, tuple[str, str]] = {}
    found: dict[str, str] = {}
    fields = ("stop_id", "trip_id", "departure_time")
    for _, (stop, trip, time) in feed.records(STOP_TIMES, fields, 2, names) if names else ():
        if stop not in names or not trip:
            continue
        name, leaves = first.setdefault(trip, (names[stop], time))
        if name != names[stop]:
            found[trip] = f"{trip} ({f'{name} {leaves}'.strip()})"
        if len(found) > MAX_LISTED:
            break
        if len(first) > MAX_FOLLOWED:
            first.clear()
    if not found:
        stops = _listed([stop.name for stop in line.stops])
        return f"No trip calls at two stops of {line.track.name} ({stops}). Give them the feed's names or ids."
    return f"Trips that call at the stations of {line.track.name}: {_listed([*found.values()])}."


def _calls(feed: Feed, trip_id: str) -> list[tuple[str, _Call]]:
    """In order, each with its place in the file."""
    trips: dict[str, dict[float, tuple[str, _Call]]] = {trip_id: {}}
    for number, fields in feed.records(STOP_TIMES, _Call._fields, 5, {trip_id}):
        place, call = feed.place(STOP_TIMES, number), _Call(*fields)
        try:
            sequence = cells.number(clean(call.stop_sequence), ".")
        except ValueError:
            raise InputError(
                f"{place}: stop_sequence '{call.stop_sequence[:40]}' is no number. Number the calls."
            ) from None
        found = trips.setdefault(call.trip_id, {})
        if found.setdefault(sequence, (place, call))[1] != call:
            raise InputError(f"{place}: trip {call.trip_id} has stop_sequence {sequence:g} twice. Keep one row.")
        if len(found) > MAX_CALLS:
            raise InputError(
                f"{place}: trip {call.trip_id} has more than {MAX_CALLS:,} calls. Give each trip its own id."
            )
    calls = trips.pop(trip_id)
    for other, found in trips.items():
        if calls and calls.keys().isdisjoint(found):
            raise InputError(
                f"{found[min(found)][0]}: trip {other} seems to be part of {trip_id}. Spell its id one way."
            )
    return [calls[sequence] for sequence in sorted(calls)]


def _time_s(text: str, place: str) -> float | None:
    try:
        time = cells.time_of(clean(text), minutes_first=False)
    except ValueError:
        time = None
    if text and not time:
        raise InputError(f"{place}: '{text[:40]}' is not a time. Write it as HH:MM:SS.")
    return time and time.seconds


def _warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=3)


def _on_the_line(feed: Feed, calls: list[tuple[str, _Call]], line: Line) -> list[StationTimes]:
    """A trip may begin before the line does and end after it. Between, each of its stops must be the line's."""
    halts, labels, names = _with_parents(feed, {call.stop_id for _, call in calls}), [], []
    for _, call in calls:
        halt = halts.get(call.stop_id, _Halt(call.stop_id, "", "", ""))
        labels.append(halt.stop_name or halt.stop_id)
        names.append(_name_on(line, halt, halts.get(halt.parent_station, halt)))
    known, trip = [index for index, name in enumerate(names) if name], f"trip {calls[0][1].trip_id}"
    if len(known) < 2:
        raise InputError(
            f"{feed.path}: {trip} calls at fewer than two of the line's stops. "
            f"It runs {_listed(labels)}. {_some_trips(feed, line)}"
        )
    if beyond := labels[: known[0]] + labels[known[-1] + 1 :]:
        count = counted(len(beyond), "stop")
        _warn(f"{feed.path.name}: passed over {count} of {trip} that the line lacks: {_listed(beyond)}.")
    rows = []
    for index in range(known[0], known[-1] + 1):
        place, call = calls[index]
        times_s = _time_s(call.arrival_time, place), _time_s(call.departure_time, place)
        if known[0] < index < known[-1] and call.pickup_type == call.drop_off_type == "1" and len({*times_s}) == 1:
            _warn(f"{place}: nobody gets on or off at {labels[index]}, so the train does not stop there.")
        else:
            # The quotation marks keep a stranger's name from counting as an index or a position.
            name = names[index] or f"'{labels[index]}'"
            rows.append(StationTimes(place, line.stop(name, f"{place}: {name}"), *times_s))
    return rows


def _interpolate(rows: list[StationTimes]) -> None:
    """GTFS leaves out the times of minor stops. The train still calls there."""
    timed = [index for index, row in enumerate(rows) if (row.arrival_s, row.departure_s) != (None, None)]
    for first, last in ((first, last) for first, last in itertools.pairwise(timed) if last > first + 1):
        part = rows[first : last + 1]
        left_s, arrives_s = cells.past_midnight(
            [part[0].departure_s or part[0].arrival_s or 0, part[-1].arrival_s or part[-1].departure_s or 0]
        )
        steps_m = (abs(b.stop.position_m - a.stop.position_m) for a, b in itertools.pairwise(part))
        *distances_m, total_m = itertools.accumulate(steps_m)
        for row, distance_m in zip(part[1:-1], distances_m, strict=True):
            row.arrival_s = left_s + (arrives_s - left_s) * distance_m / (total_m or 1)
        names = ", ".join(row.stop.name for row in part[1:-1])
        _warn(f"{part[1].place}: no time is given for {names}, so the time is shared out by distance.")


def read_trip(feed: Feed, trip_id: str | None, line: Line, dwell_s: float) -> Timetable:
    if trip_id is None:
        raise InputError(f"{feed.path} is a GTFS feed. Choose a trip with section.trip_id. {_some_trips(feed, line)}")
    if not (calls := _calls(feed, trip_id.strip())):
        raise InputError(f"section.trip_id={trip_id} is no trip of {feed.path}. {_some_trips(feed, line)}")
    rows = _on_the_line(feed, calls, line)
    _interpolate(rows)
    return timetable_of(rows, dwell_s, is_clock=True)


def write_excerpt(feed: Feed, trip_id: str, path: Path) -> None:
    """A feed of one trip, for a run to keep: a folder or a zip, as the whole one is."""
    calls = [call for _, call in _calls(feed, trip_id.strip())]
    halts = _with_parents(feed, {call.stop_id for call in calls})
    texts = {STOP_TIMES: io.StringIO(), STOPS: io.StringIO()}
    csv.writer(texts[STOP_TIMES]).writerows([_Call._fields, *calls])
    csv.writer(texts[STOPS]).writerows([_Halt._fields, *halts.values()])
    (path if feed.path.is_dir() else path.parent).mkdir(parents=True, exist_ok=True)
    if feed.path.is_dir():
        for name, text in texts.items():
            (path / name).write_bytes(text.getvalue().encode())
        return
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in texts.items():
            archive.writestr(zipfile.ZipInfo(name), text.getvalue())  # undated, so that equal trips give equal files
