"""The timetable of one round trip, in whole seconds."""

import math
from dataclasses import dataclass, replace

import numpy as np

from trainctl.railway.arrays import Integers


@dataclass(frozen=True)
class Times:
    """Running times and dwells take turns in `durations_s`, from the first departure to the last arrival."""

    durations_s: Integers
    turn: int  # the index of the turnaround, which is the dwell at the far terminal

    @property
    def running_s(self) -> Integers:
        return self.durations_s[::2]

    @property
    def turnaround_s(self) -> int:
        return int(self.durations_s[self.turn])

    @property
    def total_s(self) -> int:
        return int(self.durations_s.sum())

    @property
    def arrivals_s(self) -> Integers:
        """At the end of each section."""
        return np.cumsum(self.durations_s)[::2]

    @property
    def departures_s(self) -> Integers:
        """At the start of each section."""
        return self.arrivals_s - self.running_s

    @property
    def runs_each_way(self) -> tuple[Integers, Integers]:
        """The indices of the running times, out and back."""
        return np.arange(0, self.turn, 2), np.arange(self.turn + 1, len(self.durations_s), 2)

    @property
    def dwells_each_way(self) -> tuple[Integers, Integers]:
        """The indices of the dwells on the way, out and back."""
        return np.arange(1, self.turn, 2), np.arange(self.turn + 2, len(self.durations_s), 2)

    @property
    def dwells(self) -> Integers:
        """The indices of all dwells on the way."""
        return np.concatenate(self.dwells_each_way)

    def changed(self, by_s: Integers) -> "Times":
        return replace(self, durations_s=self.durations_s + by_s)

    def fleet(self, headway_s: int, min_turnaround_s: int) -> int:
        """The fewest trains that leave the least turnaround at the first stop."""
        return math.ceil((self.total_s + min_turnaround_s) / headway_s)

    def disturbed(self, errors_s: Integers, cycle_s: int) -> "Times":
        """With an error on each dwell on the way. Errors add up to the terminal, which the train leaves on time.

        So no delay grows beyond the wait there, and no dwell is under 0. `cycle_s` is when the next trip starts.
        """
        durations_s, errors = self.durations_s.copy(), iter(errors_s)
        delays_s = []
        for dwells, wait_s in zip(self.dwells_each_way, (self.turnaround_s, cycle_s - self.total_s), strict=True):
            delay_s = 0
            for index in dwells:
                error_s = min(max(next(errors), -durations_s[index]), wait_s - delay_s)
                durations_s[index] += error_s
                delay_s += error_s
            delays_s.append(delay_s)
        durations_s[self.turn] -= delays_s[0]
        return replace(self, durations_s=durations_s)
