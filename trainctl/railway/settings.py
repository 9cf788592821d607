"""The `section` and `train` config groups, in users' units, and their conversion to SI."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

from trainctl.errors import InputError
from trainctl.railway.files.section_csv import read_section_csv
from trainctl.railway.files.text import read_text
from trainctl.railway.files.ttobench import read_track, read_train
from trainctl.railway.motion import MAX_DEAD_TIME_S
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
from trainctl.railway.train import MAX_TRAIN_LENGTH_M, Train, coupler_amplitude_n
from trainctl.railway.units import GRAVITY, KMH, TICK_S
from trainctl.ranges import Efficiency, Fraction, Index, NonNegative, Positive, Range

Delay = Annotated[float, Range(0, MAX_DEAD_TIME_S)]
TrainLength = Annotated[float, Range(0, MAX_TRAIN_LENGTH_M)]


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


@dataclass(frozen=True, kw_only=True)
class TrainSettings:
    name: str
    traction_dead_time_s: Delay = 0.0
    traction_lag_s: Delay = 0.0
    braking_dead_time_s: Delay = 0.0
    braking_lag_s: Delay = 0.0

    def __post_init__(self) -> None:
        for key in ("traction_dead_time_s", "braking_dead_time_s"):
            ticks = getattr(self, key) / TICK_S
            if abs(ticks - round(ticks)) > 1e-6:
                raise InputError(
                    f"train.{key}={getattr(self, key):g} is not whole ticks. Use a multiple of {TICK_S} s."
                )

    def _instant_train(self) -> Train:
        raise NotImplementedError

    def train(self) -> Train:
        return replace(
            self._instant_train(),
            traction_dead_time_s=self.traction_dead_time_s,
            traction_lag_s=self.traction_lag_s,
            braking_dead_time_s=self.braking_dead_time_s,
            braking_lag_s=self.braking_lag_s,
        )


@dataclass(frozen=True, kw_only=True)
class ListedTrain(TrainSettings):
    mass_kg: Positive
    max_traction_mps2: Annotated[float, Range(0, 5, exclude_low=True)]
    max_braking_mps2: Annotated[float, Range(0, 5, exclude_low=True)]
    resistance_n_per_kn: tuple[NonNegative, NonNegative, NonNegative]  # d1 + d2·V + d3·V², V in km/h
    rotating_mass_factor: Fraction = 0.0
    length_m: TrainLength = 0.0
    max_traction_power_kw: Positive | None = None
    traction_efficiency: Efficiency = 1.0
    regeneration_efficiency: Fraction = 0.0
    vehicles: tuple[tuple[Positive, float, float], ...] = ()  # mass in kg; sway in mm, of sin t and of cos t

    def _instant_train(self) -> Train:
        effective_mass = self.mass_kg * (1 + self.rotating_mass_factor)
        d1, d2, d3 = (term * self.mass_kg * GRAVITY / 1000 for term in self.resistance_n_per_kn)
        masses = tuple(vehicle[0] for vehicle in self.vehicles)
        return Train(
            name=self.name,
            mass_kg=self.mass_kg,
            rotating_mass_factor=self.rotating_mass_factor,
            length_m=self.length_m,
            max_traction_force_n=self.max_traction_mps2 * effective_mass,
            max_traction_power_w=1000 * (self.max_traction_power_kw or math.inf),
            max_regenerative_force_n=self.max_braking_mps2 * effective_mass,
            resistance_n=(d1, d2 / KMH, d3 / KMH**2),
            traction_efficiency=self.traction_efficiency,
            regeneration_efficiency=self.regeneration_efficiency,
            coupler_force_n=(
                coupler_amplitude_n(masses, tuple(sine / 1000 for _, sine, _ in self.vehicles)),
                coupler_amplitude_n(masses, tuple(cosine / 1000 for _, _, cosine in self.vehicles)),
            ),
        )


@dataclass(frozen=True, kw_only=True)
class FileTrain(TrainSettings):
    path: Path
    length_m: TrainLength | None = None  # None keeps the file's

    def _instant_train(self) -> Train:
        train = read_train(self.path)
        return train if self.length_m is None else replace(train, length_m=self.length_m)
