"""What `ston` costs beside `ston_on_policy`, and how soon it and Stable-Baselines3's PPO come near the bound."""

import contextlib
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping

from scripts.common import Quiet, job
from trainctl.railway.optimum.planner import bound

SEEDS = (0, 1, 2)
GOOD_PCT = 5


class Reached(BaseException):
    """No error, so the learner is not blamed for it."""


class Referee(Quiet):
    """Stops learning at the first evaluation that is on time and thrifty. The shield sees to safety."""

    def __init__(self) -> None:
        self.journey = job("algo=ston").problem.journeys[0]

    def log(self, step: int, metrics: Mapping[str, float]) -> None:
        error_s, journey = metrics.get("evaluation/time_error_s", math.inf), self.journey
        if abs(error_s) <= 1:
            least = bound(journey.course, journey.trip_time_s + error_s).energy_index
            if metrics["evaluation/energy_index"] <= (1 + GOOD_PCT / 100) * least:
                raise Reached


def learning_s(algo: str, seed: int, monitor: Quiet, *words: str) -> float:
    """In CPU time; infinite if a referee was never satisfied."""
    prepared = job(f"algo={algo}", f"seed={seed}", *words)
    start = time.process_time()
    with contextlib.suppress(Reached):
        prepared.algo.learn(prepared.problem, monitor)
        if isinstance(monitor, Referee):
            return math.inf
    return time.process_time() - start


def command(algo: str, seed: int, folder: str) -> tuple[float, float]:
    """The CPU seconds and the peak GB of `trainctl train`."""
    words = [sys.executable, "-m", "trainctl", "train", f"algo={algo}", f"seed={seed}"]
    with subprocess.Popen(words, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{' '.join(words)} failed.")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1e6


def compared(what: str, pairs: list[tuple[float, float]]) -> None:
    ratio = statistics.median(first / second for first, second in pairs)
    print(f"{what}: {ratio:.2f} times the CPU time ({'; '.join(f'{a:.1f} against {b:.1f} s' for a, b in pairs)})")


def main() -> None:
    pair = ("ston", "ston_on_policy")
    for algo in (*pair, "ppo"):
        learning_s(algo, 0, Quiet(), "algo.episodes=130")  # compiles
    with tempfile.TemporaryDirectory() as folder:
        command("constant", 0, folder)  # creates the MLflow store
        commands = [[command(algo, seed, folder) for algo in pair] for seed in SEEDS]
    compared("ston against ston_on_policy, the whole command", [(own[0], other[0]) for own, other in commands])
    print(f"  ston takes {max(own[1] for own, _ in commands):.2f} GB at most")
    compared("  its learning alone", [tuple(learning_s(algo, seed, Quiet()) for algo in pair) for seed in SEEDS])
    referee = Referee()
    races = [tuple(learning_s(algo, seed, referee) for algo in ("ston", "ppo")) for seed in SEEDS]
    compared(f"ston against Stable-Baselines3's PPO, until within {GOOD_PCT}% of the bound", races)
