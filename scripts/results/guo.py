"""Guo et al.'s Table 3 and Figs. 4 and 5."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from scripts.common import Quiet, job
from scripts.results.tools import pool, table
from trainctl.railway.arrays import Floats
from trainctl.tasks.base import EVALUATION
from trainctl.tasks.figures import GREEN, figure
from trainctl.tasks.tracking.indices import follow, tracking_metrics
from trainctl.tasks.tracking.picture import BAND_KMH

# The mean steps with the actions a, b and c, by the spreads of the start's speed and force
PAPER = {(0.3, 1): (186, 45, 117), (0.3, 10): (135, 35, 116), (0.1, 1): (250, 70, 119), (0.1, 5): (204, 52, 151)}
WITH_THEIR_NETWORK = (0.3, 10)
SMALL_NETWORK = "algo.filters=[8,16,16] algo.dense_units=64 algo.learning_rate=1e-3"
DRAWN = 6


class Tracked(NamedTuple):
    steps_while_learning: float
    steps: float
    errors_kmh: Floats  # (steps, runs)


class EpisodeLength(Quiet):
    steps = np.nan

    def log(self, step: int, metrics: Mapping[str, float]) -> None:
        self.steps = metrics["learning/decisions"] / max(metrics["learning/episodes"], 1)


def tracked(words: str) -> Tracked:
    prepared, length = job("experiment=tracking_paper", *words.split()), EpisodeLength()
    problem, algo = prepared.problem, prepared.algo
    tracker = algo.tracker(problem, algo.learn(prepared.known, length))
    run = follow(
        problem.episodes(problem.plant(prepared.config["task"]["runs"])), tracker, problem.setup.rng(EVALUATION)
    )
    return Tracked(length.steps, tracking_metrics(run)["mean_steps_in_band"], run.errors_kmh[:, :DRAWN])


def _row(start: tuple[float, int]) -> list[Tracked]:
    words = f"task.start_speed_kmh={start[0]} task.start_force={start[1]}"
    network = SMALL_NETWORK * (start != WITH_THEIR_NETWORK)
    entrants = [*(f"task.actions={actions} {network}" for actions in "abc"), "algo=random", "algo=fuzzy"]
    return [*pool().map(tracked, (f"{words} {entrant}" for entrant in entrants))]


def tables() -> dict[str, str]:
    results, rows = {start: _row(start) for start in PAPER}, []
    for start, (*learners, random, fuzzy) in results.items():
        cells = [
            f"**{theirs}** {run.steps_while_learning:.0f} / {run.steps:.0f}"
            for theirs, run in zip(PAPER[start], learners, strict=True)
        ]
        rows.append(["±{} km/h, ±{}".format(*start), *cells, f"{random.steps:.0f}", f"{fuzzy.steps:.0f}"])
    learner, *_, fuzzy = results[WITH_THEIR_NETWORK]
    with figure(Path("docs/guo.png"), f"The speed's error from {DRAWN} starts", (3,), columns=2) as panels:
        for axes, name, run in zip(panels, ("cnn_dqn", "fuzzy"), (learner, fuzzy), strict=True):
            axes.axhspan(-BAND_KMH, BAND_KMH, color=GREEN, alpha=0.15, linewidth=0)
            axes.plot(run.errors_kmh, linewidth=0.7)
            axes.set(title=name, xlabel="step", ylabel="km/h")
    return {"guo": table(("Start's speed and force", "Actions a", "b", "c", "`random`", "`fuzzy`"), rows)}
