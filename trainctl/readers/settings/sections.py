"""The `section` config group."""

import contextlib
import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Annotated, Literal

from trainctl.errors import InputError, counted, suggest, warn, warn_of_no_effect
from trainctl.railway.line import SAME_PLACE_M, Line, Stop
from trainctl.railway.section import (
    MAX_LIMIT_KMH,
    MAX_TRIP_S,
    MIN_LIMIT_KMH,
    Band,
    Section,
    Spans,
    Steps,
    TimingPoint,
    curves_from_radii,
    gradient_fault,
    length_fault,
    limit_fault,
    radius_fault,
)
from trainctl.railway.timetable import Timetable, merged_points
from trainctl.railway.units import KMH
from trainctl.ranges import Index, NonNegative, Positive, Range
from trainctl.readers import railtoolkit, timetables, ttobench
from trainctl.readers.calls import turning_call
from trainctl.readers.lines import vocabulary
from trainctl.readers.lines.hints import Hints
from trainctl.readers.lines.survey import read_survey
from trainctl.readers.nodes import holds_nodes, read_nodes
from trainctl.readers.tables.headers import IGNORE, Quantity, is_meaning
from trainctl.readers.text import CodePage

LAST = "last"  # as section.to_stop: the far end of the line, or where a timetable ends or turns back


