"""Arriving at a limit with the brake released, and holding it quietly.

This is for comfort and energy, not for safety: the ceiling checks whatever is let through here. It works
on the train as it will be when a command takes hold, for which dead time and lag no longer matter.

A gentle approach has to begin seconds before the last moment. A policy that brakes abruptly, or has announced its
braking, is spared it.
"""

import math

from trainctl.driving.shield.prediction import predict
from trainctl.driving.shield.rules import (
    COAST_TICKS,
    COMFORT_LIMIT_MPS3,
    COMMAND_TOLERANCE_MPS2,
    JERK_MPS3,
    coast_first,
)
from trainctl.driving.shield.state import Shield
from trainctl.railway.arrays import Records
from trainctl.railway.forces import Vehicle, delivered, resistance
from trainctl.railway.kernel import inner_kernel
from trainctl.railway.motion import Motion
from trainctl.railway.prediction import mean_resistance, taking_hold
from trainctl.railway.roots import halved, search_between
from trainctl.railway.units import TICK_S

PLANNED_JERK_MPS3 = 0.96 * JERK_MPS3  # the rest is for corrections, as with the next
PLANNED_BRAKING = 0.99
SETTLING_RATE = 2.5  # per second, over the last hundredths of a m/s
UNDER_CEILING_MPS = 0.012  # a lag lets the speed stray by so much where the gradient changes
# A lower limit is reached that long, and that many brake lags, before it begins.
SETTLED_BEFORE_S, SETTLED_LAGS = 0.05, 0.6
SLOWING_MPS2 = 0.1  # braking that does less than this only holds a speed
NEAR_S = 2.5  # from the start or the end of a limit
CREST_S = 1.5  # traction ends this long before a descent, so that the brake is free to act there


@inner_kernel
def held_under(cautious: Vehicle) -> float:
    """How far under the ceiling a limit is held: by what the worst case would gain before the brakes act."""
    return UNDER_CEILING_MPS + 1.5 * (cautious.traction_gain - 1)


@inner_kernel
def settling(spare_mps: float) -> float:
    """The acceleration from which a comfortable ramp to 0 gains just that much speed; both may be negative."""
    size = abs(spare_mps)
    return math.copysign(min(math.sqrt(2 * PLANNED_JERK_MPS3 * size), SETTLING_RATE * size), spare_mps)


@inner_kernel
def slowing_distance(speed: float, acceleration: float, target: float, deceleration: float) -> float:
    """From this acceleration: a ramp to at most `deceleration`, that rate held, and a ramp to 0 at `target`."""
    jerk, start = PLANNED_JERK_MPS3, max(acceleration, -deceleration)
    peak = min(deceleration, math.sqrt(max(jerk * (speed - target) + start**2 / 2, 0.0)))
    onset_s, release_s = max(start + peak, 0.0) / jerk, peak / jerk
    onset_m = onset_s * (speed + onset_s * (start / 2 - jerk * onset_s / 6))
    braking_from, braking_to = speed + (start**2 - peak**2) / (2 * jerk), target + peak**2 / (2 * jerk)
    held_m = max(braking_from**2 - braking_to**2, 0.0) / (2 * deceleration)
    return onset_m + held_m + release_s * (target + jerk * release_s**2 / 6)


@inner_kernel
def _highest_for(
    shield: Shield, command: float, opposing: float, speed: float, target: float, distance: float, deceleration: float
) -> float:
    """The highest command up to `command` after which the train can still settle at `target` within `distance`."""
    search = search_between(opposing + settling(target - speed), command, command)
    while search.high - search.low > COMMAND_TOLERANCE_MPS2:
        acceleration, yet_to_coast = search.guess - opposing, max(COAST_TICKS - shield.coasted_ticks, 0)
        coast_s = TICK_S * (COAST_TICKS if search.guess > 0 else yet_to_coast * (shield.direction > 0))
        then = speed + acceleration * TICK_S / 2 + max(-opposing, 0.0) * coast_s
        needed_m = slowing_distance(then, acceleration, target, deceleration) + speed * (coast_s + TICK_S / 2)
        search = halved(search, needed_m > distance)
    return min(search.low, command)


@inner_kernel
def _keeps_limits(shield: Shield, motion: Motion, pieces: Records, command: float, then: float, until_m: float) -> bool:
    """Whether this tick's command, and `then` on all later ones, stay clear of the ceiling as far as `until_m`."""
    return predict(shield, shield.cautious, motion, pieces, command, then, until_m)[0] < -UNDER_CEILING_MPS / 2


