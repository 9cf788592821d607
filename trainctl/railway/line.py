"""A whole line: its track, its stations, and the sections between them."""

import difflib
import itertools
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from trainctl.errors import InputError, warn
from trainctl.railway.section import Section, Spans, joined

MAX_LISTED_STOPS = 30
SAME_PLACE_M = 0.5


class Stop(NamedTuple):
    position_m: float
    name: str


class Fault(NamedTuple):
    """A stretch that cannot be driven as it was given. The rest of the line can."""

    low_m: float
    high_m: float
    message: str


class Source(NamedTuple):
    """Where a quantity was read from."""

    quantity: str
    table: str
    column: str
    unit: str
    guess: str = ""  # what the unit rests on, if the file does not state it


def _folded(name: str) -> str:
    return "".join(unicodedata.normalize("NFKC", name).casefold().replace("_", " ").split())


@dataclass(frozen=True)
class Line:
    """Positions are the line's own, and start anywhere. Stops run either way."""

    track: Section
    stops_m: tuple[float, ...]
    stations: tuple[str, ...] = ()  # the stops' names, if they have any
    faults: tuple[Fault, ...] = ()
    sources: tuple[Source, ...] = ()
    passed_over: tuple[str, ...] = ()
    falling: "Line | None" = None  # as a train toward falling positions finds it, if rows hold one way only
    renamed: tuple[str, ...] = ()  # the names in section.columns that its tables have
    substations_m: tuple[float, ...] = ()  # if its tables give any

    @cached_property
    def stops(self) -> tuple[Stop, ...]:
        """A stop without a name of its own goes by its index."""
        counts, names = Counter(self.stations), self.stations or [""] * len(self.stops_m)
        return tuple(
            Stop(position, name if name and counts[name] == 1 else str(index))
            for index, (position, name) in enumerate(zip(self.stops_m, names, strict=True))
        )

    @property
    def is_ring(self) -> bool:
        """Whether it ends at the station at which it begins."""
        return len(self.stations) > 2 and len(self.stations) - 1 in self.named(self.stations[0])

    def stop_at(self, position_m: float) -> Stop:
        """The line's stop there, or else one that goes by its position."""
        nearest = min(self.stops, key=lambda stop: abs(stop.position_m - position_m))
        return (
            nearest
            if abs(nearest.position_m - position_m) <= SAME_PLACE_M
            else Stop(position_m, f"{position_m:.10g} m")
        )

    def covers(self, position_m: float) -> bool:
        return min(self.stops_m) - SAME_PLACE_M <= position_m <= max(self.stops_m) + SAME_PLACE_M

    def named(self, text: str) -> list[int]:
        """The indices of the stations with this name, or else with this name but for case and spaces."""
        alike = self._by_name.get(_folded(text), [])
        return [stop for stop in alike if self.stations[stop] == text] or alike

    @cached_property
    def _by_name(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for stop, name in enumerate(self.stations):
            if name:
                found.setdefault(_folded(name), []).append(stop)
        return found

    def stop(self, wanted: int | str, what: str) -> Stop:
        """By name, by index, or by position as in `1500 m`. `what` begins the sentence of an error."""
        text, count = str(wanted), len(self.stops_m)
        named = self.named(text)
        index = int(text) if text.isdecimal() and len(text) < 10 and int(text) < count else None
        if len(named) > 1:
            raise InputError(f"{what} names stops {' and '.join(map(str, named))}. Give the index of one.")
        if named and index not in (None, named[0]):
            warn(f"The stations of {self.track.name} have numbers as names, which count before indices.")
        if named or index is not None:
            return self.stops[named[0] if named else int(text)]
        if (metres := re.fullmatch(r"(-?\d+(?:\.\d+)?) ?m", text)) and self.covers(float(metres[1])):
            return self.stop_at(float(metres[1]))
        names = {_folded(name): name for name in self.stations if name}
        near = [name for name in names if _folded(text) and (_folded(text).startswith(name) or _folded(text) in name)]
        near = difflib.get_close_matches(_folded(text), names, 1, 0.5) or near
        guess = f"Did you mean {names[near[0]]}? " if near else ""
        listed = ", ".join([*names.values()][:MAX_LISTED_STOPS]) + ", …" * (len(names) > MAX_LISTED_STOPS)
        choices = f"Use 0 to {count - 1}" + f", or a station: {listed}" * bool(names)
        raise InputError(f"{what} is not a stop of {self.track.name}. {guess}{choices}.")

    def stop_after(self, stop: Stop) -> Stop | None:
        """The next one in the list."""
        return dict(itertools.pairwise(self.stops)).get(stop)

    def stops_between(self, first: Stop, last: Stop) -> list[Stop]:
        """In the order in which a train from the first to the last comes to them."""
        low, high = sorted((first.position_m, last.position_m))
        return sorted((stop for stop in self.stops if low < stop.position_m < high), reverse=first > last)

    def with_neutral_sections(self, more_m: Spans) -> "Line":
        track = replace(self.track, neutral_sections_m=joined(self.track.neutral_sections_m + more_m))
        return replace(self, track=track, falling=self.falling and self.falling.with_neutral_sections(more_m))

    def way(self, first: Stop, last: Stop) -> Section:
        start, end = first.position_m, last.position_m
        if self.falling and start > end:
            return self.falling.way(first, last)
        for fault in self.faults:
            if fault.low_m < max(start, end) and fault.high_m > min(start, end):
                raise InputError(fault.message)
        return self.track.between(start, end, f"{self.track.name} {first.name}-{last.name}")

    def section(self, from_stop: int, to_stop: int) -> Section:
        return self.way(self.stops[from_stop], self.stops[to_stop])
