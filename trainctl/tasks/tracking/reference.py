"""The speed curve that the real train is to follow."""

import math
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from trainctl.driving.journey import Journey
from trainctl.driving.planning.rehearsal import timed_plan
from trainctl.errors import InputError, warn
from trainctl.railway.arrays import Floats, Mask, stretches
from trainctl.railway.course import Course
from trainctl.railway.forces import Vehicle, delivered
from trainctl.railway.kernel import kernel
from trainctl.railway.units import KMH, TICK_S, TICKS_PER_S
from trainctl.readers.drives import Drive, read_drive

BLEND_S = 3.0
RATE_SHARE = 0.9  # of the train's traction and brakes, for the quadratic curve
BEYOND_MPS2 = 0.03
SHOWN_STRETCHES = 3


@dataclass(frozen=True)
class Reference:
    """Sampled at every tick, from departure to standstill."""

    course: Course
    drive: Drive

    @classmethod
    def sampled(cls, course: Course, times_s: Floats, speeds_mps: Floats) -> "Reference":
        ticks = np.append(np.arange(0, times_s[-1] - 1e-6, TICK_S), times_s[-1])
        return cls(course, Drive.from_speeds(ticks, np.interp(ticks, times_s, speeds_mps, left=0)))

    @property
    def duration_s(self) -> float:
        return float(self.drive.times_s[-1])

    @cached_property
    def energy_index(self) -> float:
        """∫|u| ds, in J/kg."""
        drive = self.drive
        opposing = self.course.resistance_mps2(drive.positions_m[:-1], drive.speeds_mps[:-1])
        return float(np.abs(np.diff(drive.speeds_mps**2) / 2 + opposing * np.diff(drive.positions_m)).sum())

    def speed_mps(self, times_s: Floats) -> Floats:
        return np.interp(times_s, self.drive.times_s, self.drive.speeds_mps)

    def position_m(self, times_s: Floats) -> Floats:
        return np.interp(times_s, self.drive.times_s, self.drive.positions_m)

    @cached_property
    def _committed_mps(self) -> Floats:
        train, times = self.course.train, self.drive.times_s + self.course.train.traction_dead_time_s
        slope = (self.speed_mps(times + TICK_S / 2) - self.speed_mps(times - TICK_S / 2)) / TICK_S
        return np.maximum(self.speed_mps(times) + train.traction_lag_s * slope, 0)

    def committed_mps(self, times_s: Floats) -> Floats:
        """What the commands under way at that time should add up to: the curve with dead time and lag undone."""
        return np.interp(times_s, self.drive.times_s, self._committed_mps)

    def command_mps2(self, times_s: Floats, hold_s: float) -> Floats:
        """The command that follows the curve, if it is held from each time."""
        then = times_s + self.course.train.traction_delay_s + hold_s / 2
        slope = (self.committed_mps(times_s + hold_s) - self.committed_mps(times_s)) / hold_s
        return slope + self.course.resistance_mps2(self.position_m(then), self.speed_mps(then))


Way = tuple[Journey, Reference]


def optimal_reference(journey: Journey) -> Reference:
    """The optimum as this train drives it, with the gentle braking that a tracker's small steps can follow."""
    driven = timed_plan(journey, "energy_index", gentle=True)[1].trajectory()
    return Reference.sampled(journey.course, driven["time_s"], driven["speed_mps"])


