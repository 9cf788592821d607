"""A vehicle's data."""

import math
from dataclasses import dataclass, replace
from typing import Literal, TypeVar

import numpy as np

from trainctl.railway.units import KWH

Energy = TypeVar("Energy", float, np.ndarray)

ForceCurve = tuple[tuple[float, float], ...]  # (speed in m/s, force in N), linear between; empty is no cap
Kind = Literal["traction", "braking", "regeneration"]  # of force
MAX_TRAIN_LENGTH_M = 5000.0


@dataclass(frozen=True)
class Train:
    """Forces and powers are at the wheel. An absent limit is infinite."""

    name: str
    mass_kg: float
    rotating_mass_factor: float
    max_traction_force_n: float
    max_regenerative_force_n: float
    resistance_n: tuple[float, float, float]  # r0 + r1·v + r2·v², v in m/s
    max_friction_force_n: float = 0.0
    max_traction_power_w: float = math.inf
    max_regenerative_power_w: float = math.inf
    max_acceleration_mps2: float = math.inf  # a limit on dv/dt, as is the next
    max_deceleration_mps2: float = math.inf
    max_speed_mps: float = math.inf
    length_m: float = 0.0
    traction_dead_time_s: float = 0.0
    traction_lag_s: float = 0.0
    braking_dead_time_s: float = 0.0
    braking_lag_s: float = 0.0
    traction_efficiency: float = 1.0
    regeneration_efficiency: float = 0.0
    tunnel_resistance: tuple[tuple[float, float], ...] = ()  # (cross-section in m², N per (m/s)²)
    coupler_force_n: tuple[float, float] = (0.0, 0.0)  # amplitudes of sin t and cos t
    traction_curve: ForceCurve = ()  # a curve caps the force beside the other limits
    braking_curve: ForceCurve = ()  # all brakes together
    regeneration_curve: ForceCurve = ()
    auxiliary_power_w: float = 0.0

    @property
    def effective_mass_kg(self) -> float:
        return self.mass_kg * (1 + self.rotating_mass_factor)

    @property
    def traction_delay_s(self) -> float:
        return self.traction_dead_time_s + self.traction_lag_s

    @property
    def braking_delay_s(self) -> float:
        return self.braking_dead_time_s + self.braking_lag_s

    def net_kwh(self, traction_work: Energy, regenerated_work: Energy, time_s: Energy) -> Energy:
        """What the train draws from the line, less what it gives back. Works are at the wheel, in J/kg."""
        work = traction_work / self.traction_efficiency - regenerated_work * self.regeneration_efficiency
        return (work * self.effective_mass_kg + self.auxiliary_power_w * time_s) / KWH

    def loaded(self, load_kg: float) -> "Train":
        """With more mass, of which none rotates. Every force stays as it is."""
        mass = self.mass_kg + load_kg
        return replace(self, mass_kg=mass, rotating_mass_factor=self.rotating_mass_factor * (self.mass_kg / mass))


def peak_n(curve: ForceCurve) -> float:
    return max((force for _, force in curve), default=math.inf)


def coupler_amplitude_n(masses_kg: tuple[float, ...], sway_m: tuple[float, ...]) -> float:
    """The amplitude of F_d = Σ_i (Δl̈_i · Σ_{j>i} m_j) for Δl_i = sway_i·sin t (Zhou et al., Eq. 7)."""
    return -sum(sway * sum(masses_kg[vehicle + 1 :]) for vehicle, sway in enumerate(sway_m))
