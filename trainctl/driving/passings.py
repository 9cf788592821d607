"""How well the runs along a way kept its windows of time and its lowest speeds."""

from collections.abc import Sequence

import numpy as np

from trainctl.driving.indices import MARGINS, Indices
from trainctl.driving.timetable import ANY_TIME, Leg
from trainctl.railway.arrays import Records
from trainctl.railway.units import KMH


def on_the_journeys_clock(legs: Sequence[Leg], measured: Sequence[Indices]) -> list[Indices]:
    """Each leg's indices, with `timing_error_s` counted from the first departure, and over the stops' windows too.

    Dwells are as planned, so a run leaves each stop as late as it arrived there.
    """
    if not any(leg.course.section.timing_points or {leg.departure, leg.arrival} != {ANY_TIME} for leg in legs):
        return list(measured)
    scored, late_s = [], np.zeros_like(measured[0]["trip_time_s"])
    for leg, indices in zip(legs, measured, strict=True):
        sooner_s, later_s = (indices.get(name, np.inf) for name in MARGINS)
        misses = [-late_s - sooner_s, late_s - later_s]
        left_s = leg.departure_s + late_s
        for window, time_s in ((leg.departure, left_s), (leg.arrival, left_s + indices["trip_time_s"])):
            misses += [window.earliest_s - time_s, time_s - window.latest_s]
        kept = {name: values for name, values in indices.items() if name not in MARGINS}
        scored.append(kept | {"timing_error_s": np.max(misses, axis=0, initial=0.0) + 0.0})
        late_s = late_s + indices["trip_time_s"] - leg.running_s
    return scored


def speed_shortfall(legs: Sequence[Leg], trajectories: Sequence[Records]) -> dict[str, float]:
    """By how much one run passed under a timing point's lowest speed, where any has one."""
    shortfalls = [
        point.lowest_mps - float(np.interp(point.position_m, rows["position_m"], rows["speed_mps"]))
        for leg, rows in zip(legs, trajectories, strict=True)
        for point in leg.course.section.timing_points
        if point.lowest_mps
    ]
    return {"speed_shortfall_kmh": max(0.0, *shortfalls) / KMH} if shortfalls else {}
