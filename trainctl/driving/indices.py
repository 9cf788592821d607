"""The cruise task's metrics."""

from dataclasses import replace
from functools import cache

import numpy as np

from trainctl.driving.fleet import Fleet
from trainctl.driving.scaling import scaled_train
from trainctl.railway.arrays import Floats, Mask, Records
from trainctl.railway.course import Course
from trainctl.railway.disturbance import FACTORS
from trainctl.railway.optimum.planner import bound
from trainctl.railway.units import KMH, KWH
from trainctl.values import TERM

Indices = dict[str, Floats]  # an entry for each run

PUNCTUAL_S = 3.0
STOP_WINDOW_M = 0.3
LEAST_BOUND = 1e-3  # J/kg; a train that can roll all the way needs next to nothing
# How much sooner, and how much later, a run could have left and still have kept its windows. These are no metrics.
MARGINS = ("early_margin_s", "late_margin_s")

# How runs under different draws, or the sections of a line, combine. The rest are averaged.
WORST = {"safe": np.min, "punctual": np.min} | dict.fromkeys(
    ("max_speed_mps", "max_overspeed_kmh", "max_jerk_mps3", "timing_error_s"), np.max
)
ADDED_ALONG_A_LINE = (
    "trip_time_s",
    "time_error_s",
    "energy_index",
    "comfort_index",
    "traction_kwh",
    "net_kwh",
    "optimal_energy_index",
    "drawn_optimal_energy_index",
    "minimum_time_s",
    "planned_energy_index",
    "planned_traction_kwh",
    "planned_net_kwh",
)


def indices(
    course: Course,
    *,
    length_m: Floats | float,
    trip_time_s: Floats,
    planned_s: Floats,
    position_m: Floats,
    safe: Mask,
    traction_work: Floats,
    braking_work: Floats,
    regenerated_work: Floats,
    comfort_index: Floats,
    max_jerk_mps3: Floats,
    max_speed_mps: Floats,
    max_overspeed_mps: Floats,
    shield_share: Floats,
) -> Indices:
    """Works are in J/kg of effective mass."""
    train = course.train
    kwh = train.effective_mass_kg / KWH
    return {
        "trip_time_s": trip_time_s,
        "time_error_s": trip_time_s - planned_s,
        "stop_error_m": position_m - length_m,
        "safe": safe.astype(int),
        "punctual": (np.abs(trip_time_s - planned_s) <= PUNCTUAL_S).astype(int),
        "energy_index": traction_work + braking_work,
        "comfort_index": comfort_index,
        "max_jerk_mps3": max_jerk_mps3,
        "max_speed_mps": max_speed_mps,
        "max_overspeed_kmh": max_overspeed_mps / KMH,
        "traction_kwh": traction_work * kwh,
        "net_kwh": train.net_kwh(traction_work, regenerated_work, trip_time_s),
        "shield_share": shield_share,
    }


def timing_indices(course: Course, passed_s: Floats) -> Indices:
    """The largest miss of any window, and the `MARGINS`, where there are timing points.

    `passed_s` is (runs, points).
    """
    points = course.section.timing_points
    if not points:
        return {}
    earliest, latest = np.array([(point.earliest_s, point.latest_s) for point in points]).T
    margins = np.fmin.reduce([passed_s - earliest, latest - passed_s], axis=2, initial=np.inf)
    return {"timing_error_s": np.maximum(-margins.min(axis=0), 0.0), **dict(zip(MARGINS, margins, strict=True))}


