"""The least energy against the trip time: the curve on which a planner chooses a time."""

import contextlib
import math
from collections.abc import Sequence

import numpy as np

from trainctl.errors import RunError
from trainctl.railway.arrays import Floats
from trainctl.railway.course import Course
from trainctl.railway.optimum.planner import Objective, Planner, bound
from trainctl.railway.units import KWH

COARSE_CELLS = 100
COARSE_GAP_MPS2 = 2e-5
POINTS = 24  # with fewer, the chords lie as far above the curve as a good policy does
LEAST_SLACK = 0.4  # that the curve reaches


def saving_kwh_per_s(course: Course, trip_time_s: float, objective: Objective) -> float:
    """What one more second would save of the objective. The energy index counts as the work at the wheel."""
    plan = bound(course, trip_time_s, objective)
    saving = plan.second_worth
    if saving == math.inf:  # flat out, where the curve falls vertically
        saving = getattr(plan, objective) - getattr(bound(course, trip_time_s + 1, objective), objective)
    return saving * (course.train.effective_mass_kg / KWH if objective == "energy_index" else 1)


def _of_section(course: Course, trip_time_s: float, objective: Objective) -> Floats:
    """Rows of time and energy, closest together near the minimum, where the curve bends most."""
    planner, delay_s = Planner(course, cells=COARSE_CELLS), course.train.traction_delay_s
    minimum_s = planner.minimum_time_s
    slack = max(LEAST_SLACK, 1.5 * ((trip_time_s - delay_s) / minimum_s - 1))
    rows, times_s = [], minimum_s * (1 + slack * np.linspace(0, 1, POINTS) ** 2)
    if nearest := np.abs(times_s + delay_s - trip_time_s).argmin():  # a chord there could pass above the run
        times_s[nearest] = trip_time_s - delay_s
    for time_s in times_s:
        with contextlib.suppress(RunError):  # a point less is no reason to lose the run
            rows.append((time_s + delay_s, getattr(planner.solve(time_s, objective, COARSE_GAP_MPS2), objective)))
    return np.array(rows)


def least_energy_curve(
    courses: Sequence[Course], trip_times_s: Sequence[float], objective: Objective
) -> tuple[Floats, Floats]:
    """Times and energies up to beyond these trip times. On a line each second goes where it saves most."""
    curves = [_of_section(course, time_s, objective) for course, time_s in zip(courses, trip_times_s, strict=True)]
    steps = np.concatenate([np.diff(curve, axis=0) for curve in curves])
    order = np.argsort(steps[:, 1] / steps[:, 0], kind="stable") if len(curves) > 1 else np.arange(len(steps))
    times_s, energies = np.cumsum([sum(curve[0] for curve in curves), *steps[order]], axis=0).T
    # Once one section's curve has ended, the sum is no longer the least.
    first_end = np.argsort(order)[np.cumsum([len(curve) - 1 for curve in curves]) - 1].min() + 1
    count = max(first_end, np.searchsorted(times_s, sum(trip_times_s))) + 1
    return times_s[:count], energies[:count]
