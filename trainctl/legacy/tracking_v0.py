"""Tracking with `task.edition=0`: the real train as format 1 pictured and rewarded it, and `trainctl/Tracking-v0`."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from trainctl.driving.forecast import committed
from trainctl.railway.arrays import Floats, Integers
from trainctl.railway.units import KMH
from trainctl.tasks.tracking.picture import GAUGE
from trainctl.tasks.tracking.real import MPS2_A_UNIT, RealPlant
from trainctl.tasks.tracking.reference import Way
from trainctl.tasks.tracking.task import Tracking


class RealPlantV0(RealPlant):
    """It follows the reference by time alone, shows no gauge of force, and has the paper's reward."""

    lost_kmh, undoes_windup, kmh_for_energy = 3.0, False, 0.0

    def __init__(self, ways: Sequence[Way], count: int, practice: bool, shielded: bool, notch: float) -> None:
        super().__init__(ways, count, practice, shielded)

    def _within_reach(self, force: Floats) -> Floats:
        vehicle = self.reference.course.vehicle
        return force.clip(-vehicle["max_braking"] / MPS2_A_UNIT, vehicle["max_traction"] / MPS2_A_UNIT)

    def _spreads(self, count: int, rng: np.random.Generator) -> Integers:
        return np.ones(count, int)

    def _catch_up_kmh(self) -> Floats:
        return np.zeros(len(self.force))

    def _target_time_s(self) -> Floats:
        return self.fleet.time_s

    def frames(self) -> Floats:
        return super().frames()[:, :GAUGE]

    def judged_error_kmh(self) -> Floats:
        return self.error_kmh

    def penalty(self, error_kmh: Floats, last_error_kmh: Floats) -> float:
        return 0.0

    def feed_forward(self) -> tuple[Floats, Floats]:
        (force, sooner_s), states = self._following_force(), committed(self.fleet)
        opposing = self.reference.course.resistance_mps2(states["position_m"], states["speed_mps"])
        wanted_mps = self.reference.committed_mps(self.fleet.time_s - sooner_s)
        return force, (wanted_mps - states["speed_mps"] - sooner_s * opposing) / KMH


@dataclass(frozen=True, kw_only=True)
class TrackingV0(Tracking):
    real_plant, rounded_stop = RealPlantV0, True
