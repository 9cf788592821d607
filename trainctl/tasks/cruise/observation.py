"""What a policy for one section sees, and how its action becomes a command."""

from typing import Literal, NamedTuple

import numpy as np

from trainctl.driving.fleet import Fleet
from trainctl.driving.journey import Journey
from trainctl.railway.arrays import Floats

Observation = Literal["full", "position_speed"]

COAST_BAND = 0.2  # actions this near 0 give exactly 0
FULL_FROM = 0.9  # and actions beyond this full traction or braking, which tanh could otherwise never reach


class Feature(NamedTuple):
    """A network's input is the feature, or its signed log(1 + |x|), divided by the scale."""

    name: str
    meaning: str
    scale: float
    logarithmic: bool = False


def describe(journey: Journey, observation: Observation) -> tuple[Feature, ...]:
    traction = float(journey.course.vehicle["max_traction"])
    features = (
        Feature("position_m", "distance from the start", journey.course.section.length_m),
        Feature("speed_mps", "speed", journey.mean_speed_mps),
        Feature("time_left_s", "planned arrival less the time now", journey.trip_time_s),
        Feature("control_mps2", "what the traction and brake lags put out now, by the model", traction),
        Feature("last_command_mps2", "the last command, after the shield", traction),
        Feature("coast_error_s", "arrival-time error if the train coasted from here", 2.0, logarithmic=True),
    )
    return features if observation == "full" else features[:2]


def modelled_control(fleet: Fleet) -> Floats:
    return fleet.motions["traction"] + fleet.motions["braking"]


def measure(fleet: Fleet, coast_error_s: Floats, observation: Observation) -> Floats:
    """The features of `describe`, in their own units: (trains, features)."""
    columns = [fleet.position_m, fleet.speed_mps]
    if observation == "full":
        columns += [fleet.planned_s - fleet.time_s, modelled_control(fleet), fleet.last_command_mps2, coast_error_s]
    return np.array(columns, np.float32).T


class Scaling:
    def __init__(self, features: tuple[Feature, ...]) -> None:
        self.scales = np.array([feature.scale for feature in features], np.float32)
        self.logarithmic = np.array([feature.logarithmic for feature in features])

    def __call__(self, measured: Floats) -> Floats:
        return np.where(self.logarithmic, np.sign(measured) * np.log1p(np.abs(measured)), measured) / self.scales


def share_of_full(actions: Floats) -> Floats:
    """Actions from −1 to 1 as shares of full braking (negative) or traction. Serves torch tensors too."""
    width = FULL_FROM - COAST_BAND
    return ((actions - COAST_BAND) / width).clip(0, 1) + ((actions + COAST_BAND) / width).clip(-1, 0)


def command_mps2(shares: Floats, max_traction: Floats, max_braking: Floats) -> Floats:
    return shares.clip(0, 1) * max_traction + shares.clip(-1, 0) * max_braking
