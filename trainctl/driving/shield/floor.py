"""Keeping above the floor: the lowest command after which full traction carries the train over what lies ahead.

There is a floor only before and within a stretch where the train could not start again: a climb that it takes
on momentum, or a neutral section. As with the ceiling, the way out stays open at every tick.
"""

import math

from trainctl.driving.shield.rules import COAST_TICKS, JERK_MPS3, direction_after, ramp
from trainctl.driving.shield.state import ARRIVAL_M, Shield
from trainctl.railway.arrays import Records
from trainctl.railway.forces import running_resistance
from trainctl.railway.kernel import kernel
from trainctl.railway.motion import Motion, advance, issue
from trainctl.railway.units import TICK_S

STRAYED_MPS = 0.05  # this far under the floor, comfort yields


@kernel
def _cell_at(cells: Records, position: float) -> int:
    low, high = 0, len(cells)
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if cells[middle].start_m <= position else (low, middle)
    return low


@kernel
def _floor_at(cells: Records, index: int, position: float) -> float:
    cell, before = cells[index], cells[index - 1].floor_mps if index else 0.0
    share = min((position - cell.start_m) / cell.width_m, 1.0)
    return math.sqrt(max(before**2 + share * (cell.floor_mps**2 - before**2), 0.0))


@kernel
def _far_above(shield: Shield, motion: Motion, cells: Records, here: int) -> bool:
    """A bound on the whole way out, which spares most ticks the prediction."""
    vehicle, speed = shield.weakest, motion.speed_mps
    dead_s = TICK_S * (max(vehicle.traction_dead_ticks, vehicle.braking_dead_ticks) + COAST_TICKS + 1)
    lags_s = 5 * max(vehicle.traction_lag_s, vehicle.braking_lag_s)
    lead_s = dead_s + lags_s + (vehicle.max_braking + vehicle.max_traction) / JERK_MPS3
    reach = motion.position_m + lead_s * (speed + lead_s * (vehicle.max_traction + shield.steepest_descent) / 2)
    floor = opposing = 0.0
    for index in range(max(here - 1, 0), len(cells)):
        cell = cells[index]
        if cell.start_m > reach:
            break
        floor = max(floor, cell.floor_mps)
        opposing = max(opposing, cell.drag + running_resistance(vehicle, cell.tunnel_resistance, speed))
    return floor == 0 or speed - lead_s * (vehicle.brake_gain * vehicle.max_braking + opposing) > floor


@kernel
def _shortfall(shield: Shield, motion: Motion, pieces: Records, cells: Records, here: int, command: float) -> float:
    """How far the weakest train falls under the floor, if `command` is followed by comfortable full traction."""
    vehicle, level = shield.weakest, shield.weakest.max_traction
    shield.scratch = motion
    ahead = shield.scratch
    ahead.push = 0.0
    direction, coasted = shield.direction, shield.coasted_ticks
    dead_ticks = max(vehicle.traction_dead_ticks, vehicle.braking_dead_ticks)
    shortfall, held_ticks = -math.inf, 0
    while held_ticks <= dead_ticks or ahead.traction + ahead.braking < 0.99 * level:
        if held_ticks > dead_ticks:
            traction, braking, left = level, 0.0, 0.3
        else:
            traction, braking = issue(ahead, vehicle, command)
            held_ticks = held_ticks + 1 if command == level else 0
            direction, coasted = direction_after(command, direction, coasted)
            command, left = ramp(command, level, direction, coasted), TICK_S
        while left > 0:
            left -= advance(ahead, vehicle, pieces, traction, braking, left, math.inf)
        if ahead.position_m >= pieces[-1].start_m - ARRIVAL_M / 2:
            break
        while here + 1 < len(cells) and cells[here + 1].start_m <= ahead.position_m:
            here += 1
        shortfall = max(shortfall, _floor_at(cells, here, ahead.position_m) - ahead.speed_mps)
    return shortfall


@kernel
def lowest_safe(shield: Shield, motion: Motion, pieces: Records, cells: Records | None, command: float) -> float:
    """The lowest command from `command` up that does not strand the train."""
    if cells is None:  # there is no floor, and Numba leaves the rest uncompiled
        return command
    here = _cell_at(cells, motion.position_m)
    if _far_above(shield, motion, cells, here) or _shortfall(shield, motion, pieces, cells, here, command) <= 0:
        return command
    full = shield.model.max_traction
    low, high = command, max(ramp(shield.command, full, shield.direction, shield.coasted_ticks), command)
    shortfall = _shortfall(shield, motion, pieces, cells, here, high)
    if shortfall > 0:
        return full if shortfall > STRAYED_MPS else high
    while high - low > 2e-3:
        middle = 0.0 if low < 0 < high else (low + high) / 2
        if _shortfall(shield, motion, pieces, cells, here, middle) <= 0:
            high = middle
        else:
            low = middle
    return high
