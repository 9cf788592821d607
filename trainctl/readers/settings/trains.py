"""The `train` config group."""

import math
import re
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from typing import Annotated, get_args

from trainctl.errors import InputError, warn
from trainctl.railway import caps
from trainctl.railway.force_curves import MAX_KNOTS, thinned
from trainctl.railway.motion import MAX_DEAD_TIME_S
from trainctl.railway.section import MAX_LIMIT_KMH, MIN_LIMIT_KMH
from trainctl.railway.train import MAX_TRAIN_LENGTH_M, ForceCurve, Kind, Train, coupler_amplitude_n, peak_n
from trainctl.railway.units import GRAVITY, KMH, TICK_S
from trainctl.ranges import Efficiency, Fraction, NonNegative, Positive, Range
from trainctl.readers.force_curves import ALL_ROWS, read_force_curve
from trainctl.readers.settings.train_doubts import warn_of_a_sawtooth, warn_of_cuts, warn_of_odd_figures
from trainctl.readers.trains import read_train_file

Delay = Annotated[float, Range(0, MAX_DEAD_TIME_S)]
TrainLength = Annotated[float, Range(0, MAX_TRAIN_LENGTH_M)]
CurvePoints = tuple[tuple[NonNegative, NonNegative], ...]  # km/h, kN

MAX_FORCE_MPS2 = 5.0
Cap = Annotated[float, Range(0, MAX_FORCE_MPS2, exclude_low=True)]
THINNING_TOLERANCE = 0.01
CAP_KEYS: dict[tuple[Kind, caps.Cap], str] = {
    ("traction", "force"): "max_traction_mps2",
    ("traction", "power"): "max_traction_power_kw",
    ("braking", "force"): "max_braking_mps2",
    ("regeneration", "force"): "max_braking_mps2",
}
CAP_NAMES: dict[caps.Cap, str] = {"force": "greatest force", "power": "power", "rate": "limit on acceleration"}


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
    warn_of_a_sawtooth(key, curve)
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
    curve: str | None = ALL_ROWS  # chooses where a table has several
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

    def name_of(self, key: str) -> str:
        return f"train.{key}"

    def name_of_cap(self, kind: Kind, cap: caps.Cap) -> str:
        return f"train.{CAP_KEYS[kind, cap]}"

    def _caps_to_warn_of(self, kind: Kind) -> dict[caps.Cap, tuple[str, str]]:
        raise NotImplementedError

    def _curves(self, train: Train) -> dict[Kind, ForceCurve]:
        """The curves that the settings give, or else the train's own."""
        curves, has_chosen = {}, False
        for kind in get_args(Kind):
            key, given = f"train.{kind}_curve_kn", getattr(self, f"{kind}_curve_kn")
            if isinstance(given, Path):
                curves[kind], is_one_of_several = read_force_curve(given, kind, self.curve)
                has_chosen |= is_one_of_several
            else:
                curves[kind] = getattr(train, f"{kind}_curve") if given is None else _listed_curve(key, given)
            if curves[kind]:
                _check_curve(f"the {kind} curve of train {train.name}" if given is None else key, curves[kind], train)
        if self.curve not in (None, ALL_ROWS) and not has_chosen:
            warn(f"train.curve={self.curve} has no effect, since no table holds several curves.")
        return curves

    def train(self) -> Train:
        instant = self._instant_train()
        curves = self._curves(instant)
        train = replace(
            instant.loaded(self.load_kg),
            traction_curve=curves["traction"],
            braking_curve=curves["braking"],
            regeneration_curve=curves["regeneration"],
            auxiliary_power_w=1000 * self.auxiliary_kw,
            max_speed_mps=instant.max_speed_mps if self.max_speed_kmh is None else self.max_speed_kmh * KMH,
            traction_dead_time_s=self.traction_dead_time_s,
            traction_lag_s=self.traction_lag_s,
            braking_dead_time_s=self.braking_dead_time_s,
            braking_lag_s=self.braking_lag_s,
        )
        warn_of_odd_figures(train, self.load_kg, self.name_of)
        for kind in get_args(Kind):
            if getattr(self, f"{kind}_curve_kn") is not None and (remedies := self._caps_to_warn_of(kind)):
                warn_of_cuts(train, kind, remedies)
        return train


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
    _preset: frozenset[str] = frozenset()  # the keys that have a built-in train's value, and that the user did not set

    def __post_init__(self) -> None:
        super().__post_init__()
        for kind in ("traction", "braking"):
            if getattr(self, f"max_{kind}_mps2") is None and getattr(self, f"{kind}_curve_kn") is None:
                raise InputError(
                    f"train.max_{kind}_mps2 and train.{kind}_curve_kn are both null. Give at least one of them."
                )

    def _caps_to_warn_of(self, kind: Kind) -> dict[caps.Cap, tuple[str, str]]:
        keys = {cap: key for (own, cap), key in CAP_KEYS.items() if own == kind and key in self._preset}
        remedy = (
            "To drive the whole curve, add train.{key}=null." if kind != "regeneration" else "To lift it, raise that."
        )
        return {
            cap: (f"train.{key}={getattr(self, key):g}, which comes with the train,", remedy.format(key=key))
            for cap, key in keys.items()
            if getattr(self, key)
        }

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

    def name_of(self, key: str) -> str:
        is_set = getattr(self, key, None) is not None
        return (
            f"train.{key}"
            if is_set
            else f"the {re.sub('^max_|_(kg|m|kw|kn|n_per_kn)$', '', key).replace('_', ' ')} in {self.path.name}"
        )

    def name_of_cap(self, kind: Kind, cap: caps.Cap) -> str:
        return f"the {CAP_NAMES[cap]} in {self.path.name}"

    def _caps_to_warn_of(self, kind: Kind) -> dict[caps.Cap, tuple[str, str]]:
        return {cap: (self.name_of_cap(kind, cap), "To drive the whole curve, raise it there.") for cap in CAP_NAMES}

    def _instant_train(self) -> Train:
        train = read_train_file(self.path, self.id)
        return train if self.length_m is None else replace(train, length_m=self.length_m)