def quadratic_reference(journey: Journey, rounded_stop: bool) -> Reference:
    """Accelerate, hold and brake, with each corner rounded into a parabola.

    The shield stops at a steady rate, so a train arrives before a curve whose stop is rounded too.
    """
    course, length = journey.course, journey.course.section.length_m
    most = course.drag_range[1]
    early, late = course.pieces["start_m"] <= length / 3, course.pieces["end_m"] >= 2 * length / 3
    traction = min(course.vehicle["max_traction"], course.train.max_acceleration_mps2)
    up = RATE_SHARE * (traction - course.running_resistance_mps2(0.0) - max(most[early].max(), 0))
    down = RATE_SHARE * min(course.decelerations_mps2(1.0)[late].min(), course.vehicle["max_braking"])
    # length = V·time − V²·slowness, for a trapezoid of height V
    delay, slowness = course.train.traction_delay_s, (1 / up + 1 / down) / 2
    blends_s = BLEND_S if rounded_stop else BLEND_S / 2
    time = journey.trip_time_s - delay - blends_s
    if time**2 < 4 * slowness * length or time < 0:
        shortest = math.ceil(2 * math.sqrt(slowness * length) + delay + blends_s)
        raise InputError(f"task.reference=quadratic needs {shortest} s here. Raise section.trip_time_s to that.")
    speed = (time - math.sqrt(time**2 - 4 * slowness * length)) / (2 * slowness)
    times = np.append(np.arange(0, journey.trip_time_s - 1e-6, TICK_S), journey.trip_time_s)
    shifted = times[:, None] - delay - np.linspace(0, BLEND_S, 61)
    beyond_s = 0.0 if rounded_stop else BLEND_S
    corners = [0, speed / up, time - speed / down, time + beyond_s], [0, speed, speed, -down * beyond_s]
    return Reference.sampled(course, times, np.interp(shifted, *corners).mean(1).round(9).clip(0))


def file_reference(course: Course, path: Path) -> Reference:
    """A curve that starts sooner than traction can take hold is put back by the difference."""
    drive, train = read_drive(path).until_standstill(), course.train
    starts_s = drive.times_s[max(np.flatnonzero(drive.speeds_mps > 1e-3)[0] - 1, 0)]
    shift = train.traction_delay_s - starts_s if starts_s < train.traction_dead_time_s - TICK_S / 2 else 0.0
    return Reference.sampled(course, drive.times_s + shift, drive.speeds_mps)


@kernel
def _shortfalls(vehicle: Vehicle, demands: Floats, speeds: Floats, opposing: Floats, neutral: Mask) -> Floats:
    given = [delivered(vehicle, demands[k], speeds[k], opposing[k], neutral[k]) for k in range(len(demands))]
    return demands - np.array(given)


def warn_where_unfollowable(reference: Reference) -> None:
    course, drive = reference.course, reference.drive
    times, speeds, positions = drive.times_s, drive.speeds_mps, drive.positions_m
    opposing = course.resistance_mps2(positions, speeds)
    slope = reference.speed_mps(times + 0.5) - reference.speed_mps(times - 0.5)
    neutral = course.pieces["neutral"][course.piece_index(positions)]
    shortfalls = _shortfalls(course.vehicle, slope + opposing, speeds, opposing, neutral)
    faults = []
    for what, mask in (
        (
            "is above the speed limit",
            speeds > course.limit_mps(np.maximum(positions - 0.5, 0)).clip(course.limit_mps(positions + 0.5)) + 0.01,
        ),
        ("needs more traction than the train has", shortfalls > BEYOND_MPS2),
        ("needs more braking than the train has", shortfalls < -BEYOND_MPS2),
    ):
        edges = [(first, end - 1) for first, end in stretches(mask) if end - first > TICKS_PER_S // 3]
        places = [f"{times[a]:.1f} to {times[b]:.1f} s ({positions[a]:.0f} to {positions[b]:.0f} m)" for a, b in edges]
        if places:
            more = f" and {len(places) - SHOWN_STRETCHES} more" * (len(places) > SHOWN_STRETCHES)
            faults.append(f"{what} from {', '.join(places[:SHOWN_STRETCHES])}{more}")
    length = course.section.length_m
    if abs(positions[-1] - length) > 3:
        faults.append(f"ends at {positions[-1]:.0f} m, while section {course.section.name} ends at {length:.0f} m")
    faults += [
        f"{end} at {speed / KMH:.0f} km/h"
        for end, speed in (("begins", speeds[0]), ("ends", speeds[-1]))
        if speed > 0.5
    ]
    if faults:
        warn(f"train {course.train.name} cannot follow task.reference: it {'; it '.join(faults)}.")
