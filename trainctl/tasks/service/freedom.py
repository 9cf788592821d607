"""The changes that a search may make to the given timetable."""

import math
from dataclasses import dataclass

import numpy as np

from trainctl.railway.arrays import Integers
from trainctl.railway.optimum.planner import minimum_time_s
from trainctl.tasks.service.problem import LEAST_SEPARATION_S, ServiceProblem

LONGEST_MOVE_S = 5


@dataclass(frozen=True)
class Freedom:
    """Changes are in seconds, with one for each of a timetable's durations."""

    least_s: Integers
    most_s: Integers
    groups: tuple[Integers, ...]  # of indices, whose changes add up to 0
    turn: int  # the turnaround's index, which is in no group

    @classmethod
    def of(cls, problem: ServiceProblem, dwell_range_s: tuple[int, int], running_range_s: tuple[int, int]) -> "Freedom":
        given = problem.given
        durations_s, dwells = given.durations_s, given.dwells
        least_s, most_s = (np.full(len(durations_s), change_s) for change_s in running_range_s)
        minima_s = [math.ceil(minimum_time_s(course)) for course in problem.route.courses]
        least_s[::2] = np.maximum(least_s[::2], minima_s - given.running_s)
        least_s[dwells] = np.maximum(dwell_range_s[0], -durations_s[dwells])
        most_s[dwells] = np.clip(problem.headway_s - LEAST_SEPARATION_S - durations_s[dwells], 0, dwell_range_s[1])
        # A longer turnaround would need one more train, and a shorter one would free one or be under the least.
        spare_s = problem.cycle_s - given.total_s - problem.min_turnaround_s
        to_least_s = min(problem.min_turnaround_s - given.turnaround_s, 0)
        least_s[given.turn], most_s[given.turn] = max(spare_s - problem.headway_s + 1, to_least_s), spare_s
        return cls(least_s, most_s, (*given.runs_each_way, *given.dwells_each_way), given.turn)

    def allows(self, changes_s: Integers) -> bool:
        return bool(np.all((self.least_s <= changes_s) & (changes_s <= self.most_s)))

    @property
    def is_empty(self) -> bool:
        def can_trade(group: Integers) -> bool:
            longer, shorter = self.most_s[group] > 0, self.least_s[group] < 0
            return bool(longer.any() and shorter.any() and np.count_nonzero(longer | shorter) > 1)

        return self.least_s[self.turn] == self.most_s[self.turn] and not any(map(can_trade, self.groups))

    def _any_move(self, changes_s: Integers, rng: np.random.Generator) -> Integers:
        moved_s, index = changes_s.copy(), rng.integers(len(changes_s))
        by_s = rng.integers(1, LONGEST_MOVE_S + 1) * (1 if rng.random() < 0.5 else -1)
        if index == self.turn and rng.random() < 0.5:  # it shifts the whole way back, and has many local optima
            by_s = rng.integers(self.least_s[index], self.most_s[index] + 1) - changes_s[index]
        moved_s[index] += by_s
        for group in self.groups:
            if index in group:
                moved_s[group[rng.integers(len(group))]] -= by_s
        return moved_s

    def move(self, changes_s: Integers, rng: np.random.Generator) -> Integers:
        """A few seconds go from one duration to another of its group, or the turnaround changes. It is not empty."""
        while True:
            moved_s = self._any_move(changes_s, rng)
            if self.allows(moved_s) and np.any(moved_s != changes_s):
                return moved_s
