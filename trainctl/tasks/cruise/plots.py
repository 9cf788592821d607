"""The cruise task's plots."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from trainctl.railway.arrays import Records
from trainctl.railway.course import Course, step_values
from trainctl.railway.optimum.planner import Plan
from trainctl.railway.units import KMH
from trainctl.tasks.figures import BLUE, GREEN, GREY, ORANGE, RED, figure, shade_shield


def plot_speed(path: Path, title: str, courses: Sequence[Course], trajectory: Records, optima: Sequence[Plan]) -> None:
    """Speed against distance over one section or a whole line, with limits, gradient and the optimum."""
    starts = np.cumsum([0] + [course.section.length_m for course in courses])
    with figure(path, title, (4.2, 1.3)) as (speed, gradient):
        for leg, (start, course, optimum) in enumerate(zip(starts, courses, optima, strict=False)):
            edges, hidden = course.pieces["start_m"], "_" * bool(leg)
            limits = course.pieces["limit_mps"][:-1] / KMH
            speed.stairs(limits, start + edges, baseline=None, color=RED, label=f"{hidden}limit")
            label = f"{hidden}optimum at the same trip time"
            speed.plot(start + optimum.positions_m, optimum.speeds_mps / KMH, "--", color=GREEN, label=label, zorder=3)
            slopes = step_values(course.section.gradients_permille, (edges[1:] + edges[:-1]) / 2)
            gradient.stairs(slopes, start + edges, fill=True, color=GREY, alpha=0.6)
        speed.plot(trajectory["position_m"], trajectory["speed_mps"] / KMH, color=BLUE, linewidth=2, label="driven")
        speed.set(ylabel="speed, km/h", ylim=(0, 1.15 * speed.get_ylim()[1]))
        speed.legend(loc="upper center", ncols=3)
        gradient.set(xlabel="position, m", ylabel="gradient, ‰")


def plot_control(path: Path, title: str, trajectory: Records) -> None:
    times = trajectory["time_s"]
    with figure(path, title, (4,)) as (axes,):
        axes.step(times, trajectory["command_mps2"], where="post", color=ORANGE, label="command, after the shield")
        axes.plot(times, trajectory["control_mps2"], color=BLUE, label="control")
        shade_shield(axes, times, trajectory["shielded"])
        axes.set(xlabel="time, s", ylabel="m/s²")
        axes.legend(loc="lower left")
