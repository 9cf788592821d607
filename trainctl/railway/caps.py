"""A train's forces against its speed on the level, and the caps that make them."""

import math
from typing import Literal, NamedTuple

import numpy as np

from trainctl.railway.arrays import Floats
from trainctl.railway.course import Course
from trainctl.railway.forces import delivered, regenerative_limit, running_resistance
from trainctl.railway.section import Section
from trainctl.railway.train import Kind, Train
from trainctl.railway.units import KMH

Cap = Literal["curve", "force", "power", "rate"]  # the last is a limit on dv/dt
USUAL_TOP_MPS = 120 * KMH
POINTS = 241
TOLERANCE = 0.005  # of a force, within which two caps are equal


class Forces(NamedTuple):
    """In N, at each speed."""

    driven: Floats
    caps: dict[Cap, Floats]  # those that the train has

    def binds(self, cap: Cap) -> np.ndarray:
        return self.caps[cap] <= (1 + TOLERANCE) * self.driven + 1

    def cuts_the_curve(self, cap: Cap) -> np.ndarray:
        return self.binds(cap) & ~self.binds("curve")


class Characteristic:
    """Up to the train's top speed, or else the end of its curves."""

    def __init__(self, train: Train) -> None:
        curves = train.traction_curve, train.braking_curve, train.regeneration_curve
        ends = [curve[-1][0] for curve in curves if curve and curve[-1][0] > 0]
        top = train.max_speed_mps if math.isfinite(train.max_speed_mps) else max(ends, default=USUAL_TOP_MPS)
        self.train, self.speeds_mps = train, np.linspace(0, top, POINTS)
        self._model = Course(Section("level", 1000.0, ((0.0, top),)), train).model
        self._resistance = np.array([running_resistance(self._model, 0.0, speed) for speed in self.speeds_mps])
        self.resistance_n = train.effective_mass_kg * self._resistance

    def _driven_mps2(self, kind: Kind) -> Floats:
        demand = math.inf if kind == "traction" else -math.inf
        points = zip(self.speeds_mps, self._resistance, strict=True)
        full = np.abs([delivered(self._model, demand, speed, opposing, False) for speed, opposing in points])
        if kind == "regeneration":
            return np.minimum(full, [regenerative_limit(self._model, speed) for speed in self.speeds_mps])
        return full

    def forces(self, kind: Kind) -> Forces:
        train, mass, speeds = self.train, self.train.effective_mass_kg, np.maximum(self.speeds_mps, 1e-3)
        caps: dict[Cap, Floats | float]
        if kind == "traction":
            caps = {"force": train.max_traction_force_n, "power": train.max_traction_power_w / speeds}
            caps["rate"] = mass * train.max_acceleration_mps2 + self.resistance_n
        else:
            friction = train.max_friction_force_n if kind == "braking" else 0.0
            caps = {"force": train.max_regenerative_force_n + friction}
            caps["power"] = train.max_regenerative_power_w / speeds + friction
            caps["rate"] = mass * train.max_deceleration_mps2 - self.resistance_n
        if curve := getattr(train, f"{kind}_curve"):
            caps["curve"] = np.interp(self.speeds_mps, *np.transpose(curve))
        given = {cap: np.broadcast_to(force, POINTS) for cap, force in caps.items() if np.isfinite(force).all()}
        return Forces(mass * self._driven_mps2(kind), given)
