"""Every cruise algorithm on the eight sections with restrictions."""

import numpy as np

from scripts.common import job, restricted
from scripts.results.driven import HEADER, drive_all, row
from scripts.results.tools import Metrics, count, spread, table
from trainctl.tasks.cruise.reward import score, trip_cost

SEEDS = {
    "ston": 3,
    "stod": 3,
    "itor": 3,
    "ston reward.comfort=0": 1,
    "sac": 1,
    "td3": 1,
    "ppo": 1,
    "ston algo.episodes=0": 1,
    "generalist": 1,
    "mpc": 1,
    "mpc algo.smooth=false": 1,
    "optimal": 1,
    "coasting": 1,
    "pid": 1,
}


def runs_of(algo: str) -> list[Metrics]:
    """By section, then by seed. Returns are under the default weights."""
    cases = [
        [*f"algo={algo} seed={seed}".split(), *words] for words in restricted().values() for seed in range(SEEDS[algo])
    ]
    runs, weights = drive_all(cases), job("algo=constant").problem.setup.reward
    for run in runs:
        figures = run["energy_index"], run["comfort_index"], run["time_error_s"]
        run["score"], run["return"] = score(weights, *figures), -trip_cost(weights, *figures) - weights.arrival
    return runs


def tables() -> dict[str, str]:
    def by_section(runs: list[Metrics], name: str) -> np.ndarray:
        return np.median(np.reshape([run[name] for run in runs], (len(restricted()), -1)), axis=1)

    rule, rows = runs_of("coasting"), []
    for algo in SEEDS:
        runs = runs_of(algo)
        better = [count(by_section(runs, name) > by_section(rule, name)) for name in ("score", "return")]
        median_cpu_s = spread(runs, "cpu_s", 1).partition(" ")[0]
        rows.append([*row(f"`{algo}`", runs), "" if algo == "coasting" else ", ".join(better), median_cpu_s])
    return {"restricted": table((*HEADER, "Beats `coasting`: score, return", "CPU, s"), rows)}
