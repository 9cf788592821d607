"""Where a section's curves have to slow down, and the segments and bands that follow from that."""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from trainctl.railway.arrays import Floats, Integers, Records, stretches
from trainctl.railway.course import Course
from trainctl.railway.optimum.envelope import lay_cells
from trainctl.railway.roots import root_between
from trainctl.railway.section import Band
from trainctl.tasks.curves.coasting.driving import STYLE, ceilings_mps, drive

CELLS, WIDEST_CELL_M = 300, 50.0
# As multiples of the steady speed, which keeps the trip time without coasting before slowdowns:
REMOTORING, LOWEST_HOLD, HIGHEST_HOLD, TOP = 0.2, 0.9, 1.4, 3.0
PROBE = 1.15  # a curve that coasts has to run about this much faster, and meets limits that the steady one does not
MOST_SEGMENTS, FEWEST_SEGMENTS = 4, 2
SHORTEST_SEGMENT = 0.08  # of the section
LEAST_LOSS = 0.03  # of the kinetic energy at the steady speed; a slowdown that takes less is not worth coasting for


@dataclass(frozen=True)
class Layout:
    cells: Records
    tops_mps: Floats  # for each cell, as is the next
    shares: Floats  # of the approach to the next slowdown that is left
    bands: tuple[Band, ...]  # of the speeds that are held
    remotoring_mps: Floats  # for each band

    @property
    def cuts(self) -> Integers:
        """The first cell of each segment, and the end."""
        return np.searchsorted(self.cells["start_m"], [0.0, *(band.end_m - 1e-6 for band in self.bands)])


def _cells(course: Course) -> Records:
    """No cell crosses the end of a band."""
    pieces = course.pieces
    for band in course.section.bands[:-1]:
        index = int(np.searchsorted(pieces["start_m"], band.end_m - 1e-4))
        if pieces["start_m"][index] > band.end_m + 1e-4:
            pieces = np.insert(pieces, index, pieces[index - 1])
            pieces["drag"][index] += pieces["drag_per_m"][index] * (band.end_m - pieces["start_m"][index])
            pieces["end_m"][index - 1] = pieces["start_m"][index] = band.end_m
    width = min(course.section.length_m / CELLS, WIDEST_CELL_M)
    return lay_cells(course.vehicle, pieces, 0.0, width, min(width, 2.0), min(width, 2.0))


def _held(course: Course, cells: Records, rates: Floats, hold_mps: float, tops: Floats) -> tuple[float, Floats]:
    """The time and speeds of a run that coasts only down hills."""
    speeds, style = np.zeros(len(cells) + 1), np.array([(rates[0], hold_mps, 0.0, 0.0)], STYLE)[0]
    ceilings = ceilings_mps(course, cells, tops, rates[1])
    return drive(course.vehicle, cells, ceilings, np.ones(len(cells)), style, speeds)[0], speeds


def _steady_mps(course: Course, cells: Records, rates: Floats, time_s: float) -> float:
    def earliness(speed_mps: float) -> float:
        return 1 / _held(course, cells, rates, speed_mps, np.full(len(cells), TOP * speed_mps))[0] - 1 / time_s

    return root_between(earliness, 0.0, float(cells["limit_mps"].max()), 1e-4)


def _slowdowns(course: Course, cells: Records, speeds: Floats) -> list[tuple[int, float]]:
    """For each stretch of braking in this run, the edge at which it ends and the J/kg that it takes."""
    opposing = course.resistance_mps2(cells["start_m"] + cells["width_m"] / 2, (speeds[1:] + speeds[:-1]) / 2)
    losses = -np.diff(speeds**2) / 2 - opposing * cells["width_m"]
    braking = stretches(losses > 5e-3 * cells["width_m"])
    found = [(end, float(losses[start:end].sum())) for start, end in braking if end < len(cells)]
    return [*(pair for pair in found if pair[1] > LEAST_LOSS * speeds.max() ** 2 / 2), (len(cells), math.inf)]


def _spaced(edges_m: Floats, slowdowns: list[tuple[int, float]], least_m: float) -> list[int]:
    """The greatest first; of two that are near each other, only the greater."""
    kept = [0]
    for edge, _ in sorted(slowdowns, key=lambda pair: -pair[1]):
        if len(kept) == 1 or np.abs(edges_m[kept] - edges_m[edge]).min() >= least_m:
            kept.append(edge)
    return kept[1:]


def _shares(course: Course, edges_m: Floats, ends: list[int], speed_mps: float) -> Floats:
    """An approach begins at the slowdown before, but no farther out than coasting to half the speed takes."""
    reach_m = 0.375 * speed_mps**2 / max(course.running_resistance_mps2(0.75 * speed_mps), 1e-6)
    marks = edges_m[[0, *sorted(ends)]]
    following = np.searchsorted(marks, edges_m[1:] - 1e-6)
    return (marks[following] - edges_m[:-1]) / np.minimum(np.diff(marks)[following - 1], reach_m)


def lay_out(course: Course, rates: Floats, running_time_s: float | None) -> Layout:
    """`rates` are the highest of accelerating and of braking. A section without bands needs the time."""
    cells, bands, length_m = _cells(course), course.section.bands, course.section.length_m
    edges_m = np.append(cells["start_m"], length_m)
    if bands:
        ends_m, lows, highs = np.array(bands).T
        tops, probe_mps = highs[np.searchsorted(ends_m, cells["start_m"] + 1e-4)], highs.max()
    else:
        assert running_time_s is not None
        steady = _steady_mps(course, cells, rates, running_time_s)
        tops, probe_mps = np.full(len(cells), TOP * steady), PROBE * steady
    speeds = _held(course, cells, rates, probe_mps, tops)[1]
    slowdowns = _slowdowns(course, cells, speeds)
    shares = _shares(course, edges_m, _spaced(edges_m, slowdowns, min(SHORTEST_SEGMENT * length_m, 200)), speeds.max())
    if bands:
        return Layout(cells, tops, shares, bands, lows)

    cuts = sorted([0, *_spaced(edges_m, slowdowns, SHORTEST_SEGMENT * length_m)[:MOST_SEGMENTS]])
    if len(cuts) <= FEWEST_SEGMENTS:
        cuts.insert(1, int(np.searchsorted(edges_m, length_m / 2)))
    fastest, derived = _held(course, cells, rates, HIGHEST_HOLD * steady, tops)[1], []
    for first, end in itertools.pairwise(cuts):
        high = min(HIGHEST_HOLD * steady, float(fastest[first : end + 1].max()))
        derived.append(Band(float(edges_m[end]), LOWEST_HOLD * min(steady, LOWEST_HOLD * high), high))
    return Layout(cells, tops, shares, tuple(derived), np.array([REMOTORING * band.low_mps for band in derived]))
