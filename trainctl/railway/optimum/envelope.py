"""The ideal train, without dead time or lag, on a grid of positions: its speed ceiling and fastest run."""

import math

import numpy as np

from trainctl.railway.arrays import Floats, Record, Records, dtype_of
from trainctl.railway.forces import Vehicle, delivered, running_resistance
from trainctl.railway.kernel import kernel


class Cell(Record):
    """`ceiling_mps` is the highest speed, at the cell's end, from which braking meets every limit and the stop.
    `floor_mps` is the lowest that a plan may have there.
    """

    start_m: float
    width_m: float
    drag: float
    tunnel_resistance: float
    limit_mps: float
    ceiling_mps: float
    floor_mps: float
    neutral: bool


CELL = dtype_of(Cell)
GROWTH = 0.12  # near a standstill speed changes fast with position, so cells grow from the ends


@kernel
def speed_after(vehicle: Vehicle, cell: Cell, speed: float, demand: float, distance: float) -> float:
    """The speed after `distance` within a cell under a constant demand; a negative distance looks back."""
    result = speed
    for _ in range(4):
        mean = (speed + result) / 2
        opposing = cell.drag + running_resistance(vehicle, cell.tunnel_resistance, mean)
        gain = 2 * (delivered(vehicle, demand, mean, opposing, cell.neutral) - opposing) * distance
        previous, result = result, math.sqrt(max(speed**2 + gain, 0.0))
        if abs(result - previous) < 0.05:
            break
    return result


@kernel
def lay_cells(
    vehicle: Vehicle, pieces: Records, start_m: float, width_m: float, first_m: float, last_m: float
) -> Records:
    """Cells from `start_m` to the mark: at most `width_m` wide, `first_m` and `last_m` at the two ends."""
    mark = pieces[-1].start_m
    growing = int(2 * math.log(width_m / min(first_m, last_m, width_m)) / GROWTH)
    cells = np.zeros(int((mark - start_m) / width_m) + 2 * len(pieces) + 2 * growing + 40, CELL)
    count, position = 0, start_m
    for piece in pieces[:-1]:
        while position < piece.end_m - 1e-6:
            near_end = min(first_m + GROWTH * (position - start_m), last_m + GROWTH * (mark - position))
            left = piece.end_m - position
            width = left / math.ceil(left / min(width_m, near_end))
            cell = cells[count]
            cell.start_m, cell.width_m, cell.limit_mps = position, width, piece.limit_mps
            cell.drag = piece.drag + piece.drag_per_m * (position + width / 2 - piece.start_m)
            cell.tunnel_resistance, cell.neutral = piece.tunnel_resistance, piece.neutral
            count, position = count + 1, position + width
    speed = 0.0
    for index in range(count - 1, -1, -1):
        cell = cells[index]
        cell.ceiling_mps = min(speed, cell.limit_mps)
        braking_from = speed_after(vehicle, cell, cell.ceiling_mps, -vehicle.max_braking, -cell.width_m)
        speed = min(braking_from, cell.limit_mps)
    return cells[:count]


@kernel
def fastest_speeds(vehicle: Vehicle, cells: Records, start_speed: float) -> Floats:
    """The speed at each edge under full traction, wherever the ceiling allows it."""
    speeds = np.empty(len(cells) + 1)
    speeds[0] = start_speed
    for index, cell in enumerate(cells):
        reached = speed_after(vehicle, cell, speeds[index], vehicle.max_traction, cell.width_m)
        speeds[index + 1] = min(reached, cell.ceiling_mps)
    return speeds


@kernel
def running_time(cells: Records, speeds: Floats) -> float:
    """Exact where the acceleration is constant within each cell."""
    time = 0.0
    for index, cell in enumerate(cells):
        time += 2 * cell.width_m / (speeds[index] + speeds[index + 1])
    return time
