"""The track between two stops."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

MAX_LENGTH_M = 500_000.0
MAX_TRIP_S = 86_400.0  # of running, since a trip is kept tick by tick
MIN_LENGTH_M = 10.0
MAX_GRADIENT_PERMILLE = 150.0
MIN_LIMIT_KMH = 5.0
MAX_LIMIT_KMH = 600.0
MIN_RADIUS_M = 50.0  # Röckl's formula has a pole at 30 m

Steps = tuple[tuple[float, float], ...]  # (start position, the value from there on)
Spans = tuple[tuple[float, float], ...]  # (start, end)


class Curve(NamedTuple):
    """Signed curvature in 1/m, linear from start to end."""

    start_m: float
    end_m: float
    start_curvature: float
    end_curvature: float


class Tunnel(NamedTuple):
    start_m: float
    end_m: float
    cross_section_m2: float


class TimingPoint(NamedTuple):
    """When, counted from departure, and how fast the train's front may pass a position."""

    position_m: float
    earliest_s: float = -math.inf
    latest_s: float = math.inf
    lowest_mps: float = 0.0
    highest_mps: float = math.inf

    def shifted(self, by_s: float) -> "TimingPoint":
        return self._replace(earliest_s=self.earliest_s + by_s, latest_s=self.latest_s + by_s)


class Band(NamedTuple):
    """An expert's range of speeds for the segment that ends at `end_m`."""

    end_m: float
    low_mps: float
    high_mps: float


@dataclass(frozen=True)
class Section:
    """Positions count from the start. Negative ones are the track under a long train's tail."""

    name: str
    length_m: float
    speed_limits_mps: Steps
    gradients_permille: Steps = ((0.0, 0.0),)
    curves: tuple[Curve, ...] = ()
    tunnels: tuple[Tunnel, ...] = ()
    bands: tuple[Band, ...] = ()
    timing_points: tuple[TimingPoint, ...] = ()  # in order of position
    neutral_sections_m: Spans = ()  # in order; no power while the front is inside

    def mirrored(self) -> "Section":
        """The same track, run from its end to its start. What lay beyond the end comes under the tail."""
        end = self.length_m

        def flip(steps: Steps, sign: float) -> Steps:
            ends = [position for position, _ in steps[1:]] + [end if steps[-1][0] < end else steps[-1][0] + 1]
            return tuple((end - to, sign * step[1]) for to, step in zip(ends, steps, strict=True))[::-1]

        return Section(
            self.name,
            end,
            flip(self.speed_limits_mps, 1),
            flip(self.gradients_permille, -1),
            tuple(
                Curve(end - c.end_m, end - c.start_m, -c.end_curvature, -c.start_curvature)
                for c in reversed(self.curves)
            ),
            tuple(Tunnel(end - t.end_m, end - t.start_m, t.cross_section_m2) for t in reversed(self.tunnels)),
            neutral_sections_m=tuple((end - high, end - low) for low, high in reversed(self.neutral_sections_m)),
        )

    def shifted(self, by_m: float) -> "Section":
        """The same track, with every position and its end this much higher. Bands and timing points are dropped."""

        def moved(position_m: float) -> float:
            return round(position_m + by_m, 6)  # so that a change at a stop stays at the stop

        return Section(
            self.name,
            moved(self.length_m),
            tuple((moved(position), value) for position, value in self.speed_limits_mps),
            tuple((moved(position), value) for position, value in self.gradients_permille),
            tuple(c._replace(start_m=moved(c.start_m), end_m=moved(c.end_m)) for c in self.curves),
            tuple(t._replace(start_m=moved(t.start_m), end_m=moved(t.end_m)) for t in self.tunnels),
            neutral_sections_m=tuple((moved(low), moved(high)) for low, high in self.neutral_sections_m),
        )

    def between(self, start_m: float, end_m: float, name: str) -> "Section":
        """The part from one position to another, in reverse if the first is the higher."""
        if start_m > end_m:
            return self.mirrored().between(self.length_m - start_m, self.length_m - end_m, name)
        track, length = self.shifted(-start_m), round(end_m - start_m, 6)

        def up_to_the_end(steps: Steps) -> Steps:
            return ((min(steps[0][0], 0.0), steps[0][1]), *(step for step in steps[1:] if step[0] < length))

        return Section(
            name,
            length,
            up_to_the_end(track.speed_limits_mps),
            up_to_the_end(track.gradients_permille),
            tuple(curve for curve in track.curves if curve.end_m > 0 and curve.start_m < length),
            tuple(tunnel for tunnel in track.tunnels if tunnel.end_m > 0 and tunnel.start_m < length),
            neutral_sections_m=joined((max(low, 0.0), min(high, length)) for low, high in track.neutral_sections_m),
        )


def joined(spans: Iterable[tuple[float, float]]) -> Spans:
    """In order, without empty ones, and with those that touch as one."""
    result: list[tuple[float, float]] = []
    for low, high in sorted(span for span in spans if span[0] < span[1]):
        if result and low <= result[-1][1]:
            result[-1] = (result[-1][0], max(result[-1][1], high))
        else:
            result.append((low, high))
    return tuple(result)


def curves_from_radii(radii_m: Steps, length_m: float) -> tuple[Curve, ...]:
    """Curves of constant radius. A radius of 0 is straight track."""
    ends = [position for position, _ in radii_m[1:]] + [length_m]
    return tuple(
        Curve(start, end, 1 / radius, 1 / radius) for (start, radius), end in zip(radii_m, ends, strict=False) if radius
    )


def limit_fault(limit_kmh: float) -> str | None:
    """What is wrong with a speed limit, if anything."""
    if MIN_LIMIT_KMH <= limit_kmh <= MAX_LIMIT_KMH:
        return None
    return f"a speed limit of {limit_kmh:g} km/h is out of range; use {MIN_LIMIT_KMH:g} to {MAX_LIMIT_KMH:g}"


def gradient_fault(gradient_permille: float) -> str | None:
    if abs(gradient_permille) <= MAX_GRADIENT_PERMILLE:
        return None
    return f"a gradient of {gradient_permille:g}‰ is out of range; stay within ±{MAX_GRADIENT_PERMILLE:g}"


def radius_fault(radius_m: float) -> str | None:
    if radius_m == 0 or abs(radius_m) >= MIN_RADIUS_M:
        return None
    return f"a radius of {radius_m:g} m is too tight; use at least {MIN_RADIUS_M:g}, or 0 for straight track"


def length_fault(length_m: float) -> str | None:
    if MIN_LENGTH_M <= length_m <= MAX_LENGTH_M:
        return None
    return f"a length of {length_m:,.10g} m is out of range; use {MIN_LENGTH_M:g} m to {MAX_LENGTH_M / 1000:g} km"
