"""The equation of motion in plain Python, for a point mass with the DKZ32's figures.

It shares no code with the package. Tests check the simulator against it, and the benchmark times it.
"""

import math
from bisect import bisect_right
from collections.abc import Sequence

MASSES_KG = (33e3, 35e3, 28e3, 35e3, 35e3, 33e3)
SWAY = ((1e-4, 0), (0, 1.5e-4), (1e-4, 0), (0, 1.5e-4), (0, 1.5e-4), (1e-4, 0))
SIN_N, COS_N = (-sum(sway[k] * sum(MASSES_KG[i + 1 :]) for i, sway in enumerate(SWAY)) for k in (0, 1))


def replay(
    commands: Sequence[float], gradients: Sequence[Sequence[float]], steps_a_tick: int
) -> list[tuple[float, float]]:
    """Position and speed after each tick, by classical Runge-Kutta on position, speed and the two lags."""
    starts, step = [start for start, _ in gradients], 0.1 / steps_a_tick

    def rates(time: float, state: Sequence[float], traction_in: float, braking_in: float) -> tuple[float, ...]:
        position, speed, traction, braking = state
        kmh, gradient = 3.6 * speed, gradients[max(bisect_right(starts, position) - 1, 0)][1]
        couplers = (SIN_N * math.sin(time) + COS_N * math.cos(time)) / 199e3
        net = (
            traction + braking - (9.81 * (gradient + 1.244 + 1.45e-2 * kmh + 1.36e-4 * kmh**2) / 1000 + couplers) / 1.06
        )
        return (
            max(speed, 0),
            net if speed > 0 else max(net, 0),
            (traction_in - traction) / 0.4,
            (braking_in - braking) / 0.4,
        )

    def moved(state: Sequence[float], slope: Sequence[float], duration: float) -> list[float]:
        return [value + duration * rate for value, rate in zip(state, slope, strict=True)]

    state, result = [0.0] * 4, []
    for tick in range(len(commands)):
        inputs = (max(commands[tick - 10], 0) if tick >= 10 else 0, min(commands[tick - 8], 0) if tick >= 8 else 0)
        for part in range(steps_a_tick):
            time = 0.1 * tick + part * step
            k1 = rates(time, state, *inputs)
            k2 = rates(time + step / 2, moved(state, k1, step / 2), *inputs)
            k3 = rates(time + step / 2, moved(state, k2, step / 2), *inputs)
            k4 = rates(time + step, moved(state, k3, step), *inputs)
            state = moved(state, [a + 2 * (b + c) + d for a, b, c, d in zip(k1, k2, k3, k4, strict=True)], step / 6)
            state[1] = max(state[1], 0.0)
        result.append((state[0], state[1]))
    return result
