"""From the section's keys or its timetable to a round trip."""

import itertools
import math
import warnings
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from trainctl.driving.concerns import ON_TIME_S
from trainctl.driving.journey import checked_margin
from trainctl.driving.timetable import MAX_TIMES_MINIMUM, Leg, Sharing, plan_legs
from trainctl.errors import InputError, warn
from trainctl.railway.course import Course
from trainctl.railway.disturbance import Disturbance
from trainctl.railway.line import Stop
from trainctl.railway.optimum.planner import minimum_time_s
from trainctl.railway.timetable import Call
from trainctl.railway.train import Train
from trainctl.readers.calls import turning_call
from trainctl.readers.settings.sections import SectionSettings
from trainctl.tasks.service.route import Route
from trainctl.tasks.service.times import Times


class RoundTrip(NamedTuple):
    route: Route
    times: Times


def _check_line(settings: SectionSettings) -> None:
    if not settings.line.stations and len(settings.line.stops) == 2:
        raise InputError(
            f"section={settings.name}: {settings.line.track.name} has no stations, and a service calls at them. "
            "Use section=yizhuang, or add stations to your line: a table of them, or stations in its YAML file."
        )
    stops, line = settings.stops(stop_at_stations=True), settings.line
    if line.is_ring and {stops[0], stops[-1]} == {line.stops[0], line.stops[-1]}:
        raise InputError(
            f"{line.track.name} is a ring, which begins and ends at {line.stations[0]}, but task=service turns its "
            "trains back at two terminals. Choose a part of it with section.to_stop."
        )
    if settings.timing_points:
        raise InputError("task=service cannot keep section.timing_points. Drop them.")
    if settings.times and settings.times.has_windows:
        raise InputError(
            f"section.timetable={settings.timetable} gives windows, but task=service needs fixed times. "
            "Give a table of stations, arrivals and departures."
        )


def _listed_way_back(settings: SectionSettings, first: Stop, last: Stop) -> Sequence[Call]:
    """The calls from the last stop back to the first, if the timetable turns back."""
    whole = settings.whole_timetable
    if whole is None or len(calls := whole.calls[turning_call(whole) :]) == 1:
        return ()
    stops = [call.stop for call in calls]
    if stops != sorted(stops, reverse=last > first) or first not in stops or last not in stops:
        raise InputError(
            f"{calls[0].place}: the timetable turns back here, but does not then run once from {last.name} to "
            f"{first.name}. List one whole round trip, or only the way out."
        )
    return calls[stops.index(last) : stops.index(first) + 1]


def listed_turnaround_s(settings: SectionSettings) -> float | None:
    """If the timetable turns back at the service's last stop."""
    if (whole := settings.whole_timetable) is None:
        return None
    call = whole.calls[turning_call(whole)]
    turns_there = call is not whole.calls[-1] and call.stop == settings.stops(stop_at_stations=True)[-1]
    if turns_there and call.is_dwell_assumed:
        raise InputError(
            f"{call.place}: the train turns back at {call.stop.name}, but its wait there is not given. "
            "Give both its arrival and its departure, or list only the way out."
        )
    return call.least_dwell_s if turns_there else None


def _checked(courses: list[Course]) -> list[Course]:
    checked_margin(courses, Disturbance(), None)
    return courses


def _way_out(settings: SectionSettings, train: Train, sharing: Sharing | None) -> list[Leg]:
    courses = _checked([Course(section, train) for section in settings.sections(stop_at_stations=True)])
    if len(courses) == 1 and settings.dwell_s and not settings.timetable:
        message = f"section.dwell_s={settings.dwell_s:g} has no effect, since there is no stop between the terminals."
        warn(f"{message} Set it to 0.")
    with warnings.catch_warnings():  # the same warning there would send the user to a key of the cruise task
        warnings.filterwarnings("ignore", "section.dwell_s has no effect on a single section")
        return plan_legs(settings, courses, sharing)


def _interleaved(running_s: Sequence[float], dwells_s: Sequence[float]) -> list[float]:
    return [*itertools.chain(*zip(running_s, dwells_s, strict=False)), running_s[-1]]


def _check_running_times(settings: SectionSettings, route: Route, times: Times) -> None:
    remedy = f"Change section.slack_pct={settings.slack_pct:g}."
    if settings.timetable:
        remedy = f"Mend it in {settings.timetable}."
    elif settings.trip_time_s:
        remedy = f"Change section.trip_time_s={settings.trip_time_s:g}."
    for section, running_s in enumerate(times.running_s.tolist()):
        origin, destination = route.stops[section : section + 2]
        subject = f"the running time of {running_s} s from {origin.name} to {destination.name}"
        needed_s = minimum_time_s(route.courses[section])
        if running_s > math.ceil(MAX_TIMES_MINIMUM * needed_s):
            raise InputError(f"{subject} is over {MAX_TIMES_MINIMUM} times the minimum of {needed_s:.1f} s. {remedy}")
        if running_s < needed_s or route.drive(section, running_s).late_s > ON_TIME_S:
            fastest_s = max(running_s, math.ceil(needed_s))
            fastest_s += math.ceil(route.drive(section, fastest_s).late_s)
            raise InputError(f"{subject} is too short, since the train needs {fastest_s} s. {remedy}")


def plan_round_trip(settings: SectionSettings, train: Train, turnaround_s: float, sharing: Sharing | None) -> RoundTrip:
    """The way back has the slack and the dwells of the way out, unless the timetable lists it too."""
    _check_line(settings)
    out = _way_out(settings, train, sharing)
    stops = [out[0].origin, *(leg.destination for leg in out)]
    calls = _listed_way_back(settings, stops[0], stops[-1])
    stops_back = [call.stop for call in calls] or stops[::-1]
    back = _checked([Course(settings.line.way(*pair), train) for pair in itertools.pairwise(stops_back)])
    dwells_s = [leg.dwell_s for leg in out[:-1]]
    if calls:
        running_back_s = [b.arrival.latest_s - a.departure.latest_s for a, b in itertools.pairwise(calls)]
        dwells_back_s = [call.least_dwell_s for call in calls[1:-1]]
    else:
        stretches = [leg.running_s / minimum_time_s(leg.course) for leg in reversed(out)]
        running_back_s = [stretch * minimum_time_s(course) for stretch, course in zip(stretches, back, strict=True)]
        dwells_back_s = dwells_s[::-1]
    out_s = _interleaved([leg.running_s for leg in out], dwells_s)
    durations_s = np.round([*out_s, turnaround_s, *_interleaved(running_back_s, dwells_back_s)], 3)
    times = Times(np.ceil(durations_s).astype(int), turn=len(out_s))
    route = Route((*stops, *stops_back[1:]), (*(leg.course for leg in out), *back))
    _check_running_times(settings, route, times)
    return RoundTrip(route, times)
