"""The picture of a line that `trainctl show` draws."""

from pathlib import Path

import numpy as np

from trainctl.railway.course import step_values
from trainctl.railway.line import Line
from trainctl.railway.units import KMH
from trainctl.tasks.figures import BLUE, GREEN, GREY, RED, figure, mark_stops, shade_neutral_sections


def plot_line(path: Path, line: Line) -> None:
    """Against the line's own positions, from its lowest stop to its highest."""
    track, low, high = line.track, min(line.stops_m), max(line.stops_m)
    changes = [position for position, _ in track.speed_limits_mps + track.gradients_permille]
    edges = np.unique(np.clip([low, high, *changes, *(end for fault in line.faults for end in fault[:2])], low, high))
    middles, km = (edges[1:] + edges[:-1]) / 2, edges / 1000
    limits, slopes = step_values(track.speed_limits_mps, middles) / KMH, step_values(track.gradients_permille, middles)
    for fault in line.faults:
        limits[(fault.low_m < middles) & (middles < fault.high_m)] = np.nan
    with figure(path, track.name, (2.8, 1.4, 1.4, *[1.4] * bool(track.curves))) as panels:
        panels[0].stairs(limits, km, baseline=None, color=RED, label="limit")
        shade_neutral_sections(panels[0], [(start / 1000, end / 1000) for start, end in track.neutral_sections_m])
        panels[0].set(ylabel="speed, km/h", ylim=(0, 1.2 * panels[0].get_ylim()[1]))
        panels[0].legend(loc="upper center", ncols=2)
        panels[1].stairs(slopes, km, fill=True, color=GREY, alpha=0.6)
        panels[1].set_ylabel("gradient, ‰")
        panels[2].plot(km, np.append(0.0, np.cumsum(slopes * np.diff(km))), color=GREEN)
        panels[2].set_ylabel("height, m")
        if track.curves:
            start, end, first, last = np.array(track.curves).T
            bends = np.abs(np.column_stack([0 * first, first, last, 0 * last])).ravel()
            panels[3].fill_between(np.column_stack([start, start, end, end]).ravel() / 1000, 1000 * bends, color=BLUE)
            panels[3].set_ylabel("curvature, 1/km")
        margin = 0.02 * (km[-1] - km[0])
        panels[-1].set(xlabel="position, km", xlim=(km[0] - margin, km[-1] + margin))
        panels[-1].ticklabel_format(axis="x", useOffset=False)
        mark_stops(panels, [stop.position_m / 1000 for stop in line.stops], [stop.name for stop in line.stops])
