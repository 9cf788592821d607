"""Keeping momentum: the lowest command after which full traction carries the train over what lies ahead.

A train needs momentum only before and within a stretch where the train could not start again: a climb that it takes
on momentum, or a neutral section. As with the ceiling, the way out stays open at every tick.
"""

import math

from trainctl.driving.shield.prediction import next_inputs, start_rollout
from trainctl.driving.shield.rules import COAST_TICKS, COMMAND_TOLERANCE_MPS2, JERK_MPS3, ramp
from trainctl.driving.shield.state import ARRIVAL_M, Shield
from trainctl.railway.arrays import Records
from trainctl.railway.forces import cell_resistance
from trainctl.railway.kernel import inner_kernel
from trainctl.railway.motion import Motion, advance
from trainctl.railway.prediction import cell_at
from trainctl.railway.roots import halved, search_between
from trainctl.railway.units import TICK_S

STRAYED_MPS = 0.05  # this far under the least speed, comfort yields


@inner_kernel
def _least_speed_at(cells: Records, index: int, position: float) -> float:
    cell, before = cells[index], cells[index - 1].least_mps if index else 0.0
    share = min((position - cell.start_m) / cell.width_m, 1.0)
    return math.sqrt(max(before**2 + share * (cell.least_mps**2 - before**2), 0.0))


@inner_kernel
def _far_above(shield: Shield, motion: Motion, cells: Records, here: int) -> bool:
    """A bound on the whole way out, which spares most ticks the prediction."""
    vehicle, speed = shield.weakest, motion.speed_mps
    dead_s = TICK_S * (max(vehicle.traction_dead_ticks, vehicle.braking_dead_ticks) + COAST_TICKS + 1)
    lags_s = 5 * max(vehicle.traction_lag_s, vehicle.braking_lag_s)
    lead_s = dead_s + lags_s + (vehicle.max_braking + vehicle.max_traction) / JERK_MPS3
    reach = motion.position_m + lead_s * (speed + lead_s * (vehicle.max_traction + shield.steepest_descent) / 2)
    least = opposing = 0.0
    for index in range(max(here - 1, 0), len(cells)):
        cell = cells[index]
        if cell.start_m > reach:
            break
        least = max(least, cell.least_mps)
        opposing = max(opposing, cell_resistance(vehicle, cell, speed))
    return least == 0 or speed - lead_s * (vehicle.brake_gain * vehicle.max_braking + opposing) > least


@inner_kernel
def _shortfall(shield: Shield, motion: Motion, pieces: Records, cells: Records, here: int, command: float) -> float:
    """How far the weakest train falls under its least speed, if `command` is followed by comfortable full traction."""
    vehicle, level = shield.weakest, shield.weakest.max_traction
    ahead, shortfall, settled = start_rollout(shield, motion, command), -math.inf, False
    while not settled or ahead.traction + ahead.braking < 0.99 * level:
        traction, braking, settled = next_inputs(shield.rollout, vehicle, level, False)
        left = 0.3 if settled else TICK_S
        while left > 0:
            left -= advance(ahead, vehicle, pieces, traction, braking, left, math.inf)
        if ahead.position_m >= pieces[-1].start_m - ARRIVAL_M / 2:
            break
        while here + 1 < len(cells) and cells[here + 1].start_m <= ahead.position_m:
            here += 1
        shortfall = max(shortfall, _least_speed_at(cells, here, ahead.position_m) - ahead.speed_mps)
    return shortfall


@inner_kernel
def lowest_safe(shield: Shield, motion: Motion, pieces: Records, cells: Records | None, command: float) -> float:
    """The lowest command from `command` up that does not strand the train."""
    if cells is None:  # no momentum is needed, and Numba leaves the rest uncompiled
        return command
    here = cell_at(cells, motion.position_m)
    if _far_above(shield, motion, cells, here) or _shortfall(shield, motion, pieces, cells, here, command) <= 0:
        return command
    full = shield.model.max_traction
    high = max(ramp(shield.command, full, shield.direction, shield.coasted_ticks), command)
    shortfall = _shortfall(shield, motion, pieces, cells, here, high)
    if shortfall > 0:
        return full if shortfall > STRAYED_MPS else high
    search = search_between(command, high, math.nan)
    while search.high - search.low > COMMAND_TOLERANCE_MPS2:
        search = halved(search, _shortfall(shield, motion, pieces, cells, here, search.guess) <= 0)
    return search.high
