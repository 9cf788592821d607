"""All the curves of the paper's grid, as tables of their ramps.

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
from trainctl.railway.forces import Vehicle, delivered, resistance
from trainctl.railway.kernel import inner_kernel, kernel
from trainctl.railway.units import KMH, TICK_S
from trainctl.readers.drives import Drive
from trainctl.tasks.curves.family import Family

Braking = Literal["before_limit", "at_limit"]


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


@inner_kernel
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
            drivable &= (
                abs(delivered(vehicle, rate + opposing, there, opposing, piece.neutral) - rate - opposing) < 1e-9
            )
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


@kernel
def _generate(
    ramps: Records, lengths: Floats, last_speeds: Floats, rates: Floats, first: int, end: int, curves: Records
) -> int:
    count, speed_levels, rate_levels = len(lengths), ramps.shape[1], len(rates)
    speeds, choices = np.zeros(count + 2, np.int64), np.zeros(count + 1, np.int64)  # the digits of the number
    rest = first
    for j in range(count, -1, -1):
        rest, choices[j] = divmod(rest, rate_levels)
    for j in range(count, 0, -1):
        rest, speeds[j] = divmod(rest, speed_levels)
    found = 0
    for number in range(first, end):
        time = energy = comfort = room = 0.0
        roughness, fits = 0, True
        for j in range(count + 1):
            ramp = ramps[j, speeds[j], speeds[j + 1], choices[j]]
            fits &= ramp.drivable & (ramp.before_m <= room + FIT_TOLERANCE_M)
            room = lengths[min(j, count - 1)] - ramp.after_m
            time, energy = time + ramp.time_s, energy + ramp.energy_kj
            comfort, roughness = comfort + rates[choices[j]], roughness + choices[j]
        if fits:
            curve, speed = curves[found], last_speeds[speeds[count]]
            braking_at = time - speed / rates[choices[count]]
            curve.stop_error_m = speed * max(math.ceil(braking_at / TICK_S - 1e-8) * TICK_S - braking_at, 0.0)
            # Rounded, so that curves that are equal compare as equal.
            curve.time_s, curve.energy_kj = np.rint(time * 1e8) / 1e8, np.rint(energy * 1e6) / 1e6
            curve.comfort_mps2, curve.roughness, curve.number = (np.rint(comfort * 1e8) / 1e8, roughness, number)
            found += 1
        j = count
        while j >= 0 and choices[j] == rate_levels - 1:
            choices[j], j = 0, j - 1
        if j >= 0:
            choices[j] += 1
        else:
            j = count
            while j > 1 and speeds[j] == speed_levels - 1:
                speeds[j], j = 0, j - 1
            speeds[j] += 1
    return found


@dataclass(frozen=True)
class RampFamily(Family):
    """A curve's number has the levels of its speeds and then of its rates as digits, the last changing fastest."""

    speed_levels: int
    rates_mps2: Floats
    braking: Braking

    @property
    def size(self) -> int:
        return self.speed_levels ** len(self.bands) * len(self.rates_mps2) ** (len(self.bands) + 1)

    @property
    def roughness_levels(self) -> int:
        return (len(self.bands) + 1) * len(self.rates_mps2)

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
        return self._extreme_time_s(1), self._extreme_time_s(-1)

    def generate(self, first: int, end: int, curves: Records) -> int:
        return _generate(self.ramps, np.diff(self.edges_m), self.speeds_mps[-1], self.rates_mps2, first, end, curves)

    def columns(self, numbers: Integers) -> dict[str, Floats]:
        speeds, rates = self.choices(numbers)
        return {
            **{f"speed_{index}_mps": column for index, column in enumerate(speeds.T, 1)},
            **{f"rate_{index}_mps2": column for index, column in enumerate(rates.T, 1)},
        }

    def choices(self, numbers: Integers) -> tuple[Floats, Floats]:
        """The speeds (curves, N) and the rates (curves, N + 1)."""
        count = len(self.bands)
        digits = np.array(
            np.unravel_index(numbers, [self.speed_levels] * count + [len(self.rates_mps2)] * (count + 1))
        ).T
        return self.speeds_mps[np.arange(count), digits[:, :count]], self.rates_mps2[digits[:, count:]]

    def corners(self, number: int) -> Drive:
        """The start and end of each ramp."""
        (held,), (rates,) = self.choices(np.array([number]))
        old, new = np.append(0, held), np.append(held, 0)
        lengths = np.abs(new**2 - old**2) / (2 * rates)
        is_before = (new == 0) | ((new < old) & (self.braking == "before_limit"))
        starts = self.edges_m - lengths * is_before
        positions = np.maximum.accumulate(np.column_stack([starts, starts + lengths]).ravel())
        speeds = np.column_stack([old, new]).ravel()
        return Drive(np.append(0, np.cumsum(2 * np.diff(positions) / (speeds[1:] + speeds[:-1]))), speeds, positions)
