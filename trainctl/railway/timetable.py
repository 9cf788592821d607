"""A timetable as it was given: where a train calls, and within what times."""

import itertools
import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from trainctl.errors import InputError
from trainctl.railway.line import Source, Stop
from trainctl.railway.section import TimingPoint
from trainctl.railway.units import KMH


class Window(NamedTuple):
    earliest_s: float = -math.inf
    latest_s: float = math.inf

    def shifted(self, by_s: float) -> "Window":
        return Window(self.earliest_s + by_s, self.latest_s + by_s)


class Call(NamedTuple):
    stop: Stop
    arrival: Window
    departure: Window
    least_dwell_s: float
    place: str  # in the file
    is_dwell_assumed: bool = False
    is_approximate: bool = False  # its times need not be kept


@dataclass(frozen=True)
class Timetable:
    calls: tuple[Call, ...]
    points: tuple[TimingPoint, ...] = ()  # by their distance from the first call
    has_windows: bool = False  # or else each time is fixed
    is_clock: bool = False  # whether times were given as times of day
    zero_s: float = 0.0  # what all times count from, in the file's own count
    sources: tuple[Source, ...] = ()
    headways_s: tuple[int, ...] = ()  # at which the trip is repeated, the shortest first

    def _index(self, stop: Stop, key: str, start: int) -> int:
        stops = [call.stop for call in self.calls]
        if stop not in stops[start:]:
            after = f" after {stops[start - 1].name}" * bool(start)
            raise InputError(
                f"section.{key}: the timetable does not call at {stop.name}{after}. "
                f"It runs {', '.join(stop.name for stop in stops)}; choose among these, in that order."
            )
        return stops.index(stop, start)

    def part(self, first: Stop | None, last: Stop | None) -> "Timetable":
        """From one call to another, by default all of it, counted from the earliest departure."""
        start = 0 if first is None else self._index(first, "from_stop", 0)
        end = len(self.calls) - 1 if last is None else self._index(last, "to_stop", start + 1)
        if start == end:
            raise InputError(f"section.from_stop: the timetable ends at {self.calls[-1].stop.name}. Start before that.")
        legs_m = (abs(b.stop.position_m - a.stop.position_m) for a, b in itertools.pairwise(self.calls))
        distances, origin = [0.0, *itertools.accumulate(legs_m)], self.calls[start]
        zero_s = max(origin.departure.earliest_s, origin.arrival.earliest_s + origin.least_dwell_s * bool(start), 0.0)
        calls = [
            call._replace(arrival=call.arrival.shifted(-zero_s), departure=call.departure.shifted(-zero_s))
            for call in self.calls[start : end + 1]
        ]
        points = [
            point.shifted(-zero_s)._replace(position_m=point.position_m - distances[start])
            for point in self.points
            if distances[start] < point.position_m < distances[end]
        ]
        return replace(self, calls=tuple(calls), points=tuple(points), zero_s=self.zero_s + zero_s)


def merged_points(points: Iterable[TimingPoint]) -> list[TimingPoint]:
    """In order, and one for each position."""
    merged = []
    for position_m, group in itertools.groupby(sorted(points), lambda point: point.position_m):
        _, earliest, latest, lowest, highest = zip(*group, strict=True)
        merged.append(TimingPoint(position_m, max(earliest), min(latest), max(lowest), min(highest)))
        if max(earliest) > min(latest):
            raise InputError(
                f"the timing point at {position_m:.10g} m opens at {max(earliest):g} s, after it closes at "
                f"{min(latest):g} s. Give it as [position, earliest, latest]."
            )
        if max(lowest) > min(highest):
            raise InputError(
                f"the timing point at {position_m:.10g} m asks for at least {max(lowest) / KMH:.4g} km/h, and for at "
                f"most {min(highest) / KMH:.4g} km/h. Give it one row."
            )
    return merged
