"""The final braking, and the estimate of the brake gain that it rests on."""

import math

import numpy as np

from trainctl.driving.shield.prediction import predict
from trainctl.driving.shield.rules import (
    direction_after,
    ramp,
)
from trainctl.driving.shield.state import (
    ARRIVAL_M,
    Shield,
)
from trainctl.railway.arrays import Records
from trainctl.railway.kernel import kernel
from trainctl.railway.motion import Motion, advance, issue
from trainctl.railway.units import TICK_S

STOP_TOLERANCE_M = 0.003
GAIN_MEMORY = 0.97
GAIN_PRIOR = 0.2


@kernel
def _miss(shield: Shield, motion: Motion, pieces: Records, level: float) -> float:
    command = ramp(shield.command, level, shield.direction, shield.coasted_ticks)
    return predict(shield, shield.model, motion, pieces, command, level, np.bool_(False))[1]


@kernel
def final_command(shield: Shield, motion: Motion, pieces: Records) -> float:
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
    return ramp(shield.command, level, shield.direction, shield.coasted_ticks)


@kernel
def estimate_brake_gain(shield: Shield, speed: float) -> None:
    """Least squares with forgetting, on the braking that the last tick's change of speed shows."""
    braking = shield.expected_braking
    if braking > 0.1 and min(speed, shield.expected_speed_mps) > 0:
        shown = shield.model.brake_gain * braking + (shield.expected_speed_mps - speed) / TICK_S
        shield.gain_evidence = GAIN_MEMORY * shield.gain_evidence + braking * shown
        shield.gain_weight = GAIN_MEMORY * shield.gain_weight + braking**2
        shield.model.brake_gain = (GAIN_PRIOR + shield.gain_evidence) / (GAIN_PRIOR + shield.gain_weight)


@kernel
def remember(shield: Shield, motion: Motion, pieces: Records, command: float) -> None:
    shield.command = command
    shield.direction, shield.coasted_ticks = direction_after(command, shield.direction, shield.coasted_ticks)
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
