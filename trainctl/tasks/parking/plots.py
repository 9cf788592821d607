"""The parking task's plots."""

from pathlib import Path

import numpy as np

from trainctl.railway.arrays import Floats
from trainctl.tasks.figures import BLUE, RED, figure
from trainctl.tasks.parking.indices import WINDOW_CM

MOST_POINTS = 10_000


def plot_trials(path: Path, title: str, errors_cm: Floats) -> None:
    with figure(path, title, (4,)) as (axes,):
        axes.plot(np.arange(1, len(errors_cm) + 1), errors_cm, "o-", color=BLUE, markersize=3)
        axes.set(xlabel="trial", ylabel="mean absolute error while learning, cm", ylim=(0, None))


def plot_stops(folder: Path, title: str, speeds_mps: Floats, errors_m: Floats) -> None:
    errors_cm = 100 * errors_m
    with figure(folder / "error_by_speed.png", title, (4,)) as (axes,):
        axes.plot(speeds_mps[:MOST_POINTS], errors_cm[:MOST_POINTS], ".", color=BLUE, markersize=2, alpha=0.4)
        for edge in (-WINDOW_CM, WINDOW_CM):
            axes.axhline(edge, color=RED, linestyle="--")
        axes.set(xlabel="entry speed, m/s", ylabel="stop error, cm (past the mark is positive)")
    with figure(folder / "histogram.png", title, (4,)) as (axes,):
        reach = 1.1 * max(WINDOW_CM, np.abs(errors_cm).max())
        axes.hist(errors_cm, bins=111, range=(-reach, reach), color=BLUE)
        for edge in (-WINDOW_CM, WINDOW_CM):
            axes.axvline(edge, color=RED, linestyle="--")
        axes.set(xlabel="stop error, cm (past the mark is positive)", ylabel="stops")
