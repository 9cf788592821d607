"""The `section` config group."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from trainctl.errors import InputError
from trainctl.railway.files.section_csv import read_section_csv
from trainctl.railway.files.text import read_text
from trainctl.railway.files.ttobench import read_track
from trainctl.railway.section import (
    Band,
    Section,
    Steps,
    curves_from_radii,
    gradient_fault,
    length_fault,
    limit_fault,
    radius_fault,
)
from trainctl.railway.units import KMH
from trainctl.ranges import Index, Positive, Range


@dataclass(frozen=True, kw_only=True)
class SectionSettings:
    name: str
    trip_time_s: Positive | None = None
    slack_pct: Annotated[float, Range(0, 900)] = 15.0  # over the minimum, where no trip time is given

    def sections(self, stop_at_stations: bool = False) -> tuple[Section, ...]:
        """The whole way as one section, or one for each pair of neighbouring stops."""
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True)
class ListedSection(SectionSettings):
    length_m: float
    speed_limits_kmh: Steps = ()
    gradients_permille: Steps = ()
    curve_radii_m: Steps = ()
    segments_m: tuple[tuple[float, float], ...] = ()
    bands_kmh: tuple[tuple[Positive, Positive], ...] = ()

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
                f"section.segments_m has {len(self.segments_m)} segments and section.bands_kmh "
                f"{len(self.bands_kmh)} bands. Give one band for each segment."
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

    def sections(self, stop_at_stations: bool = False) -> tuple[Section, ...]:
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
        return (section,)


@dataclass(frozen=True, kw_only=True)
class FileSection(SectionSettings):
    path: Path
    from_stop: Index = 0
    to_stop: Index | None = None  # None is the next stop

    def sections(self, stop_at_stations: bool = False) -> tuple[Section, ...]:
        is_json = self.path.suffix.lower() == ".json" or read_text(self.path).lstrip().startswith("{")
        line = read_track(self.path) if is_json else read_section_csv(self.path)
        first, last = self.from_stop, self.from_stop + 1 if self.to_stop is None else self.to_stop
        for key, stop in (("from_stop", first), ("to_stop", last)):
            if stop >= len(line.stops_m):
                raise InputError(
                    f"section.{key}={stop} is not a stop of {self.path}. Use 0 to {len(line.stops_m) - 1}."
                )
        if first == last:
            raise InputError(f"section.from_stop and section.to_stop are both {first}. Name two different stops.")
        way = 1 if last > first else -1
        stops = range(first, last + way, way) if stop_at_stations else (first, last)
        sections = tuple(line.section(*pair) for pair in itertools.pairwise(stops))
        for section in sections:
            if message := length_fault(section.length_m):
                raise InputError(f"{self.path}, section {section.name}: {message}.")
        return sections
