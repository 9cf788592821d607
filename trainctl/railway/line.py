"""A whole line: its track, its stations, and the sections between them."""

import difflib
import itertools
import re
import unicodedata
import warnings
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from trainctl.errors import InputError, InputWarning
from trainctl.railway.section import Section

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

    @cached_property
    def stops(self) -> tuple[Stop, ...]:
        """A stop without a name of its own goes by its index."""
        counts, names = Counter(self.stations), self.stations or [""] * len(self.stops_m)
        return tuple(
            Stop(position, name if name and counts[name] == 1 else str(index))
            for index, (position, name) in enumerate(zip(self.stops_m, names, strict=True))
        )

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

    def stop(self, wanted: int | str, what: str) -> Stop:
        """By name, by index, or by position as in `1500 m`. `what` begins the sentence of an error."""
        text, count = str(wanted), len(self.stops_m)
        named = [stop for stop, name in enumerate(self.stations) if name == text]
        named = named or [stop for stop, name in enumerate(self.stations) if name and _folded(name) == _folded(text)]
        index = int(text) if text.isdecimal() and len(text) < 10 and int(text) < count else None
        if len(named) > 1:
            raise InputError(f"{what} names stops {' and '.join(map(str, named))}. Give the index of one.")
        if named and index not in (None, named[0]):
            message = f"The stations of {self.track.name} have numbers as names, which count before indices."
            warnings.warn(message, InputWarning, stacklevel=2)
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

    def way(self, first: Stop, last: Stop) -> Section:
        start, end = first.position_m, last.position_m
        for fault in self.faults:
            if fault.low_m < max(start, end) and fault.high_m > min(start, end):
                raise InputError(fault.message)
        return self.track.between(start, end, f"{self.track.name} {first.name}-{last.name}")

    def section(self, from_stop: int, to_stop: int) -> Section:
        return self.way(self.stops[from_stop], self.stops[to_stop])
