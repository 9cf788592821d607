"""The shield between any policy and the train.

Every tick it asks of the policy's command: if it is given now, and the train then brakes comfortably to a
stop, is every limit kept and the mark not passed? It answers by running its own model of the train. If
not, the command is lowered to the highest for which the answer is yes. That way out stays open at every
tick, so the train is safe by induction. The shield knows nothing of energy, and keeps no timetable.
"""

import math

import numpy as np

from trainctl.railway.course import Course
from trainctl.railway.forces import VEHICLE, resistance
from trainctl.railway.kernel import Record, Records, kernel, record_type
from trainctl.railway.motion import MOTION, advance, issue, past_command
from trainctl.railway.units import TICK_S, TICKS_PER_S

JERK_MPS3 = 0.29  # just inside the comfort index's 0.3
COAST_TICKS = TICKS_PER_S  # between traction and braking
BRAKE_RESERVE = 0.01  # left for the final braking's corrections
SPEED_MARGIN_MPS = 0.02
SPEED_TOLERANCE_MPS = 0.01  # of that margin, which rounding in the predictions may use up
STOP_TOLERANCE_M = 0.003
ARRIVAL_M = 0.25  # a train that stops shorter than this moves up
CRAWL_MPS = 1.0
STALL_RATE = 0.25  # per second: how fast the speed may close in on the crawl
GENTLEST_STOP_MPS2 = 0.2
LAST_METRES_MPS = 3.0
GAIN_MEMORY = 0.97
GAIN_PRIOR = 0.2

SHIELD = record_type(
    "command",  # the last one given
    "direction",  # the sign of the last command that was not 0
    "final_level",  # the rate at which the final braking aims
    "crawl_mps",
    "speed_margin_mps",
    "least_deceleration",
    "steepest_descent",
    "expected_speed_mps",  # the model's forecast for this tick, from which the brake gain is estimated
    "expected_braking",
    "gain_evidence",
    "gain_weight",
    coasted_ticks=np.int64,
    final=np.bool_,
    model=VEHICLE,  # the best estimate of the train
    cautious=VEHICLE,  # the worst case within the margin
    scratch=MOTION,
)


def cautious_brake_gain(margin: float) -> float:
    return (1 - margin) * (1 - BRAKE_RESERVE)


def new_shield(course: Course, margin: float, mean_speed_mps: float) -> Record:
    """`margin` covers gains off by that share, and a resistance lower by five times that share."""
    shield = np.zeros(1, SHIELD)[0]
    shield["model"] = course.vehicle
    shield["model"]["coupler_sin"] = shield["model"]["coupler_cos"] = 0
    shield["cautious"] = shield["model"]
    shield["cautious"]["brake_gain"] = cautious_brake_gain(margin)
    shield["cautious"]["traction_gain"] = 1 + margin
    shield["cautious"]["resistance_scale"] = max(1 - 5 * margin, 0)
    shield["speed_margin_mps"] = SPEED_MARGIN_MPS + margin
    shield["crawl_mps"] = min(CRAWL_MPS, mean_speed_mps / 2, course.pieces["limit_mps"].min() / 2)
    shield["least_deceleration"] = course.decelerations_mps2(cautious_brake_gain(margin)).min()
    shield["steepest_descent"] = max(-course.drag_range[0].min(), 0)
    return shield


@kernel
def _after(command: float, direction: float, coasted: int) -> tuple[float, int]:
    """The direction and the count of coasting ticks once a command is given."""
    return (direction, coasted + 1) if command == 0 else (math.copysign(1.0, command), 0)


@kernel
def coast_first(command: float, direction: float, coasted: int) -> float:
    """No direct change between traction and braking."""
    return 0.0 if command * direction < 0 and coasted < COAST_TICKS else command


@kernel
def _ramp(command: float, level: float, direction: float, coasted: int) -> float:
    """The next command on the comfortable way to `level`."""
    change = JERK_MPS3 * TICK_S
    return coast_first(min(max(level, command - change), command + change), direction, coasted)


@kernel
def _is_clear(shield: Record, pieces: Records, first_piece: int, position: float, speed: float) -> bool:
    """Whether the weakest braking from here meets every limit and the mark: a cheap, sufficient test."""
    for index in range(first_piece, len(pieces)):
        piece = pieces[index]
        square = speed**2 - 2 * shield.least_deceleration * max(piece.start_m - position, 0.0)
        if square <= 0:
            return True
        if square > (piece.limit_mps - shield.speed_margin_mps) ** 2:
            return False
    return False


