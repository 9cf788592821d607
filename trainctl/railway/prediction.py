"""Where a train will be. To the tick, that is `motion.advance`; here are the two cheaper answers.

`taking_hold` allows for dead time and lag. From there on the train acts as one without them, and `speed_after`
steps it along the track.
"""

import math

from trainctl.railway.arrays import Records
from trainctl.railway.forces import Cell, Vehicle, cell_resistance, delivered, resistance
from trainctl.railway.kernel import inlined_kernel, inner_kernel
from trainctl.railway.motion import Motion, past_command
from trainctl.railway.roots import narrowed, search_between
from trainctl.railway.units import TICK_S

ROUGH_MPS, FINE_MPS = 0.05, 1e-3  # tolerances for `speed_after`


@inlined_kernel
def square_after(vehicle: Vehicle, cell: Cell, speed: float, demand: float, distance: float, at_speed: float) -> float:
    """v² after `distance`, with the forces that act `at_speed`. It is negative if the train stops sooner."""
    opposing = cell_resistance(vehicle, cell, at_speed)
    control = delivered(vehicle, demand, at_speed, opposing, cell.neutral) if demand else 0.0
    return speed**2 + 2 * (control - opposing) * distance


@inner_kernel
def speed_after(vehicle: Vehicle, cell: Cell, speed: float, demand: float, distance: float, tolerance: float) -> float:
    """The same as a speed, with the forces at the step's mean speed. A negative distance looks back."""
    search = search_between(0.0, speed + 2 * math.sqrt(10 * abs(distance)), speed)  # no train has 20 m/s²
    while True:
        mean = (speed + search.guess) / 2
        reached = math.sqrt(max(square_after(vehicle, cell, speed, demand, distance, mean), 0.0))
        if abs(search.guess - reached) < tolerance or search.steps == 30:
            return reached
        search = narrowed(search, search.guess - reached, 1.0)


@inner_kernel
def cell_at(cells: Records, position: float) -> int:
    low, high = 0, len(cells)
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if cells[middle].start_m <= position else (low, middle)
    return low


@inner_kernel
def mean_resistance(vehicle: Vehicle, pieces: Records, first: int, start: float, end: float, speed: float) -> float:
    """Between two positions, at one speed. The start lies in piece `first` or after it."""
    end, total = max(end, start + 1e-3), 0.0
    for index in range(first, len(pieces)):
        piece = pieces[index]
        if piece.start_m >= end:
            break
        left, right = max(start, piece.start_m), min(end, piece.end_m)
        if right > left:
            total += (right - left) * resistance(vehicle, piece, (left + right) / 2, speed)
    return total / (end - start)


@inlined_kernel
def delay_s(vehicle: Vehicle, braking: bool) -> float:
    """Dead time and lag together, of the brakes or else of traction."""
    if braking:
        return vehicle.braking_dead_ticks * TICK_S + vehicle.braking_lag_s
    return vehicle.traction_dead_ticks * TICK_S + vehicle.traction_lag_s


@inner_kernel
def taking_hold(vehicle: Vehicle, motion: Motion, pieces: Records, braking: bool) -> tuple[float, float]:
    """Where the commands under way leave the train: its position and speed when the next one takes hold."""
    position, speed, delay = motion.position_m, motion.speed_mps, delay_s(vehicle, braking)
    if delay == 0:
        return position, speed
    neutral = pieces[motion.piece].neutral
    opposing = mean_resistance(vehicle, pieces, motion.piece, position, position + speed * delay, speed)
    most = delivered(vehicle, vehicle.max_traction, speed, opposing, neutral) / vehicle.traction_gain
    least = delivered(vehicle, -vehicle.max_braking, speed, opposing, neutral) / vehicle.brake_gain
    pushed = min(motion.traction, most) * vehicle.traction_lag_s
    braked = max(motion.braking, least) * vehicle.braking_lag_s
    for ticks_ago in range(1, vehicle.traction_dead_ticks + 1):
        pushed += min(max(past_command(motion, ticks_ago), 0.0), most) * TICK_S
    for ticks_ago in range(1, vehicle.braking_dead_ticks + 1):
        braked += max(min(past_command(motion, ticks_ago), 0.0), least) * TICK_S
    then = max(speed + vehicle.traction_gain * pushed + vehicle.brake_gain * braked - opposing * delay, 0.0)
    return position + delay * (speed + then) / 2, then
