"""A journey as the shield lets it be driven, for those who plan ahead."""

import math
from bisect import bisect_left
from dataclasses import replace
from itertools import groupby

from trainctl.driving.journey import Journey
from trainctl.driving.scaling import scaled_train
from trainctl.driving.shield.approach import SETTLED_BEFORE_S, SETTLED_LAGS, held_under
from trainctl.railway.arrays import by_attribute
from trainctl.railway.course import Course

RAMPS_S = 1.3  # what a comfortable release of the brake costs, as time spent at the lower limit


def _with_limits(course: Course, under_mps: float, sooner_s: float, later_s: float) -> Course:
    """Every limit lower, beginning sooner and ending later by these times at its own speed."""
    section, train = course.section, course.train
    steps = section.speed_limits_mps
    ends = [start for start, _ in steps[1:]] + [math.inf]
    spans = [
        (max(start - sooner_s * limit, steps[0][0]), end + later_s * limit, limit - under_mps)
        for (start, limit), end in zip(steps, ends, strict=True)
        if start < section.length_m
    ]
    edges = sorted({edge for span in spans for edge in span[:2] if edge < section.length_m})
    lowest = [math.inf] * len(edges)
    for start, end, limit in spans:
        for index in range(bisect_left(edges, start), bisect_left(edges, end)):
            lowest[index] = min(lowest[index], limit)
    limits = [next(alike) for _, alike in groupby(zip(edges, lowest, strict=True), key=lambda step: step[1])]
    return Course(
        replace(section, speed_limits_mps=tuple(limits)), replace(train, max_speed_mps=train.max_speed_mps - under_mps)
    )


def eased_course(journey: Journey, more_under_mps: float = 0.0, gentle: bool = True) -> Course:
    """With the limits as the shield holds them, but for its speed margin; if `gentle`, as it approaches them too."""
    train, under = journey.course.train, held_under(by_attribute(journey.shield["cautious"])) + more_under_mps
    sooner_s = SETTLED_BEFORE_S + SETTLED_LAGS * train.braking_lag_s + RAMPS_S if gentle else 0.0
    return _with_limits(journey.course, under, sooner_s, train.traction_lag_s / 2)


def guarded_course(journey: Journey, gentle: bool = True) -> Course:
    """With all that the shield takes off the limits and the brakes."""
    eased = eased_course(journey, journey.shield["speed_margin_mps"], gentle)
    return Course(eased.section, scaled_train(eased.train, journey.shield["cautious"]["brake_gain"], 1.0, 1.0))
