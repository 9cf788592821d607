"""The cruise task's plots."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from trainctl.driving.timetable import Leg
from trainctl.railway.arrays import Floats, Records
from trainctl.railway.course import step_values
from trainctl.railway.optimum.planner import Objective, Plan
from trainctl.railway.units import KMH
from trainctl.tasks.figures import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    RED,
    figure,
    mark_stops,
    shade_neutral_sections,
    shade_shield,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

ENERGY_LABELS = {"energy_index": "energy index, J/kg", "traction_kwh": "traction, kWh", "net_kwh": "net energy, kWh"}


def _draw_times(axes: "Axes", legs: Sequence[Leg], starts_m: Floats, trajectories: Sequence[Records]) -> None:
    """Draw the time-distance diagram, with dwells, planned times and windows."""
    places, times, now_s = [], [], 0.0
    for leg, start_m, trajectory in zip(legs, starts_m, trajectories, strict=False):
        places.append(start_m + trajectory["position_m"])
        times.append(now_s + trajectory["time_s"])
        now_s = times[-1][-1] + leg.dwell_s
    axes.plot(np.concatenate(places), np.concatenate(times), color=BLUE, label="driven")
    planned = [leg.departure_s for leg in legs] + [leg.arrival_s for leg in legs]
    axes.plot([*starts_m[:-1], *starts_m[1:]], planned, "_", color="black", markersize=9, label="planned")
    for bound, marker, label in (("earliest_s", "^", "not before"), ("latest_s", "v", "not after")):
        marks = [
            (start_m + point.position_m, getattr(point, bound))
            for leg, start_m in zip(legs, starts_m, strict=False)
            for point in leg.windows
            if np.isfinite(getattr(point, bound))
        ]
        if marks:
            axes.plot(*zip(*marks, strict=True), marker, color=RED, label=label)
    axes.set_ylabel("time, s")
    axes.legend(loc="upper left", ncols=2)


def plot_speed(
    path: Path, title: str, legs: Sequence[Leg], trajectories: Sequence[Records], optima: Sequence[Plan], named: bool
) -> None:
    """Plot the speed against distance, with the limits, the gradient and the optimum. Stops or windows add the time.

    Each leg's trajectory counts from its own departure. `named` asks for the stops' names.
    """
    sections = [leg.course.section for leg in legs]
    starts = np.cumsum([0] + [section.length_m for section in sections])
    is_timed = len(legs) > 1 or bool(sections[0].timing_points)
    with figure(path, title, (3.6, 1.1, 3.2) if is_timed else (4.2, 1.3)) as panels:
        speed, gradient = panels[:2]
        for start, leg, run, optimum in zip(starts, legs, trajectories, optima, strict=False):
            edges, hidden = leg.course.pieces["start_m"], "_" * bool(start)
            limits = leg.course.pieces["limit_mps"][:-1] / KMH
            speed.stairs(limits, start + edges, baseline=None, color=RED, label=f"{hidden}limit")
            label = f"{hidden}optimum at the same trip time"
            speed.plot(start + optimum.positions_m, optimum.speeds_mps / KMH, "--", color=GREEN, label=label, zorder=3)
            speed.plot(
                start + run["position_m"], run["speed_mps"] / KMH, color=BLUE, linewidth=2, label=f"{hidden}driven"
            )
            slopes = step_values(leg.course.section.gradients_permille, (edges[1:] + edges[:-1]) / 2)
            gradient.stairs(slopes, start + edges, fill=True, color=GREY, alpha=0.6)
        neutral = [
            (at + low, at + high) for at, s in zip(starts, sections, strict=False) for low, high in s.neutral_sections_m
        ]
        shade_neutral_sections(speed, neutral)
        speed.set(ylabel="speed, km/h", ylim=(0, 1.15 * speed.get_ylim()[1]))
        speed.legend(loc="upper center", ncols=4)
        gradient.set_ylabel("gradient, ‰")
        panels[-1].set_xlabel("position, m")
        if is_timed:
            _draw_times(panels[2], legs, starts, trajectories)
        if named:
            mark_stops(panels, starts.tolist(), [legs[0].origin.name, *(leg.destination.name for leg in legs)])


def plot_control(path: Path, title: str, trajectory: Records) -> None:
    times = trajectory["time_s"]
    with figure(path, title, (4,)) as (axes,):
        axes.step(times, trajectory["command_mps2"], where="post", color=ORANGE, label="command, after the shield")
        axes.plot(times, trajectory["control_mps2"], color=BLUE, label="control")
        shade_shield(axes, times, trajectory["shielded"])
        axes.set(xlabel="time, s", ylabel="m/s²")
        axes.legend(loc="lower left")


def plot_energy(
    path: Path,
    title: str,
    objective: Objective,
    curve: tuple[Floats, Floats],
    runs: tuple[Floats, Floats],
    label: str,
    own_curve: Mapping[str, Floats] | None,
) -> None:
    """Plot the energy against the trip time. `curve` and `runs` hold both. See `CruiseAlgorithm.own_curve`."""
    with figure(path, title, (4,)) as (axes,):
        axes.plot(*curve, color=GREEN, label=label)
        if own_curve:
            axes.plot(own_curve["trip_time_s"], own_curve[objective], ".-", color=ORANGE, label="the policy")
        axes.plot(*runs, "o", color=BLUE, label="driven")
        axes.set(xlabel="trip time, s", ylabel=ENERGY_LABELS[objective])
        axes.legend(loc="upper right")
