"""Parking. A run is so short that start-up would dominate, so these are made in this process."""

import itertools

from scripts.results.parking_paper import measured, paper_table
from scripts.results.tools import Metrics, spread, table

ALGOS = {"sosa": 3, "qla": 3, "fqla": 3, "fixed_strategy algo.strategy=fixed": 1, "predictive": 1}  # with their seeds
GRADIENTS_PERMILLE = (-20, -10, 0, 10, 20)
LAYOUTS = (
    "[120,70,30,8,0]",
    "[100,64,36,16,4,0]",
    "[100,50,15,0]",
    "[110,80,55,30,14,6,0]",
    "[150,110,75,45,22,9,2,0]",
)
BRAKES = [(train, dead_s) for dead_s in (1.2, 0.3, 0.8) for train in ("dkz32", "metro_60t")]


def cells(runs: list[Metrics]) -> list[str]:
    return [spread(runs, "mean_abs_error_cm", 1), f"{min(run['within_30cm_pct'] for run in runs):.1f}"]


def platforms() -> list[str]:
    """Each gradient with each layout. Trains and dead times take turns, and each platform has its own seed."""
    found = []
    for seed, (gradient, layout) in enumerate(itertools.product(GRADIENTS_PERMILLE, LAYOUTS)):
        train, dead_s = BRAKES[seed % len(BRAKES)]
        words = f"section.gradients_permille=[[0,0],[1100,{gradient}]] task.balises_m={layout} train={train}"
        found.append(f"{words} train.braking_dead_time_s={dead_s} seed={seed} task.stops=2000")
    return found


def stops() -> str:
    rows = []
    for words, seeds in ALGOS.items():
        loaded = [measured(f"algo={words} experiment=parking_loaded seed={seed}") for seed in range(seeds)]
        others = [measured(f"algo={words} {platform}") for platform in platforms()]
        rows.append([f"`{words}`", *cells(loaded), *cells(others)])
    return table(("Mean error, cm", "Loaded", "Within 30 cm, %", "25 platforms", "Within 30 cm, %"), rows)


def tables() -> dict[str, str]:
    return {"parking": stops(), "parking_paper": paper_table()}
