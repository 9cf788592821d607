"""The cruise task's metrics."""

import numpy as np

from trainctl.driving.fleet import Fleet
from trainctl.railway.arrays import Floats, Mask
from trainctl.railway.course import Course
from trainctl.railway.optimum.planner import Planner
from trainctl.railway.units import KWH

Indices = dict[str, Floats]  # an entry for each run

PUNCTUAL_S = 3.0
STOP_WINDOW_M = 0.3
LEAST_BOUND = 1e-3  # J/kg; a train that can roll all the way needs next to nothing

# How runs under different draws, or the sections of a line, combine. The rest are averaged.
WORST = {"safe": np.min, "punctual": np.min, "max_speed_mps": np.max}
ADDED_ALONG_A_LINE = (
    "trip_time_s",
    "time_error_s",
    "energy_index",
    "comfort_index",
    "traction_kwh",
    "net_kwh",
    "optimal_energy_index",
    "minimum_time_s",
    "planned_energy_index",
    "planned_traction_kwh",
    "planned_net_kwh",
)


def indices(
    course: Course,
    *,
    trip_time_s: Floats,
    planned_s: Floats,
    position_m: Floats,
    safe: Mask,
    traction_work: Floats,
    braking_work: Floats,
    regenerated_work: Floats,
    comfort_index: Floats,
    max_speed_mps: Floats,
    shield_share: Floats,
) -> Indices:
    """Works are in J/kg of effective mass."""
    train = course.train
    kwh = train.effective_mass_kg / KWH
    return {
        "trip_time_s": trip_time_s,
        "time_error_s": trip_time_s - planned_s,
        "stop_error_m": position_m - course.section.length_m,
        "safe": safe.astype(int),
        "punctual": (np.abs(trip_time_s - planned_s) <= PUNCTUAL_S).astype(int),
        "energy_index": traction_work + braking_work,
        "comfort_index": comfort_index,
        "max_speed_mps": max_speed_mps,
        "traction_kwh": traction_work * kwh,
        "net_kwh": train.net_energy(traction_work, regenerated_work) * kwh,
        "shield_share": shield_share,
    }


def fleet_indices(fleet: Fleet) -> Indices:
    """Of a fleet on one journey."""
    runs, motions = fleet.runs, fleet.motions
    return indices(
        fleet.journeys[0].course,
        trip_time_s=fleet.time_s,
        planned_s=fleet.planned_s,
        position_m=fleet.position_m,
        safe=~runs["unsafe"],
        traction_work=motions["traction_work"],
        braking_work=motions["braking_work"],
        regenerated_work=motions["regenerated_work"],
        comfort_index=runs["comfort_index"],
        max_speed_mps=runs["max_speed_mps"],
        shield_share=runs["shielded_ticks"] / np.maximum(runs["free_ticks"], 1),
    )


def gap_pct(energy_index: Floats | float, bound: Floats | float) -> Floats:
    return 100 * (energy_index / np.maximum(bound, LEAST_BOUND) - 1)


def with_bound(course: Course, measured: Indices) -> Indices:
    """Add the undisturbed train's bound at each run's own trip time, and the gap to it."""
    planner, delay = Planner.from_departure(course), course.train.traction_delay_s
    times, inverse = np.unique(measured["trip_time_s"], return_inverse=True)
    bounds = np.array([planner.solve(time - delay).energy_index for time in times])[inverse]
    return measured | {"optimal_energy_index": bounds, "optimality_gap_pct": gap_pct(measured["energy_index"], bounds)}


def over_runs(measured: Indices) -> dict[str, float]:
    """The mean over the runs; `safe` and `punctual` are 1 only if every run is."""
    metrics = {name: WORST.get(name, np.mean)(values).item() for name, values in measured.items()}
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
        name: (np.sum if name in ADDED_ALONG_A_LINE else WORST.get(name, np.mean))(values, axis=0)
        for name, values in stacked.items()
    }
    errors = stacked["stop_error_m"]
    total["stop_error_m"] = np.take_along_axis(errors, np.abs(errors).argmax(0)[None], 0)[0]
    total["optimality_gap_pct"] = gap_pct(total["energy_index"], total["optimal_energy_index"])
    return total
