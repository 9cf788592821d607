"""An objective and a train's limits, as the constraints that hold in every cell."""

import math
from functools import lru_cache
from typing import Literal

import numpy as np

from trainctl.railway.arrays import Record, Records, dtype_of
from trainctl.railway.course import Course

Objective = Literal["energy_index", "traction_kwh", "net_kwh"]


class Constraint(Record):
    """control·u + pace·p + acceleration·a + cost·z + ceiling·(E − E_max) + least·(E_min − E) + constant ≤ 0,
    with E at the cell's end. A row with a `curve` also has the term −curve_weight·force(v̄).
    """

    control: float
    pace: float
    acceleration: float
    cost: float
    ceiling: float
    least: float
    constant: float
    curve_weight: float
    curve: int


TRACTION_CURVE, BRAKING_CURVE, REGENERATION_CURVE = 1, 2, 3

CONSTRAINT = dtype_of(Constraint)


def _rows(course: Course, objective: Objective, neutral: bool) -> list[tuple[float, ...]]:
    vehicle, train = course.vehicle, course.train
    regenerative, power = vehicle["regenerative_braking"], vehicle["regenerative_power"]
    traction_price, braking_credit = {
        "energy_index": (1.0, -1.0),
        "traction_kwh": (1.0, 0.0),
        "net_kwh": (1 / train.traction_efficiency, train.regeneration_efficiency),
    }[objective]
    regenerates = braking_credit > 0
    if regenerates and neutral:
        braking_credit = 0.0
    rows: list[dict[str, float]] = [
        {"control": traction_price, "cost": -1},
        {"control": braking_credit, "cost": -1},
        {"ceiling": 0.01},  # scaled so that, where they matter, these two are the size of the other rows
        {"least": 1000.0},
        {"control": 1, "constant": 0 if neutral else -vehicle["max_traction"]},
        {"control": 1, "pace": -vehicle["traction_power"]},
        {"control": -1, "constant": -vehicle["max_braking"]},
        {"control": -1, "pace": -power, "constant": -vehicle["friction_braking"]},
        {"acceleration": 1, "constant": -vehicle["max_acceleration"]},
        {"acceleration": -1, "constant": -vehicle["max_deceleration"]},
    ]
    if regenerates and vehicle["friction_braking"] > 0:  # friction brakes give nothing back
        rows += [
            {"cost": -1, "constant": -train.regeneration_efficiency * regenerative},
            {"cost": -1, "pace": -train.regeneration_efficiency * power},
        ]
    if train.traction_curve:
        rows.append({"control": 1, "curve": TRACTION_CURVE, "curve_weight": 1})
    if train.braking_curve:
        rows.append({"control": -1, "curve": BRAKING_CURVE, "curve_weight": 1})
    if train.regeneration_curve and regenerates:
        rows.append({"cost": -1, "curve": REGENERATION_CURVE, "curve_weight": train.regeneration_efficiency})
    finite = [row for row in rows if all(map(math.isfinite, row.values()))]
    return [tuple(row.get(name, 0) for name in CONSTRAINT.names or ()) for row in finite]


@lru_cache(maxsize=64)
def constraint_rows(course: Course, objective: Objective) -> Records:
    """The objective's epigraph and the train's limits, as `CONSTRAINT`s: under power, and in a neutral section."""
    return np.array([_rows(course, objective, neutral) for neutral in (False, True)], CONSTRAINT)
