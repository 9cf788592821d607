"""The generated journeys on which a policy for any section learns, and what lies outside them."""

from dataclasses import replace

import numpy as np

from trainctl.driving.journey import Journey, checked_margin
from trainctl.errors import InputError, warn
from trainctl.railway import generator
from trainctl.railway.course import Course
from trainctl.railway.disturbance import Disturbance
from trainctl.railway.optimum.planner import minimum_time_s
from trainctl.railway.train import Train
from trainctl.railway.units import GRAVITY, KMH

UNDISTURBED, DISTURBANCE = Disturbance(), Disturbance((0.9, 1.1), (0.9, 1.1), (0.5, 2.0), 0.02)
DISTURBED_SHARE, RETIMED_SHARE = 0.15, 0.3
OWN_TRAIN_SHARE = 0.3  # so many of the metro journeys have the run's own train
RETIME_BY_S = (-6.0, 20.0)
MAX_DRAWS = 1000


def draw_journey(
    train: Train,
    rng: np.random.Generator,
    regional: bool,
    plain: bool = False,
    own_train_share: float = OWN_TRAIN_SHARE,
    usual: Disturbance = UNDISTURBED,
) -> Journey:
    """Draw a section and a timetable, for `train` or for a generated train.

    Unless `plain` is set, some journeys get a strong disturbance or a retiming. The rest have the `usual` disturbance.
    """
    for _ in range(MAX_DRAWS):
        metro = generator.metro_section if rng.random() < 0.55 else generator.restricted_section
        section = (generator.regional_section if regional else metro)(rng)
        own = rng.random() < own_train_share and not regional
        course = Course(section, train if own else generator.passenger_train(rng))
        disturbance = DISTURBANCE if not plain and rng.random() < DISTURBED_SHARE else usual
        try:
            margin = checked_margin([course], disturbance, None)
        except InputError:
            continue
        slack = np.exp(rng.uniform(*np.log(generator.SLACK)))
        journey = Journey(course, minimum_time_s(course) * (1 + slack), disturbance, margin)
        if plain or rng.random() >= RETIMED_SHARE:
            return journey
        return replace(
            journey, retime_at_s=rng.uniform(0.05, 0.6) * journey.trip_time_s, retime_by_s=rng.uniform(*RETIME_BY_S)
        )
    raise InputError(f"train {train.name} can run on none of the generated sections. Choose a stronger train.")


def warn_if_unfamiliar(learner: str, journey: Journey, regional: bool) -> None:
    """Warn of what lies outside the generated journeys. `regional` says whether those included main lines."""
    course, train = journey.course, journey.course.train
    longest = (generator.REGIONAL_LENGTH_M if regional else generator.LENGTH_M)[1]
    fastest = generator.REGIONAL_LIMIT_KMH if regional else generator.LIMIT_KMH[1]
    slack = round(journey.trip_time_s / minimum_time_s(course) - 1, 6)
    limits = (course.pieces["limit_mps"] / KMH).round(6)
    limit = limits.min() if limits.min() < generator.LIMIT_KMH[0] else limits.max()
    steepest = 1000 * np.abs(course.drag_range).max() * (1 + train.rotating_mass_factor) / GRAVITY
    found = [
        ("a length", course.section.length_m, (generator.LENGTH_M[0], longest), "m"),
        ("a slack", 100 * slack, tuple(100 * share for share in generator.SLACK), "%"),
        ("a gradient", round(steepest, 6), (0, generator.MAX_GRADIENT_PERMILLE), "‰"),
        ("a limit", limit, (generator.LIMIT_KMH[0], fastest), "km/h"),
        ("a traction", round(course.vehicle["max_traction"], 2), generator.TRACTION_MPS2, "m/s²"),
    ]
    unseen = [
        f"{what} of {round(value, 2) if value < 2 else round(value)} {unit} (it learned {low:g} to {high:g})"
        for what, value, (low, high), unit in found
        if not low <= value <= high
    ]
    if unseen:
        warn(f"{learner} has not seen {', '.join(unseen)}. It stays safe, but may be late or wasteful.")
