"""The rules of driving: coasting between traction and braking, comfortable ramps, and no stalling."""

import math

from trainctl.driving.shield.state import Shield
from trainctl.railway.arrays import Records
from trainctl.railway.forces import Vehicle, braking_limit, resistance, traction_limit
from trainctl.railway.kernel import kernel
from trainctl.railway.motion import Motion, past_command
from trainctl.railway.units import TICK_S, TICKS_PER_S

JERK_MPS3 = 0.29  # just inside the comfort index's 0.3
COAST_TICKS = TICKS_PER_S  # between traction and braking
STALL_RATE = 0.25  # per second: how fast the speed may close in on the crawl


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
def committed_speed(vehicle: Vehicle, motion: Motion, pieces: Records) -> float:
    """The speed once the commands under way have acted, which is where the next one takes hold."""
    piece, speed = pieces[motion.piece], motion.speed_mps
    most, least = 0.0 if piece.neutral else traction_limit(vehicle, speed), -braking_limit(vehicle, speed)
    gain = min(motion.traction, most) * vehicle.traction_lag_s + max(motion.braking, least) * vehicle.braking_lag_s
    for ticks_ago in range(1, vehicle.traction_dead_ticks + 1):
        gain += min(max(past_command(motion, ticks_ago), 0.0), most) * TICK_S
    for ticks_ago in range(1, vehicle.braking_dead_ticks + 1):
        gain += max(min(past_command(motion, ticks_ago), 0.0), least) * TICK_S
    delay = vehicle.traction_dead_ticks * TICK_S + vehicle.traction_lag_s
    return max(speed + gain - resistance(vehicle, piece, motion.position_m, speed) * delay, 0.0)


@kernel
def stall_floor(shield: Shield, motion: Motion, pieces: Records) -> tuple[float, float]:
    """The least command that keeps the train above a crawl, and the most resistance in the next seconds."""
    speed = committed_speed(shield.model, motion, pieces)
    reach, opposing = motion.position_m + 4 * motion.speed_mps + 0.5, -math.inf
    for index in range(motion.piece, len(pieces)):
        piece = pieces[index]
        if piece.start_m > reach:
            break
        opposing = max(opposing, resistance(shield.model, piece, min(reach, piece.end_m), speed))
    needed = opposing + STALL_RATE * (shield.crawl_mps - speed)
    if needed > 0 and speed < shield.crawl_mps / 2:  # the real train may be weaker than the model
        needed += (shield.cautious.traction_gain - 1) * (abs(opposing) + 10 * shield.model.resistance_0) * 1.5
    return min(needed, shield.model.max_traction), opposing
