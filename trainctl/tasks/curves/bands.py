"""Segments and speed bands for a section that comes without an expert's."""

import itertools
import math

import numpy as np

from trainctl.railway.course import Course
from trainctl.railway.optimum.planner import Planner
from trainctl.railway.section import Band

FEWEST, MOST = 3, 5  # segments
SHORTEST_M = 150.0  # for a ramp to fit


def _joined(segments: list[tuple[float, float, float]], index: int) -> list[tuple[float, float, float]]:
    """Segment `index` and the next as one, with the lower limit."""
    (start, _, limit), (_, end, other) = segments[index : index + 2]
    return [*segments[:index], (start, end, min(limit, other)), *segments[index + 2 :]]


def derived_bands(course: Course, trip_time_s: float, lowest_rate_mps2: float) -> tuple[Band, ...]:
    """Segments follow the limits that the train can reach; each band ends at the most that it can do there."""
    fastest = Planner(course).fastest()
    segments = []
    for limit, group in itertools.groupby(course.pieces[:-1], key=lambda piece: float(piece["limit_mps"])):
        pieces = list(group)
        start, end = float(pieces[0]["start_m"]), float(pieces[-1]["end_m"])
        inside = (fastest.positions_m >= start - 1e-6) & (fastest.positions_m <= end + 1e-6)
        segments.append((start, end, limit if fastest.speeds_mps[inside].max() > limit - 1e-6 else math.inf))

    def loss(index: int) -> float:
        """The time that a join costs a train running at the limits. An unreached limit joins for nothing."""
        pair = [segment for segment in segments[index : index + 2] if segment[2] < math.inf]
        return sum((end - start) * (1 / min(other[2] for other in pair) - 1 / limit) for start, end, limit in pair)

    while len(segments) > 1:
        joins = range(len(segments) - 1)
        needed = [
            i for i in joins if loss(i) == 0 or any(end - start < SHORTEST_M for start, end, _ in segments[i : i + 2])
        ]
        if not needed and len(segments) <= MOST:
            break
        segments = _joined(segments, min(needed or joins, key=loss))
    while len(segments) < FEWEST:
        index = int(np.argmax([end - start for start, end, _ in segments]))
        start, end, limit = segments[index]
        parts = min(FEWEST - len(segments) + 1, int((end - start) / SHORTEST_M))
        if parts < 2:
            break
        edges = np.linspace(start, end, parts + 1).tolist()
        segments[index : index + 1] = [(left, right, limit) for left, right in itertools.pairwise(edges)]

    bands = []
    for start, end, limit in segments:
        high = min(
            limit, float(fastest.speeds_mps[(fastest.positions_m >= start) & (fastest.positions_m <= end)].max())
        )
        low = min(0.55 * high, 0.8 * course.section.length_m / trip_time_s, math.sqrt(lowest_rate_mps2 * (end - start)))
        bands.append(Band(end, low, high))
    return tuple(bands)