def fleet_indices(fleet: Fleet) -> Indices:
    """The figures in kWh and the timing points are those of the fleet's first journey."""
    trips, motions = fleet.trips, fleet.motions
    course = fleet.journeys[0].course
    return indices(
        course,
        length_m=fleet.length_m,
        trip_time_s=fleet.time_s,
        planned_s=fleet.planned_s,
        position_m=fleet.position_m,
        safe=~trips["unsafe"],
        traction_work=motions["traction_work"],
        braking_work=motions["braking_work"],
        regenerated_work=motions["regenerated_work"],
        comfort_index=trips["comfort_index"],
        max_jerk_mps3=trips["max_jerk_mps3"],
        max_speed_mps=trips["max_speed_mps"],
        max_overspeed_mps=trips["max_overspeed_mps"],
        shield_share=fleet.shield_share,
    ) | timing_indices(course, fleet.passed_s)


def gap_pct(energy_index: Floats | float, bound: Floats | float) -> Floats:
    return 100 * (energy_index / np.maximum(bound, LEAST_BOUND) - 1)


def _widened(course: Course, passed_s: Floats) -> Course:
    """With each timing window opened as far as one run needed."""
    points = tuple(
        point._replace(
            earliest_s=float(np.fmin(point.earliest_s, time_s)), latest_s=float(np.fmax(point.latest_s, time_s))
        )
        for point, time_s in zip(course.section.timing_points, passed_s, strict=True)
    )
    is_kept = points == course.section.timing_points
    return course if is_kept else Course(replace(course.section, timing_points=points), course.train)


def with_bound(
    course: Course, measured: Indices, draws: Records | None = None, passed_s: Floats | None = None
) -> Indices:
    """Add the bound and the gap to it: of the undisturbed train, and of the drawn one.

    It is taken at each run's own trip time and `passed_s` of the timing points, so that no lateness beats it.
    `draws` are the runs' real `Vehicle`s.
    """
    least = cache(lambda own, time_s: bound(own, time_s).energy_index)
    times = measured["trip_time_s"].tolist()
    courses = [course] * len(times) if passed_s is None else [_widened(course, own) for own in passed_s]
    bounds = np.array([*map(least, courses, times)])
    drawn = bounds.copy()
    for run, draw in enumerate(() if draws is None else draws[list(FACTORS)].tolist()):
        if draw != (1, 1, 1):
            drawn[run] = least(Course(courses[run].section, scaled_train(course.train, *draw)), times[run])
    return measured | {
        "optimal_energy_index": bounds,
        "optimality_gap_pct": gap_pct(measured["energy_index"], bounds),
        "drawn_optimal_energy_index": drawn,
        "drawn_optimality_gap_pct": gap_pct(measured["energy_index"], drawn),
    }


def over_runs(measured: Indices) -> dict[str, float]:
    """The mean over the runs; `safe` and `punctual` are 1 only if every run is."""
    metrics = {name: WORST.get(name, np.mean)(measured[name]).item() for name in measured if name not in MARGINS}
    if len(measured["safe"]) > 1:
        stop_errors = np.abs(measured["stop_error_m"])
        metrics |= {
            "safe_pct": 100 * float(measured["safe"].mean()),
            "punctual_pct": 100 * float(measured["punctual"].mean()),
            "within_30cm_pct": 100 * float(np.mean(stop_errors <= STOP_WINDOW_M)),
            "max_abs_time_error_s": float(np.abs(measured["time_error_s"]).max()),
            "max_abs_stop_error_m": float(stop_errors.max()),
        }
    return metrics


def along_line(legs: list[Indices]) -> Indices:
    """Each run's totals over the sections. Its stop error is the largest of them."""
    stacked = {name: np.array([leg[name] for leg in legs]) for name in legs[0]}
    total = {
        name: (np.sum if name in ADDED_ALONG_A_LINE or name.startswith(TERM) else WORST.get(name, np.mean))(values, 0)
        for name, values in stacked.items()
    }
    errors = stacked["stop_error_m"]
    total["stop_error_m"] = np.take_along_axis(errors, np.abs(errors).argmax(0)[None], 0)[0]
    for prefix in ("", "drawn_"):
        total[f"{prefix}optimality_gap_pct"] = gap_pct(total["energy_index"], total[f"{prefix}optimal_energy_index"])
    return total
