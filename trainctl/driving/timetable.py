"""The planned times of a way: each section's running time, and the dwells between them."""

import itertools
import math
import operator
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from trainctl.driving.windows import check_windows, running_times_within, untimed
from trainctl.errors import InputError, warn_of_no_effect
from trainctl.railway.course import Course
from trainctl.railway.line import Stop
from trainctl.railway.optimum.planner import Objective, minimum_time_s
from trainctl.railway.optimum.sharing import shared_times_s
from trainctl.railway.optimum.timing_points import check_timing_points
from trainctl.railway.section import MAX_TRIP_S, TimingPoint
from trainctl.railway.timetable import Timetable, Window
from trainctl.readers.settings.sections import SectionSettings

Sharing = Literal["given", "equal", "optimal"]

MAX_TIMES_MINIMUM = 10
ANY_TIME = Window()


@dataclass(frozen=True)
class Leg:
    course: Course  # whose timing points count from this leg's departure
    origin: Stop
    destination: Stop
    departure_s: float  # from the first
    running_s: float
    dwell_s: float  # at the destination; 0 at the last
    departure: Window = ANY_TIME  # a journey's, on the clock of the first departure
    arrival: Window = ANY_TIME

    @property
    def arrival_s(self) -> float:
        return self.departure_s + self.running_s

    @property
    def windows(self) -> list[TimingPoint]:
        """Those of its stops and its timing points, on the clock of the first departure."""
        section = self.course.section
        points = [point.shifted(self.departure_s) for point in section.timing_points]
        return [TimingPoint(0.0, *self.departure), *points, TimingPoint(section.length_m, *self.arrival)]


def _check_time(time_s: float, minimum_s: float, subject: str, course: Course, keys: str = "") -> None:
    shortest = math.ceil(10 * minimum_s) / 10
    if time_s < minimum_s:
        raise InputError(
            f"{subject} is under the minimum of {shortest:.1f} s for train {course.train.name} on this section. "
            f"Allow at least that.{keys}"
        )
    if time_s > MAX_TIMES_MINIMUM * minimum_s:
        raise InputError(
            f"{subject} is over {MAX_TIMES_MINIMUM} times the minimum of {shortest:.1f} s. "
            f"Use at most {math.floor(MAX_TIMES_MINIMUM * minimum_s)}."
        )


def _fixed_times_s(timetable: Timetable) -> list[float]:
    return [round(b.arrival.latest_s - a.departure.earliest_s, 6) for a, b in itertools.pairwise(timetable.calls)]


def _keys_that_allow_more(settings: SectionSettings, timetable: Timetable, may_share: bool) -> str:
    """A published timetable cannot be edited."""
    keys = []
    if any(source.guess and source.unit == "s" for source in timetable.sources):
        keys.append("If its times are not in seconds, set section.time_unit.")
    if settings.dwell_s and any(call.is_dwell_assumed for call in timetable.calls[1:-1]):
        keys.append(
            f"section.dwell_s={settings.dwell_s:g} comes off the running times, so a shorter dwell leaves more."
        )
    if may_share and not timetable.has_windows:
        keys.append("With task.share_slack=equal only the total has to fit.")
    return "".join(f" {key}" for key in keys)


def _between_exact_times(timetable: Timetable, minima_s: Sequence[float]) -> list[float]:
    """Where approximate times leave a section too little, all between two exact times get the same share of slack."""
    times_s, calls = _fixed_times_s(timetable), timetable.calls
    exact = [index for index, call in enumerate(calls) if not call.is_approximate or index in (0, len(calls) - 1)]
    for first, last in itertools.pairwise(exact):
        given, least = times_s[first:last], minima_s[first:last]
        if len(given) == len(least) and any(map(operator.lt, given, least)):
            times_s[first:last] = [sum(given) * (time_s / sum(least)) for time_s in least]
    return times_s


def _given_times_s(settings: SectionSettings, timetable: Timetable, courses: Sequence[Course]) -> list[float]:
    minima_s = [minimum_time_s(untimed(course)) for course in courses]
    if timetable.has_windows:
        given = running_times_within(timetable, courses, settings.slack_pct)
    else:
        given = _between_exact_times(timetable, minima_s)
    keys = _keys_that_allow_more(settings, timetable, may_share=len(courses) > 1)
    for index, (first, last) in enumerate(itertools.pairwise(timetable.calls[: len(courses) + 1])):
        subject = f"{last.place}: the running time of {given[index]:g} s from {first.stop.name} to {last.stop.name}"
        _check_time(given[index], minima_s[index], subject, courses[index], keys)
    return given[: len(courses)]


def _total_s(settings: SectionSettings, minimum_s: float, course: Course) -> float:
    if settings.times:
        total_s, keys = sum(_fixed_times_s(settings.times)), _keys_that_allow_more(settings, settings.times, False)
        _check_time(total_s, minimum_s, f"{settings.timetable}: the total running time of {total_s:g} s", course, keys)
        return total_s
    if settings.trip_time_s is not None:
        _check_time(settings.trip_time_s, minimum_s, f"section.trip_time_s={settings.trip_time_s:g}", course)
    return settings.trip_time_s or minimum_s * (1 + settings.slack_pct / 100)


