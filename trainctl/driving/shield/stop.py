"""The final braking, and the estimate of the brake gain that it rests on."""

from trainctl.driving.shield.prediction import predict, start_rollout
from trainctl.driving.shield.rules import direction_after, ramp
from trainctl.driving.shield.state import ARRIVAL_M, Shield
from trainctl.railway.arrays import Records
from trainctl.railway.kernel import inner_kernel
from trainctl.railway.motion import Motion, tick
from trainctl.railway.roots import narrowed, search_between
from trainctl.railway.units import TICK_S

STOP_TOLERANCE_M = 0.003
GAIN_MEMORY = 0.97
GAIN_PRIOR = 0.2


@inner_kernel
def _miss(shield: Shield, motion: Motion, pieces: Records, level: float) -> float:
    command = ramp(shield.command, level, shield.direction, shield.coasted_ticks)
    return predict(shield, shield.model, motion, pieces, command, level, pieces[-1].start_m)[1]


@inner_kernel
def final_command(shield: Shield, motion: Motion, pieces: Records) -> float:
    """Ramp toward the constant rate that stops on the mark, solved anew on every tick."""
    model, level = shield.model, shield.final_level
    miss = _miss(shield, motion, pieces, level)
    too_late = shield.rollout.motion.time_s - motion.time_s < (model.braking_dead_ticks + 2) * TICK_S and miss < 0.05
    if abs(miss) > STOP_TOLERANCE_M and not too_late:
        search = search_between(-model.max_braking, model.max_traction, level)
        while abs(miss) > STOP_TOLERANCE_M / 3:
            search = narrowed(search, miss, max(pieces[-1].start_m - motion.position_m, 1.0))
            if search.high - search.low < 1e-6:
                break
            miss = _miss(shield, motion, pieces, search.guess)
        shield.final_level = level = search.guess
        if level == -model.max_braking and miss > ARRIVAL_M / 2:  # comfort yields to the mark
            return level
    return ramp(shield.command, level, shield.direction, shield.coasted_ticks)


@inner_kernel
def estimate_brake_gain(shield: Shield, speed: float) -> None:
    """Least squares with forgetting, on the braking that the last tick's change of speed shows."""
    braking = shield.expected_braking
    if braking > 0.1 and min(speed, shield.expected_speed_mps) > 0:
        shown = shield.model.brake_gain * braking + (shield.expected_speed_mps - speed) / TICK_S
        shield.gain_evidence = GAIN_MEMORY * shield.gain_evidence + braking * shown
        shield.gain_weight = GAIN_MEMORY * shield.gain_weight + braking**2
        shield.model.brake_gain = (GAIN_PRIOR + shield.gain_evidence) / (GAIN_PRIOR + shield.gain_weight)


@inner_kernel
def remember(shield: Shield, motion: Motion, pieces: Records, command: float) -> None:
    shield.command = command
    shield.direction, shield.coasted_ticks = direction_after(command, shield.direction, shield.coasted_ticks)
    shield.expected_braking = 0.0
    if motion.braking < -0.1 and motion.speed_mps > 0.3:
        ahead = start_rollout(shield, motion, command)
        tick(ahead, shield.model, pieces, command, 0.0, False)
        work = (ahead.braking_work - motion.braking_work) / shield.model.brake_gain
        shield.expected_speed_mps = ahead.speed_mps
        shield.expected_braking = work / (ahead.position_m - motion.position_m)
