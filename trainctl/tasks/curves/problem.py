"""A prepared curves run."""

from dataclasses import dataclass

from trainctl.railway.course import Course


@dataclass(frozen=True)
class CurvesProblem:
    course: Course
    trip_time_s: float | None  # None is the middle of the curves' range
