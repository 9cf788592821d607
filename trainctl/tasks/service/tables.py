"""The service task's tables."""

import numpy as np

from trainctl.railway.arrays import Floats
from trainctl.tasks.base import Columns
from trainctl.tasks.service.problem import Headway
from trainctl.tasks.service.route import Route
from trainctl.tasks.service.times import Times


def trains_table(headway: Headway) -> Columns:
    loads = headway.loads
    times_s, trains = np.indices(loads.asked_w.shape)
    return {
        "time_s": times_s.ravel(),
        "train": trains.ravel(),
        "track": loads.tracks.ravel(),
        "position_m": loads.positions_m.ravel(),
        "asked_kw": loads.asked_w.ravel() / 1000,
        "voltage_v": headway.flow.train_v.ravel(),
    }


def substations_table(headway: Headway, substations_m: Floats) -> Columns:
    flow = headway.flow
    times_s, substations = np.indices(flow.substation_w.shape)
    return {
        "time_s": times_s.ravel(),
        "position_m": substations_m[substations].ravel(),
        "voltage_v": flow.substation_v.ravel(),
        "power_kw": flow.substation_w.ravel() / 1000,
    }


def timetable_table(route: Route, times: Times) -> Columns:
    """One round trip in seconds, as `section.timetable` reads it."""
    return {
        "station": [stop.name for stop in route.stops],
        "arrival": [None, *times.arrivals_s.tolist()],
        "departure": [*times.departures_s.tolist(), None],
    }
