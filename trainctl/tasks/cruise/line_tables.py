"""The tables of a run along a line: its sections, and the timetable that was driven."""

import math
from collections.abc import Mapping, Sequence

from trainctl.driving.timetable import Leg
from trainctl.railway.timetable import Timetable
from trainctl.tasks.base import Columns

SHOWN = (
    "from",
    "to",
    "planned_time_s",
    "trip_time_s",
    "stop_error_m",
    "safe",
    "net_kwh",
    "optimality_gap_pct",
    "saving_kwh_per_s",
)
DAY_S = 86_400


def _driven_s(legs: Sequence[Leg], trip_times_s: Sequence[float]) -> tuple[list[float], list[float]]:
    """Return the departures and the arrivals. Dwells are as planned, so an error carries on down the line."""
    departures, arrivals = [0.0], []
    for leg, time_s in zip(legs, trip_times_s, strict=True):
        arrivals.append(departures[-1] + time_s)
        departures.append(arrivals[-1] + leg.dwell_s)
    return departures[:-1], arrivals


def sections_table(
    legs: Sequence[Leg], rows: Sequence[Mapping[str, float]], total: Mapping[str, float], savings_kwh: Sequence[float]
) -> Columns:
    """Return a table with a row for each section, whose metrics are `rows`, and a row for the whole way."""
    departures, arrivals = _driven_s(legs, [row["trip_time_s"] for row in rows])

    def with_sum(values: list[float]) -> list[float]:
        return [*values, sum(values)]

    return {
        "section": [*(leg.course.section.name for leg in legs), "total"],
        "length_m": with_sum([leg.course.section.length_m for leg in legs]),
        **{
            name: [*(row.get(name, math.nan) for row in rows), total[name]]
            for name in total
            if name != "journey_time_s"
        },
        "from": [*(leg.origin.name for leg in legs), legs[0].origin.name],
        "to": [*(leg.destination.name for leg in legs), legs[-1].destination.name],
        "planned_time_s": with_sum([leg.running_s for leg in legs]),
        "dwell_s": with_sum([leg.dwell_s for leg in legs]),
        "planned_departure_s": [*(leg.departure_s for leg in legs), 0.0],
        "planned_arrival_s": [*(leg.arrival_s for leg in legs), legs[-1].arrival_s],
        "departure_s": [*departures, 0.0],
        "arrival_s": [*arrivals, arrivals[-1]],
        "saving_kwh_per_s": [*savings_kwh, math.nan],
    }


def _clock(time_s: float) -> str:
    minutes, hundredths = divmod(round(100 * time_s) % (100 * DAY_S), 6000)
    return f"{minutes // 60:02}:{minutes % 60:02}:{hundredths / 100:05.2f}"


def timetable_table(legs: Sequence[Leg], trip_times_s: Sequence[float], given: Timetable | None) -> Columns:
    """Return the timetable that was driven, as `section.timetable` reads it, on the clock of the one `given`."""
    departures, arrivals = _driven_s(legs, trip_times_s)
    zero_s, stations = given.zero_s if given else 0.0, [legs[0].origin.name, *(leg.destination.name for leg in legs)]
    if given and given.is_clock:
        at = [[_clock(zero_s + time_s) for time_s in times] for times in (arrivals, departures)]
        return {"station": stations, "arrival": ["", *at[0]], "departure": [*at[1], ""]}
    return {
        "station": stations,
        "arrival_s": [math.nan, *(round(zero_s + time_s, 2) for time_s in arrivals)],
        "departure_s": [*(round(zero_s + time_s, 2) for time_s in departures), math.nan],
    }
