"""The service task's metrics."""

from collections.abc import Sequence

import numpy as np

from trainctl.railway.arrays import Floats
from trainctl.railway.units import KWH
from trainctl.tasks.service.problem import Headway, ServiceProblem
from trainctl.tasks.service.times import Times

WORST = {"min_voltage_v": np.min, "max_voltage_v": np.max, "peak_substation_kw": np.max}  # the rest are averaged


def kwh(power_w: Floats) -> float:
    """Of steps that last one second."""
    return float(power_w.sum()) / KWH


def saving_pct(substation_kwh: float, given_kwh: float) -> float:
    return 100 * (given_kwh - substation_kwh) / abs(given_kwh)


def headway_indices(headway: Headway) -> dict[str, float]:
    motor_w, flow = headway.seconds["motor_w"], headway.flow
    return {
        "substation_kwh": kwh(flow.substation_w),
        "traction_kwh_at_line": kwh(np.maximum(motor_w, 0)),
        "auxiliary_kwh": kwh(headway.loads.asked_w - motor_w),
        "offered_kwh": kwh(np.maximum(-motor_w, 0)),
        "burnt_kwh": kwh(flow.burnt_w),
        "inverted_kwh": kwh(np.maximum(-flow.substation_w, 0)),
        "loss_kwh": kwh(flow.loss_w),
        "min_voltage_v": flow.train_v.min(),
        "max_voltage_v": flow.train_v.max(),
        "peak_substation_kw": flow.substation_w.max() / 1000,
    }


def min_separation_s(trips: Sequence[Times], headway_s: int) -> int:
    """From one train's leaving a platform on the way to the next one's arriving. Without any, the headway."""
    dwells = trips[0].dwells
    ends_s = np.cumsum([times.durations_s for times in trips], axis=1)
    separations_s = headway_s + np.roll(ends_s, -1, axis=0)[:, dwells - 1] - ends_s[:, dwells]
    return int(separations_s.min(initial=headway_s))


def service_indices(problem: ServiceProblem, times: Times) -> dict[str, float]:
    """For one headway. Under dwell noise energies are means over many, and extremes are the worst of all."""
    trips = problem.trips(times)
    each = [*map(headway_indices, problem.headways(trips))]
    metrics = {name: float(WORST.get(name, np.mean)([indices[name] for indices in each])) for name in each[0]}
    offered_kwh = metrics["offered_kwh"]
    return metrics | {
        "reused_pct": max(100 * (1 - metrics["burnt_kwh"] / offered_kwh), 0.0) if offered_kwh else 0.0,
        "fleet": problem.fleet,
        "min_separation_s": min_separation_s(trips, problem.headway_s),
    }
