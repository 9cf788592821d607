"""The paper's five ways to set a braking rate at a balise."""

from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from trainctl.railway.arrays import Floats
from trainctl.tasks.parking.readings import Reading

Strategy = Literal["nonlearning", "fixed", "variable", "gradient", "newton"]
STRATEGIES: tuple[str, ...] = get_args(Strategy)
WEAKEST_MPS2 = 0.05  # an estimate of no braking at all would put the stop at infinity


@dataclass(frozen=True)
class StepSizes:
    """A number holds at every balise. None is learned, for each balise."""

    fixed: float | None  # η
    variable: float | None  # λ, in s
    gradient: float | None  # η_G, in s⁻⁴
    newton: float | None  # η_N


def corrections(reading: Reading) -> Floats:
    """(strategies, stops): what each takes from a_t for a step size of 1.

    The descents are on J = ½(S − S_e)², where S_e is the stopping distance at the expected rate.
    """
    speed, distance, rate, deviation, expected = reading
    expected = np.minimum(expected, np.maximum(rate, -WEAKEST_MPS2))
    estimate = distance * rate / expected
    slope, bend = -estimate / expected, 2 * estimate / expected**2  # of S_e by a
    first = (estimate - distance) * slope
    second = np.maximum(slope**2 + (estimate - distance) * bend, slope**2)  # J is not convex everywhere
    return np.array([np.zeros_like(rate), deviation, speed / distance * deviation, first, first / second])
