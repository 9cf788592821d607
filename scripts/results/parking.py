"""Parking."""

from dataclasses import replace

import numpy as np

from scripts.common import job
from scripts.results.tools import folder, over_seeds, run_all, spread, table
from trainctl.tasks.parking.approach import stop_errors_m
from trainctl.tasks.parking.strategies import STRATEGIES

SEEDS = 10
TUNING_SEED = 20_000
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
STEP_SIZES = {
    "fixed": np.arange(-10, 41) / 20,
    "variable": np.arange(-5, 81) / 10,
    "gradient": np.geomspace(1e-7, 1e-2, 51),
    "newton": np.arange(-25, 76) / 50,
}


def best_alone(strategy: str) -> float:
    """The step size that serves this strategy best when it is used at every balise."""
    problem, speeds = job("task=parking").problem, np.linspace(9, 11.5, 300)

    def error(size: float) -> float:
        tried = replace(problem, step_sizes=replace(problem.step_sizes, **{strategy: size}))
        rng, index = np.random.default_rng(TUNING_SEED), STRATEGIES.index(strategy)
        return np.abs(stop_errors_m(tried.platform, lambda seen: tried.rates(seen, index), speeds, rng)).mean()

    return min(STEP_SIZES[strategy], key=error)


def evaluated(words: str, seeds: int) -> list[str]:
    plain = over_seeds(f"train {words}", seeds)
    loaded = run_all(
        f"eval run={folder(f'train {words} seed={seed}')} experiment=parking_loaded" for seed in range(seeds)
    )
    cells = [
        (spread(runs, "mean_abs_error_cm"), f"{min(run['within_30cm_pct'] for run in runs):.2f}")
        for runs in (plain, loaded)
    ]
    return [f"`{words}`", *cells[0], *cells[1]]


def tables() -> dict[str, str]:
    rows = [evaluated(f"algo={algo}", SEEDS) for algo in ("sosa", "qla", "fqla")]
    rows += [evaluated("algo=predictive", 3), evaluated("algo=fqla algo.state=balise", 3)]
    rows += [evaluated(f"algo=fixed_strategy algo.strategy={name}", 1) for name in STRATEGIES]
    rows += [
        evaluated(f"algo=fixed_strategy algo.strategy={name} task.step_sizes.{name}={best_alone(name):.2g}", 1)
        for name in STEP_SIZES
    ]
    header = ("", "Mean error, cm", "Within 30 cm, % (worst seed)", "Loaded: mean error, cm", "Loaded: within 30 cm, %")
    result = {"parking": table(header, rows)}
    for speeds, published in PAPER.items():
        rows = []
        for algo, figures in published.items():
            runs = over_seeds(f"train algo={algo}" + " experiment=parking_paper" * (speeds == 10), SEEDS)
            rows.append([f"paper, {algo.upper()}", *figures, 99.99, ""])
            rows.append(
                [
                    f"`{algo}`",
                    *(spread(runs, *metric) for metric in TRIAL_METRICS.items()),
                    spread(runs, "mean_abs_error_cm"),
                ]
            )
        result[f"parking_{speeds}"] = table(("", "Nc", "E, cm", "Emin, cm", "σ, cm", "Pp, %", "Afterwards, cm"), rows)
    return result
