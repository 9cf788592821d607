"""Every feasible curve of a family with its indices, a chunk at a time."""

import math
from collections.abc import Iterator

import numpy as np

from trainctl.railway.arrays import Floats, Record, Records, dtype_of
from trainctl.railway.kernel import kernel
from trainctl.railway.units import TICK_S
from trainctl.tasks.curves.family import FIT_TOLERANCE_M, Family

CHUNK = 250_000


class Curve(Record):
    """`roughness` is the sum of the rates' levels: the comfort index as a small whole number."""

    time_s: float
    energy_kj: float
    comfort_mps2: float
    stop_error_m: float
    number: int
    roughness: int


CURVE = dtype_of(Curve)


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


def chunks(family: Family) -> Iterator[tuple[int, Records]]:
    """How many curves have been generated so far, and the feasible `CURVE`s. The next chunk overwrites them."""
    buffer, lengths = np.zeros(min(CHUNK, family.size), CURVE), np.diff(family.edges_m)
    for first in range(0, family.size, CHUNK):
        end = min(first + CHUNK, family.size)
        yield (
            end,
            buffer[: _generate(family.ramps, lengths, family.speeds_mps[-1], family.rates_mps2, first, end, buffer)],
        )
