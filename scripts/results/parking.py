"""Parking. A run is so short that start-up would dominate, so these are made in this process."""

import itertools

from scripts.common import Quiet, job
from scripts.results.tools import Metrics, spread, table
from trainctl.learning.monitor import Weights
from trainctl.tasks.base import EVALUATION
from trainctl.tasks.parking.approach import stop_errors_m
from trainctl.tasks.parking.indices import stop_indices, trial_indices
from trainctl.tasks.parking.strategies import STRATEGIES

SEEDS = 10
# The paper's Tables 1 and 2, by entry speeds: Nc, E, Emin, σ
PAPER = {
    10: {"sosa": (39, 4.27, 1.99, 3.34), "qla": (20, 4.24, 1.86, 4.32), "fqla": (18, 3.99, 1.83, 3.95)},
    100: {"sosa": (49, 4.18, 1.58, 3.67), "qla": (24, 3.87, 1.40, 4.14), "fqla": (21, 3.46, 1.31, 3.65)},
}
TRIAL_METRICS = {
    "convergence_trial": 0,
    "trial_mean_error_cm": 1,
    "trial_min_error_cm": 2,
    "trial_std_cm": 1,
    "normal_probability_pct": 0,
}
LEARNERS = [f"algo={name}" for name in ("sosa", "qla", "fqla")]
ALONE = [f"algo=fixed_strategy algo.strategy={name}" for name in STRATEGIES]
LOADED = "experiment=parking_loaded"
GRADIENTS_PERMILLE = (-20, -10, 0, 10, 20)
LAYOUTS = (
    "[120,70,30,8,0]",
    "[100,64,36,16,4,0]",
    "[100,50,15,0]",
    "[110,80,55,30,14,6,0]",
    "[150,110,75,45,22,9,2,0]",
)
BRAKES = [(train, dead_s) for dead_s in (1.2, 0.3, 0.8) for train in ("dkz32", "metro_60t")]


def measured(words: str, weights: Weights | None = None) -> tuple[Metrics, Weights | None]:
    """The metrics of `trainctl train`, or with `weights` those of `trainctl eval`."""
    prepared = job(*words.split())
    problem, rng = prepared.problem, prepared.problem.setup.rng(EVALUATION)
    weights = weights or prepared.algo.learn(problem, Quiet())
    speeds = rng.uniform(*problem.platform.entry_speeds_mps, prepared.config["task"]["stops"])
    errors = stop_errors_m(problem.platform, prepared.algo.controller(problem, weights), speeds, rng)
    return stop_indices(errors) | trial_indices((weights or {}).get("trial_errors_cm", errors[:0])), weights


def cells(runs: list[Metrics]) -> list[str]:
    return [spread(runs, "mean_abs_error_cm", 1), f"{min(run['within_30cm_pct'] for run in runs):.2f}"]


def best_alone(words: str) -> tuple[Metrics, str]:
    """The best single strategy, with figures learned for it alone. Chosen and measured on the same 2,000 stops."""
    runs = [(measured(f"{one} {words} task.stops=2000")[0], one) for one in ALONE]
    return min(runs, key=lambda run: run[0]["mean_abs_error_cm"])


def default_platform() -> str:
    rows = []
    others = (
        "algo=fixed_strategy algo.strategy=nonlearning",
        "algo=fixed_strategy algo.strategy=fixed",
        "algo=predictive",
    )
    for words, seeds in (dict.fromkeys(LEARNERS, 3) | dict.fromkeys(others, 1)).items():
        plain = [measured(f"{words} seed={seed}") for seed in range(seeds)]
        loaded = [measured(f"{words} {LOADED} seed={seed}")[0] for seed in range(seeds)]
        unseen = [measured(f"{words} {LOADED} seed={seed}", weights)[0] for seed, (_, weights) in enumerate(plain)]
        rows.append([f"`{words}`", *cells([run for run, _ in plain]), *cells(loaded), *cells(unseen)])
    within = "Within 30 cm, %"
    return table(("", "Mean error, cm", within, "Loaded", within, "Loaded after learning", within), rows)


def platforms() -> str:
    """Each gradient with each layout. Trains and dead times take turns, and each platform has its own seed."""
    runs: dict[str, list[Metrics]] = {}
    for seed, (gradient, layout) in enumerate(itertools.product(GRADIENTS_PERMILLE, LAYOUTS)):
        train, dead_s = BRAKES[seed % len(BRAKES)]
        words = f"section.gradients_permille=[[0,0],[1100,{gradient}]] task.balises_m={layout} train={train}"
        words += f" train.braking_dead_time_s={dead_s} seed={seed}"
        for algo in (*LEARNERS, "algo=predictive task.stops=2000"):
            runs.setdefault(f"`{algo}`", []).append(measured(f"{algo} {words}")[0])
        runs.setdefault("each platform's best single strategy", []).append(best_alone(words)[0])
    return table(("", "Mean error, cm", "Within 30 cm, %"), [[label, *cells(found)] for label, found in runs.items()])


def paper() -> str:
    rows = []
    for speeds, published in PAPER.items():
        for algo, figures in published.items():
            words = f"algo={algo} experiment=parking_paper task.trial_speeds={speeds}"
            runs = [measured(f"{words} seed={seed}")[0] for seed in range(SEEDS)]
            ours = [spread(runs, *metric) for metric in TRIAL_METRICS.items()]
            beside = (f"{theirs} / {cell}" for theirs, cell in zip((*figures, 99.99), ours, strict=True))
            rows.append([f"`{algo}`, {speeds}", *beside, spread(runs, "mean_abs_error_cm")])
    return table(("Entry speeds", "Nc", "E, cm", "Emin, cm", "σ, cm", "Pp, %", "Afterwards, cm"), rows)


def tables() -> dict[str, str]:
    return {"parking": default_platform(), "parking_platforms": platforms(), "parking_paper": paper()}
