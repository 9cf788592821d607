"""The unguided learners, their twin and the controllers that do not learn, on the eight sections with restrictions."""

from collections.abc import Mapping

from scripts.common import restricted
from scripts.results.driven import HEADER, drive_all, row
from scripts.results.tools import spread, table

SEEDS = {
    "ston": 3,
    "stod": 3,
    "itor": 3,
    "ppo": 1,
    "hold_and_coast": 1,
    "ston algo.episodes=0": 1,
    "mpc": 1,
    "mpc algo.smooth=false": 1,
    "optimal": 1,
    "coasting": 1,
    "pid": 1,
}


def on_the_eight(seeds_by_algo: Mapping[str, int]) -> str:
    rows = []
    for algo, seeds in seeds_by_algo.items():
        runs = drive_all(
            [*f"algo={algo} seed={seed}".split(), *words] for words in restricted().values() for seed in range(seeds)
        )
        medians = (spread(runs, name, 1).partition(" ")[0] for name in ("max_jerk_mps3", "cpu_s"))
        rows.append([*row(f"`{algo}`", runs), *medians])
    return table((*HEADER, "Peak jerk, m/s³", "CPU, s"), rows)


def tables() -> dict[str, str]:
    return {"restricted": on_the_eight(SEEDS)}
