"""What a controller makes of the balises that it has passed: the rate that stops on the mark, and its deviation."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from trainctl.railway.arrays import Floats, Records
from trainctl.railway.kernel import inner_kernel, kernel
from trainctl.tasks.parking.approach import Platform

MAP_POINTS = 1001
STOPPED_M = 0.2
NEAREST_M = 0.02  # a rate that takes hold nearer the mark than this, or past it, aims at this distance


class Reading(NamedTuple):
    """At the latest balise, for each stop."""

    speed_mps: Floats  # V
    distance_m: Floats  # S
    rate_mps2: Floats  # a_t
    deviation_mps2: Floats  # Δa, which is 0 at the first balise
    expected_mps2: Floats  # the rate that the descents expect from here on


def plain_reading(sightings: Records, distances_m: Floats) -> Reading:
    """The paper's: a_t = −V²/(2S), and Δa is the last interval's rate less the a_t at its start."""
    balise, speeds = sightings.shape[1] - 1, sightings["speed_mps"]
    before, speed = max(balise - 1, 0), np.maximum(speeds[:, -1], 1e-3)
    achieved = planned = -(speeds[:, before] ** 2) / (2 * distances_m[before])
    if balise:
        achieved = (speeds[:, -1] ** 2 - speeds[:, before] ** 2) / (2 * (distances_m[before] - distances_m[balise]))
    distance = np.full(len(speed), distances_m[balise])
    return Reading(speed, distance, -(speed**2) / (2 * distance), achieved - planned, achieved)


@inner_kernel
def _climb(climbs: Floats, distance: float) -> float:
    """J/kg that gradient and curves take over the last `distance`, in steps of the table; linear beyond its ends."""
    index = min(max(int(distance), 0), len(climbs) - 2)
    return climbs[index] + (distance - index) * (climbs[index + 1] - climbs[index])


@inner_kernel
def _taking_hold(seen: Records, distance: float, climbs: Floats, cell_m: float, delay_s: float) -> tuple[float, float]:
    """Where a rate set at the last of `seen` takes hold: the energy left for the brakes in J/kg, and the distance."""
    speed, now = seen[-1].speed_mps, seen[-1].time_s
    reach = max(speed * delay_s, NEAREST_M)
    drag = (_climb(climbs, distance / cell_m) - _climb(climbs, (distance - reach) / cell_m)) / reach
    distance, speed, before = distance - speed * delay_s + drag * delay_s**2 / 2, speed - drag * delay_s, 0.0
    for sighting in seen[:-1]:
        change, acting_s = sighting.rate_mps2 - before, min(now - sighting.time_s, delay_s)
        distance, speed, before = distance - change * acting_s**2 / 2, speed + change * acting_s, sighting.rate_mps2
    return speed * abs(speed) / 2 - _climb(climbs, distance / cell_m), distance


@kernel
def _allowed(sightings: Records, distances: Floats, climbs: Floats, cell_m: float, delay_s: float) -> Floats:
    """Rows: energy and distance as `_taking_hold` gives them, and the mean deviation from the rates set so far."""
    result = np.zeros((3, len(sightings)))
    for index in range(len(sightings)):
        seen = sightings[index]
        planned, first = _taking_hold(seen[:1], distances[0], climbs, cell_m, delay_s)
        energy, distance = planned, first
        for balise in range(1, len(seen)):
            before = distance
            energy, distance = _taking_hold(seen[: balise + 1], distances[balise], climbs, cell_m, delay_s)
            planned += seen[balise - 1].rate_mps2 * (before - distance)
        result[:, index] = energy, distance, (energy - planned) / max(first - distance, NEAREST_M)
    return result


@dataclass(frozen=True)
class Allowances:
    """What an ATO knows beforehand: the track's map, and how long its brakes take to act.

    Running resistance and the brakes' real force are not among it. They show in Δa, and are the strategies' to correct.
    """

    platform: Platform

    @cached_property
    def _map(self) -> tuple[Floats, float]:
        """A table for `_climb`, and its step in m."""
        course, cell_m = self.platform.course, self.platform.distances_m[0] / (MAP_POINTS - 1)
        middles = course.section.length_m - cell_m * (np.arange(MAP_POINTS - 1) + 0.5)
        pieces = course.pieces[course.piece_index(middles)]
        drags = pieces["drag"] + pieces["drag_per_m"] * (middles - pieces["start_m"])
        return np.append(0.0, np.cumsum(drags) * cell_m), cell_m

    def reading(self, sightings: Records, reserve_m: float, aim_m: float) -> Reading:
        """Before the last balise, `reserve_m` are planned at full braking. At the last, the aim is `aim_m` further."""
        platform, train = self.platform, self.platform.course.train
        energy, distance, deviation = _allowed(sightings, platform.distances_m, *self._map, train.braking_delay_s)
        is_last = sightings.shape[1] == len(platform.distances_m)
        distance = np.maximum(distance + aim_m * is_last, NEAREST_M)
        reserve = np.minimum(reserve_m * (not is_last), distance / 2)
        rate = (reserve * platform.full_braking_mps2 - energy) / (distance - reserve)
        # A train that is all but stopped by then would only creep on if the brakes were eased.
        held = sightings["rate_mps2"][:, -2] * (distance < STOPPED_M) if sightings.shape[1] > 1 else 0.0
        rate = np.minimum(rate, np.minimum(held, -1e-3))
        return Reading(sightings["speed_mps"][:, -1], distance, rate, deviation, rate + deviation)
