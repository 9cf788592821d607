"""Random sections and trains, to learn on."""

import numpy as np

from trainctl.railway.section import Section
from trainctl.railway.train import Train
from trainctl.railway.units import GRAVITY, KMH

LENGTH_M = (500.0, 5000.0)
MAX_GRADIENT_PERMILLE = 35.0
LIMIT_KMH = (30.0, 100.0)
REGIONAL_LENGTH_M = (4000.0, 50_000.0)
REGIONAL_LIMIT_KMH = 160.0
TRACTION_MPS2 = (0.45, 1.4)
SLACK = (0.05, 0.5)


def _starts(rng: np.random.Generator, length_m: float, spacing_m: tuple[float, float]) -> np.ndarray:
    starts = np.append(0.0, np.cumsum(rng.uniform(*spacing_m, int(length_m / spacing_m[0]))))
    return starts[starts < length_m - 1].round()


def metro_section(rng: np.random.Generator) -> Section:
    """Level or hilly, with a line speed, slower stretches, and mostly a limit through each platform."""
    length = float(np.exp(rng.uniform(*np.log(LENGTH_M))).round())
    starts = _starts(rng, length, (100, 800))
    roughness = rng.choice([3.0, 10.0, 22.0])
    gradients = rng.normal(0, roughness, len(starts)).clip(-MAX_GRADIENT_PERMILLE, MAX_GRADIENT_PERMILLE)
    if rng.random() < 0.7:  # most platforms are nearly level
        gradients[[0, -1]] = rng.uniform(-4, 4, 2)

    line_speed = rng.uniform(60, LIMIT_KMH[1])
    limits = {
        float(start): line_speed if rng.random() < 0.7 else rng.triangular(LIMIT_KMH[0], line_speed, line_speed)
        for start in _starts(rng, length, (150, 1000))
    }
    for start in (0.0, length - float(rng.integers(5, 200))):
        if rng.random() < 0.7:
            end = float(rng.integers(5, 200)) if start == 0 else length
            after = limits[max(position for position in limits if position <= end)]
            limits = {position: kmh for position, kmh in limits.items() if not start <= position <= end}
            limits[start] = rng.uniform(40, 65)
            if end < length:
                limits[end] = after
    return Section(
        "generated",
        length,
        tuple((position, round(kmh) * KMH) for position, kmh in sorted(limits.items())),
        tuple(zip(starts.tolist(), gradients.round(1).tolist(), strict=True)),
    )


def restricted_section(rng: np.random.Generator) -> Section:
    """A metro section with level platforms, and as a rule one or two restrictions on the way."""
    length = float(rng.integers(90, 330) * 10)
    line_speed = float(rng.integers(13, 19) * 5)
    first, last = float(rng.integers(10, 20) * 10), length - 130
    limits = {0.0: float(rng.integers(10, 13) * 5), first: line_speed, last: float(rng.integers(10, 13) * 5)}
    start = first + float(rng.uniform(150, 0.5 * length))
    for _ in range(rng.choice([0, 1, 2], p=[0.1, 0.55, 0.35])):
        end = start + float(rng.uniform(80, 400))
        if end < last - 100:
            limits |= {round(start): float(rng.integers(6, 13) * 5), round(end): line_speed}
        start = end + float(rng.uniform(250, 1400))
    starts = 120 + _starts(rng, length - 260, (150, 650))
    slopes = rng.normal(0, rng.choice([5.0, 12.0, 16.0]), len(starts)).clip(-30, 30).round()
    return Section(
        "generated",
        length,
        tuple((float(position), kmh * KMH) for position, kmh in sorted(limits.items())),
        ((0.0, 0.0), *zip(starts.tolist(), slopes.tolist(), strict=True), (length - 120, 0.0)),
    )


def regional_section(rng: np.random.Generator) -> Section:
    """A main line, from plain and level to winding and hilly."""
    length = float(np.exp(rng.uniform(*np.log(REGIONAL_LENGTH_M))).round())
    starts = _starts(rng, length, (100, float(rng.choice([600, 2500, 12_000]))))
    gradients = rng.normal(0, rng.choice([0.5, 4.0, 10.0]), len(starts)).clip(-25, 25).round(1)
    line_speed = float(rng.uniform(90, REGIONAL_LIMIT_KMH))
    limits = [
        (
            float(start),
            5 * round((line_speed if rng.random() < 0.5 else rng.triangular(40, line_speed, line_speed)) / 5),
        )
        for start in _starts(rng, length, (200, float(rng.choice([2500, 6000, 25_000]))))
    ]
    return Section(
        "generated",
        length,
        tuple((position, kmh * KMH) for position, kmh in limits),
        tuple(zip(starts.tolist(), gradients.tolist(), strict=True)),
    )


def passenger_train(rng: np.random.Generator) -> Train:
    """A metro or regional train, as a rule with a power limit, and half the time with dead time and lag."""
    mass, rotating = 2e5, rng.uniform(0.0, 0.12)
    effective, weight_kn = mass * (1 + rotating), mass * GRAVITY / 1000
    traction, braking = rng.uniform(*TRACTION_MPS2), rng.uniform(0.5, 1.4)
    traction_power = rng.uniform(5, 25) if rng.random() < 0.8 else np.inf  # W/kg
    dead_s, lag_s = (rng.integers(2, 13) / 10, rng.uniform(0.1, 0.6)) if rng.random() < 0.5 else (0.0, 0.0)
    return Train(
        name="generated",
        mass_kg=mass,
        rotating_mass_factor=rotating,
        length_m=rng.uniform(20, 250) if rng.random() < 0.6 else 0.0,
        max_speed_mps=rng.choice([80, 100, 140, 160, 160]) * KMH,
        max_traction_force_n=traction * effective,
        max_traction_power_w=traction_power * effective,
        max_regenerative_force_n=braking * effective,
        max_regenerative_power_w=rng.uniform(9, 25) * effective if rng.random() < 0.25 else np.inf,
        resistance_n=(
            rng.uniform(0.7, 2.5) * weight_kn,
            rng.uniform(0, 0.025) * weight_kn / KMH,
            np.exp(rng.uniform(np.log(8e-5), np.log(8e-4))) * weight_kn / KMH**2,
        ),
        traction_dead_time_s=dead_s,
        traction_lag_s=lag_s,
        braking_dead_time_s=round(0.8 * dead_s, 1),
        braking_lag_s=lag_s,
    )
