"""Warnings of a train's figures that cannot be meant, or that another figure overrules."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from trainctl.errors import warn
from trainctl.railway.caps import Cap, Characteristic
from trainctl.railway.train import ForceCurve, Kind, Train, peak_n
from trainctl.railway.units import GRAVITY, KMH

# Far outside what trains have. Steel wheels resist with 1 to 3 N/kN at rest, and with under 10 at 80 km/h.
MASSES_KG = (3000.0, 1e8)
MOST_AT_REST, LEAST_AT_80, MOST_AT_80 = 7.0, 0.6, 20.0  # N/kN
POWERS_W_PER_KG = (0.1, 200.0)
MOST_AUXILIARY_W_PER_KG = 20.0
LEAST_LOAD_KG, LEAST_LENGTH_M, LEAST_FORCE_MPS2 = 500.0, 3.0, 0.008
STEP_WIDTH_MPS = 0.05 * KMH


def _resistance_doubt(train: Train) -> str | None:
    at_rest, at_80 = 1000 * np.polyval(train.resistance_n[::-1], [0, 80 * KMH]) / (train.mass_kg * GRAVITY)
    gives = f"gives {at_rest:.3g} N/kN at rest and {at_80:.3g} at 80 km/h"
    if at_rest > MOST_AT_REST and at_80 < GRAVITY * MOST_AT_80:
        return f"{gives}, which only rubber tyres would. If it is in N/t, divide it by 9.81"
    if at_80 > MOST_AT_80:
        return f"{gives}, far more than trains have. It may be in N for the whole train, or for speeds in m/s"
    if 0 < at_80 < LEAST_AT_80:
        unit = "N/kg or kN/t, multiply it by 102" if at_80 > 0.008 else "N/N, multiply it by 1000"
        return f"{gives}, far less than trains have. If it is in {unit}"
    return None


def warn_of_odd_figures(train: Train, load_kg: float, named: Callable[[str], str]) -> None:
    """`named` gives a key as the user knows it. A doubtful mass would make all else look doubtful."""
    if not MASSES_KG[0] <= (empty_kg := train.mass_kg - load_kg) <= MASSES_KG[1]:
        unit = "tonnes, multiply" if empty_kg < MASSES_KG[0] else "grams, divide"
        warn(f"{named('mass_kg')} is {empty_kg:,.10g} kg, which no train weighs. If it is in {unit} it by 1000.")
        return
    if doubt := _resistance_doubt(train):
        warn(f"{named('resistance_n_per_kn')} {doubt}.")
    power = train.max_traction_power_w / train.mass_kg
    units = {
        "load_kg": "tonnes" * (0 < load_kg < LEAST_LOAD_KG),
        "length_m": "km" * (0 < train.length_m < LEAST_LENGTH_M),
        "max_traction_power_kw": "MW" if power < POWERS_W_PER_KG[0] else "W" * (POWERS_W_PER_KG[1] < power < np.inf),
        "auxiliary_kw": "W" * (train.auxiliary_power_w > MOST_AUXILIARY_W_PER_KG * train.mass_kg),
    }
    for kind in ("traction", "braking"):
        is_weak = peak_n(getattr(train, f"{kind}_curve")) < LEAST_FORCE_MPS2 * train.mass_kg
        units[f"{kind}_curve_kn"] = "MN" * is_weak
    for key, unit in units.items():
        if unit:
            warn(f"{named(key)} is far outside what a train of this mass has. If it is in {unit}, convert it.")


def warn_of_a_sawtooth(key: str, curve: ForceCurve) -> None:
    """Two curves in one list, with nothing to tell them apart, step one way and slope back again and again."""
    moves = [(after[0] - before[0] < STEP_WIDTH_MPS, after[1] - before[1]) for before, after in pairwise(curve)]
    teeth = sum(
        is_step and not then_step and change * then < 0 for (is_step, change), (then_step, then) in pairwise(moves)
    )
    if teeth > 1:
        warn(f"{key} has two forces at several speeds, which makes a sawtooth. If these are two curves, keep one.")


def warn_of_cuts(train: Train, kind: Kind, remedies: dict[Cap, tuple[str, str]]) -> None:
    """`remedies` has the name of each cap that the user has not set beside their curve, and how to lift it."""
    characteristic = Characteristic(train)
    forces = characteristic.forces(kind)
    for cap in [cap for cap in remedies if cap in forces.caps]:
        if (cut := forces.cuts_the_curve(cap)).any():
            worst = np.argmax(np.where(cut, forces.caps["curve"] - forces.driven, 0))
            asked_kn, given_kn = forces.caps["curve"][worst] / 1000, forces.driven[worst] / 1000
            at = f"from {asked_kn:,.0f} to {given_kn:,.0f} kN at {characteristic.speeds_mps[worst] / KMH:.0f} km/h"
            warn(f"{remedies[cap][0]} cuts train.{kind}_curve_kn {at}. {remedies[cap][1]}")
