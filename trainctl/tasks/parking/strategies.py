"""The paper's five ways to set a braking rate at a balise."""

from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from trainctl.railway.arrays import Floats, Records

Strategy = Literal["nonlearning", "fixed", "variable", "gradient", "newton"]
STRATEGIES: tuple[str, ...] = get_args(Strategy)
WEAKEST_MPS2 = 0.05  # an estimate of no braking at all would put the stop at infinity


@dataclass(frozen=True)
class StepSizes:
    fixed: float  # η
    variable: float  # λ, in s
    gradient: float  # η_G, in s⁻⁴
    newton: float  # η_N


def kinematic_rate(speed: Floats, distance_m: float) -> Floats:
    """a_t = −V²/(2S)"""
    return -(speed**2) / (2 * distance_m)


def achieved_rate(sightings: Records, distances_m: Floats) -> Floats:
    """Over the interval just passed. At the first balise, the kinematic rate stands in."""
    balise, now = sightings.shape[1] - 1, sightings["speed_mps"][:, -1]
    if balise == 0:
        return kinematic_rate(now, distances_m[0])
    return (now**2 - sightings["speed_mps"][:, -2] ** 2) / (2 * (distances_m[balise - 1] - distances_m[balise]))


def rate_deviation(sightings: Records, distances_m: Floats) -> Floats:
    """Δa: the achieved rate, less the kinematic rate at that interval's start."""
    before = max(sightings.shape[1] - 2, 0)
    return achieved_rate(sightings, distances_m) - kinematic_rate(
        sightings["speed_mps"][:, before], distances_m[before]
    )


def strategy_rates(sightings: Records, distances_m: Floats, steps: StepSizes) -> Floats:
    """(strategies, stops). The descents use S_e = −V²/(2a) at the achieved rate: the stop if that went on."""
    speed, distance = np.maximum(sightings["speed_mps"][:, -1], 1e-3), distances_m[sightings.shape[1] - 1]
    rate, deviation = kinematic_rate(speed, distance), rate_deviation(sightings, distances_m)
    expected = np.minimum(achieved_rate(sightings, distances_m), np.maximum(rate, -WEAKEST_MPS2))
    estimate = -(speed**2) / (2 * expected)
    slope, bend = -estimate / expected, 2 * estimate / expected**2  # of S_e by a
    first = (estimate - distance) * slope
    second = np.maximum(slope**2 + (estimate - distance) * bend, slope**2)  # J is not convex everywhere
    return np.array(
        [
            rate,
            rate - steps.fixed * deviation,
            rate - steps.variable * speed / distance * deviation,
            rate - steps.gradient * first,
            rate - steps.newton * first / second,
        ]
    )
