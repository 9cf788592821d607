"""Named features in their own units, and their scaling."""

from typing import Any, NamedTuple

import numpy as np

from trainctl.railway.arrays import Floats


class Feature(NamedTuple):
    """A network's input is the feature, or its signed log(1 + |x|), divided by the scale."""

    name: str
    meaning: str
    scale: float
    logarithmic: bool = False


def last_command(measured: Any) -> Any:
    """Return the column of the features that holds the last command. The paper's state has none."""
    return measured[:, 2] if measured.shape[1] > 2 else None


class Scaling:
    """Turns features in their own units into a network's inputs."""

    def __init__(self, features: tuple[Feature, ...]) -> None:
        self.scales = np.array([feature.scale for feature in features], np.float32)
        self.logarithmic = np.array([feature.logarithmic for feature in features])

    def __call__(self, measured: Floats) -> Floats:
        return np.where(self.logarithmic, np.sign(measured) * np.log1p(np.abs(measured)), measured) / self.scales
