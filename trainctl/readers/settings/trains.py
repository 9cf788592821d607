"""The `train` config group."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from typing import Annotated

from trainctl.errors import InputError, warn
from trainctl.railway.force_curves import MAX_KNOTS, thinned
from trainctl.railway.motion import MAX_DEAD_TIME_S
from trainctl.railway.section import MAX_LIMIT_KMH, MIN_LIMIT_KMH
from trainctl.railway.train import MAX_TRAIN_LENGTH_M, ForceCurve, Train, coupler_amplitude_n, peak_n
from trainctl.railway.units import GRAVITY, KMH, TICK_S
from trainctl.ranges import Efficiency, Fraction, NonNegative, Positive, Range
from trainctl.readers.force_curves import Kind, read_force_curve
from trainctl.readers.trains import read_train_file

Delay = Annotated[float, Range(0, MAX_DEAD_TIME_S)]
TrainLength = Annotated[float, Range(0, MAX_TRAIN_LENGTH_M)]
CurvePoints = tuple[tuple[NonNegative, NonNegative], ...]  # km/h, kN

MAX_FORCE_MPS2 = 5.0
Cap = Annotated[float, Range(0, MAX_FORCE_MPS2, exclude_low=True)]
THINNING_TOLERANCE = 0.01


def _listed_curve(key: str, points: CurvePoints) -> ForceCurve:
    if not points:
        raise InputError(f"{key} is empty. Give [[km/h, kN], ...], the path of a table, or null.")
    for (before, _), (speed, _) in pairwise(points):
        if speed < before:
            raise InputError(f"{key} has {speed:g} km/h after {before:g}. List [km/h, kN] in order of speed.")
    return tuple((kmh * KMH, 1000 * kn) for kmh, kn in points)


def _check_curve(key: str, curve: ForceCurve, train: Train) -> None:
    if peak_n(curve) > MAX_FORCE_MPS2 * train.effective_mass_kg:
        raise InputError(
            f"{key} reaches {peak_n(curve) / 1000:,.0f} kN, which is over {MAX_FORCE_MPS2:g} m/s² for a train of "
            f"{train.mass_kg:,.0f} kg. Check that forces are in kN and the mass in kg."
        )
    if (error := thinned(curve)[2]) > THINNING_TOLERANCE:
        warn(f"{key} is too ragged for the {MAX_KNOTS} points that are kept: they miss it by up to {error:.1%}.")


@dataclass(frozen=True, kw_only=True)
class TrainSettings:
    name: str
    traction_dead_time_s: Delay = 0.0
    traction_lag_s: Delay = 0.0
    braking_dead_time_s: Delay = 0.0
    braking_lag_s: Delay = 0.0
    traction_curve_kn: Path | CurvePoints | None = None
    braking_curve_kn: Path | CurvePoints | None = None
    regeneration_curve_kn: Path | CurvePoints | None = None
    load_kg: NonNegative = 0.0
    auxiliary_kw: NonNegative = 0.0
    max_speed_kmh: Annotated[float, Range(MIN_LIMIT_KMH, MAX_LIMIT_KMH)] | None = None

    def __post_init__(self) -> None:
        for key in ("traction_dead_time_s", "braking_dead_time_s"):
            ticks = getattr(self, key) / TICK_S
            if abs(ticks - round(ticks)) > 1e-6:
                raise InputError(
                    f"train.{key}={getattr(self, key):g} is not whole ticks. Use a multiple of {TICK_S} s."
                )

    def _instant_train(self) -> Train:
        raise NotImplementedError

    def _curve(self, kind: Kind, train: Train) -> ForceCurve:
        """The curve that the settings give, or else the train's own."""
        key, given = f"train.{kind}_curve_kn", getattr(self, f"{kind}_curve_kn")
        curve = getattr(train, f"{kind}_curve")
        if given is not None:
            curve = read_force_curve(given, kind) if isinstance(given, Path) else _listed_curve(key, given)
        if curve:
            _check_curve(f"the {kind} curve of train {train.name}" if given is None else key, curve, train)
        return curve

    def train(self) -> Train:
        train = self._instant_train()
        return replace(
            train.loaded(self.load_kg),
            traction_curve=self._curve("traction", train),
            braking_curve=self._curve("braking", train),
            regeneration_curve=self._curve("regeneration", train),
            auxiliary_power_w=1000 * self.auxiliary_kw,
            max_speed_mps=train.max_speed_mps if self.max_speed_kmh is None else self.max_speed_kmh * KMH,
            traction_dead_time_s=self.traction_dead_time_s,
            traction_lag_s=self.traction_lag_s,
            braking_dead_time_s=self.braking_dead_time_s,
            braking_lag_s=self.braking_lag_s,
        )


@dataclass(frozen=True, kw_only=True)
class ListedTrain(TrainSettings):
    mass_kg: Positive
    max_traction_mps2: Cap | None  # of the empty train, as is the next
    max_braking_mps2: Cap | None
    resistance_n_per_kn: tuple[NonNegative, NonNegative, NonNegative]  # d1 + d2·V + d3·V², V in km/h
    rotating_mass_factor: Fraction = 0.0
    length_m: TrainLength = 0.0
    max_traction_power_kw: Positive | None = None
    traction_efficiency: Efficiency = 1.0
    regeneration_efficiency: Fraction = 0.0
    vehicles: tuple[tuple[Positive, float, float], ...] = ()  # mass in kg; sway in mm, of sin t and of cos t

    def __post_init__(self) -> None:
        super().__post_init__()
        for kind in ("traction", "braking"):
            if getattr(self, f"max_{kind}_mps2") is None and getattr(self, f"{kind}_curve_kn") is None:
                raise InputError(
                    f"train.max_{kind}_mps2 and train.{kind}_curve_kn are both null. Give at least one of them."
                )

    def _instant_train(self) -> Train:
        effective_mass = self.mass_kg * (1 + self.rotating_mass_factor)
        d1, d2, d3 = (term * (self.mass_kg + self.load_kg) * GRAVITY / 1000 for term in self.resistance_n_per_kn)
        masses = tuple(vehicle[0] for vehicle in self.vehicles)
        return Train(
            name=self.name,
            mass_kg=self.mass_kg,
            rotating_mass_factor=self.rotating_mass_factor,
            length_m=self.length_m,
            max_traction_force_n=(self.max_traction_mps2 or math.inf) * effective_mass,
            max_traction_power_w=1000 * (self.max_traction_power_kw or math.inf),
            max_regenerative_force_n=(self.max_braking_mps2 or math.inf) * effective_mass,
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
    id: str | None = None  # chooses where a railtoolkit file has several trains
    length_m: TrainLength | None = None  # None keeps the file's

    def _instant_train(self) -> Train:
        train = read_train_file(self.path, self.id)
        return train if self.length_m is None else replace(train, length_m=self.length_m)
