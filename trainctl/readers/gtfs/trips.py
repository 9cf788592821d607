"""One trip of a GTFS feed, as a timetable on a line."""

import csv
import io
import itertools
import math
import zipfile
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from trainctl.errors import InputError, counted, warn
from trainctl.railway.line import Line, Stop
from trainctl.railway.timetable import Timetable
from trainctl.readers.calls import StationTimes, merged, stops_in_order, timetable_of
from trainctl.readers.gtfs.feed import FREQUENCIES, STOP_TIMES, STOPS, Feed
from trainctl.readers.tables import cells
from trainctl.readers.tables.spelling import clean

MAX_CALLS = 10_000
MAX_LISTED = 8
MAX_FOLLOWED = 100_000  # trips that have called once, while looking for some that call twice
Ends = tuple[Stop | None, Stop | None]  # the first and the last stop, if the user has named them
_FREQUENCY = ("trip_id", "headway_secs")


class _Call(NamedTuple):
    """A row of stop_times.txt."""

    trip_id: str
    stop_id: str
    stop_sequence: str
    arrival_time: str
    departure_time: str
    pickup_type: str
    drop_off_type: str
    timepoint: str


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


def _name_on(line: Line, *halts: _Halt, all_ids: Collection[str] = ()) -> str | None:
    """What the line calls a stop or its station. An id counts as an index only on a line without names.

    It does not stand for a name that is another of `all_ids`, but for its case.
    """

    def is_anothers(name: str) -> bool:
        return any(line.stations[stop] != name and line.stations[stop] in all_ids for stop in line.named(name))

    ids = [name for halt in halts for name in (halt.stop_id, halt.stop_code) if not is_anothers(name)]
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
    for number, fields in feed.records(STOP_TIMES, _Call._fields, 4, {trip_id}):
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
            doubt = f"{found[min(found)][0]}: trip {other} seems to be part of {trip_id}"
            if other.lower() != trip_id.lower():
                raise InputError(f"{doubt}. Spell its id one way.")
            if len(found) < 2:  # which is no trip
                warn(f"{doubt}, but is left out, since ids that differ in case are different. If it is, mend its id.")
    return [calls[sequence] for sequence in sorted(calls)]


def _time_s(text: str, place: str) -> float | None:
    try:
        time = cells.time_of(clean(text), minutes_first=False)
    except ValueError:
        time = None
    if text and not time:
        raise InputError(f"{place}: '{text[:40]}' is not a time. Write it as HH:MM:SS.")
    return time and time.seconds


def _is_timed(call: _Call) -> bool:
    return bool(call.arrival_time or call.departure_time)


def _is_passed(place: str, call: _Call) -> bool:
    is_closed = call.pickup_type.removesuffix(".0") == call.drop_off_type.removesuffix(".0") == "1"
    return is_closed and len({_time_s(call.arrival_time, place), _time_s(call.departure_time, place)} - {None}) < 2


def _without_passed_ends(
    known: list[int], calls: list[tuple[str, _Call]], stops: dict[int, set[Stop]], labels: list[str], asked: Ends
) -> list[int]:
    """Return the calls from the first to the last at which the train stands. A trip's own ends are always such."""
    for end, beside, key, verb in ((0, 1, "from_stop", "begins"), (-1, -2, "to_stop", "ends")):
        while 0 < known[end] < len(calls) - 1 and _is_passed(*calls[known[end]]):
            passes = f"{calls[known[end]][0]}: the train passes {labels[known[end]]} without stopping"
            if len(known) == 2 or asked[end] in stops[known[end]] or asked[~end] in stops[known[beside]]:
                warn(f"{passes}, but the run {verb} there at a standstill, for want of another section.{key}.")
                break
            warn(f"{passes}, so the run {verb} at {labels[known[beside]]}.")
            known = known[1:] if end == 0 else known[:-1]
    return known


