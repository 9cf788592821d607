"""A section's planned trip time."""

import math
from collections.abc import Sequence

from trainctl.errors import InputError
from trainctl.railway.course import Course
from trainctl.railway.optimum.planner import minimum_time_s
from trainctl.railway.settings.sections import SectionSettings

MAX_TIMES_MINIMUM = 10


def trip_times_s(settings: SectionSettings, courses: Sequence[Course]) -> list[float]:
    """The planned time for each course. A given total is shared out so that all have the same slack."""
    minima = [minimum_time_s(course) for course in courses]
    minimum, total = sum(minima), settings.trip_time_s
    if total is None:
        return [time * (1 + settings.slack_pct / 100) for time in minima]
    shortest = math.ceil(10 * minimum) / 10
    if total < minimum:
        raise InputError(
            f"section.trip_time_s={total:g} is under the minimum of {shortest:.1f} s for train "
            f"{courses[0].train.name} on this section. Allow at least that."
        )
    if total > MAX_TIMES_MINIMUM * minimum:
        raise InputError(
            f"section.trip_time_s={total:g} is over {MAX_TIMES_MINIMUM} times the minimum of {shortest:.1f} s. "
            f"Use at most {math.floor(MAX_TIMES_MINIMUM * minimum)}."
        )
    return [total * (time / minimum) for time in minima]