def _running_times_s(
    settings: SectionSettings, courses: Sequence[Course], sharing: Sharing | None, objective: Objective
) -> list[float]:
    timetable = settings.times
    if timetable and (sharing in (None, "given") or len(courses) == 1):
        return _given_times_s(settings, timetable, courses)
    if sharing == "given":
        raise InputError("task.share_slack=given needs times that are given. Set section.timetable, or use equal.")
    if timetable and timetable.has_windows:
        raise InputError(f"task.share_slack={sharing} would move the stops of a journey out of their windows. Drop it.")
    plain = [untimed(course) for course in courses]
    minima = [minimum_time_s(course) for course in plain]
    total_s = _total_s(settings, sum(minima), courses[0])
    if sharing == "optimal" and len(courses) > 1:
        return shared_times_s(plain, total_s, objective)
    return [total_s * (time / sum(minima)) for time in minima]


def legs_of(settings: SectionSettings, courses: Sequence[Course], running_s: Sequence[float]) -> list[Leg]:
    """These running times with their stops and dwells."""
    stops, timetable = settings.stops(stop_at_stations=len(courses) > 1), settings.times
    legs, time_s = [], 0.0
    for index, (course, running) in enumerate(zip(courses, running_s, strict=True), start=1):
        dwell_s = settings.dwell_s
        if timetable:
            call = timetable.calls[index]
            dwell_s = max(
                call.least_dwell_s, call.departure.earliest_s - time_s - running if timetable.has_windows else 0
            )
        leg = Leg(course, stops[index - 1], stops[index], time_s, running, dwell_s if index < len(courses) else 0.0)
        if timetable and timetable.has_windows:
            leg = replace(leg, departure=timetable.calls[index - 1].departure, arrival=timetable.calls[index].arrival)
        legs.append(leg)
        time_s += running + dwell_s
    return legs


def _counted_from_its_departure(leg: Leg) -> Leg:
    section = leg.course.section
    points = tuple(point.shifted(-leg.departure_s) for point in section.timing_points)
    moved = points and leg.departure_s
    return replace(leg, course=Course(replace(section, timing_points=points), leg.course.train)) if moved else leg


def warn_of_unused_slack(settings: SectionSettings) -> None:
    if settings.times and not settings.times.has_windows:
        cause = "section.timetable gives the times. Drop one of them"
    elif not settings.times and settings.trip_time_s is not None:
        cause = f"section.trip_time_s is {settings.trip_time_s:g}. Add section.trip_time_s=null to use the slack"
    else:
        return
    message = f"section.slack_pct={settings.slack_pct:g} has no effect: {cause}."
    warn_of_no_effect("section.slack_pct", settings.slack_pct != SectionSettings.slack_pct, message)


def _warn_of_unused_dwell(settings: SectionSettings, legs: Sequence[Leg], sharing: Sharing | None) -> None:
    timetable = settings.times
    if len(legs) == 1 and timetable is None:
        remedy = "has no effect on a single section. For a line, set task.stop_at_stations=true and section.to_stop."
        warn_of_no_effect("section.dwell_s", bool(settings.dwell_s), f"section.dwell_s {remedy}")
        warn_of_no_effect("task.share_slack", sharing == "optimal", f"task.share_slack {remedy}")
    elif timetable and not timetable.has_windows and not any(call.is_dwell_assumed for call in timetable.calls[1:]):
        message = (
            f"section.dwell_s={settings.dwell_s:g} has no effect: section.timetable leaves no dwell open. Drop it."
        )
        warn_of_no_effect("section.dwell_s", False, message)


def plan_legs(
    settings: SectionSettings,
    courses: Sequence[Course],
    sharing: Sharing | None = None,
    objective: Objective = "energy_index",
) -> list[Leg]:
    """For the courses of `settings.sections`. Times that the train cannot keep are refused."""
    legs = legs_of(settings, courses, _running_times_s(settings, courses, sharing, objective))
    if (running_s := sum(leg.running_s for leg in legs)) > MAX_TRIP_S:
        raise InputError(
            f"the trip would run for {running_s:,.0f} s, and the limit is {MAX_TRIP_S:,.0f} s, which is a day. "
            "Check the units of the line's positions and limits, or drive a part of it with section.to_stop."
        )
    start_m = 0.0
    for leg in legs:
        check_windows(leg.course, leg.origin, leg.destination, start_m, (leg.departure_s, leg.arrival_s))
        start_m += leg.course.section.length_m
    legs = [*map(_counted_from_its_departure, legs)]
    for leg in legs:
        check_timing_points(leg.course, leg.running_s)
    warn_of_unused_slack(settings)
    _warn_of_unused_dwell(settings, legs, sharing)
    return legs


def trip_times_s(settings: SectionSettings, courses: Sequence[Course]) -> list[float]:
    return [leg.running_s for leg in plan_legs(settings, courses)]
