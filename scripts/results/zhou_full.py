"""Zhou et al.'s three learners, each run once in full as published: Table II's first case, and Figs. 8 to 10."""

import time
from collections.abc import Mapping, Sequence
from pathlib import Path

from scripts.common import Quiet, job
from scripts.results.tools import folder, run_all, table
from trainctl.railway.units import KMH
from trainctl.runs.folder import RunFolder
from trainctl.runs.result import Run
from trainctl.tasks.figures import BLUE, GREEN, ORANGE, figure

COLOURS = {"itor": GREEN, "stod": ORANGE, "ston": BLUE}
# Table II at 101 s: the trip time, Ie and Ic
PUBLISHED = {"itor": (102, 597.21, 4.60), "stod": (102, 531.77, 4.58), "ston": (102, 518.03, 4.56)}
PAPERS_METRICS = {"trip_time_s": 1, "energy_index": 0, "comfort_index": 1}
PAPERS_HEADER = ("Trip time, s", "Ie", "Ic")
LEARNING = ("Evaluations within 3 s", "Updates", "ms each")


class _Stopwatch(Quiet):
    """Notes the CPU time at each evaluation."""

    def __init__(self) -> None:
        self.laps: list[tuple[int, float]] = []

    def log(self, step: int, metrics: Mapping[str, float]) -> None:
        self.laps.append((step, time.process_time()))


def _update_ms(algo: str) -> float:
    """From a short run, since the clock of a long one counts its stops and the machine's other work."""
    short, watch = job("experiment=cruise_paper", f"algo={algo}", "algo.episodes=8"), _Stopwatch()
    short.algo.learn(short.known, watch)
    (_, began_s), *_, (updates, ended_s) = watch.laps
    return 1000 * (ended_s - began_s) / updates


def beside_theirs(metrics: Mapping[str, float], published: Sequence[float]) -> list[str]:
    """A run's cells: whether it was safe, and each of Table II's figures after the published one."""
    ours = [f"{metrics[name]:.{digits}f}" for name, digits in PAPERS_METRICS.items()]
    beside = [f"**{theirs}** {own}" for theirs, own in zip(published, ours, strict=True)]
    return ["yes" if metrics["safe"] else "no", *beside]


def full_runs() -> str:
    commands, rows = {algo: f"train experiment=cruise_paper algo={algo}" for algo in PUBLISHED}, []
    results = run_all(commands.values())
    with figure(Path("docs/zhou_full.png"), "The three learners as published", (3.2,), columns=3) as panels:
        returns, minutes, speed = panels
        for (algo, command), metrics in zip(commands.items(), results, strict=True):
            history, trip = RunFolder(folder(command)).history(), Run(folder(command)).table("trajectory")
            (updates, episodes), errors_s = history["learning/episodes"], history["evaluation/time_error_s"][1]
            update_ms, colour = _update_ms(algo), COLOURS[algo]
            returns.plot(episodes, history["evaluation/score"][1], color=colour, linewidth=0.9, label=algo)
            minutes.bar(algo, updates[-1] * update_ms / 60_000, color=colour)
            speed.plot(trip["position_m"], trip["speed_mps"] / KMH, color=colour)
            beside = beside_theirs(metrics, PUBLISHED[algo])
            punctual = f"{sum(abs(error_s) <= 3 for error_s in errors_s)}/{len(errors_s)}"
            rows.append([f"`{algo}`", *beside, punctual, f"{updates[-1]:,}", f"{update_ms:.0f}"])
        returns.set(title="Fig. 8", xlabel="episode", ylabel="return without exploration", yscale="symlog")
        returns.yaxis.set_major_formatter("{x:,.0f}")
        returns.legend()
        minutes.set(title="Fig. 9", ylabel="minutes of learning")
        speed.set(title="Fig. 10", xlabel="position, m", ylabel="speed, km/h")
    return table(("", "Safe", *PAPERS_HEADER, *LEARNING), rows)
