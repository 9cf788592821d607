"""All the curves of a grid, as tables of their ramps.

A curve has N + 1 ramps: ramp j leads from speed j − 1 to speed j, and the last to the stop. Time and energy
are sums of one closed-form term for each ramp, so a small table of those terms describes every curve.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from trainctl.errors import InputError
from trainctl.railway.arrays import Floats, Integers, Record, Records, dtype_of
from trainctl.railway.course import Course
from trainctl.railway.files.drives import Drive
from trainctl.railway.forces import Vehicle, delivered, resistance
from trainctl.railway.kernel import kernel
from trainctl.railway.section import Band
from trainctl.railway.units import KMH, TICK_S

Braking = Literal["before_limit", "at_limit"]
Energy = Literal["kinetic", "physical"]


class Ramp(Record):
    """`before_m` and `after_m` are the ramp's lengths on either side of the boundary at which it is anchored.
    `time_s` and `energy_kj` count the whole next segment at the new speed, corrected for the ramp.
    """

    before_m: float
    after_m: float
    time_s: float
    energy_kj: float
    drivable: bool


RAMP = dtype_of(Ramp)
FIT_TOLERANCE_M = 1e-9
POINTS_A_PIECE = 8


@kernel
def _traction_work(
    vehicle: Vehicle, pieces: Records, start: float, end: float, speed: float, rate: float
) -> tuple[float, bool]:
    """J/kg over a stretch at constant acceleration, and whether the train can do it. Midpoint rule in each piece."""
    work, drivable = 0.0, True
    for piece in pieces:
        left, right = max(start, piece.start_m), min(end, piece.end_m)
        for point in range(POINTS_A_PIECE if right > left else 0):
            position = left + (point + 0.5) / POINTS_A_PIECE * (right - left)
            there = math.sqrt(max(speed**2 + 2 * rate * (position - start), 0.0))
            opposing = resistance(vehicle, piece, position, there)
            work += max(rate + opposing, 0.0) * (right - left) / POINTS_A_PIECE
            drivable &= abs(delivered(vehicle, rate + opposing, there, opposing) - rate - opposing) < 1e-9
    return work, drivable


@kernel
def _fill(
    ramps: Records,
    vehicle: Vehicle,
    pieces: Records,
    edges: Floats,
    speeds: Floats,
    rates: Floats,
    early: bool,
    physical: bool,
) -> None:
    """`speeds` has a row of zeros at each end. Energy is left in J/kg."""
    last = len(edges) - 1
    for j in range(last + 1):
        edge, next_edge = edges[j], edges[min(j + 1, last)]
        for q, new in enumerate(speeds[j + 1]):
            holding, holdable = _traction_work(vehicle, pieces, edge, next_edge, new, 0.0)
            for p, old in enumerate(speeds[j]):
                for r, rate in enumerate(rates):
                    ramp, length = ramps[j, p, q, r], abs(new**2 - old**2) / (2 * rate)
                    is_before = j == last or (early and new < old)
                    start, replaced = (edge - length, old) if is_before else (edge, new)
                    ramp.before_m, ramp.after_m = (length, 0.0) if is_before else (0.0, length)
                    ramp.time_s = (
                        abs(new - old) / rate - length / replaced + ((next_edge - edge) / new if j < last else 0.0)
                    )
                    work, drivable = _traction_work(
                        vehicle, pieces, start, start + length, old, math.copysign(rate, new - old)
                    )
                    ramp.drivable = drivable and holdable
                    if physical:
                        ramp.energy_kj = (
                            holding + work - _traction_work(vehicle, pieces, start, start + length, replaced, 0.0)[0]
                        )
                    else:
                        ramp.energy_kj = max(new**2 - old**2, 0.0) / 2


@dataclass(frozen=True)
class Family:
    """A curve's number has the levels of its speeds and then of its rates as digits, the last changing fastest."""

    course: Course
    bands: tuple[Band, ...]
    speed_levels: int
    rates_mps2: Floats
    braking: Braking
    energy: Energy

    @property
    def size(self) -> int:
        return self.speed_levels ** len(self.bands) * len(self.rates_mps2) ** (len(self.bands) + 1)

    @cached_property
    def edges_m(self) -> Floats:
        return np.array([0.0] + [band.end_m for band in self.bands])

    @cached_property
    def speeds_mps(self) -> Floats:
        """(segments, levels)"""
        return np.array([np.linspace(band.low_mps, band.high_mps, self.speed_levels) for band in self.bands])

    @cached_property
    def ramps(self) -> Records:
        """By ramp, level before, level after and rate."""
        ramps = np.zeros((len(self.edges_m), self.speed_levels, self.speed_levels, len(self.rates_mps2)), RAMP)
        course, speeds = self.course, np.pad(self.speeds_mps, ((1, 1), (0, 0)))
        early, physical = self.braking == "before_limit", self.energy == "physical"
        _fill(ramps, course.vehicle, course.pieces, self.edges_m, speeds, self.rates_mps2, early, physical)
        ramps["energy_kj"] *= course.train.effective_mass_kg / 1000
        return ramps

    def _extreme_time_s(self, sign: int) -> float:
        """The least of sign·time, by dynamic programming over the segments."""
        costs = np.where(self.ramps["drivable"], sign * self.ramps["time_s"], math.inf)
        best = costs[0]
        for segment, length in enumerate(np.diff(self.edges_m)):
            entering, leaving, onward = (self.ramps[segment], self.ramps[segment + 1], costs[segment + 1].copy())
            for level in range(self.speed_levels):
                used = entering["after_m"][:, level].ravel()
                order = used.argsort()
                cheapest = np.append(math.inf, np.minimum.accumulate(best[:, level].ravel()[order]))
                room = length + FIT_TOLERANCE_M - leaving["before_m"][level]
                onward[level] += cheapest[np.searchsorted(used[order], room, side="right")]
            if np.isinf(onward).all():
                band = self.bands[segment]
                raise InputError(
                    f"no curve fits segment {segment + 1} ({self.edges_m[segment]:g} to {band.end_m:g} m, "
                    f"{band.low_mps / KMH:.0f} to {band.high_mps / KMH:.0f} km/h): its ramps are too long, "
                    f"or beyond train {self.course.train.name}. Lengthen it, or change its band or algo.rates_mps2."
                )
            best = onward
        return sign * float(best.min())

    @cached_property
    def time_range_s(self) -> tuple[float, float]:
        """Of the feasible curves. Refuses a family that has none."""
        return self._extreme_time_s(1), self._extreme_time_s(-1)

    def choices(self, numbers: Integers) -> tuple[Floats, Floats]:
        """The speeds (curves, N) and the rates (curves, N + 1)."""
        count = len(self.bands)
        digits = np.array(
            np.unravel_index(numbers, [self.speed_levels] * count + [len(self.rates_mps2)] * (count + 1))
        ).T
        return self.speeds_mps[np.arange(count), digits[:, :count]], self.rates_mps2[digits[:, count:]]

    def corners(self, number: int) -> Drive:
        """The start and end of each ramp. Between corners, speed is linear in time."""
        (held,), (rates,) = self.choices(np.array([number]))
        old, new = np.append(0, held), np.append(held, 0)
        lengths = np.abs(new**2 - old**2) / (2 * rates)
        is_before = (new == 0) | ((new < old) & (self.braking == "before_limit"))
        starts = self.edges_m - lengths * is_before
        positions = np.maximum.accumulate(np.column_stack([starts, starts + lengths]).ravel())
        speeds = np.column_stack([old, new]).ravel()
        return Drive(np.append(0, np.cumsum(2 * np.diff(positions) / (speeds[1:] + speeds[:-1]))), speeds, positions)

    def sampled(self, number: int) -> Drive:
        """At every tick, and at the stop."""
        corners = self.corners(number)
        times = np.append(np.arange(0, corners.times_s[-1] - 1e-6, TICK_S), corners.times_s[-1])
        speeds, last = (
            np.interp(times, corners.times_s, corners.speeds_mps),
            np.searchsorted(corners.times_s, times, "right") - 1,
        )
        covered = (times - corners.times_s[last]) * (speeds + corners.speeds_mps[last]) / 2
        return Drive(times, speeds, corners.positions_m[last] + covered)
