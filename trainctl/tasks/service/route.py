"""The sections of a round trip, and what a train does in each second of it."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from trainctl.driving.journey import Journey
from trainctl.driving.planning.rehearsal import timed_plan
from trainctl.railway.arrays import Floats, Record, Records, dtype_of
from trainctl.railway.course import Course
from trainctl.railway.line import Stop
from trainctl.railway.units import KWH
from trainctl.tasks.service.times import Times


class Second(Record):
    position_m: float  # from the first stop, in the middle of the second
    track: int  # 0 out, 1 back
    motor_w: float  # the mean at the line, without auxiliaries; negative while the train regenerates
    control_mps2: float  # at the middle; NaN at a stop


SECOND = dtype_of(Second)


class Drive(NamedTuple):
    seconds: Records  # of the running time, and one more in which the train stands at the next stop
    late_s: float  # more than a rounding error only if the train cannot keep the running time


def _motor_power_w(course: Course, trajectory: Records, running_s: int) -> Floats:
    """The mean in each second. What is left of a late run counts in the last."""
    positions, speeds, controls = (
        (trajectory[name][1:] + trajectory[name][:-1]) / 2 for name in ("position_m", "speed_mps", "control_mps2")
    )
    distances_m = np.diff(trajectory["position_m"])
    traction_work = np.maximum(controls, 0) * distances_m
    regenerated_work = course.regenerated_mps2(positions, speeds, controls) * distances_m
    energies_j = KWH * course.train.net_kwh(traction_work, regenerated_work, np.zeros_like(distances_m))
    seconds = np.minimum(trajectory["time_s"][:-1] + 1e-6, running_s - 1).astype(int)
    return np.bincount(seconds, energies_j, running_s).astype(float)


@dataclass(frozen=True)
class Route:
    stops: tuple[Stop, ...]  # out and back, so the first is also the last
    courses: tuple[Course, ...]
    _drives: dict[tuple[int, int], Drive] = field(default_factory=dict, repr=False)

    def position_m(self, stop: int) -> float:
        """From the first stop."""
        return abs(self.stops[stop].position_m - self.stops[0].position_m)

    def _driven(self, section: int, running_s: int) -> Drive:
        course, start_m, end_m = self.courses[section], self.position_m(section), self.position_m(section + 1)
        _, fleet = timed_plan(Journey(course, running_s), "energy_index")
        trajectory, middles_s = fleet.trajectory(), np.arange(running_s) + 0.5
        covered_m = np.interp(middles_s, trajectory["time_s"], trajectory["position_m"])
        seconds = np.array([(end_m, end_m < start_m, 0.0, np.nan)], SECOND).repeat(running_s + 1)
        moving = seconds[:-1]
        moving["position_m"] = start_m + np.sign(end_m - start_m) * covered_m
        moving["motor_w"] = _motor_power_w(course, trajectory, running_s)
        moving["control_mps2"] = np.interp(middles_s, trajectory["time_s"], trajectory["control_mps2"])
        return Drive(seconds, float(fleet.time_s[0]) - running_s)

    def drive(self, section: int, running_s: int) -> Drive:
        """As `algo=optimal` drives it. Each running time is driven only once."""
        if (section, running_s) not in self._drives:
            self._drives[section, running_s] = self._driven(section, running_s)
        return self._drives[section, running_s]

    def round_trips(self, trips: Sequence[Times], cycle_s: int) -> Records:
        """A row for each trip, with each `Second` from a train's departure to its next, `cycle_s` later."""
        rows, clock_s = np.empty((len(trips), cycle_s), SECOND), np.arange(cycle_s)
        for row, times in zip(rows, trips, strict=True):
            spans_s = itertools.pairwise([*times.departures_s.tolist(), cycle_s])
            for section, (running_s, (start_s, end_s)) in enumerate(
                zip(times.running_s.tolist(), spans_s, strict=True)
            ):
                seconds = self.drive(section, running_s).seconds
                seconds.take(clock_s[: end_s - start_s], out=row[start_s:end_s], mode="clip")  # repeats the last
        return rows
