"""What a tracker controls."""

from typing import Protocol

import numpy as np

from trainctl.learning.monitor import Checkpoint
from trainctl.railway.arrays import Floats, Mask


class Plant(Protocol):
    """Many copies of a plant. Force is in the paper's units, in which actions are ±5 or ±10."""

    step_s: float
    ends_outside_band: bool
    lost_kmh: float  # the error at which a learning episode is given up

    @property
    def force(self) -> Floats: ...

    @property
    def error_kmh(self) -> Floats:
        """Speed less the target."""

    @property
    def finished(self) -> Mask:
        """Where the run has come to its natural end."""

    def restart(self, which: Mask, rng: np.random.Generator) -> Floats:
        """Begin anew where the mask is set. Returns every copy's frame of one step ago, valid for those."""

    def step(self, increments: Floats) -> None: ...

    def frames(self) -> Floats: ...

    def judged_error_kmh(self) -> Floats:
        """The error that the reward counts."""

    def penalty(self, error_kmh: Floats, last_error_kmh: Floats) -> Floats | float:
        """What is taken from the paper's reward for the last step, given the judged errors after and before it."""

    def feed_forward(self) -> tuple[Floats, Floats]:
        """For a model-based controller: the force that follows the target, and the speed to make up in km/h."""

    def results(self) -> dict[str, Floats]:
        """Metrics of the plant's own."""

    def state(self) -> Checkpoint: ...

    def restore(self, state: Checkpoint) -> None: ...
