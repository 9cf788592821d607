"""The ideal train, without dead time or lag, on a grid of positions: its bounds on speed, and its fastest run."""

import math

import numpy as np

from trainctl.railway.arrays import Floats, Records
from trainctl.railway.forces import CELL, Cell, Vehicle, cell_resistance, delivered
from trainctl.railway.kernel import inner_kernel, kernel
from trainctl.railway.prediction import FINE_MPS, ROUGH_MPS, speed_after

GROWTH = 0.12  # near a standstill speed changes fast with position, so cells grow from the ends
STALLED_MPS = 1e-3  # a run that stalls takes very long, not for ever
CARRY_MPS = 1.0  # the least speed that the shield keeps where the train could not start again
CLEAR_DEFICIT_MPS2 = 0.05
STARTING_RESERVE = 0.02  # of full traction, to spare where a train counts as able to start
BRAKING_ROOM = 0.01  # of full braking: a plan needs some room between the least and the most speed
ROOM_OVER_LEAST = 1.02  # likewise, as a factor on the least speed


@inner_kernel
def lower_ceiling(vehicle: Vehicle, cells: Records) -> None:
    """Lower each ceiling to the speed from which braking meets the later ones, and the stop."""
    speed = 0.0
    for index in range(len(cells) - 1, -1, -1):
        cell = cells[index]
        cell.ceiling_mps = min(speed, cell.ceiling_mps)
        speed = speed_after(vehicle, cell, cell.ceiling_mps, -vehicle.max_braking, -cell.width_m, ROUGH_MPS)


@inner_kernel
def starting_deficit(vehicle: Vehicle, cell: Cell) -> float:
    """The force that a standing train lacks to move off, in m/s²; negative if it can."""
    opposing = cell_resistance(vehicle, cell, 0.0)
    traction = delivered(vehicle, vehicle.max_traction, 0.0, opposing, cell.neutral)
    return opposing + 1e-3 - (1 - STARTING_RESERVE) * traction


@kernel
def raise_least_speeds(vehicle: Vehicle, cells: Records, carry_mps: float) -> float:
    """Raise each least speed to that from which traction meets the later ones, and return the one at the start.

    Wherever the train could not start, it has to keep `carry_mps`. A climb that is only just too steep asks for
    less, since a heavy train has its greatest force at a walking pace.
    """
    speed = 0.0
    for index in range(len(cells) - 1, -1, -1):
        cell = cells[index]
        deficit, carry = starting_deficit(vehicle, cell), 0.0
        if deficit >= 0:
            carry = carry_mps if cell.neutral else carry_mps * min(max(deficit / CLEAR_DEFICIT_MPS2, 0.25), 1.0)
        cell.least_mps = max(cell.least_mps, speed, min(carry, cell.ceiling_mps / 2))
        speed = 0.0
        if cell.least_mps > 0 or deficit >= 0:
            speed = speed_after(vehicle, cell, cell.least_mps, vehicle.max_traction, -cell.width_m, FINE_MPS)
    return speed


@kernel
def confine(vehicle: Vehicle, cells: Records, start_speed: float, tops: Floats) -> bool:
    """Lower the ceilings to `tops`, as far as the least speeds and the brakes allow.

    A train that starts above its ceiling gets room to brake down to it. Returns whether it can stop at the mark.
    """
    speed, above = start_speed, True
    for index, cell in enumerate(cells):
        braked = speed_after(vehicle, cell, speed, -vehicle.max_braking, cell.width_m, ROUGH_MPS)
        if braked > 0:
            braked = math.sqrt(braked**2 + 2 * BRAKING_ROOM * vehicle.max_braking * cell.width_m)
        above = above and braked > cell.ceiling_mps
        least = max(braked, ROOM_OVER_LEAST * cell.least_mps)
        cell.ceiling_mps = braked if above else min(cell.ceiling_mps, max(tops[index], least))
        speed = min(least, cell.ceiling_mps)
    lower_ceiling(vehicle, cells)
    return not above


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
    for index in range(count - 1):
        cells[index].ceiling_mps = min(cells[index].limit_mps, cells[index + 1].limit_mps)
    lower_ceiling(vehicle, cells[:count])
    return cells[:count]


@kernel
def fastest_speeds(vehicle: Vehicle, cells: Records, start_speed: float) -> Floats:
    """The speed at each edge under full traction, wherever the ceiling allows it."""
    speeds = np.empty(len(cells) + 1)
    speeds[0] = start_speed
    for index, cell in enumerate(cells):
        reached = speed_after(vehicle, cell, speeds[index], vehicle.max_traction, cell.width_m, FINE_MPS)
        speeds[index + 1] = max(min(reached, cell.ceiling_mps), STALLED_MPS)
    speeds[-1] = 0.0
    return speeds
