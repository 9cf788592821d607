"""The shield's model of the train, run ahead."""

import math

import numpy as np

from trainctl.driving.shield.rules import (
    direction_after,
    ramp,
)
from trainctl.driving.shield.state import ARRIVAL_M, Shield
from trainctl.railway.arrays import Records
from trainctl.railway.forces import Vehicle, braking_limit
from trainctl.railway.kernel import kernel
from trainctl.railway.motion import Motion, advance, issue
from trainctl.railway.units import TICK_S

SPEED_TOLERANCE_MPS = 0.01  # of that margin, which rounding in the predictions may use up
SHARP_CHANGE_MPS2 = 0.04


@kernel
def is_clear(shield: Shield, pieces: Records, first_piece: int, position: float, speed: float) -> bool:
    """Whether the weakest braking from here meets every limit and the mark: a cheap, sufficient test."""
    vehicle, square = shield.cautious, speed**2
    for index in range(first_piece, len(pieces) - 1):
        piece, entering = pieces[index], square
        drag = piece.drag + min(piece.drag_per_m * (piece.end_m - piece.start_m), 0.0)
        deceleration = vehicle.brake_gain * min(shield.least_braking, vehicle.max_deceleration - drag) + drag
        square -= 2 * deceleration * max(piece.end_m - max(piece.start_m, position), 0.0)
        if max(entering, square) > (piece.limit_mps - shield.speed_margin_mps) ** 2:
            return False
        if square <= 0:
            return True
    return False


@kernel
def predict(
    shield: Shield, vehicle: Vehicle, motion: Motion, pieces: Records, command: float, level: float, guarding: np.bool_
) -> tuple[float, float]:
    """Give `command`, ramp to `level` and hold it. Returns the most speed over a limit, and the stop's miss.

    `guarding` is passed as a NumPy bool, or Numba would compile this once for each literal.
    The miss is the position at standstill less the mark, or v²/2 at the mark. While `guarding`, the
    prediction ends as soon as it is known whether both stay below 0.
    """
    mark = pieces[-1].start_m
    shield.scratch = motion
    ahead = shield.scratch
    ahead.push = 0.0
    direction, coasted = shield.direction, shield.coasted_ticks
    dead_ticks = max(vehicle.traction_dead_ticks, vehicle.braking_dead_ticks)
    excess, held_ticks = -math.inf, 0
    while ahead.position_m < mark:
        settled = held_ticks > dead_ticks
        if settled:  # the inputs are constant now, and long steps are exact enough
            traction, braking = max(level, 0.0), min(level, 0.0)
            lagging = abs(ahead.traction + ahead.braking - level) > 0.005
            if guarding and not lagging and is_clear(shield, pieces, ahead.piece, ahead.position_m, ahead.speed_mps):
                return excess, -math.inf
            left = 0.3 if lagging else 1.0
            if vehicle.braking_curve.count:  # a long step would blur a sharp change of force
                now, then = (
                    braking_limit(vehicle, ahead.speed_mps),
                    braking_limit(vehicle, ahead.speed_mps + 1.5 * level),
                )
                left = TICK_S if abs(now - then) > SHARP_CHANGE_MPS2 else left
        else:
            traction, braking = issue(ahead, vehicle, command)
            held_ticks = held_ticks + 1 if command == level else 0
            direction, coasted = direction_after(command, direction, coasted)
            command, left = ramp(command, level, direction, coasted), TICK_S
        while left > 0 and ahead.position_m < mark:
            limit = pieces[ahead.piece].limit_mps
            left -= advance(ahead, vehicle, pieces, traction, braking, left, math.inf)
            limit = min(limit, pieces[ahead.piece].limit_mps)
            excess = max(excess, ahead.speed_mps + shield.speed_margin_mps - limit)
            if ahead.speed_mps < 1e-3:
                # A train that stands short of the mark moves off again with any traction that is under way.
                stays = settled and ahead.traction + ahead.braking > level - 0.005
                if stays or (shield.final and ahead.position_m >= mark - ARRIVAL_M):
                    return excess, ahead.position_m - mark
        if guarding and excess > SPEED_TOLERANCE_MPS:
            return excess, -math.inf
    return excess, ahead.position_m - mark + ahead.speed_mps**2 / 2
