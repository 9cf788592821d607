"""The commands that keep a train within the comfort limit."""

from typing import Any

from trainctl.driving.stepping import Trip
from trainctl.railway.arrays import Records
from trainctl.railway.forces import delivered, lag_decay, resistance
from trainctl.railway.kernel import kernel
from trainctl.railway.motion import past_command
from trainctl.railway.units import TICK_S, TICKS_PER_S

COMFORT_STEP_MPS2 = 0.297  # from one decision to the next


@kernel
def comfortable_range(trip: Trip, pieces: Records, gain: float) -> tuple[float, float]:
    """The lowest and the highest next command, for a train with at most this gain."""
    motion, model, step = trip.motion, trip.shield.model, COMFORT_STEP_MPS2 / max(gain, 1.0)
    piece, speed = pieces[motion.piece], motion.speed_mps
    most = delivered(
        model, model.max_traction, speed, resistance(model, piece, motion.position_m, speed), piece.neutral
    )
    last = min(trip.shield.command, most)
    if last < 0 or model.traction_lag_s == 0:
        return last - step, last + step
    # A command that the shield let through late in the second has not yet shown in the control.
    control, decay = motion.traction, lag_decay(model.traction_lag_s, TICK_S)
    for ticks_ago in range(model.traction_dead_ticks, 0, -1):
        control += (max(past_command(motion, ticks_ago), 0.0) - control) * (1 - decay)
    lagged_step = step / (1 - lag_decay(model.traction_lag_s, 1.0))
    in_step = model.traction_dead_ticks % TICKS_PER_S == 0  # with the seconds at which comfort is judged
    highest = min(last + (lagged_step if in_step else step), control + lagged_step)
    return min(max(last - step, min(control, most) - lagged_step), highest), highest


def within_comfort(wanted: Any, last: Any, more: Any = 0.0) -> Any:
    """The commands nearest to `wanted` that the comfort limit, widened by `more`, allows. For NumPy and torch."""
    return wanted.clip(last - COMFORT_STEP_MPS2 - more, last + COMFORT_STEP_MPS2 + more)