def _rows(feed: Feed, calls: list[tuple[str, _Call]], line: Line, asked: Ends) -> list[StationTimes]:
    """A trip may begin before the line does and end after it. Between, each of its stops must be the line's.

    Where the line ends at a stop without times, the rows go on to one that has them. Those have no position.
    """
    halts, labels, names = _with_parents(feed, {call.stop_id for _, call in calls}), [], []
    for _, call in calls:
        halt = halts.get(call.stop_id, _Halt(call.stop_id, "", "", ""))
        labels.append(halt.stop_name or halt.stop_id)
        names.append(_name_on(line, halt, halts.get(halt.parent_station, halt), all_ids=halts))
    known, trip = [index for index, name in enumerate(names) if name], f"trip {calls[0][1].trip_id}"
    if len(known) < 2:
        raise InputError(
            f"{feed.path}: {trip} calls at fewer than two of the line's stops. "
            f"It runs {_listed(labels)}. {_some_trips(feed, line)}"
        )
    if beyond := labels[: known[0]] + labels[known[-1] + 1 :]:
        count = counted(len(beyond), "stop")
        warn(f"{feed.path.name}: passed over {count} of {trip} that the line lacks: {_listed(beyond)}.")
    stops = {index: {line.stops[number] for number in line.named(names[index] or "")} for index in known}
    known = _without_passed_ends(known, calls, stops, labels, asked)
    timed = [index for index, (_, call) in enumerate(calls) if _is_timed(call)]
    first = max((index for index in timed if index <= known[0]), default=known[0])
    last = min((index for index in timed if index >= known[-1]), default=known[-1])
    rows = {}
    for index in range(first, last + 1):
        place, call = calls[index]
        times_s = _time_s(call.arrival_time, place), _time_s(call.departure_time, place)
        if known[0] < index < known[-1] and _is_passed(place, call):
            warn(f"{place}: nobody gets on or off at {labels[index]}, so the train does not stop there.")
        else:
            is_approximate = call.timepoint.removesuffix(".0") == "0" or not _is_timed(call)
            rows[index] = StationTimes(place, Stop(math.inf, labels[index]), *times_s, is_approximate=is_approximate)
    on_the_line = [index for index in rows if known[0] <= index <= known[-1]]
    # The quotation marks keep a stranger's name from counting as an index or a position.
    named = [(names[index] or f"'{labels[index]}'", rows[index].place) for index in on_the_line]
    for index, stop in zip(on_the_line, stops_in_order(line, named), strict=True):
        rows[index].stop = stop
    return merged([*rows.values()])


def _open_the_dwells(rows: list[StationTimes], dwell_s: float, dwell_in_running: bool) -> None:
    """An arrival that equals its departure says that the dwell is not given, and so is part of the running time."""
    equal = [row for row in rows[1:-1] if row.arrival_s is not None and row.arrival_s == row.departure_s]
    for row in equal if dwell_in_running else ():
        row.arrival_s = None
    single = [row for row in rows[1:-1] if (row.arrival_s is None) != (row.departure_s is None) and not dwell_s]
    if (found := equal or single) and not dwell_in_running:
        cause = "arrival and departure are equal" if equal else "only one time is given"
        warn(
            f"{found[0].place}: {cause} at {counted(len(found), 'stop')}, so the feed gives no "
            "dwell there. The train is taken not to wait, which leaves it too much running time and too little "
            "energy. Set section.dwell_s, which then comes off the running times."
        )


