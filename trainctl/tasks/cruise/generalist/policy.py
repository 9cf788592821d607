"""The generalist's policy."""

from collections.abc import Sequence

import numpy as np
import torch

from trainctl.driving.journey import Journey
from trainctl.learning.networks import Actor
from trainctl.railway.arrays import Floats
from trainctl.railway.forces import Vehicle
from trainctl.tasks.cruise.actions import Actions, share_of_full
from trainctl.tasks.cruise.feature_policy import Measure
from trainctl.tasks.cruise.generalist.inputs import FEATURES, HIGHEST, LOWEST, TRACTION, Inputs
from trainctl.tasks.cruise.generalist.teaching import Student, actions_for

FULL_MPS2 = 1.5
COAST_BAND, FULL_FROM = 0.1, 0.9


class AnyTrainPolicy(Student):
    """The network names the command that it wants; the policy moves toward it within the comfort limit."""

    def __init__(self, network: Actor, vehicle: Vehicle) -> None:
        super().__init__(network, FEATURES, vehicle, Actions())
        self.caps.fill_(FULL_MPS2)

    def forward(self, measured: torch.Tensor) -> torch.Tensor:
        roots = share_of_full(self.network(self.scaled(measured)), COAST_BAND, FULL_FROM)
        wanted = self.caps[0] * roots * roots.abs()  # fine steps near coasting, where the timing is decided
        return wanted.minimum(measured[:, TRACTION]).maximum(measured[:, LOWEST]).minimum(measured[:, HIGHEST])

    def inputs(self, journeys: Sequence[Journey]) -> Measure:
        return Inputs(journeys)

    def right_actions(self, measured: Floats, commands: Floats) -> tuple[Floats, Floats]:
        most = np.minimum(measured[:, HIGHEST], measured[:, TRACTION])
        at_most = (commands > 0) & (commands > most - 0.02)
        shares = np.clip(np.where(at_most, np.maximum(most, 0), commands) / FULL_MPS2, -1, 1)
        return actions_for(np.sign(shares) * np.sqrt(np.abs(shares)), at_most, COAST_BAND, FULL_FROM)
