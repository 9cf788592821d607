"""The curves that no other beats in trip time, energy and comfort at once."""

import math

import numpy as np

from trainctl.railway.arrays import Floats, Mask, Records
from trainctl.railway.kernel import kernel
from trainctl.tasks.curves.family import SPEED_CURVE

BUCKETS = 4096


@kernel
def _undominated(curves: Records, levels: int) -> Mask:
    """`curves` are in order of time, energy and roughness, so only an earlier one can dominate."""
    least, kept = np.full(levels, math.inf), np.zeros(len(curves), np.bool_)  # energy, at most this rough
    for index, curve in enumerate(curves):
        if curve.energy_kj < least[curve.roughness]:
            kept[index] = True
            for level in range(curve.roughness, levels):
                least[level] = min(least[level], curve.energy_kj)
    return kept


def pareto_front(curves: Records) -> Records:
    """In order of time. Of curves equal in all three, the first stands for the rest."""
    ordered = curves[np.lexsort([curves["roughness"], curves["energy_kj"], curves["time_s"]])]
    return ordered[_undominated(ordered, int(curves["roughness"].max(initial=0)) + 1)]


@kernel
def _note(curves: Records, least: Floats, start_s: float, buckets_per_s: float) -> None:
    for curve in curves:
        bucket = int((curve.time_s - start_s) * buckets_per_s) + 1
        least[bucket, curve.roughness] = min(least[bucket, curve.roughness], curve.energy_kj)


@kernel
def _promising(curves: Records, least: Floats, start_s: float, buckets_per_s: float) -> Mask:
    kept = np.zeros(len(curves), np.bool_)
    for index, curve in enumerate(curves):
        kept[index] = curve.energy_kj < least[int((curve.time_s - start_s) * buckets_per_s), curve.roughness]
    return kept


class FrontFinder:
    """The exact front of a stream seen twice.

    The first pass notes the least energy in each bucket of time. In the second, that rules out nearly every
    curve at a glance, and only the rest are sorted.
    """

    def __init__(self, time_range_s: tuple[float, float], levels: int) -> None:
        self._scale = time_range_s[0] - 1e-6, (BUCKETS - 1) / (time_range_s[1] - time_range_s[0] + 1e-3)
        self._least = np.full((BUCKETS + 1, levels), math.inf)  # row b + 1 is for bucket b
        self._settled = False
        self.front = np.zeros(0, SPEED_CURVE)

    def note(self, curves: Records) -> None:
        _note(curves, self._least, *self._scale)

    def add(self, curves: Records) -> None:
        if not self._settled:
            self._least, self._settled = np.minimum.accumulate(np.minimum.accumulate(self._least, 0), 1), True
        self.front = pareto_front(
            np.concatenate([self.front, curves[_promising(curves, self._least, *self._scale)]], dtype=SPEED_CURVE)
        )
