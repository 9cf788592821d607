"""The `train` config group."""

import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

from trainctl.errors import InputError
from trainctl.railway.files.ttobench import read_train
from trainctl.railway.motion import MAX_DEAD_TIME_S
from trainctl.railway.train import MAX_TRAIN_LENGTH_M, Train, coupler_amplitude_n
from trainctl.railway.units import GRAVITY, KMH, TICK_S
from trainctl.ranges import Efficiency, Fraction, NonNegative, Positive, Range

Delay = Annotated[float, Range(0, MAX_DEAD_TIME_S)]
TrainLength = Annotated[float, Range(0, MAX_TRAIN_LENGTH_M)]


@dataclass(frozen=True, kw_only=True)
class TrainSettings:
    name: str
    traction_dead_time_s: Delay = 0.0
    traction_lag_s: Delay = 0.0
    braking_dead_time_s: Delay = 0.0
    braking_lag_s: Delay = 0.0

    def __post_init__(self) -> None:
        for key in ("traction_dead_time_s", "braking_dead_time_s"):
            ticks = getattr(self, key) / TICK_S
            if abs(ticks - round(ticks)) > 1e-6:
                raise InputError(
                    f"train.{key}={getattr(self, key):g} is not whole ticks. Use a multiple of {TICK_S} s."
                )

    def _instant_train(self) -> Train:
        raise NotImplementedError

    def train(self) -> Train:
        return replace(
            self._instant_train(),
            traction_dead_time_s=self.traction_dead_time_s,
            traction_lag_s=self.traction_lag_s,
            braking_dead_time_s=self.braking_dead_time_s,
            braking_lag_s=self.braking_lag_s,
        )


@dataclass(frozen=True, kw_only=True)
class ListedTrain(TrainSettings):
    mass_kg: Positive
    max_traction_mps2: Annotated[float, Range(0, 5, exclude_low=True)]
    max_braking_mps2: Annotated[float, Range(0, 5, exclude_low=True)]
    resistance_n_per_kn: tuple[NonNegative, NonNegative, NonNegative]  # d1 + d2·V + d3·V², V in km/h
    rotating_mass_factor: Fraction = 0.0
    length_m: TrainLength = 0.0
    max_traction_power_kw: Positive | None = None
    traction_efficiency: Efficiency = 1.0
    regeneration_efficiency: Fraction = 0.0
    vehicles: tuple[tuple[Positive, float, float], ...] = ()  # mass in kg; sway in mm, of sin t and of cos t

    def _instant_train(self) -> Train:
        effective_mass = self.mass_kg * (1 + self.rotating_mass_factor)
        d1, d2, d3 = (term * self.mass_kg * GRAVITY / 1000 for term in self.resistance_n_per_kn)
        masses = tuple(vehicle[0] for vehicle in self.vehicles)
        return Train(
            name=self.name,
            mass_kg=self.mass_kg,
            rotating_mass_factor=self.rotating_mass_factor,
            length_m=self.length_m,
            max_traction_force_n=self.max_traction_mps2 * effective_mass,
            max_traction_power_w=1000 * (self.max_traction_power_kw or math.inf),
            max_regenerative_force_n=self.max_braking_mps2 * effective_mass,
            resistance_n=(d1, d2 / KMH, d3 / KMH**2),
            traction_efficiency=self.traction_efficiency,
            regeneration_efficiency=self.regeneration_efficiency,
            coupler_force_n=(
                coupler_amplitude_n(masses, tuple(sine / 1000 for _, sine, _ in self.vehicles)),
                coupler_amplitude_n(masses, tuple(cosine / 1000 for _, _, cosine in self.vehicles)),
            ),
        )


@dataclass(frozen=True, kw_only=True)
class FileTrain(TrainSettings):
    path: Path
    length_m: TrainLength | None = None  # None keeps the file's

    def _instant_train(self) -> Train:
        train = read_train(self.path)
        return train if self.length_m is None else replace(train, length_m=self.length_m)
