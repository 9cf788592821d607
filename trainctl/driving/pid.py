"""The PID law, for the cruise and tracking baselines."""

from dataclasses import dataclass

import numpy as np

from trainctl.railway.arrays import Floats
from trainctl.ranges import NonNegative

Gains = tuple[float, float, float]


@dataclass(frozen=True, kw_only=True)
class PidGains:
    """None takes the value tuned for the task and plant."""

    proportional_gain: NonNegative | None
    integral_gain: NonNegative | None
    derivative_gain: NonNegative | None

    def gains(self, tuned: Gains) -> Gains:
        return (
            tuned[0] if self.proportional_gain is None else self.proportional_gain,
            tuned[1] if self.integral_gain is None else self.integral_gain,
            tuned[2] if self.derivative_gain is None else self.derivative_gain,
        )


class PidLoop:
    """One loop for each entry of the error. Only errors within `settled` are integrated."""

    def __init__(self, gains: Gains, step_s: float, settled: float) -> None:
        self.gains, self.step_s, self.settled = gains, step_s, settled
        self.integral: Floats = np.zeros(1)
        self.last_error: Floats | None = None

    def __call__(self, error: Floats) -> Floats:
        self.integral = self.integral + self.step_s * error * (np.abs(error) < self.settled)
        slope = 0.0 if self.last_error is None else (error - self.last_error) / self.step_s
        self.last_error = error
        proportional, integral, derivative = self.gains
        return proportional * error + integral * self.integral + derivative * slope
