"""The scales of a journey. Divided by them, inputs, prices and rewards are alike on a metro and a main line."""

from typing import NamedTuple

import numpy as np

from trainctl.driving.journey import Journey
from trainctl.railway.arrays import Floats
from trainctl.railway.course import Course

DECISIONS = 100  # about so many to an episode, however long the journey
LINEAR_PRICE = 0.3  # of the energy scale over the trip time; under that, a price is in proportion to its level


def typical_energy(course: Course, speed_mps: float) -> float:
    """Return the J/kg of a start to 1.4 times this mean speed, a stop from there, and the resistance on the way."""
    return 2 * speed_mps**2 + course.section.length_m * course.running_resistance_mps2(speed_mps)


class Scales(NamedTuple):
    """A journey's typical speed, time and energy. Each is a number, or an array with an entry for each train."""

    speed_mps: Floats  # the timetable's mean
    time_s: Floats  # the trip time
    energy: Floats  # see `typical_energy`

    @classmethod
    def of(cls, journey: Journey) -> "Scales":
        speed = journey.mean_speed_mps
        return cls(*np.array([speed, journey.trip_time_s, typical_energy(journey.course, speed)]))

    @property
    def decision_s(self) -> Floats:
        """The whole seconds for which an action is held while learning."""
        return np.maximum(np.round(self.time_s / DECISIONS), 1)

    def price(self, level: Floats) -> Floats:
        """Return the price of time, in J/kg for a second, at this price level."""
        return LINEAR_PRICE * self.energy / self.time_s * np.sinh(level)

    def level(self, price: Floats | float) -> Floats:
        """Return the price level, as a policy sees a price: about its logarithm, but defined for 0 and below too."""
        return np.arcsinh(price * self.time_s / (LINEAR_PRICE * self.energy))


def caps_of(journey: Journey) -> tuple[float, float]:
    """Return the train's full traction and full braking, in m/s²."""
    return journey.course.vehicle["max_traction"], journey.course.vehicle["max_braking"]
