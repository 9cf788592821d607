"""Keeping under the ceiling: the highest command from which braking meets every limit and the mark."""

import math

from trainctl.driving.shield.prediction import SPEED_TOLERANCE_MPS, is_clear, predict
from trainctl.driving.shield.rules import COAST_TICKS, COMMAND_TOLERANCE_MPS2, JERK_MPS3, ramp
from trainctl.driving.shield.state import ARRIVAL_M, Shield
from trainctl.railway.arrays import Records
from trainctl.railway.kernel import inner_kernel
from trainctl.railway.motion import Motion
from trainctl.railway.prediction import delay_s
from trainctl.railway.roots import halved, search_between
from trainctl.railway.units import TICK_S

LAST_METRES_MPS = 3.0


@inner_kernel
def _worst_case(shield: Shield, motion: Motion, pieces: Records, command: float) -> tuple[float, float]:
    """The worst case's excess speed and miss, if `command` is followed by comfortable full braking."""
    vehicle = shield.cautious
    excess, miss = predict(shield, vehicle, motion, pieces, command, -vehicle.max_braking, math.inf)
    if shield.final:  # it sees to the mark itself, but may not spend the worst case's reserve early
        miss = miss - ARRIVAL_M if motion.speed_mps > LAST_METRES_MPS else -math.inf
    return excess, miss


@inner_kernel
def _far_from_danger(shield: Shield, motion: Motion, pieces: Records, command: float) -> bool:
    """A bound on the whole way out, which spares most ticks the prediction."""
    vehicle, traction = shield.cautious, max(command, 0.0)
    traction_delay = delay_s(vehicle, False) + TICK_S
    braking_delay = (vehicle.braking_dead_ticks + COAST_TICKS) * TICK_S + 3 * vehicle.braking_lag_s
    lead_s = max(traction_delay, braking_delay) + (traction + vehicle.max_braking) / JERK_MPS3
    pushed = vehicle.max_traction * traction_delay + traction**2 / (2 * JERK_MPS3)
    speed = motion.speed_mps + vehicle.traction_gain * pushed + shield.steepest_descent * lead_s
    return is_clear(shield, pieces, motion.piece, motion.position_m + speed * lead_s, speed)


@inner_kernel
def breaks_ceiling(shield: Shield, motion: Motion, pieces: Records, command: float) -> bool:
    """Whether `command` endangers a limit, or a mark for which the final braking has not begun."""
    if _far_from_danger(shield, motion, pieces, command):
        return False
    excess, miss = _worst_case(shield, motion, pieces, command)
    return excess > SPEED_TOLERANCE_MPS or (miss > 0 and not shield.final)


@inner_kernel
def highest_safe(shield: Shield, motion: Motion, pieces: Records, command: float) -> tuple[float, bool]:
    """The highest safe command up to `command`, and whether it is the mark that forbids a higher one."""
    if _far_from_danger(shield, motion, pieces, command):
        return command, False
    excess, miss = _worst_case(shield, motion, pieces, command)
    if excess <= 0 and miss <= 0:
        return command, False
    for_mark, high = miss > 0, command
    full = -shield.cautious.max_braking
    low = min(ramp(shield.command, full, shield.direction, shield.coasted_ticks), command)
    excess, miss = _worst_case(shield, motion, pieces, low)
    if excess > SPEED_TOLERANCE_MPS or miss > ARRIVAL_M / 2:  # the real train has strayed from the model
        low, high = full, low
    elif excess > 0 or miss > 0:
        return low, miss > 0
    search = search_between(low, high, math.nan)
    while search.high - search.low > COMMAND_TOLERANCE_MPS2:
        excess, miss = _worst_case(shield, motion, pieces, search.guess)
        is_unsafe = excess > 0 or miss > 0
        search, for_mark = halved(search, is_unsafe), miss > 0 if is_unsafe else for_mark
    return search.low, for_mark