@inner_kernel
def _finishing(shield: Shield, motion: Motion, pieces: Records, limit_m: float) -> float:
    """For a policy that has let go of its brake: full braking until the train can coast into the limit."""
    search = search_between(-shield.model.max_braking, 0.0, 0.0)
    while search.high - search.low > COMMAND_TOLERANCE_MPS2:
        search = halved(search, not _keeps_limits(shield, motion, pieces, search.guess, 0.0, limit_m))
    return search.low


@inner_kernel
def _holding(
    shield: Shield, pieces: Records, here: int, position: float, speed: float, opposing: float, target: float
) -> float:
    """The highest command that settles at `target`, within a limit that has begun."""
    ahead_m, gain = speed * CREST_S, settling(target - speed)
    crest = mean_resistance(shield.model, pieces, here, position + ahead_m / 2, position + ahead_m, speed)
    return min(opposing, max(crest, -gain)) + gain


@inner_kernel
def eased(shield: Shield, motion: Motion, pieces: Records, command: float) -> float:
    """`command`, lowered as far as a comfortable approach to each limit needs."""
    model, cautious = shield.model, shield.cautious
    braking = shield.command < 0 or shield.direction <= 0
    lag_s = model.braking_lag_s if braking else model.traction_lag_s
    position, speed = taking_hold(model, motion, pieces, braking)
    here = motion.piece
    while pieces[here].end_m <= position:
        here += 1
    opposing = resistance(model, pieces[here], position, speed)
    given = delivered(model, command, speed, opposing, False) if command > 0 else command
    last = min(shield.command, delivered(model, model.max_traction, speed, opposing, False))

    is_abrupt = command < min(shield.command, 0.0) - COMFORT_LIMIT_MPS3
    shield.policy_brakes = shield.announced or is_abrupt or (shield.policy_brakes and shield.command < 0)
    lets_go = shield.policy_brakes and command >= 0 and last < min(opposing, 0.0) - SLOWING_MPS2

    # Only the limits within this reach, and under this speed, can matter.
    rise = max(given - opposing, 0.0)
    top = speed + rise * (TICK_S + rise / (2 * PLANNED_JERK_MPS3)) + shield.steepest_descent * CREST_S + 0.2
    brakes = -delivered(cautious, -cautious.max_braking, speed, opposing, False)
    reach = 2 * slowing_distance(top, rise, 0.0, max(brakes - shield.steepest_descent, 0.1 * brakes))
    under = shield.speed_margin_mps + held_under(cautious)
    highest, lowest_limit = given, max(top, motion.speed_mps * lets_go) + under
    for index in range(motion.piece, len(pieces) - 1):
        piece, target = pieces[index], pieces[index].limit_mps - under
        if piece.start_m > position + reach:
            break
        if piece.limit_mps >= lowest_limit or piece.end_m <= position - speed * lag_s:
            continue
        ends_soon = piece.end_m < position + NEAR_S * speed and pieces[index + 1].limit_mps > piece.limit_mps
        if index <= here:
            allowed = _holding(shield, pieces, here, position, speed, opposing, target)
            if ends_soon and allowed < given:  # the train may not reach it any more
                for trial in (min(given, 0.0), given):
                    if trial > allowed and _keeps_limits(shield, motion, pieces, trial, trial, piece.end_m):
                        allowed = trial
            highest = min(highest, allowed)
        elif not shield.policy_brakes:
            middle = math.sqrt((speed**2 + target**2) / 2)
            drag = mean_resistance(cautious, pieces, here, position, piece.start_m, middle)
            deceleration = PLANNED_BRAKING * (drag - delivered(cautious, -cautious.max_braking, middle, drag, False))
            distance = piece.start_m - position - target * (SETTLED_BEFORE_S + SETTLED_LAGS * model.braking_lag_s)
            highest = _highest_for(shield, highest, opposing, speed, target, distance, max(deceleration, 0.01))
        elif lets_go and piece.start_m < position + NEAR_S * speed and motion.speed_mps > target:
            return _finishing(shield, motion, pieces, piece.start_m)
        if index > here or not ends_soon:
            lowest_limit = piece.limit_mps
    change = JERK_MPS3 * TICK_S
    is_releasing = shield.easing and last < min(opposing, 0.0)
    if not shield.policy_brakes and (highest < given or is_releasing):
        highest = min(highest, last + change)
    shield.easing = highest < given
    if not shield.easing:
        return command
    highest = max(highest, last - change, -model.max_braking)
    return coast_first(min(command, highest), shield.direction, shield.coasted_ticks)