@kernel
def _predict(
    shield: Record, vehicle: Record, motion: Record, pieces: Records, command: float, level: float, guarding: np.bool_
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
            if guarding and not lagging and _is_clear(shield, pieces, ahead.piece, ahead.position_m, ahead.speed_mps):
                return excess, -math.inf
            left = 0.3 if lagging else 1.0
        else:
            traction, braking = issue(ahead, vehicle, command)
            held_ticks = held_ticks + 1 if command == level else 0
            direction, coasted = _after(command, direction, coasted)
            command, left = _ramp(command, level, direction, coasted), TICK_S
        while left > 0 and ahead.position_m < mark:
            limit = pieces[ahead.piece].limit_mps
            left -= advance(ahead, vehicle, pieces, traction, braking, left, math.inf)
            limit = min(limit, pieces[ahead.piece].limit_mps)
            excess = max(excess, ahead.speed_mps + shield.speed_margin_mps - limit)
            if ahead.speed_mps < 1e-3 and (settled or shield.final):
                return excess, ahead.position_m - mark
        if guarding and excess > SPEED_TOLERANCE_MPS:
            return excess, -math.inf
    return excess, ahead.position_m - mark + ahead.speed_mps**2 / 2


@kernel
def _outlook(shield: Record, motion: Record, pieces: Records, command: float) -> tuple[float, float]:
    """The worst case's excess speed and miss, if `command` is followed by comfortable full braking."""
    vehicle = shield.cautious
    excess, miss = _predict(shield, vehicle, motion, pieces, command, -vehicle.max_braking, np.bool_(True))
    if shield.final:  # it sees to the mark itself, but may not spend the worst case's reserve early
        miss = miss - ARRIVAL_M if motion.speed_mps > LAST_METRES_MPS else -math.inf
    return excess, miss


@kernel
def _far_from_danger(shield: Record, motion: Record, pieces: Records, command: float) -> bool:
    """A bound on the whole way out, which spares most ticks the prediction."""
    vehicle, traction = shield.cautious, max(command, 0.0)
    traction_delay = (vehicle.traction_dead_ticks + 1) * TICK_S + vehicle.traction_lag_s
    braking_delay = (vehicle.braking_dead_ticks + COAST_TICKS) * TICK_S + 3 * vehicle.braking_lag_s
    lead_s = max(traction_delay, braking_delay) + (traction + vehicle.max_braking) / JERK_MPS3
    pushed = vehicle.max_traction * traction_delay + traction**2 / (2 * JERK_MPS3)
    speed = motion.speed_mps + vehicle.traction_gain * pushed + shield.steepest_descent * lead_s
    return _is_clear(shield, pieces, motion.piece, motion.position_m + speed * lead_s, speed)


@kernel
def _highest_safe(shield: Record, motion: Record, pieces: Records, command: float) -> tuple[float, bool]:
    """The highest safe command up to `command`, and whether it is the mark that forbids a higher one."""
    if _far_from_danger(shield, motion, pieces, command):
        return command, False
    excess, miss = _outlook(shield, motion, pieces, command)
    if excess <= 0 and miss <= 0:
        return command, False
    for_mark, high = miss > 0, command
    full = -shield.cautious.max_braking
    low = min(_ramp(shield.command, full, shield.direction, shield.coasted_ticks), command)
    excess, miss = _outlook(shield, motion, pieces, low)
    if excess > SPEED_TOLERANCE_MPS or miss > ARRIVAL_M / 2:  # the real train has strayed from the model
        low, high = full, low
    elif excess > 0 or miss > 0:
        return low, miss > 0
    while high - low > 2e-3:
        middle = 0.0 if low < 0 < high else (low + high) / 2
        excess, miss = _outlook(shield, motion, pieces, middle)
        if excess <= 0 and miss <= 0:
            low = middle
        else:
            high, for_mark = middle, miss > 0
    return low, for_mark


@kernel
def _miss(shield: Record, motion: Record, pieces: Records, level: float) -> float:
    command = _ramp(shield.command, level, shield.direction, shield.coasted_ticks)
    return _predict(shield, shield.model, motion, pieces, command, level, np.bool_(False))[1]


@kernel
def _final_command(shield: Record, motion: Record, pieces: Records) -> float:
    """Ramp toward the constant rate that stops on the mark, solved anew on every tick."""
    model, level = shield.model, shield.final_level
    miss = _miss(shield, motion, pieces, level)
    too_late = shield.scratch.time_s - motion.time_s < (model.braking_dead_ticks + 2) * TICK_S and miss < 0.05
    if abs(miss) > STOP_TOLERANCE_M and not too_late:
        # Widen from the last level until the miss changes sign, then bisect.
        way, width, near = -math.copysign(1.0, miss), 0.002, level
        bound = model.max_traction if way > 0 else -model.max_braking
        while miss * way < 0 and level != bound:
            near, width = level, 3 * width
            level = bound if width > abs(bound - level) else level + way * width
            miss = _miss(shield, motion, pieces, level)
        if miss * way < 0:
            if miss > ARRIVAL_M / 2:  # comfort yields to the mark
                shield.final_level = level
                return level
        else:
            far = level
            while abs(miss) > STOP_TOLERANCE_M / 3 and abs(far - near) > 1e-6:
                level = (near + far) / 2
                miss = _miss(shield, motion, pieces, level)
                near, far = (level, far) if miss * way < 0 else (near, level)
        shield.final_level = level
    return _ramp(shield.command, level, shield.direction, shield.coasted_ticks)


@kernel
def committed_speed(vehicle: Record, motion: Record, pieces: Records) -> float:
    """The speed once the commands under way have acted, which is where the next one takes hold."""
    gain = motion.traction * vehicle.traction_lag_s + motion.braking * vehicle.braking_lag_s
    for ticks_ago in range(1, vehicle.traction_dead_ticks + 1):
        gain += max(past_command(motion, ticks_ago), 0.0) * TICK_S
    for ticks_ago in range(1, vehicle.braking_dead_ticks + 1):
        gain += min(past_command(motion, ticks_ago), 0.0) * TICK_S
    delay = vehicle.traction_dead_ticks * TICK_S + vehicle.traction_lag_s
    opposing = resistance(vehicle, pieces[motion.piece], motion.position_m, motion.speed_mps)
    return max(motion.speed_mps + gain - opposing * delay, 0.0)


@kernel
def _stall_floor(shield: Record, motion: Record, pieces: Records) -> tuple[float, float]:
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


@kernel
def _estimate_brake_gain(shield: Record, speed: float) -> None:
    """Least squares with forgetting, on the braking that the last tick's change of speed shows."""
    braking = shield.expected_braking
    if braking > 0.1 and min(speed, shield.expected_speed_mps) > 0:
        shown = shield.model.brake_gain * braking + (shield.expected_speed_mps - speed) / TICK_S
        shield.gain_evidence = GAIN_MEMORY * shield.gain_evidence + braking * shown
        shield.gain_weight = GAIN_MEMORY * shield.gain_weight + braking**2
        shield.model.brake_gain = (GAIN_PRIOR + shield.gain_evidence) / (GAIN_PRIOR + shield.gain_weight)


@kernel
def _remember(shield: Record, motion: Record, pieces: Records, command: float) -> None:
    shield.command = command
    shield.direction, shield.coasted_ticks = _after(command, shield.direction, shield.coasted_ticks)
    shield.expected_braking = 0.0
    if motion.braking < -0.1 and motion.speed_mps > 0.3:
        shield.scratch = motion
        ahead, left = shield.scratch, TICK_S
        ahead.push = 0.0
        traction, braking = issue(ahead, shield.model, command)
        while left > 0:
            left -= advance(ahead, shield.model, pieces, traction, braking, left, math.inf)
        work = (ahead.braking_work - motion.braking_work) / shield.model.brake_gain
        shield.expected_speed_mps = ahead.speed_mps
        shield.expected_braking = work / (ahead.position_m - motion.position_m)


@kernel
def protect(shield: Record, motion: Record, pieces: Records, wanted: float) -> float:
    """The command to give on this tick, when the policy wants `wanted`.

    Of the real train it uses the position, the speed and its own record of the commands given.
    """
    _estimate_brake_gain(shield, motion.speed_mps)
    left_m = pieces[-1].start_m - motion.position_m
    if motion.speed_mps == 0 and left_m > ARRIVAL_M:
        shield.final = False
    command = min(max(wanted, -shield.model.max_braking), shield.model.max_traction)
    if not shield.final:
        floor, opposing = _stall_floor(shield, motion, pieces)
        # A policy that brakes to a crawl this near the mark is stopping there, not stalling.
        stopping = 2 * (GENTLEST_STOP_MPS2 + max(opposing, 0.0)) * left_m < motion.speed_mps**2
        if command < min(floor, 0.0) and stopping:
            shield.final, shield.final_level = True, shield.command
        command = coast_first(max(command, floor), shield.direction, shield.coasted_ticks)
    if shield.final:
        command = _final_command(shield, motion, pieces)
    command, for_mark = _highest_safe(shield, motion, pieces, command)
    if for_mark and command < 0 and not shield.final:
        shield.final, shield.final_level = True, -shield.cautious.brake_gain * shield.model.max_braking
    _remember(shield, motion, pieces, command)
    return command
