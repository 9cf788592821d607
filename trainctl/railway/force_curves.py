"""A force against speed, as kernels read it."""

from functools import lru_cache
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from trainctl.railway.arrays import Floats, Record, dtype_of
from trainctl.railway.kernel import inner_kernel
from trainctl.railway.train import ForceCurve

MAX_KNOTS = 64  # every simulated train carries its curves, so a longer table is thinned to this


class Knots(Record):
    """Linear between the knots, and level beyond them. With a count of 0 there is no curve."""

    count: int
    speeds: Annotated[NDArray[np.float32], MAX_KNOTS]
    forces: Annotated[NDArray[np.float32], MAX_KNOTS]  # m/s²


KNOTS = dtype_of(Knots)


@lru_cache(maxsize=64)
def thinned(curve: ForceCurve) -> tuple[Floats, Floats, float]:
    """The speeds and forces of the points that matter most, and the largest error as a share of the force."""
    speeds, forces = np.array(curve, float).T
    speeds = speeds + 1e-4 * np.cumsum(np.diff(speeds, prepend=-1) == 0)  # a step becomes a steep slope
    kept = np.full(len(speeds), len(speeds) <= MAX_KNOTS)
    kept[[0, -1]] = True
    scale = np.maximum(forces, 0.05 * forces.max() + 1e-9)
    while True:
        errors = np.abs(np.interp(speeds, speeds[kept], forces[kept]) - forces) / scale
        if kept.sum() == MAX_KNOTS or errors.max() < 1e-9:
            return speeds[kept], forces[kept], float(errors.max())
        kept[errors.argmax()] = True


def knots_of(curve: ForceCurve, effective_mass_kg: float) -> Knots:
    knots = np.zeros(1, KNOTS)[0]
    if curve:
        speeds, forces, _ = thinned(curve)
        knots["count"] = count = len(speeds)
        knots["speeds"][:count], knots["forces"][:count] = speeds, forces / effective_mass_kg
    return knots


def least_forces_below(knots: Knots, speeds_mps: Floats) -> Floats:
    """The least force of the knots under each speed; infinite where there is none."""
    count = knots["count"]
    passed = np.searchsorted(knots["speeds"][:count], speeds_mps)
    return np.minimum.accumulate([np.inf, *knots["forces"][:count]])[passed]


@inner_kernel
def force_at(knots: Knots, speed: float) -> float:
    low, high = 0, knots.count - 1
    if speed <= knots.speeds[low]:
        return knots.forces[low]
    if speed >= knots.speeds[high]:
        return knots.forces[high]
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if knots.speeds[middle] <= speed else (low, middle)
    share = (speed - knots.speeds[low]) / (knots.speeds[high] - knots.speeds[low])
    return knots.forces[low] + share * (knots.forces[high] - knots.forces[low])