@dataclass(frozen=True, kw_only=True)
class SectionSettings:
    """A line, the way to drive on it, and the times to keep."""

    name: str
    from_stop: Index | str = 0
    to_stop: Index | str | None = None  # None is the next stop, or a timetable's last
    trip_time_s: Annotated[float, Range(0, MAX_TRIP_S, exclude_low=True)] | None = None
    slack_pct: Annotated[float, Range(0, 900)] = 15.0  # over the minimum, where no trip time is given
    timetable: Path | None = None
    trip_id: str | None = None  # of a GTFS feed
    columns: dict[str, str] | None = None  # the user's own headers, in the line's tables or the timetable
    dwell_s: Annotated[float, Range(0, 86_400)] = 0.0
    dwell_in_running: bool | None = None  # whether dwell_s comes off the running times of a feed that gives no dwells
    time_unit: Literal["s", "min", "h"] | None = None  # of a timetable's times that state none
    encoding: str | None = None  # of files that are not in Unicode
    timing_points: tuple[tuple[float, NonNegative | None, NonNegative | None], ...] = ()  # from the first departure
    neutral_sections_m: Spans = ()  # in the line's own positions

    def _read(self) -> Line:
        raise NotImplementedError

    def _quantities(self) -> tuple[Quantity, ...]:
        """All that the columns of the tables to be read may hold."""
        return timetables.QUANTITIES if self.timetable else ()

    def _check_keys(self) -> None:
        if self.trip_id is not None and not self.timetable:
            raise InputError("section.trip_id chooses a trip of a GTFS feed. Give the feed as section.timetable.")
        if self.time_unit is not None and not self.timetable:
            raise InputError("section.time_unit is the unit of a timetable's times. Give one as section.timetable.")
        if not self.timetable:
            warn_of_no_effect(
                "section.dwell_in_running", False, "section.dwell_in_running has no effect without a feed."
            )
        for name, meaning in (self.columns or {}).items():
            if not (quantities := self._quantities()):
                raise InputError(
                    "section.columns has no effect, since neither the line nor a timetable is a table. Drop it."
                )
            if not is_meaning(meaning, quantities):
                remedy = suggest(meaning, {IGNORE, *(quantity.name for quantity in quantities)})
                raise InputError(f"section.columns: {name} is mapped to '{meaning}', which is not known. {remedy}")

    @cached_property
    def _code_page(self) -> CodePage:
        return CodePage(self.encoding)

    @cached_property
    def line(self) -> Line:
        self._check_keys()
        with self._code_page.in_force():
            line = self._read()
        low, high = min(line.stops_m), max(line.stops_m)
        for start, end in self.neutral_sections_m:
            if not (start < end and start < high and end > low):
                raise InputError(
                    f"section.neutral_sections_m: [{start:.10g}, {end:.10g}] is no stretch of the line. "
                    f"Give a start and a higher end between {low:.10g} and {high:.10g}."
                )
        return line.with_neutral_sections(self.neutral_sections_m)

    def _last_stop(self) -> Stop:
        if whole := self.whole_timetable:
            return whole.calls[turning_call(whole)].stop
        first, *_, last = self.line.stops
        return first if self._stop("from_stop") == last else last

    def _stop(self, key: str) -> Stop:
        if key == "to_stop" and self.to_stop == LAST and not self.line.named(LAST):
            return self._last_stop()
        line, wanted = self.line, getattr(self, key)
        if len(named := [line.stops[number] for number in line.named(str(wanted))]) > 1:
            whole = self.whole_timetable
            way = [call.stop for call in whole.calls] if whole else line.stops if line.is_ring else ()
            start = self._stop("from_stop") if key == "to_stop" else None
            ahead = way[way.index(start) + 1 :] if start and start in way else way
            if found := next((stop for stop in ahead if stop in named), None):
                return found
        with self._code_page.in_force():
            return line.stop(wanted, f"section.{key}={wanted}")

    def _asked(self, key: str) -> Stop | None:
        """The stop that this key names, as far as that shows without the timetable."""
        if (wanted := getattr(self, key)) is not None and (key, str(wanted)) != ("from_stop", "0"):
            with contextlib.suppress(InputError):
                return self.line.stop(wanted, key)
        return None

    @cached_property
    def whole_timetable(self) -> Timetable | None:
        if self.timetable is None:
            return None
        if self.trip_time_s is not None:
            raise InputError("section.timetable and section.trip_time_s both give times. Set one of them to null.")
        keys = self.dwell_s, self.columns, self.trip_id, self.time_unit, bool(self.dwell_in_running)
        with self._code_page.in_force():
            return timetables.read_timetable(
                self.timetable, self.line, *keys, (self._asked("from_stop"), self._asked("to_stop"))
            )

    @cached_property
    def times(self) -> Timetable | None:
        """The timetable, from `from_stop` to `to_stop`."""
        if (whole := self.whole_timetable) is None:
            return None
        first = None if str(self.from_stop) == "0" else self._stop("from_stop")
        last = None if self.to_stop is None else self._stop("to_stop")
        start, end = whole.calls[0].stop, whole.calls[-1].stop
        if last and whole.has_windows and (start < end < last or start > end > last):
            warn(f"the journey ends at {end.name}, before section.to_stop.")
            last = None
        return whole.part(first, last)

    def stops(self, stop_at_stations: bool = False) -> list[Stop]:
        """Where the train stands, from its departure to its arrival."""
        if self.times:
            stops = [call.stop for call in self.times.calls]
            if not stop_at_stations and len(stops) > 2 and self.to_stop is not None:
                raise InputError(
                    f"this task drives one section, but section.timetable calls at {stops[1].name} on the way. "
                    "End there with section.to_stop."
                )
            return stops if stop_at_stations else stops[:2]
        line, first = self.line, self._stop("from_stop")
        last = line.stop_after(first) if self.to_stop is None else self._stop("to_stop")
        if last is None:
            raise InputError(f"section.from_stop={self.from_stop} has no next stop. Name section.to_stop too.")
        if first == last:
            raise InputError(f"section.from_stop and section.to_stop are both {first.name}. Name two different stops.")
        return [first, *(line.stops_between(first, last) if stop_at_stations else ()), last]

    @property
    def label(self) -> str:
        """What to call the way driven."""
        stops, line = self.stops(stop_at_stations=True), self.line
        is_all = not line.stations and (stops[0], stops[-1]) == line.stops
        return line.track.name if is_all else f"{line.track.name} {stops[0].name}-{stops[-1].name}"

    def _points(self, ends_m: Sequence[float]) -> list[TimingPoint]:
        points = []
        for position, earliest, latest in self.timing_points:
            where = f"section.timing_points: the point at {position:.10g} m"
            if not 0 < position < ends_m[-1] or min(abs(position - end) for end in ends_m) <= SAME_PLACE_M:
                raise InputError(
                    f"{where} is at a stop, or not on the way. Count from the departure, to under {ends_m[-1]:.10g} m; "
                    "times at stops come from section.trip_time_s or section.timetable."
                )
            if earliest is None and latest is None:
                raise InputError(f"{where} has no time. Give an earliest one, a latest one or both.")
            points.append(
                TimingPoint(
                    position, -math.inf if earliest is None else earliest, math.inf if latest is None else latest
                )
            )
        return merged_points([*points, *(self.times.points if self.times else ())])

    def _way(self, first: Stop, last: Stop) -> Section:
        return self.line.way(first, last)

    def sections(self, stop_at_stations: bool = False) -> tuple[Section, ...]:
        """The whole way as one section, or one for each pair of neighbouring stops.

        The times of timing points count from the first departure, until `driving.timetable` fixes the later ones.
        """
        sections = [self._way(*pair) for pair in itertools.pairwise(self.stops(stop_at_stations))]
        for section in sections:
            if message := length_fault(section.length_m):
                raise InputError(
                    f"section {section.name}: {message}. Check the stops, and the unit of their positions."
                )
        if self.encoding and not self._code_page.taken:
            warn_of_no_effect("section.encoding", False, "section.encoding has no effect: all the text is in Unicode.")
        ends = [0.0, *itertools.accumulate(section.length_m for section in sections)]
        points = self._points(ends)
        return tuple(
            replace(
                section,
                timing_points=tuple(
                    p._replace(position_m=p.position_m - start) for p in points if start < p.position_m < end
                ),
            )
            for section, start, end in zip(sections, ends, ends[1:], strict=False)
        )


