"""All the coasting curves of a grid, as tables of their legs.

A curve has a rate of accelerating and one of braking, and for each segment a speed to hold and a share of
coasting. A leg is its way through one segment. Curves that enter a segment alike share their legs there.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from trainctl.errors import InputError
from trainctl.railway.arrays import Floats, Integers, Record, Records, dtype_of
from trainctl.railway.forces import Vehicle
from trainctl.railway.kernel import inner_kernel, kernel
from trainctl.railway.units import TICK_S
from trainctl.readers.drives import Drive
from trainctl.tasks.curves.coasting.driving import STYLE, ceilings_mps, drive
from trainctl.tasks.curves.coasting.layout import Layout
from trainctl.tasks.curves.family import SPEED_CURVE, Family

MOST_COASTING = 0.9


class SegmentRun(Record):
    time_s: float  # infinite for a leg that stalls, or that repeats another
    energy: float  # J/kg
    exit_mps: float
    braking_s: float  # the last stretch of it on the ceiling
    onward: int  # the row of the legs that may follow


SEGMENT_RUN = dtype_of(SegmentRun)


@kernel
def _drive_legs(
    legs: Records,
    vehicle: Vehicle,
    cells: Records,
    ceilings: Floats,
    shares: Floats,
    styles: Records,
    entry_mps: Floats,
    physical: bool,
) -> None:
    """`legs` is (entries, speeds, coasting shares), and `styles` is one entry's."""
    speeds = np.zeros(len(cells) + 1)
    for entry in range(len(legs)):
        speeds[0], times = entry_mps[entry], np.zeros(styles.shape)
        for held, coasted in np.ndindex(styles.shape):
            leg, style = legs[entry, held, coasted], styles[held, coasted]
            time, work, gains = drive(vehicle, cells, ceilings, shares, style, speeds)  # type: ignore[arg-type]
            times[held, coasted] = time
            repeats = (held and time == times[held - 1, coasted]) or (coasted and time == times[held, coasted - 1])
            leg.time_s, leg.energy, leg.exit_mps = (
                math.inf if repeats else time,
                work if physical else gains,
                speeds[-1],
            )
            index = len(cells)
            while index > 1 and speeds[index - 1] == ceilings[index - 2] and speeds[index - 1] > speeds[index]:
                index -= 1
                leg.braking_s += 2 * cells[index].width_m / (speeds[index] + speeds[index + 1])


@inner_kernel
def _wait_s(braking_at_s: float) -> float:
    """So much later a curve departs, to begin its final braking on a sample."""
    return math.ceil(braking_at_s / TICK_S - 1e-8) * TICK_S - braking_at_s


