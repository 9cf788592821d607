"""The picture of a line that `trainctl show` draws."""

from pathlib import Path

import numpy as np

from trainctl.railway.arrays import Floats
from trainctl.railway.course import step_values
from trainctl.railway.line import Line
from trainctl.railway.units import KMH
from trainctl.tasks.figures import BLUE, GREEN, GREY, RED, figure, mark_stops, shade_neutral_sections


def _limits_kmh(line: Line, positions_m: Floats) -> Floats:
    """NaN where the line cannot be driven."""
    limits = step_values(line.track.speed_limits_mps, positions_m) / KMH
    for fault in line.faults:
        limits[(fault.low_m < positions_m) & (positions_m < fault.high_m)] = np.nan
    return limits


def plot_line(path: Path, line: Line) -> None:
    """Against the line's own positions, from its lowest stop to its highest."""
    track, low, high = line.track, min(line.stops_m), max(line.stops_m)
    ways = [line, line.falling] if line.falling else [line]
    changes = [position for way in ways for position, _ in way.track.speed_limits_mps + track.gradients_permille]
    changes += [end for way in ways for fault in way.faults for end in fault[:2]]
    edges = np.unique(np.clip([low, high, *changes], low, high))
    middles, km = (edges[1:] + edges[:-1]) / 2, edges / 1000
    slopes = step_values(track.gradients_permille, middles)
    with figure(path, track.name, (2.8, 1.4, 1.4, *[1.4] * bool(track.curves))) as panels:
        label = "limit toward rising positions" if line.falling else "limit"
        panels[0].stairs(_limits_kmh(line, middles), km, baseline=None, color=RED, label=label)
        if line.falling:
            limits = _limits_kmh(line.falling, middles)
            panels[0].stairs(limits, km, baseline=None, color=BLUE, linestyle="--", label="toward falling positions")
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
