"""From stretches of track that each hold a value to steps along the line."""

import heapq
import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from trainctl.railway.section import Steps
from trainctl.readers.tables.table import Table

SLACK_M = 1e-3  # ends that differ by less are one: spreadsheets round


class Stretch(NamedTuple):
    """An end is infinite where a last row holds on."""

    low_m: float
    high_m: float
    value: float
    table: Table
    row: int

    @property
    def place(self) -> str:
        return self.table.place(self.row)


class Gap(NamedTuple):
    before: Stretch
    after: Stretch

    @property
    def places(self) -> str:
        return both_places(self.before, self.after)


def both_places(first: Stretch, second: Stretch) -> str:
    if first.table.sheet is not second.table.sheet:
        return f"{first.place} and {second.place}"
    first, second = sorted((first, second), key=lambda stretch: stretch.row)
    return f"{first.place} and {second.place.rpartition(', ')[2]}"


def _in_order(stretches: Sequence[Stretch]) -> Iterator[tuple[Stretch, Stretch]]:
    """Each stretch but the first, after the earlier one that reaches farthest."""
    farthest = None
    for stretch in sorted(stretches, key=lambda stretch: stretch[:2]):
        if farthest:
            yield farthest, stretch
        if not farthest or stretch.high_m > farthest.high_m:
            farthest = stretch


def gaps(stretches: Sequence[Stretch]) -> list[Gap]:
    return [Gap(before, after) for before, after in _in_order(stretches) if after.low_m > before.high_m + SLACK_M]


def disagreement(stretches: Sequence[Stretch]) -> tuple[Stretch, Stretch] | None:
    """Two that overlap and differ."""
    for before, after in _in_order(stretches):
        if min(before.high_m, after.high_m) > after.low_m + SLACK_M and not math.isclose(before.value, after.value):
            return before, after
    return None


def lowest_steps(stretches: Sequence[Stretch], between: float | None, ends_m: Sequence[float] = ()) -> Steps:
    """The lowest value in force, and `between` in a gap and out to `ends_m`. None is the higher of a gap's sides."""
    waiting = sorted((stretch[:3] for stretch in stretches), reverse=True)
    edges = sorted({edge for stretch in stretches for edge in stretch[:2]})
    beyond = [end for end in ends_m if not edges or not edges[0] - SLACK_M <= end <= edges[-1] + SLACK_M]
    edges = sorted({*edges, *beyond})
    active: list[tuple[float, float]] = []
    steps: list[tuple[float, float]] = []
    for low, high in itertools.pairwise(edges):
        while waiting and waiting[-1][0] <= low:
            _, end, value = waiting.pop()
            heapq.heappush(active, (value, end))
        while active and active[0][1] <= low:
            heapq.heappop(active)
        if steps and high - low <= SLACK_M:
            continue
        value = active[0][0] if active else max(steps[-1][1], waiting[-1][2]) if between is None else between
        if not steps or value != steps[-1][1]:
            steps.append((low if low > -math.inf else high - 1, value))
    return tuple(steps)