@kernel
def _generate(
    legs: Records, segments: int, comforts: Floats, delay_s: float, kj: float, first: int, end: int, curves: Records
) -> int:
    options, ranked, found, number = legs.shape[1], np.unique(comforts), 0, first
    while number < end:
        place = options**segments
        rates = row = number // place
        time, energy, braking_s = delay_s, 0.0, 0.0
        while place > 1 and time < math.inf:
            place //= options
            leg = legs[row, number // place % options]
            time, energy, braking_s, row = time + leg.time_s, energy + leg.energy, leg.braking_s, leg.onward
        if time < math.inf:
            curve, found = curves[found], found + 1
            # Rounded, so that curves that are equal compare as equal.
            curve.time_s = np.rint((time + _wait_s(time - braking_s)) * 1e8) / 1e8
            curve.energy_kj, curve.comfort_mps2, curve.number = (
                np.rint(energy * kj * 1e6) / 1e6,
                comforts[rates],
                number,
            )
            curve.roughness = np.searchsorted(ranked, comforts[rates])
        number = (number // place + 1) * place  # past all that begin with a dropped leg
    return found


@dataclass(frozen=True)
class CoastingFamily(Family):
    """A curve's number has as digits its pair of rates, and for each segment its levels of speed and coasting."""

    layout: Layout
    rates_mps2: Floats  # (pairs, 2): accelerating and braking
    speed_levels: int
    coast_levels: int

    @property
    def _digits(self) -> list[int]:
        return [len(self.rates_mps2), *[self.speed_levels, self.coast_levels] * len(self.bands)]

    @property
    def size(self) -> int:
        return math.prod(self._digits)

    @property
    def roughness_levels(self) -> int:
        return len(self.rates_mps2)

    @cached_property
    def _styles(self) -> Records:
        """(pairs of rates, segments, speeds, coasting shares)"""
        styles = np.zeros((len(self.rates_mps2), len(self.bands), self.speed_levels, self.coast_levels), STYLE)
        holds = np.array([np.linspace(band.low_mps, band.high_mps, self.speed_levels) for band in self.bands])
        styles["acceleration"], styles["hold_mps"] = self.rates_mps2[:, :1, None, None], holds[:, :, None]
        styles["coast_share"] = np.linspace(0, MOST_COASTING, self.coast_levels)
        styles["remotoring_mps"] = self.layout.remotoring_mps[:, None, None]
        return styles

    @cached_property
    def _ceilings(self) -> Floats:
        cells, tops = self.layout.cells, self.layout.tops_mps
        return np.array([ceilings_mps(self.course, cells, tops, rate) for rate in self.rates_mps2[:, 1]])

    def _track(self, pair: int, segment: int) -> tuple[Vehicle, Records, Floats, Floats]:
        part = slice(*self.layout.cuts[segment : segment + 2])
        return self.course.vehicle, self.layout.cells[part], self._ceilings[pair, part], self.layout.shares[part]

    @cached_property
    def _legs(self) -> Records:
        """A row for each way of entering a segment. The first rows are the departures with each pair of rates."""
        tables, entries, rows = [], [np.zeros(1)] * len(self.rates_mps2), len(self.rates_mps2)
        for segment in range(len(self.bands)):
            for pair, speeds in enumerate(entries):
                legs = np.zeros((len(speeds), self.speed_levels, self.coast_levels), SEGMENT_RUN)
                track, styles = self._track(pair, segment), self._styles[pair, segment]
                _drive_legs(legs, *track, styles, speeds, self.energy == "physical")
                kept = legs["time_s"] < math.inf
                entries[pair], onward = np.unique(legs["exit_mps"][kept], return_inverse=True)
                legs["onward"][kept], rows = rows + onward, rows + len(entries[pair])
                tables.append(legs.reshape(len(speeds), styles.size))
            if not any(map(len, entries)):
                raise InputError(
                    f"train {self.course.train.name} stalls on every curve in segment {segment + 1} "
                    f"({self.edges_m[segment]:g} to {self.edges_m[segment + 1]:g} m). Raise its band or the rates."
                )
        return np.concatenate(tables, dtype=SEGMENT_RUN)

    @property
    def cell_steps(self) -> float:
        """About how much driving the tables took."""
        return self._legs.size * len(self.layout.cells) / len(self.bands)

    def generate(self, first: int, end: int, curves: Records) -> int:
        train, comforts = self.course.train, self.rates_mps2.sum(1).round(8)
        figures = comforts, train.traction_delay_s, train.effective_mass_kg / 1000
        return _generate(self._legs, len(self.bands), *figures, first, end, curves)

    @cached_property
    def time_range_s(self) -> tuple[float, float]:
        extremes = [(curves["time_s"].min(), curves["time_s"].max()) for _, curves in self.chunks() if len(curves)]
        return float(np.min(extremes)), float(np.max(extremes))

    def columns(self, numbers: Integers) -> dict[str, Floats]:
        pairs, *levels = np.unravel_index(numbers, self._digits)
        columns = {"acceleration_mps2": self.rates_mps2[pairs, 0], "braking_mps2": self.rates_mps2[pairs, 1]}
        for segment in range(len(self.bands)):
            styles = self._styles[0, segment, levels[2 * segment], levels[2 * segment + 1]]
            columns |= {f"speed_{segment + 1}_mps": styles["hold_mps"], f"coast_{segment + 1}": styles["coast_share"]}
        return columns

    def corners(self, number: int) -> Drive:
        """The edges of the cells, after the wait for traction to take hold."""
        (pair, *levels), cuts, cells = np.unravel_index(number, self._digits), self.layout.cuts, self.layout.cells
        speeds, curve = np.zeros(len(cells) + 1), np.zeros(1, SPEED_CURVE)
        for segment in range(len(self.bands)):
            style = self._styles[pair, segment, levels[2 * segment], levels[2 * segment + 1]]
            drive(*self._track(int(pair), segment), style, speeds[cuts[segment] : cuts[segment + 1] + 1])
        self.generate(number, number + 1, curve)
        times = np.append(0.0, np.cumsum(2 * cells["width_m"] / (speeds[1:] + speeds[:-1])))
        times += max(curve["time_s"][0] - times[-1], 0.0)
        positions = np.append(cells["start_m"], self.course.section.length_m)
        return Drive(np.append(0.0, times), np.append(0.0, speeds), np.append(0.0, positions))