def _interpolate(rows: list[StationTimes], dwell_s: float) -> None:
    """GTFS leaves out the times of minor stops. The train still calls there, and its dwells come off first."""
    timed = [index for index, row in enumerate(rows) if (row.arrival_s, row.departure_s) != (None, None)]
    for first, last in ((first, last) for first, last in itertools.pairwise(timed) if last > first + 1):
        start, *between, end = part = rows[first : last + 1]
        left_s = start.departure_s if start.departure_s is not None else (start.arrival_s or 0) + dwell_s * bool(first)
        due_s = end.arrival_s if end.arrival_s is not None else (end.departure_s or 0) - dwell_s * (end is not rows[-1])
        left_s, due_s = cells.past_midnight([left_s, due_s])
        steps = [abs(b.stop.position_m - a.stop.position_m) for a, b in itertools.pairwise(part)]
        by_distance = math.isfinite(sum(steps))
        *reached, total = itertools.accumulate(steps if by_distance else [1] * len(steps))
        running_s = due_s - left_s - dwell_s * len(between)
        if running_s < 0 <= due_s - left_s:
            raise end.error(f"section.dwell_s={dwell_s:g} leaves no running time to {end.stop.name}. Shorten it")
        for count, (row, distance) in enumerate(zip(between, reached, strict=True)):
            row.arrival_s = left_s + running_s * distance / (total or 1) + count * dwell_s
        names, how = ", ".join(row.stop.name for row in between), "by distance" if by_distance else "evenly"
        warn(f"{between[0].place}: no time is given for {names}, so the time is shared out {how}.")
        if not math.isfinite(start.stop.position_m):  # the line begins among them, with a departure
            for row in between:
                row.departure_s = (row.arrival_s or 0) + dwell_s


def _frequencies(feed: Feed, trip_id: str) -> list[tuple[str, list[str]]]:
    """The trip's rows of `_FREQUENCY`, each with its place. Many feeds have the file, and nothing in it."""
    rows = feed.records(FREQUENCIES, _FREQUENCY, 0, {trip_id}) if FREQUENCIES in feed.members else ()
    return [(feed.place(FREQUENCIES, number), fields) for number, fields in rows if fields[0] == trip_id]


def _headways_s(feed: Feed, trip_id: str) -> tuple[int, ...]:
    headways = set()
    for place, (_, text) in _frequencies(feed, trip_id):
        try:
            headways.add(round(cells.number(clean(text), ".")))
        except ValueError:
            warn(f"{place}: passed over headway_secs '{text[:40]}', which is no number.")
    return tuple(sorted(headway_s for headway_s in headways if headway_s > 0))


def read_trip(
    feed: Feed, trip_id: str | None, line: Line, dwell_s: float, dwell_in_running: bool, asked: Ends
) -> Timetable:
    if trip_id is None:
        raise InputError(f"{feed.path} is a GTFS feed. Choose a trip with section.trip_id. {_some_trips(feed, line)}")
    if not (calls := _calls(feed, trip_id.strip())):
        raise InputError(f"section.trip_id={trip_id} is no trip of {feed.path}. {_some_trips(feed, line)}")
    rows = _rows(feed, calls, line, asked)
    _open_the_dwells(rows, dwell_s, dwell_in_running)
    _interpolate(rows, dwell_s)
    timetable = timetable_of([row for row in rows if math.isfinite(row.stop.position_m)], dwell_s, is_clock=True)
    return replace(timetable, headways_s=_headways_s(feed, trip_id.strip()))


def write_excerpt(feed: Feed, trip_id: str, path: Path) -> None:
    """A feed of one trip, for a run to keep: a folder or a zip, as the whole one is."""
    calls = [call for _, call in _calls(feed, trip_id.strip())]
    halts = _with_parents(feed, {call.stop_id for call in calls})
    texts = {STOP_TIMES: io.StringIO(), STOPS: io.StringIO()}
    csv.writer(texts[STOP_TIMES]).writerows([_Call._fields, *calls])
    csv.writer(texts[STOPS]).writerows([_Halt._fields, *halts.values()])
    if frequencies := [fields for _, fields in _frequencies(feed, trip_id.strip())]:
        csv.writer(texts.setdefault(FREQUENCIES, io.StringIO())).writerows([_FREQUENCY, *frequencies])
    (path if feed.path.is_dir() else path.parent).mkdir(parents=True, exist_ok=True)
    if feed.path.is_dir():
        for name, text in texts.items():
            (path / name).write_bytes(text.getvalue().encode())
        return
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in texts.items():
            archive.writestr(zipfile.ZipInfo(name), text.getvalue())  # undated, so that equal trips give equal files
