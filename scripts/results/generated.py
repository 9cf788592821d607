"""`optimal` on forty generated sections with deep restrictions, and the same for a train without lags."""

import numpy as np

from scripts.results.benchmarks import benchmark, runs_of, runs_row, suite
from scripts.results.driven import HEADER
from scripts.results.tools import table
from trainctl.railway.generator import restricted_section
from trainctl.railway.units import KMH

DEEPER_KMH = 5  # than the generator's restrictions, which begin at 30 km/h
NO_LAGS = ("train.traction_lag_s=0", "train.braking_lag_s=0")


def words(seed: int) -> list[str]:
    section = restricted_section(np.random.default_rng(seed))
    limits = [[position, round(limit / KMH)] for position, limit in section.speed_limits_mps]
    line_speed = max(kmh for _, kmh in limits)
    for limit in limits[1:-1]:
        limit[1] -= DEEPER_KMH * (limit[1] < line_speed)
    values = {
        "length_m": section.length_m,
        "speed_limits_kmh": limits,
        "gradients_permille": [*map(list, section.gradients_permille)],
        "trip_time_s": "null",
        "slack_pct": 15,
    }
    return [f"section.{key}={value}".replace(" ", "") for key, value in values.items()]


def tables() -> dict[str, str]:
    forty, lagless = (
        suite(name, {f"seed {seed}": [*words(seed), *more] for seed in range(40)})
        for name, more in (("forty", ()), ("forty_without_lags", NO_LAGS))
    )
    rows = [runs_row(f"`{algo}`", runs_of(benchmark(forty, algo))) for algo in ("optimal", "coasting", "mpc")]
    rows.append(runs_row("`optimal`, a train without lags", runs_of(benchmark(lagless, "optimal"))))
    return {"generated": table(HEADER, rows)}
