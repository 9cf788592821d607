"""The equation of motion, with the dead time and lag of traction and brakes."""

import math
from typing import Annotated

from trainctl.railway.arrays import Floats, Record, Records, dtype_of
from trainctl.railway.forces import Piece, Vehicle, delivered, lag_decay, regenerative_limit, resistance
from trainctl.railway.kernel import inlined_kernel, inner_kernel, kernel
from trainctl.railway.units import TICK_S

HISTORY_TICKS = 128  # commands kept for the dead time; a power of two
MAX_DEAD_TIME_S = 10.0


class Motion(Record):
    time_s: float
    position_m: float
    speed_mps: float
    traction: float  # the lags' outputs, before the train's limits and gains
    braking: float
    control: float
    traction_work: float  # J/kg of effective mass, as are the next two
    braking_work: float
    regenerated_work: float
    push: float  # m/s² from noise and couplers, held over the step
    piece: int
    ticks: int
    commands: Annotated[Floats, HISTORY_TICKS]


MOTION = dtype_of(Motion)


@inlined_kernel
def _rates(
    vehicle: Vehicle, piece: Piece, demand: float, push: float, position: float, speed: float
) -> tuple[float, float]:
    """(dv/dt, u)"""
    opposing = resistance(vehicle, piece, position, speed)
    control = delivered(vehicle, demand, speed, opposing, piece.neutral)
    return control - opposing + push, control


@inner_kernel
def _runge_kutta(
    motion: Motion, vehicle: Vehicle, piece: Piece, traction_input: float, braking_input: float, step: float
) -> tuple[float, float, float, float, float, float, float]:
    """One classical Runge-Kutta step, with the lags solved exactly. Nothing is stored.

    Returns position, speed, the two lags' outputs, u at the end, and the mean of u and dv/dt at the start.
    """
    traction_decay, braking_decay = vehicle.traction_decay, vehicle.braking_decay
    if step != TICK_S:
        traction_decay = lag_decay(vehicle.traction_lag_s, step / 2)
        braking_decay = lag_decay(vehicle.braking_lag_s, step / 2)
    traction_gap = motion.traction - traction_input if vehicle.traction_lag_s > 0 else 0.0
    braking_gap = motion.braking - braking_input if vehicle.braking_lag_s > 0 else 0.0
    inputs = traction_input + braking_input
    halfway = inputs + traction_gap * traction_decay + braking_gap * braking_decay
    traction = traction_input + traction_gap * traction_decay**2
    braking = braking_input + braking_gap * braking_decay**2

    s, v1, push = motion.position_m, motion.speed_mps, motion.push
    least_rate = 0.0 if v1 == 0 else -math.inf  # nothing drives a standing train backward
    a1, u1 = _rates(vehicle, piece, inputs + traction_gap + braking_gap, push, s, v1)
    a1 = max(a1, least_rate)
    v2 = v1 + step / 2 * a1
    a2, u2 = _rates(vehicle, piece, halfway, push, s + step / 2 * v1, v2)
    a2 = max(a2, least_rate)
    v3 = v1 + step / 2 * a2
    a3, u3 = _rates(vehicle, piece, halfway, push, s + step / 2 * v2, v3)
    a3 = max(a3, least_rate)
    v4 = v1 + step * a3
    a4, u4 = _rates(vehicle, piece, traction + braking, push, s + step * v3, v4)
    a4 = max(a4, least_rate)
    position = s + step / 6 * (v1 + 2 * (v2 + v3) + v4)
    speed = v1 + step / 6 * (a1 + 2 * (a2 + a3) + a4)
    mean_control = (u1 + 2 * (u2 + u3) + u4) / 6
    return position, speed, traction, braking, u4, mean_control, a1


@inner_kernel
def _time_to_stop(speed: float, acceleration: float, end_speed: float, step: float) -> float:
    """The root of the parabola with this start speed and slope that reaches `end_speed` < 0 after `step`."""
    bend = (end_speed - speed - acceleration * step) / step**2
    return min(step, 2 * speed / (math.sqrt(max(acceleration**2 - 4 * bend * speed, 0.0)) - acceleration))


