"""What screening needs of a family of curves, however they are made."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from trainctl.railway.arrays import Floats, Integers, Record, Records, dtype_of
from trainctl.railway.course import Course
from trainctl.railway.section import Band
from trainctl.railway.units import TICK_S
from trainctl.readers.drives import Drive

CHUNK = 250_000
Energy = Literal["kinetic", "physical"]


class SpeedCurve(Record):
    """`roughness` is the comfort index as a small whole number, in the same order."""

    time_s: float
    energy_kj: float
    comfort_mps2: float
    stop_error_m: float
    number: int
    roughness: int


SPEED_CURVE = dtype_of(SpeedCurve)


@dataclass(frozen=True)
class Family:
    """Its curves are numbered from 0."""

    course: Course
    bands: tuple[Band, ...]
    energy: Energy

    @property
    def edges_m(self) -> Floats:
        return np.array([0.0] + [band.end_m for band in self.bands])

    @property
    def size(self) -> int:
        raise NotImplementedError

    @property
    def roughness_levels(self) -> int:
        raise NotImplementedError

    @property
    def time_range_s(self) -> tuple[float, float]:
        """Of the feasible curves. Refuses a family that has none."""
        raise NotImplementedError

    def generate(self, first: int, end: int, curves: Records) -> int:
        """Put the feasible ones among these numbers into `curves`, and count them."""
        raise NotImplementedError

    def columns(self, numbers: Integers) -> dict[str, Floats]:
        """Each curve's choices."""
        raise NotImplementedError

    def corners(self, number: int) -> Drive:
        """Between corners, speed is linear in time."""
        raise NotImplementedError

    def chunks(self) -> Iterator[tuple[int, Records]]:
        """How many curves have been generated so far, and the feasible ones. The next chunk overwrites them."""
        buffer = np.zeros(min(CHUNK, self.size), SPEED_CURVE)
        for first in range(0, self.size, CHUNK):
            end = min(first + CHUNK, self.size)
            yield end, buffer[: self.generate(first, end, buffer)]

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
