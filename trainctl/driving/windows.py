"""Windows of time along a way: whether they can be kept, and what arrivals to aim at within them."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from trainctl.errors import InputError
from trainctl.railway.course import Course
from trainctl.railway.line import Stop
from trainctl.railway.optimum.planner import Planner
from trainctl.railway.section import TimingPoint
from trainctl.railway.timetable import Timetable

SPARE_S = 0.5  # an arrival is aimed this far inside its window, since no train is exact
MAX_STRETCH = 5.0  # of the minimum, however wide a window is


def untimed(course: Course) -> Course:
    """With its timing points' bounds on speed only."""
    points = course.section.timing_points
    kept = tuple(point._replace(earliest_s=-math.inf, latest_s=math.inf) for point in points)
    kept = tuple(point for point in kept if point != TimingPoint(point.position_m))
    return Course(replace(course.section, timing_points=kept), course.train) if points else course


def _fastest_s(course: Course) -> list[float]:
    """From departure to each timing point, and last to the stop."""
    plan = Planner.from_departure(untimed(course)).fastest()
    places = [*(point.position_m for point in course.section.timing_points), course.section.length_m]
    return (np.interp(places, plan.positions_m, plan.times_s) + course.train.traction_delay_s).tolist()


def check_windows(
    course: Course, origin: Stop, destination: Stop, start_m: float, times_s: tuple[float, float]
) -> None:
    """Refuse two times between which even the fastest run does not fit.

    `start_m` is the way driven before, and `times_s` are departure and arrival, counted as the points' times are.
    """
    points = course.section.timing_points
    if not points:
        return
    names = [f"stop {origin.name}", *(f"the timing point at {start_m + p.position_m:.10g} m" for p in points)]
    names.append(f"stop {destination.name}")
    earliest, latest = (
        [times_s[0], *(point.earliest_s for point in points)],
        [*(p.latest_s for p in points), times_s[1]],
    )
    fastest, tightest = [0.0, *_fastest_s(course)], 0
    for index, latest_s in enumerate(latest, start=1):
        if earliest[index - 1] - fastest[index - 1] > earliest[tightest] - fastest[tightest]:
            tightest = index - 1
        allowed, needed = latest_s - earliest[tightest], fastest[index] - fastest[tightest]
        if allowed < needed - 1e-6:
            sooner = f", or end the way before it: section.to_stop='{origin.name}'" * bool(start_m)
            raise InputError(
                f"section {course.section.name}: {allowed:.1f} s are allowed from {names[tightest]} "
                f"({earliest[tightest]:.1f} s at the earliest) to {names[index]} ({latest_s:.1f} s at the latest), "
                f"but train {course.train.name} needs {math.ceil(10 * needed) / 10:.1f} s. Allow more time{sooner}."
            )


def running_times_within(timetable: Timetable, courses: Sequence[Course], slack_pct: float) -> list[float]:
    """Leave at the earliest, and arrive as late as leaves the sections ahead the same share of slack.

    Where the windows cannot be kept, the times keep those of the stops, for the checks to name the fault.
    """
    calls, fastest = timetable.calls[1:], [_fastest_s(course) for course in courses]
    deadlines = [min(call.arrival.latest_s, call.departure.latest_s - call.least_dwell_s) for call in calls]
    deadlines[-1] = calls[-1].arrival.latest_s
    times_s, now_s = [], 0.0
    for leg, (call, course) in enumerate(zip(calls, courses, strict=False)):
        minimum_s, deadline_s = fastest[leg][-1], deadlines[leg]
        ahead, running_s, standing_s = [(deadline_s, minimum_s)], minimum_s, 0.0  # less dwells; and fastest from here
        for later in range(leg + 1, len(courses)):
            standing_s += calls[later - 1].least_dwell_s
            ends = [*(point.latest_s for point in courses[later].section.timing_points), deadlines[later]]
            ahead += [(end - standing_s, running_s + took) for end, took in zip(ends, fastest[later], strict=True)]
            running_s += fastest[later][-1]
        stretch = min((end - now_s) / took for end, took in ahead)
        stretch = 1 + slack_pct / 100 if stretch == math.inf else min(stretch, MAX_STRETCH)
        starts = [(now_s, minimum_s)]
        starts += [
            (p.earliest_s, minimum_s - took)
            for p, took in zip(course.section.timing_points, fastest[leg], strict=False)
        ]
        idle_until_s = min(call.departure.earliest_s - call.least_dwell_s, now_s + MAX_STRETCH * minimum_s)
        wanted_s = max(idle_until_s, *(start + stretch * left for start, left in starts))
        wanted_s = min(wanted_s, *(end - took + minimum_s - SPARE_S for end, took in ahead))
        soonest_s = max(call.arrival.earliest_s, *(start + left + SPARE_S for start, left in starts))
        arrival_s = min(max(wanted_s, soonest_s), deadline_s)
        times_s.append(arrival_s - now_s)
        now_s = max(arrival_s + call.least_dwell_s, call.departure.earliest_s)
    return times_s
