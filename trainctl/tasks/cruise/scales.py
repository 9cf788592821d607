"""The sizes of a journey, by which inputs, prices and rewards come out alike for a metro and a main line."""

from typing import NamedTuple

import numpy as np

from trainctl.driving.journey import Journey
from trainctl.railway.arrays import Floats

DECISIONS = 100  # about so many to an episode, however long the journey
LINEAR_PRICE = 0.3  # of the energy scale over the trip time; under that, a price is in proportion to its level


class Scales(NamedTuple):
    """Each is a number, or an array with an entry for each train."""

    speed_mps: Floats  # the timetable's mean
    time_s: Floats  # the trip time
    energy: Floats  # J/kg: a start to 1.4 times the mean speed, a stop from it, and the resistance on the way

    @classmethod
    def of(cls, journey: Journey) -> "Scales":
        speed, course = journey.mean_speed_mps, journey.course
        resistance = course.running_resistance_mps2(speed)
        return cls(*np.array([speed, journey.trip_time_s, 2 * speed**2 + course.section.length_m * resistance]))

    @property
    def decision_s(self) -> Floats:
        """The whole seconds for which an action is held while learning."""
        return np.maximum(np.round(self.time_s / DECISIONS), 1)

    def price(self, level: Floats) -> Floats:
        """In J/kg for a second. The level is about its logarithm, but passes through 0 to negative prices."""
        return LINEAR_PRICE * self.energy / self.time_s * np.sinh(level)

    def level(self, price: Floats | float) -> Floats:
        return np.arcsinh(price * self.time_s / (LINEAR_PRICE * self.energy))
