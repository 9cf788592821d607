"""What a policy sees, and how that is scaled."""

from typing import Any, Literal, NamedTuple

import numpy as np
from gymnasium.spaces import Box

from trainctl.driving.fleet import Fleet
from trainctl.railway.arrays import Floats

Observation = Literal["full", "position_speed"]


class Feature(NamedTuple):
    """A network's input is the feature, or its signed log(1 + |x|), divided by the scale."""

    name: str
    meaning: str
    scale: float
    logarithmic: bool = False


def last_command(measured: Any) -> Any:
    """Of features as NumPy or torch holds them. The paper's state has none, and is never eased."""
    return measured[:, 2] if measured.shape[1] > 2 else None


def modelled_control(fleet: Fleet) -> Floats:
    return fleet.motions["traction"] + fleet.motions["braking"]


class Scaling:
    def __init__(self, features: tuple[Feature, ...]) -> None:
        self.scales = np.array([feature.scale for feature in features], np.float32)
        self.logarithmic = np.array([feature.logarithmic for feature in features])

    def __call__(self, measured: Floats) -> Floats:
        return np.where(self.logarithmic, np.sign(measured) * np.log1p(np.abs(measured)), measured) / self.scales


class BoxSpaces:
    """Gymnasium's spaces for episodes whose observations are scaled to about ±1, and whose action is −1 to 1."""

    SHOWN_RANGE = 100.0
    observations: np.ndarray

    def spaces(self) -> tuple[Box, Box]:
        return Box(-self.SHOWN_RANGE, self.SHOWN_RANGE, self.observations.shape[1:]), Box(-1, 1, (1,))

    def shown(self, observations: np.ndarray) -> np.ndarray:
        return observations.clip(-self.SHOWN_RANGE, self.SHOWN_RANGE)
