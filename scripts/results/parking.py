"""Parking. A run is so short that start-up would dominate, so these are made in this process."""

import itertools

from scripts.common import Quiet, job
from scripts.results.tools import Metrics, spread, table
from trainctl.tasks.base import EVALUATION
from trainctl.tasks.parking.approach import stop_errors_m
from trainctl.tasks.parking.indices import stop_indices, trial_indices

SEEDS = 10
# The paper's Table 2, for 100 entry speeds: Nc and E
PAPER = {"sosa": (49, 4.18), "qla": (24, 3.87), "fqla": (21, 3.46)}
TRIAL_METRICS = {"convergence_trial": 0, "trial_mean_error_cm": 1}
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


def measured(words: str) -> Metrics:
    """The metrics of `trainctl train`."""
    prepared = job(*words.split())
    problem, rng = prepared.problem, prepared.problem.setup.rng(EVALUATION)
    weights = prepared.algo.learn(problem, Quiet())
    speeds = rng.uniform(*problem.platform.entry_speeds_mps, prepared.config["task"]["stops"])
    errors = stop_errors_m(problem.platform, prepared.algo.controller(problem, weights), speeds, rng)
    return stop_indices(errors) | trial_indices((weights or {}).get("trial_errors_cm", errors[:0]))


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


def paper() -> str:
    rows = []
    for algo, figures in PAPER.items():
        words = f"algo={algo} experiment=parking_paper task.trial_speeds=100"
        runs = [measured(f"{words} seed={seed}") for seed in range(SEEDS)]
        ours = [spread(runs, *metric) for metric in TRIAL_METRICS.items()]
        beside = (f"{cell}; paper {theirs}" for theirs, cell in zip(figures, ours, strict=True))
        rows.append([f"`{algo}`", *beside, spread(runs, "mean_abs_error_cm", 1)])
    return table(("", "Trials until it settles", "Mean error in the trials, cm", "Afterwards, cm"), rows)


def tables() -> dict[str, str]:
    return {"parking": stops(), "parking_paper": paper()}
