"""References on generated sections, for the network to learn on."""

import itertools
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from trainctl.driving.journey import Journey
from trainctl.errors import InputError, RunError
from trainctl.railway.course import Course
from trainctl.railway.generator import SLACK, metro_section, restricted_section
from trainctl.railway.optimum.planner import bound, minimum_time_s
from trainctl.tasks.tracking.reference import Reference, Way, optimal_reference

TRIES_A_SECTION = 5  # a weak train cannot run on every one


def _ideal_reference(journey: Journey) -> Reference:
    """The optimum with its sharp corners, as curves that users bring have them."""
    plan = bound(journey.course, journey.trip_time_s)
    return Reference.sampled(journey.course, plan.times_s + journey.course.train.traction_delay_s, plan.speeds_mps)


def _generated(own: Journey, tries: int, rng: np.random.Generator) -> Iterator[Way]:
    for index in range(tries):
        course = Course((metro_section if index % 4 == 3 else restricted_section)(rng), own.course.train)
        slack = rng.triangular(SLACK[0], 0.1, SLACK[1])
        try:
            course.check()
            journey = replace(own, course=course, trip_time_s=minimum_time_s(course) * (1 + slack))
            yield journey, (_ideal_reference if index % 3 == 2 else optimal_reference)(journey)
        except (InputError, RunError):
            continue


def generated_references(own: Journey, count: int, rng: np.random.Generator) -> list[Way]:
    """With the train and the disturbance of the run's own journey."""
    return list(itertools.islice(_generated(own, TRIES_A_SECTION * count, rng), count))
