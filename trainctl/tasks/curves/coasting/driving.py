"""How a coasting curve runs from cell to cell."""

import math

import numpy as np

from trainctl.driving.shield.approach import PLANNED_JERK_MPS3, SETTLED_BEFORE_S, UNDER_CEILING_MPS
from trainctl.driving.shield.state import SPEED_MARGIN_MPS
from trainctl.railway.arrays import Floats, Record, Records, dtype_of
from trainctl.railway.course import Course
from trainctl.railway.forces import Vehicle, cell_resistance, delivered
from trainctl.railway.kernel import kernel
from trainctl.railway.prediction import square_after

BRAKE_SHARE = 0.96  # of the brakes' force; whoever follows the curve needs the rest


class Style(Record):
    """A curve's choices for one segment."""

    acceleration: float
    hold_mps: float  # traction goes up to this speed. Above it the train coasts, down a hill or from before
    coast_share: float  # of each approach to a slowdown, on which there is no traction
    remotoring_mps: float  # at which even a coasting train takes traction again


STYLE = dtype_of(Style)


@kernel
def _brake_back(vehicle: Vehicle, cells: Records, limits: Floats, rate: float) -> Floats:
    ceilings, speed = np.zeros(len(cells)), 0.0
    for index in range(len(cells) - 1, -1, -1):
        cell = cells[index]
        speed = end = ceilings[index] = min(speed, limits[index])
        for _ in range(2):
            mean = (speed + end) / 2
            opposing = cell_resistance(vehicle, cell, mean)
            most = BRAKE_SHARE * delivered(vehicle, -math.inf, mean, opposing, cell.neutral)
            braking = min(max(opposing - rate, most), 0.0)
            speed = math.sqrt(max(square_after(vehicle, cell, end, braking, -cell.width_m, mean), 0.0))
        speed = min(speed, limits[index])
    return ceilings


def ceilings_mps(course: Course, cells: Records, tops_mps: Floats, braking_mps2: float) -> Floats:
    """The highest speed at each cell's end.

    A lower limit is met early enough for the shield to release the brake, and kept for the dead time of traction.
    """
    limits = cells["limit_mps"] - SPEED_MARGIN_MPS - UNDER_CEILING_MPS
    ends, kept = cells["start_m"] + cells["width_m"], np.minimum(limits, tops_mps)
    early_s = braking_mps2 / (2 * PLANNED_JERK_MPS3) + SETTLED_BEFORE_S + course.train.braking_lag_s
    for drop in np.flatnonzero(np.diff(limits) < 0) + 1:
        before = slice(np.searchsorted(ends, ends[drop - 1] - early_s * limits[drop]) + 1, drop)
        kept[before] = np.minimum(kept[before], limits[drop])
    for last in np.flatnonzero(np.diff(limits) > 0):
        until_m = ends[last] + course.train.traction_dead_time_s * limits[last]
        after = slice(last + 1, np.searchsorted(cells["start_m"], until_m - 1e-6))
        kept[after] = np.minimum(kept[after], limits[last])
    return _brake_back(course.vehicle, cells, kept, braking_mps2)


@kernel
def drive(
    vehicle: Vehicle, cells: Records, ceilings: Floats, shares: Floats, style: Style, speeds: Floats
) -> tuple[float, float, float]:
    """From `speeds[0]`, fill in the speed at each edge. Returns the time, and in J/kg traction work and kinetic gains.

    `shares` has, for each cell, how much of its approach is left. A train that stalls takes an infinite time.
    """
    time = work = gains = 0.0
    for index in range(len(cells)):
        cell, speed = cells[index], speeds[index]
        wanted = style.remotoring_mps if shares[index] < style.coast_share else style.hold_mps
        squared = coasted = square_after(vehicle, cell, speed, 0.0, cell.width_m, speed)
        if coasted < wanted**2:
            mean = (speed + min(math.sqrt(speed**2 + 2 * style.acceleration * cell.width_m), wanted)) / 2
            traction = max(style.acceleration + cell_resistance(vehicle, cell, mean), 0.0)
            coasted = square_after(vehicle, cell, speed, 0.0, cell.width_m, mean)
            squared = max(min(square_after(vehicle, cell, speed, traction, cell.width_m, mean), wanted**2), coasted)
        squared = min(max(squared, 0.0), ceilings[index] ** 2)
        speeds[index + 1] = math.sqrt(squared)
        if squared == 0 and (ceilings[index] > 0 or speed == 0):
            return math.inf, work, gains
        time += 2 * cell.width_m / (speed + speeds[index + 1])
        work += max(squared - coasted, 0.0) / 2
        gains += max(squared - speed**2, 0.0) / 2
    return time, work, gains
