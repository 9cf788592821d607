"""The rules of driving: coasting between traction and braking, comfortable ramps, and no stalling."""

import math

from trainctl.driving.shield.state import STALL_RATE, Shield
from trainctl.railway.arrays import Records
from trainctl.railway.forces import Piece, resistance, running_resistance
from trainctl.railway.kernel import inner_kernel
from trainctl.railway.motion import Motion
from trainctl.railway.prediction import taking_hold
from trainctl.railway.units import TICK_S, TICKS_PER_S

COMFORT_LIMIT_MPS3 = 0.3
JERK_MPS3 = 0.29  # just inside it
COAST_TICKS = TICKS_PER_S  # between traction and braking
COMMAND_TOLERANCE_MPS2 = 2e-3
CREST_SHARE = 0.5  # of the kinetic energy that an even stop would have there


@inner_kernel
def direction_after(command: float, direction: float, coasted: int) -> tuple[float, int]:
    """The direction and the count of coasting ticks once a command is given."""
    return (direction, coasted + 1) if command == 0 else (math.copysign(1.0, command), 0)


@inner_kernel
def coast_first(command: float, direction: float, coasted: int) -> float:
    """No direct change between traction and braking."""
    return 0.0 if command * direction < 0 and coasted < COAST_TICKS else command


@inner_kernel
def ramp(command: float, level: float, direction: float, coasted: int) -> float:
    """The next command on the comfortable way to `level`."""
    change = JERK_MPS3 * TICK_S
    return coast_first(min(max(level, command - change), command + change), direction, coasted)


@inner_kernel
def _climb(piece: Piece, position: float) -> float:
    """The work against gradient and curves, over what is left of a piece."""
    start = max(position, piece.start_m)
    return (piece.end_m - start) * (piece.drag + piece.drag_per_m * ((start + piece.end_m) / 2 - piece.start_m))


@inner_kernel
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


@inner_kernel
def crawl_command(shield: Shield, motion: Motion, pieces: Records) -> tuple[float, float]:
    """The least command that keeps the train above a crawl, and the most resistance in the next seconds."""
    model = shield.model
    on_descent = resistance(model, pieces[motion.piece], motion.position_m, motion.speed_mps) < 0
    speed = taking_hold(model, motion, pieces, on_descent)[1]  # there it is the brakes that hold the crawl
    reach, opposing = motion.position_m + 4 * motion.speed_mps + 0.5, -math.inf
    for index in range(motion.piece, len(pieces)):
        piece = pieces[index]
        if piece.start_m > reach:
            break
        steepest_m = min(reach, piece.end_m) if piece.drag_per_m > 0 else max(motion.position_m, piece.start_m)
        opposing = max(opposing, resistance(model, piece, steepest_m, speed))
    needed = opposing + STALL_RATE * (shield.crawl_mps - speed)
    if needed > 0 and speed < shield.crawl_mps / 2:  # the real train may be weaker than the model
        needed += (shield.cautious.traction_gain - 1) * (abs(opposing) + 10 * running_resistance(model, 0.0, 0.0)) * 1.5
    return min(needed, model.max_traction), opposing
