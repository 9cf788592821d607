"""The inputs that take the place of the price of time with `algo.timekeeping=learned`. They are plain arithmetic."""

from typing import Any

from trainctl.tasks.cruise.actions import Array

MEANINGS = {
    "spare_time": "12·(the time left − the distance left/V)/(L/V), kept within ±4",
    "under_needed": "2·tanh(3·(N − v)/V), where the needed speed N is the distance left/(the time left − v/(2 m/s²))",
    "needed_speed": "5·(N/V − 1.15), kept within ±4",
}


def clock_columns(xp: Any, left_m: Array, left_s: Array, speed: Array, mean: Array, length_m: Array) -> list[Array]:
    """Return the inputs of `MEANINGS`, given the timetable's `mean` speed. `xp` is NumPy or torch."""
    needed = left_m / (left_s - speed / 2).clip(1, None)  # a stop at 1 m/s² loses that much time
    return [
        (12 * (left_s * mean - left_m) / length_m).clip(-4, 4),
        2 * xp.tanh(3 * (needed - speed) / mean),
        (5 * (needed / mean - 1.15)).clip(-4, 4),
    ]
