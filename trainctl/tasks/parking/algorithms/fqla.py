"""FQLA: QLA with a Gaussian reward, which also tells good stops from very good ones."""

from dataclasses import dataclass

import numpy as np

from trainctl.railway.arrays import Floats
from trainctl.ranges import Positive
from trainctl.tasks.parking.algorithms.qla import Qla


@dataclass(frozen=True, kw_only=True)
class Fqla(Qla):
    reward_width_m: Positive

    def reward(self, errors_m: Floats) -> Floats:
        return np.exp(-(errors_m**2) / (2 * self.reward_width_m**2))
