"""The rules of driving: coasting between traction and braking, comfortable ramps, and no stalling."""

import math

from trainctl.driving.shield.state import STALL_RATE, Shield
from trainctl.railway.arrays import Records
from trainctl.railway.forces import Piece, Vehicle, braking_limit, resistance, traction_limit
from trainctl.railway.kernel import kernel
from trainctl.railway.motion import Motion, past_command
from trainctl.railway.units import TICK_S, TICKS_PER_S

JERK_MPS3 = 0.29  # just inside the comfort index's 0.3
COAST_TICKS = TICKS_PER_S  # between traction and braking
CREST_SHARE = 0.5  # of the kinetic energy that an even stop would have there


@kernel
def direction_after(command: float, direction: float, coasted: int) -> tuple[float, int]:
    """The direction and the count of coasting ticks once a command is given."""
    return (direction, coasted + 1) if command == 0 else (math.copysign(1.0, command), 0)


@kernel
def coast_first(command: float, direction: float, coasted: int) -> float:
    """No direct change between traction and braking."""
    return 0.0 if command * direction < 0 and coasted < COAST_TICKS else command


@kernel
def ramp(command: float, level: float, direction: float, coasted: int) -> float:
    """The next command on the comfortable way to `level`."""
    change = JERK_MPS3 * TICK_S
    return coast_first(min(max(level, command - change), command + change), direction, coasted)


@kernel
def _climb(piece: Piece, position: float) -> float:
    """The work against gradient and curves, over what is left of a piece."""
    start = max(position, piece.start_m)
    return (piece.end_m - start) * (piece.drag + piece.drag_per_m * ((start + piece.end_m) / 2 - piece.start_m))


@kernel
def _pending_gain(vehicle: Vehicle, motion: Motion, piece: Piece) -> float:
    """The speed that the commands under way will add."""
    speed = motion.speed_mps
    most, least = 0.0 if piece.neutral else traction_limit(vehicle, speed), -braking_limit(vehicle, speed)
    gain = min(motion.traction, most) * vehicle.traction_lag_s + max(motion.braking, least) * vehicle.braking_lag_s
    for ticks_ago in range(1, vehicle.traction_dead_ticks + 1):
        gain += min(max(past_command(motion, ticks_ago), 0.0), most) * TICK_S
    for ticks_ago in range(1, vehicle.braking_dead_ticks + 1):
        gain += max(min(past_command(motion, ticks_ago), 0.0), least) * TICK_S
    return gain


@kernel
def committed_speed(vehicle: Vehicle, motion: Motion, pieces: Records) -> float:
    """The speed once the commands under way have acted, which is where the next one takes hold."""
    piece, delay = pieces[motion.piece], vehicle.traction_dead_ticks * TICK_S + vehicle.traction_lag_s
    opposing = resistance(vehicle, piece, motion.position_m, motion.speed_mps)
    return max(motion.speed_mps + _pending_gain(vehicle, motion, piece) - opposing * delay, 0.0)


@kernel
def stops_in_one_go(motion: Motion, pieces: Records) -> bool:
    """Whether the constant braking that stops on the mark leaves the train enough speed for a crest on the way."""
    mark, climbs = pieces[-1].start_m, 0.0
    energy, left_m = motion.speed_mps**2 / 2, mark - motion.position_m
    for index in range(motion.piece, len(pieces) - 1):
        climbs += _climb(pieces[index], motion.position_m)
    rate, ahead = (energy - climbs) / left_m, climbs
    for index in range(motion.piece, len(pieces) - 2):
        ahead -= _climb(pieces[index], motion.position_m)
        to_mark = mark - pieces[index].end_m
        if ahead + rate * to_mark < CREST_SHARE * energy * to_mark / left_m:
            return False
    return True


@kernel
def stall_floor(shield: Shield, motion: Motion, pieces: Records) -> tuple[float, float]:
    """The least command that keeps the train above a crawl, and the most resistance in the next seconds."""
    model = shield.model
    here = resistance(model, pieces[motion.piece], motion.position_m, motion.speed_mps)
    delay = model.traction_dead_ticks * TICK_S + model.traction_lag_s
    if here < 0:  # on a descent it is the brakes that hold the crawl
        delay = model.braking_dead_ticks * TICK_S + model.braking_lag_s
    speed = max(motion.speed_mps + _pending_gain(model, motion, pieces[motion.piece]) - here * delay, 0.0)
    reach, opposing = motion.position_m + 4 * motion.speed_mps + 0.5, -math.inf
    for index in range(motion.piece, len(pieces)):
        piece = pieces[index]
        if piece.start_m > reach:
            break
        steepest_m = min(reach, piece.end_m) if piece.drag_per_m > 0 else max(motion.position_m, piece.start_m)
        opposing = max(opposing, resistance(model, piece, steepest_m, speed))
    needed = opposing + STALL_RATE * (shield.crawl_mps - speed)
    if needed > 0 and speed < shield.crawl_mps / 2:  # the real train may be weaker than the model
        needed += (shield.cautious.traction_gain - 1) * (abs(opposing) + 10 * model.resistance_0) * 1.5
    return min(needed, model.max_traction), opposing