@dataclass(frozen=True, kw_only=True)
class ListedSection(SectionSettings):
    length_m: float
    speed_limits_kmh: Steps = ()
    gradients_permille: Steps = ()
    curve_radii_m: Steps = ()
    segments_m: tuple[tuple[float, float], ...] = ()
    bands_kmh: tuple[tuple[Positive, Positive], ...] = ()
    stations: tuple[tuple[str, float], ...] = ()  # name and position; without any, the stops are the two ends

    def _steps(self, key: str, fault: Callable[[float], str | None]) -> Steps:
        steps: Steps = getattr(self, key)
        for (before, _), (position, _) in itertools.pairwise(steps):
            if position <= before:
                raise InputError(
                    f"section.{key}: position {position:g} follows {before:g}. Sort the pairs by position."
                )
        for position, value in steps:
            if not 0 <= position < self.length_m:
                raise InputError(
                    f"section.{key}: position {position:g} is outside the section. "
                    f"Use positions from 0 to under section.length_m={self.length_m:g}."
                )
            if message := fault(value):
                raise InputError(f"section.{key}: {message}.")
        return steps

    def _bands(self) -> tuple[Band, ...]:
        if len(self.segments_m) != len(self.bands_kmh):
            raise InputError(
                f"section.segments_m has {counted(len(self.segments_m), 'segment')} and section.bands_kmh "
                f"{counted(len(self.bands_kmh), 'band')}. Give one band for each segment."
            )
        reached = 0.0
        for number, ((start, end), (low, high)) in enumerate(zip(self.segments_m, self.bands_kmh, strict=True), 1):
            if start != reached:
                raise InputError(
                    f"section.segments_m: segment {number} starts at {start:g} m, which leaves "
                    f"{'a gap' if start > reached else 'an overlap'} from {reached:g} m. Start it at {reached:g}."
                )
            if end <= start:
                raise InputError(f"section.segments_m: segment {number} ends at {end:g} m. End it after its start.")
            if low > high:
                raise InputError(
                    f"section.bands_kmh: band {number}, [{low:g}, {high:g}], is reversed. Put the lower first."
                )
            if message := limit_fault(high):
                raise InputError(f"section.bands_kmh: band {number}: {message}.")
            reached = end
        if self.segments_m and reached != self.length_m:
            raise InputError(
                f"section.segments_m ends at {reached:g} m, which leaves a gap to or passes "
                f"section.length_m={self.length_m:g}. Make the two equal."
            )
        return tuple(
            Band(end, low * KMH, high * KMH)
            for (_, end), (low, high) in zip(self.segments_m, self.bands_kmh, strict=True)
        )

    def _read(self) -> Line:
        if message := length_fault(self.length_m):
            raise InputError(f"section.length_m: {message}.")
        bands = self._bands()
        limits = self._steps("speed_limits_kmh", limit_fault) or tuple(
            (start, high) for (start, _), (_, high) in zip(self.segments_m, self.bands_kmh, strict=True)
        )
        if not limits or limits[0][0] != 0:
            raise InputError(
                "section.speed_limits_kmh has no limit at the start. Begin it with a pair such as [0, 60]."
            )
        gradients = self._steps("gradients_permille", gradient_fault)
        section = Section(
            self.name,
            self.length_m,
            tuple((position, limit * KMH) for position, limit in limits),
            gradients if gradients and gradients[0][0] == 0 else ((0.0, 0.0), *gradients),
            curves_from_radii(self._steps("curve_radii_m", radius_fault), self.length_m),
            bands=bands,
        )
        stops = tuple(position for _, position in self.stations) or (0.0, self.length_m)
        if (
            len(stops) < 2
            or stops[0] < 0
            or stops[-1] > self.length_m
            or any(a >= b for a, b in itertools.pairwise(stops))
        ):
            raise InputError(
                "section.stations is not a list along the line. "
                f"Give two or more as [name, position], rising from 0 to section.length_m={self.length_m:g}."
            )
        return Line(section, stops, tuple(name for name, _ in self.stations))

    def _way(self, first: Stop, last: Stop) -> Section:
        """All of a section, run forward, keeps its name and its bands."""
        way, track = super()._way(first, last), self.line.track
        is_all = not self.stations and (first, last) == self.line.stops
        return replace(way, name=track.name, bands=track.bands) if is_all else way