@inner_kernel
def _time_to_cover(distance: float, speed: float, covered: float, end_speed: float, step: float) -> float:
    """When a step that covers `covered` passes `distance`: Newton's method on the Hermite cubic."""
    square = (3 * covered / step - 2 * speed - end_speed) / step
    cube = (speed + end_speed - 2 * covered / step) / step**2
    time = step * distance / covered
    for _ in range(4):
        slope = speed + time * (2 * square + 3 * time * cube)
        if slope > 0:
            time -= (time * (speed + time * (square + time * cube)) - distance) / slope
            time = min(max(time, 0.0), step)
    return time


@inner_kernel
def advance(
    motion: Motion,
    vehicle: Vehicle,
    pieces: Records,
    traction_input: float,
    braking_input: float,
    step: float,
    until_m: float,
) -> float:
    """Integrate with the lags' inputs held, and return the time that passed.

    That is `step`, or less if the train first stops, reaches `until_m` or leaves its piece of track.
    """
    piece = pieces[motion.piece]
    start, start_speed = motion.position_m, motion.speed_mps
    boundary = min(piece.end_m, until_m)
    stopped = crossed = False
    while True:
        position, speed, traction, braking, control, mean_control, acceleration = _runge_kutta(
            motion, vehicle, piece, traction_input, braking_input, step
        )
        if speed < 0 and not (stopped or crossed):
            step, stopped = _time_to_stop(start_speed, acceleration, speed, step), True
        elif position >= boundary and not crossed:
            step = _time_to_cover(boundary - start, start_speed, position - start, speed, step)
            stopped, crossed = False, True
        else:
            break
    if crossed:
        position = boundary
        if boundary == piece.end_m:
            motion.piece += 1
    speed = 0.0 if stopped else max(speed, 0.0)

    distance = position - start
    if mean_control > 0:
        motion.traction_work += mean_control * distance
    elif mean_control < 0:
        motion.braking_work -= mean_control * distance
        if not piece.neutral:
            regenerative = vehicle.brake_gain * regenerative_limit(vehicle, (start_speed + speed) / 2)
            motion.regenerated_work += min(-mean_control, regenerative) * distance
    motion.time_s += step
    motion.position_m, motion.speed_mps = position, speed
    motion.traction, motion.braking, motion.control = traction, braking, control
    return step


@kernel
def past_command(motion: Motion, ticks_ago: int) -> float:
    """The command issued that many ticks ago; 1 is the latest."""
    return motion.commands[(motion.ticks - ticks_ago) & (HISTORY_TICKS - 1)]


@inner_kernel
def issue(motion: Motion, vehicle: Vehicle, command: float) -> tuple[float, float]:
    """Queue a command, and return the traction and braking that come out of their dead times now."""
    motion.commands[motion.ticks & (HISTORY_TICKS - 1)] = command
    traction = max(past_command(motion, vehicle.traction_dead_ticks), 0.0)
    braking = min(past_command(motion, vehicle.braking_dead_ticks), 0.0)
    motion.ticks += 1
    return traction, braking


@inner_kernel
def coupler_push(vehicle: Vehicle, time_s: float) -> float:
    if vehicle.coupler_sin == 0 and vehicle.coupler_cos == 0:
        return 0.0
    return -(vehicle.coupler_sin * math.sin(time_s) + vehicle.coupler_cos * math.cos(time_s))


@kernel
def tick(motion: Motion, vehicle: Vehicle, pieces: Records, command: float, noise: float, end_at_rest: bool) -> None:
    """Hold a command for one tick, or with `end_at_rest` until the train stops within it."""
    traction, braking = issue(motion, vehicle, command)
    motion.push = noise + coupler_push(vehicle, motion.time_s + TICK_S / 2)
    left = TICK_S
    while left > 0:
        left -= advance(motion, vehicle, pieces, traction, braking, left, math.inf)
        if end_at_rest and motion.speed_mps == 0:
            return
    motion.time_s = motion.ticks * TICK_S  # no drift from adding tenths
