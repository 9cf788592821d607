"""The paper's reward."""

from dataclasses import dataclass

import numpy as np

from trainctl.railway.arrays import Floats, Mask
from trainctl.ranges import NonNegative

FORGIVEN_S = 0.15


@dataclass(frozen=True)
class Reward:
    """The weights of the reward: the top-level keys `reward.*`."""

    energy: NonNegative
    late: NonNegative
    comfort: NonNegative
    arrival: NonNegative
    time_error: NonNegative


def trip_cost(weights: Reward, energy_index: Floats, comfort_index: Floats, time_error_s: Floats) -> Floats:
    """Minus the sum of a whole run's rewards, but for the constant of arriving."""
    timing = weights.late * np.maximum(time_error_s, 0) + weights.time_error * np.abs(time_error_s)
    return weights.energy * energy_index + weights.comfort * comfort_index + timing


def score(
    weights: Reward, energy_index: Floats, comfort_index: Floats, time_error_s: Floats, forgiven_s: float = FORGIVEN_S
) -> Floats:
    """The return by which the best policy is kept, with a small time error forgiven.

    Otherwise the luck of arriving a twentieth of a second nearer the plan would outweigh 10% of energy.
    """
    beyond = time_error_s - np.clip(time_error_s, -forgiven_s, forgiven_s)
    return -trip_cost(weights, energy_index, comfort_index, beyond) - weights.arrival


def plain_reward(
    weights: Reward, energy: Floats, comfort: Floats, late_s: Floats, ended: Mask, time_error_s: Floats
) -> Floats:
    """r = −energy·ΔIe − late·[t > T] − comfort·ΔIc − arrival·D − time_error·D·|t − T|, over one step."""
    running = weights.energy * energy + weights.late * late_s + weights.comfort * comfort
    return -running - ended * (weights.arrival + weights.time_error * np.abs(time_error_s))
