"""Simulated annealing over the changes to a timetable."""

from collections.abc import Callable
from dataclasses import asdict, dataclass

import numpy as np

from trainctl.learning.monitor import Checkpoint, Monitor
from trainctl.railway.arrays import Integers
from trainctl.tasks.service.freedom import Freedom
from trainctl.tasks.service.indices import saving_pct

MOVES_A_ROUND = 100  # between two reports
COOLING_POWER = 3  # a short hot start finds the turnaround, and a long cold end the single seconds


@dataclass
class _Walk:
    done: int
    changes_s: Integers
    energy_kwh: float
    best_s: Integers
    best_kwh: float


def anneal(
    energy_kwh: Callable[[Integers], float],
    freedom: Freedom,
    moves: int,
    temperature_kwh: float,
    rng: np.random.Generator,
    monitor: Monitor,
) -> Integers:
    """The best changes met. A move that costs ΔE is kept with the chance exp(−ΔE/T), while T falls to 0.

    At a temperature of 0 only better timetables are kept, which is a plain random search.
    """
    unchanged_s = np.zeros_like(freedom.least_s)
    given_kwh = energy_kwh(unchanged_s)
    walk = _Walk(0, unchanged_s, given_kwh, unchanged_s, given_kwh)
    if saved := monitor.resumed():
        walk, rng.bit_generator.state = _Walk(**saved["walk"]), saved["rng"]

    def state() -> Checkpoint:
        return {"walk": asdict(walk), "rng": rng.bit_generator.state}

    while walk.done < moves:
        moved_s = freedom.move(walk.changes_s, rng)
        moved_kwh = energy_kwh(moved_s)
        cooled_kwh = temperature_kwh * (1 - walk.done / moves) ** COOLING_POWER
        if moved_kwh - walk.energy_kwh < cooled_kwh * rng.exponential():
            walk.changes_s, walk.energy_kwh = moved_s, moved_kwh
        if moved_kwh < walk.best_kwh:
            walk.best_s, walk.best_kwh = moved_s, moved_kwh
        walk.done += 1
        if walk.done % MOVES_A_ROUND == 0 or walk.done == moves:
            saving = saving_pct(walk.best_kwh, given_kwh)
            monitor.log(walk.done, {"search/substation_kwh": walk.energy_kwh, "search/saving_pct": saving})
            monitor.progress("moves", walk.done, moves, {"saving_pct": saving})
            monitor.checkpoint(state)
    return walk.best_s
