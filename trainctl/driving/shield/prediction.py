"""The shield's model of the train, run ahead."""

import math

from trainctl.driving.shield.rules import direction_after, ramp
from trainctl.driving.shield.state import ARRIVAL_M, Rollout, Shield
from trainctl.railway.arrays import Records
from trainctl.railway.forces import Vehicle, braking_limit
from trainctl.railway.kernel import inner_kernel
from trainctl.railway.motion import Motion, advance, issue
from trainctl.railway.units import TICK_S

SPEED_TOLERANCE_MPS = 0.003  # of that margin, which rounding in the predictions may use up
SHARP_CHANGE_MPS2 = 0.04


@inner_kernel
def is_clear(shield: Shield, pieces: Records, first_piece: int, position: float, speed: float) -> bool:
    """Whether the weakest braking from here meets every limit and the mark: a cheap, sufficient test."""
    vehicle, square = shield.cautious, speed**2
    for index in range(first_piece, len(pieces) - 1):
        piece, entering = pieces[index], square
        drag = piece.drag + min(piece.drag_per_m * (piece.end_m - piece.start_m), 0.0)
        deceleration = vehicle.brake_gain * min(shield.least_braking, vehicle.max_deceleration - drag) + drag
        square -= 2 * deceleration * max(piece.end_m - max(piece.start_m, position), 0.0)
        if shield.keeps_limits and max(entering, square) > (piece.limit_mps - shield.speed_margin_mps) ** 2:
            return False
        if square <= 0:
            return True
    return False


@inner_kernel
def start_rollout(shield: Shield, motion: Motion, command: float) -> Motion:
    """A copy of the train, which is about to be given `command`."""
    rollout = shield.rollout
    rollout.motion, rollout.command, rollout.held_ticks = motion, command, 0
    rollout.direction, rollout.coasted_ticks, rollout.motion.push = shield.direction, shield.coasted_ticks, 0.0
    return rollout.motion


@inner_kernel
def next_inputs(rollout: Rollout, vehicle: Vehicle, level: float, at_once: bool) -> tuple[float, float, bool]:
    """The traction and braking of a rollout that ramps to `level`, and whether they stay so or last only a tick."""
    if rollout.held_ticks > max(vehicle.traction_dead_ticks, vehicle.braking_dead_ticks):
        return max(level, 0.0), min(level, 0.0), True
    command = rollout.command
    traction, braking = issue(rollout.motion, vehicle, command)
    rollout.held_ticks = rollout.held_ticks + 1 if command == level else 0
    rollout.direction, rollout.coasted_ticks = direction_after(command, rollout.direction, rollout.coasted_ticks)
    rollout.command = level if at_once else ramp(command, level, rollout.direction, rollout.coasted_ticks)
    return traction, braking, False


@inner_kernel
def predict(
    shield: Shield, vehicle: Vehicle, motion: Motion, pieces: Records, command: float, level: float, until_m: float
) -> tuple[float, float]:
    """Give `command`, ramp to `level` and hold it. Returns the most speed over a limit, and the stop's miss.

    The miss is the position at standstill less the mark, or v²/2 at the mark. The prediction ends at
    `until_m`, or if that is infinite as soon as it is known whether both stay below 0.
    """
    mark, ahead, excess = pieces[-1].start_m, start_rollout(shield, motion, command), -math.inf
    guarding = until_m == math.inf
    while ahead.position_m < min(mark, until_m):
        traction, braking, settled = next_inputs(shield.rollout, vehicle, level, until_m < mark)
        left = TICK_S
        if settled:  # long steps are exact enough now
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
        while left > 0 and ahead.position_m < min(mark, until_m):
            limit = pieces[ahead.piece].limit_mps
            left -= advance(ahead, vehicle, pieces, traction, braking, left, math.inf)
            limit = min(limit, pieces[ahead.piece].limit_mps)
            if shield.keeps_limits:
                excess = max(excess, ahead.speed_mps + shield.speed_margin_mps - limit)
            if ahead.speed_mps < 1e-3:
                # A train that stands short of the mark moves off again with any traction that is under way.
                stays = settled and ahead.traction + ahead.braking > level - 0.005
                if stays or (shield.final and ahead.position_m >= mark - ARRIVAL_M):
                    return excess, ahead.position_m - mark
        if guarding and excess > SPEED_TOLERANCE_MPS:
            return excess, -math.inf
    return excess, ahead.position_m - mark + ahead.speed_mps**2 / 2
