"""Trains braking through the balises toward the mark."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from trainctl.railway.arrays import Floats, Mask, Record, Records, dtype_of
from trainctl.railway.course import Course
from trainctl.railway.disturbance import Disturbance, white_noise
from trainctl.railway.forces import Vehicle, delivered
from trainctl.railway.kernel import inner_kernel, kernel
from trainctl.railway.motion import Motion, advance, coupler_push
from trainctl.railway.units import TICK_S


class Sighting(Record):
    """All that a controller knows of a balise: when it was passed and how fast, and the rate set there."""

    time_s: float
    speed_mps: float
    rate_mps2: float


SIGHTING = dtype_of(Sighting)


class StoppingTrain(Record):
    noise_mps2: float
    noise_seed: int
    motion: Motion
    vehicle: Vehicle


STOPPING_TRAIN = dtype_of(StoppingTrain)
RUNAWAY_M = 1000.0  # past the mark, where a train that never stops is given up
_INSTANT_S = 1e-9


@dataclass(frozen=True)
class Platform:
    course: Course
    distances_m: Floats  # to the mark, of the balises at which a rate is set
    entry_speeds_mps: tuple[float, float]
    disturbance: Disturbance
    step_s: float

    @property
    def positions_m(self) -> Floats:
        return self.course.section.length_m - self.distances_m

    @cached_property
    def full_braking_mps2(self) -> float:
        """The brakes' most near the mark, as a positive number."""
        drag = self.course.pieces["drag"][-1]
        return -delivered(self.course.model, -math.inf, self.entry_speeds_mps[0] / 2, drag, False)


@inner_kernel
def roll(stop: StoppingTrain, pieces: Records, sightings: Records, step_s: float, until_m: float) -> None:
    """Run to `until_m` or to standstill. Each rate takes hold one dead time after its own instant, not on a tick."""
    motion, vehicle = stop.motion, stop.vehicle
    while motion.speed_mps > 0 and motion.position_m < until_m:
        now = motion.time_s + _INSTANT_S
        braking, end = 0.0, (math.floor(now / step_s) + 1) * step_s
        middle = end - step_s / 2
        for sighting in sightings:
            takes_hold = sighting.time_s + vehicle.braking_dead_ticks * TICK_S
            if takes_hold > now:
                end = min(end, takes_hold)
                break
            braking = sighting.rate_mps2
        motion.push = coupler_push(vehicle, middle)
        if stop.noise_mps2 > 0:
            motion.push += stop.noise_mps2 * white_noise(stop.noise_seed, int(now / TICK_S))
        advance(motion, vehicle, pieces, 0.0, braking, end - motion.time_s, until_m)


@kernel
def _roll_all(stops: Records, pieces: Records, sightings: Records, passed: int, step_s: float, until_m: float) -> None:
    for index, stop in enumerate(stops):
        roll(stop, pieces, sightings[index, :passed], step_s, until_m)


class Approach:
    """Many stops, taken from balise to balise together. Each draws its own disturbance."""

    def __init__(self, platform: Platform, entry_speeds_mps: Floats, rng: np.random.Generator) -> None:
        self.platform, self.balise = platform, 0
        self._stops = np.zeros(len(entry_speeds_mps), STOPPING_TRAIN)
        self._stops["vehicle"] = platform.course.vehicle
        self._stops["noise_seed"] = platform.disturbance.draw(self._stops["vehicle"], rng)
        self._stops["noise_mps2"] = platform.disturbance.noise_mps2
        self._motions["position_m"], self._motions["speed_mps"] = platform.positions_m[0], entry_speeds_mps
        self._motions["piece"] = platform.course.piece_index(platform.positions_m[:1])
        self._sightings = np.zeros((len(entry_speeds_mps), len(platform.distances_m)), SIGHTING)
        self._sightings["speed_mps"][:, 0] = entry_speeds_mps

    @property
    def sightings(self) -> Records:
        """(stops, balises so far). A train that stopped before a balise has a speed of 0 there."""
        return self._sightings[:, : self.balise + 1]

    @property
    def _motions(self) -> Records:
        return self._stops["motion"]

    @property
    def moving(self) -> Mask:
        return (self._motions["speed_mps"] > 0) & (self.balise < len(self.platform.distances_m))

    @property
    def errors_m(self) -> Floats:
        return self._motions["position_m"] - self.platform.course.section.length_m

    def brake(self, rates_mps2: Floats) -> None:
        """Set the rates at this balise, and run to the next, or after the last to standstill."""
        platform, course = self.platform, self.platform.course
        self._sightings["rate_mps2"][:, self.balise] = np.clip(rates_mps2, -course.vehicle["max_braking"], 0)
        self.balise += 1
        is_last = self.balise == len(platform.distances_m)
        until_m = course.section.length_m + RUNAWAY_M if is_last else platform.positions_m[self.balise]
        _roll_all(self._stops, course.pieces, self._sightings, self.balise, platform.step_s, until_m)
        if not is_last:
            for name in ("time_s", "speed_mps"):
                self._sightings[name][:, self.balise] = self._motions[name]


Controller = Callable[[Records], Floats]  # from the sightings so far to a rate for each stop


def stop_errors_m(
    platform: Platform, controller: Controller, entry_speeds_mps: Floats, rng: np.random.Generator
) -> Floats:
    approach = Approach(platform, entry_speeds_mps, rng)
    while approach.moving.any():
        approach.brake(controller(approach.sightings))
    return approach.errors_m
