"""The reward, and the shaped form of it that learners get."""

import numpy as np

from trainctl.driving.journey import Journey
from trainctl.railway.arrays import Floats, Mask
from trainctl.tasks.base import Reward

ON_TIME_S = 0.5
COMFORT_EMPHASIS = 12.0  # discounting favours haste at the start, where a smooth run needs patience


def trip_cost(weights: Reward, energy_index: Floats, comfort_index: Floats, time_error_s: Floats) -> Floats:
    """Minus the sum of a whole run's rewards, but for the constant of arriving."""
    timing = weights.late * np.maximum(time_error_s, 0) + weights.time_error * np.abs(time_error_s)
    return weights.energy * energy_index + weights.comfort * comfort_index + timing


def score(weights: Reward, energy_index: Floats, comfort_index: Floats, time_error_s: Floats) -> Floats:
    """The return by which the best policy is kept, with half a second's time error forgiven.

    Otherwise the luck of arriving a twentieth of a second nearer the plan would outweigh 10% of energy.
    """
    beyond = time_error_s - np.clip(time_error_s, -ON_TIME_S, ON_TIME_S)
    return -trip_cost(weights, energy_index, comfort_index, beyond) - weights.arrival


def plain_reward(
    weights: Reward, energy: Floats, comfort: Floats, late_s: Floats, ended: Mask, time_error_s: Floats
) -> Floats:
    """r = −energy·ΔIe − late·[t > T] − comfort·ΔIc − arrival·D − time_error·D·|t − T|, over one step."""
    running = weights.energy * energy + weights.late * late_s + weights.comfort * comfort
    return -running - ended * (weights.arrival + weights.time_error * np.abs(time_error_s))


class Shaping:
    """Rewards each step by how much it lowers the logarithm of the cost of coasting on from there.

    Over a run these sum to the logarithm of its cost, so runs rank as under the plain reward, comfort
    aside; but the effect of a second of traction shows at once, and at one scale for any weights.
    """

    def __init__(self, weights: Reward, journey: Journey) -> None:
        self.weights = weights
        typical_energy_index = 2 * journey.mean_speed_mps**2
        self.offset = weights.time_error + 1.0
        self.comfort_price = COMFORT_EMPHASIS * weights.comfort / (self.offset + weights.energy * typical_energy_index)

    def potential(self, energy_index: Floats, time_error_s: Floats, comfort_index: Floats) -> Floats:
        """Of a state from which the whole run is forecast to end with these figures."""
        cost = self.offset + trip_cost(self.weights, energy_index, np.zeros(1), time_error_s)
        return -np.log(cost) - self.comfort_price * comfort_index
