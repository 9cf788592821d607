"""The curves task's plots."""

import math
from pathlib import Path

import numpy as np

from trainctl.railway.optimum.planner import Plan
from trainctl.railway.units import KMH
from trainctl.tasks.curves.family import Family
from trainctl.tasks.curves.screening import TIME_TOLERANCE_S, Criteria, Screened
from trainctl.tasks.figures import BLUE, GREEN, GREY, ORANGE, RED, figure

MOST_DRAWN = 100


def plot_fan(path: Path, title: str, family: Family, screened: Screened, optimum: Plan | None) -> None:
    with figure(path, title) as (axes,):
        lows, highs = np.array([(band.low_mps, band.high_mps) for band in family.bands]).T / KMH
        axes.stairs(highs, family.edges_m, baseline=lows, fill=True, color=ORANGE, alpha=0.15, label="bands")
        pieces = family.course.pieces
        axes.stairs(pieces["limit_mps"][:-1] / KMH, pieces["start_m"], baseline=None, color="black", label="limit")
        numbers = screened.selected["number"]
        for label, chosen, colour, width, alpha in (
            ("a sample of all", screened.sample, GREY, 0.4, 0.3),
            ("selected", numbers[:: math.ceil(len(numbers) / MOST_DRAWN)], BLUE, 0.7, 0.5),
            ("best", numbers[:1], RED, 2.0, 1.0),
        ):
            for index, drive in enumerate(map(family.sampled, chosen)):
                style = {"color": colour, "linewidth": width, "alpha": alpha, "label": None if index else label}
                axes.plot(drive.positions_m, drive.speeds_mps / KMH, **style)  # type: ignore[arg-type]
        if optimum is not None:
            axes.plot(optimum.positions_m, optimum.speeds_mps / KMH, "--", color=GREEN, linewidth=2, label="optimum")
        axes.set(xlabel="position, m", ylabel="speed, km/h", ylim=(0, None))
        axes.legend(loc="lower center", ncols=6)


def plot_times(path: Path, title: str, screened: Screened, criteria: Criteria) -> None:
    step_s, steps_s = criteria.time_step_s, screened.steps_s
    with figure(path, title, (4,)) as (axes,):
        if criteria.selection == "one_time":
            window = criteria.trip_time_s - TIME_TOLERANCE_S, criteria.trip_time_s + TIME_TOLERANCE_S
            axes.axvspan(*window, color=ORANGE, alpha=0.2, label=f"within {TIME_TOLERANCE_S:g} s of the plan")
            axes.legend()
        axes.stairs(screened.counts, np.append(steps_s, steps_s[-1] + step_s) - step_s / 2, fill=True, color=BLUE)
        axes.set(xlabel="trip time, s", ylabel=f"curves in each {step_s:g} s")


def plot_front(path: Path, title: str, screened: Screened) -> None:
    front, best = screened.front, screened.selected[0]
    with figure(path, f"Pareto front: {title}") as (axes,):
        points = axes.scatter(front["time_s"], front["energy_kj"], c=front["comfort_mps2"], s=8)
        axes.plot(best["time_s"], best["energy_kj"], "*", color=RED, markersize=14, label="best selected")
        axes.figure.colorbar(points, label="comfort index, m/s² (lower is smoother)")
        axes.set(xlabel="trip time, s", ylabel="energy, kJ")
        axes.legend()
