"""Refusing timing points that the train cannot keep."""

import numpy as np

from trainctl.errors import InputError
from trainctl.railway.course import Course
from trainctl.railway.optimum.planner import Planner
from trainctl.railway.section import MIN_LIMIT_KMH, TimingPoint
from trainctl.railway.units import KMH

TOLERANCE_S = 0.05
TOLERANCE_MPS = 0.05


def _name(course: Course, point: TimingPoint) -> str:
    return f"the timing point at {point.position_m:,.0f} m of section {course.section.name}"


def _check_speed(course: Course, point: TimingPoint, fastest_mps: float) -> None:
    if point.highest_mps < MIN_LIMIT_KMH * KMH - 1e-9:
        raise InputError(
            f"{_name(course, point)} allows at most {point.highest_mps / KMH:.2g} km/h, which is too slow for a limit. "
            f"Use at least {MIN_LIMIT_KMH:g} km/h, or 0 for a stop."
        )
    if point.lowest_mps > fastest_mps + TOLERANCE_MPS:
        raise InputError(
            f"{_name(course, point)} asks for at least {point.lowest_mps / KMH:.1f} km/h, but train "
            f"{course.train.name} can have at most {fastest_mps / KMH:.1f} km/h there. Lower that speed."
        )
    if point.highest_mps < fastest_mps - TOLERANCE_MPS - 0.1:
        raise InputError(
            f"{_name(course, point)} allows at most {point.highest_mps / KMH:.1f} km/h, but train "
            f"{course.train.name} cannot go on from there, or get there, that slowly. Raise that speed."
        )


def _check_flat_out(planner: Planner, trip_time_s: float) -> None:
    """Against the fastest run, put back by each earliest time that it comes too soon for."""
    course, fastest = planner.course, planner.fastest()
    times, waited_s, since = planner.start_s + fastest.times_s, 0.0, ""
    for edge, point in planner.points:
        _check_speed(course, point, fastest.speeds_mps[edge])
        if times[edge] + waited_s > point.latest_s + TOLERANCE_S:
            raise InputError(
                f"{_name(course, point)} allows {point.latest_s:.1f} s, but train {course.train.name} needs "
                f"{times[edge] + waited_s:.1f} s to get there{since}. Allow at least that."
            )
        if point.earliest_s > times[edge] + waited_s:
            waited_s = point.earliest_s - times[edge]
            since = f", as it may not pass {point.position_m:,.0f} m before {point.earliest_s:.1f} s"
    if times[-1] + waited_s > trip_time_s + TOLERANCE_S:
        raise InputError(
            f"section {course.section.name} is allowed {trip_time_s:.1f} s, but with its timing points train "
            f"{course.train.name} needs {times[-1] + waited_s:.1f} s{since}. Allow at least that, or ease the points."
        )


def check_timing_points(course: Course, trip_time_s: float) -> None:
    """Refuse windows that no run within the trip time keeps."""
    if not course.section.timing_points:
        return
    planner = Planner.from_departure(course)
    _check_flat_out(planner, trip_time_s)
    # A train that has to lose time between two points may then be too slow for a third, which only a plan shows.
    times = planner.start_s + planner.solve(trip_time_s - planner.start_s).times_s
    misses = [max(point.earliest_s - times[edge], times[edge] - point.latest_s) for edge, point in planner.points]
    if max(misses, default=0) > TOLERANCE_S:
        edge, point = planner.points[int(np.argmax(misses))]
        allowed = f"by {point.latest_s:.1f}" if times[edge] > point.latest_s else f"from {point.earliest_s:.1f}"
        raise InputError(
            f"{_name(course, point)} is to be passed {allowed} s, but with the other times and the gradients the "
            f"nearest that train {course.train.name} comes is {times[edge]:.1f} s. Widen the windows."
        )