@dataclass(frozen=True, kw_only=True)
class FileSection(SectionSettings):
    path: Path
    id: str | None = None  # of a railtoolkit path
    position_unit: Literal["m", "km"] | None = None
    gradient_unit: Literal["permille", "percent", "ratio"] | None = None
    named_stops: bool = False
    up: Literal["rising", "falling"] | None = None  # how positions run for an up train
    line_speed_kmh: Annotated[float, Range(MIN_LIMIT_KMH, MAX_LIMIT_KMH)] | None = None  # where no row gives a limit
    stations_at: Literal["start", "end"] | None = None  # of its row, in a table of lengths
    category: str | None = None  # of train, where rows differ by it

    def _quantities(self) -> tuple[Quantity, ...]:
        return super()._quantities() + (() if holds_nodes(self.path) else vocabulary.QUANTITIES)

    def _refuse(self, keys: Sequence[str], kind: str) -> None:
        for key in keys:
            if getattr(self, key):
                raise InputError(f"section.{key} has no effect on {self.path}, which is {kind}. Drop it.")

    def _read(self) -> Line:
        if not holds_nodes(self.path):
            self._refuse(["id"], "no railtoolkit file")
            beyond_the_ends = not {str(self.from_stop), str(self.to_stop)} <= {"0", "1", "None"}
            named_stops = self.named_stops or beyond_the_ends or self.timetable is not None
            has_timetable = self.timetable is not None and self.path.name in (
                self.timetable.name,
                self.timetable.parent.name,
            )
            hints = Hints(
                self.columns,
                self.position_unit,
                self.gradient_unit,
                named_stops,
                has_timetable,
                shares_columns=self.timetable is not None,
                up=self.up,
                line_speed_kmh=self.line_speed_kmh,
                stations_at=self.stations_at,
                category=self.category,
            )
            return read_survey(self.path, hints)
        self._refuse(
            ["position_unit", "gradient_unit", "up", "line_speed_kmh", "stations_at", "category"], "not made of tables"
        )
        root = read_nodes(self.path)
        if railtoolkit.is_railtoolkit(root):
            return railtoolkit.line(root, self.id)
        self._refuse(["id"], "no railtoolkit file")
        return ttobench.line(root)
