"""The least-energy run for a trip time, and the shortest trip time."""

import copy
import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal

import numpy as np

from trainctl.errors import RunError
from trainctl.railway.arrays import Floats, Records
from trainctl.railway.course import Course
from trainctl.railway.optimum.envelope import fastest_speeds, lay_cells, running_time
from trainctl.railway.optimum.interior_point import BRAKING_CURVE, REGENERATION_CURVE, ROW, TRACTION_CURVE, minimise
from trainctl.railway.units import KWH

Objective = Literal["energy_index", "traction_kwh", "net_kwh"]

CELLS = 800
MAX_CELL_M = 15.0
END_CELL_M = 0.05
GAP_MPS2 = 2e-7
FLAT_OUT = 2e-6  # a time within this share of the shortest leaves nothing to optimise


@dataclass(frozen=True)
class Plan:
    """A run of the ideal train: a speed at each edge of the cells, and a constant control within each."""

    course: Course
    cells: Records
    speeds_mps: Floats
    controls_mps2: Floats
    powered_s: float = 0.0  # how long the auxiliaries draw, if that is longer than the run

    @cached_property
    def positions_m(self) -> Floats:
        return np.append(self.cells["start_m"], self.course.section.length_m)

    @cached_property
    def times_s(self) -> Floats:
        return np.append(0.0, np.cumsum(self.cells["width_m"] / self._mean_speeds))

    @property
    def _mean_speeds(self) -> Floats:
        return (self.speeds_mps[:-1] + self.speeds_mps[1:]) / 2

    @property
    def energy_index(self) -> float:
        return float(np.abs(self.controls_mps2) @ self.cells["width_m"])

    @property
    def traction_kwh(self) -> float:
        work = np.maximum(self.controls_mps2, 0) @ self.cells["width_m"]
        return float(work * self.course.train.effective_mass_kg / KWH)

    @property
    def net_kwh(self) -> float:
        widths, controls = self.cells["width_m"], self.controls_mps2
        regenerated = self.course.regenerated_mps2(self.cells["start_m"] + widths / 2, self._mean_speeds, controls)
        time_s = max(self.powered_s, self.times_s[-1])
        return float(self.course.train.net_kwh(np.maximum(controls, 0) @ widths, regenerated @ widths, time_s))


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
        {"floor": 1000.0},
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
    return [tuple(row.get(name, 0) for name in ROW.names or ()) for row in finite]


@lru_cache(maxsize=64)
def constraint_rows(course: Course, objective: Objective) -> Records:
    """The objective's epigraph and the train's limits, as `ROW`s: under power, and in a neutral section."""
    return np.array([_rows(course, objective, neutral) for neutral in (False, True)], ROW)


class Planner:
    """Plans the ideal train's run from a position and speed to the mark."""

    def __init__(self, course: Course, start_m: float = 0.0, start_mps: float = 0.0, cells: int = CELLS) -> None:
        self.course, self._waited_s = course, 0.0
        width = min((course.section.length_m - start_m) / cells, MAX_CELL_M * CELLS / cells)
        last = END_CELL_M * (CELLS / cells) ** 1.5
        self.cells = lay_cells(course.vehicle, course.pieces, start_m, width, max(last, 0.3 * start_mps), last)
        self._bounded = self.cells
        self.fastest_mps = fastest_speeds(course.vehicle, self.cells, start_mps)

    @classmethod
    def from_departure(cls, course: Course) -> "Planner":
        """Plans begin when traction takes hold. On a descent the real train is rolling by then."""
        delay = course.train.traction_delay_s
        rolling = max(-float(course.resistance_mps2(np.zeros(1), np.zeros(1))[0]), 0.0)
        planner = cls(course, rolling * delay**2 / 2, rolling * delay)
        planner._waited_s = delay
        return planner

    @property
    def minimum_time_s(self) -> float:
        return running_time(self.cells, self.fastest_mps)

    def _eased_mps(self, deceleration: float) -> Floats:
        """The speed at each cell's end, slowing from the start speed at this rate."""
        return np.sqrt(np.maximum(self.fastest_mps[0] ** 2 - 2 * deceleration * np.cumsum(self.cells["width_m"]), 0))

    def between(self, crawl_mps: float, top_speed_mps: float) -> "Planner":
        """A planner whose plans keep between two speeds, as far as starting and stopping allow."""
        other, cells = copy.copy(self), self.cells.copy()
        easing = self._eased_mps(0.6 * self.course.decelerations_mps2(1.0).min())
        cells["ceiling_mps"] = np.minimum(cells["ceiling_mps"], np.maximum(top_speed_mps, easing))
        other._bounded, other.fastest_mps = (cells, fastest_speeds(self.course.vehicle, cells, self.fastest_mps[0]))
        cells["floor_mps"] = np.minimum(crawl_mps, 0.65 * other.fastest_mps[1:])
        return other

    def fastest(self) -> Plan:
        speeds, widths = self.fastest_mps, self.cells["width_m"]
        opposing = self.course.resistance_mps2(self.cells["start_m"] + widths / 2, (speeds[1:] + speeds[:-1]) / 2)
        controls = np.diff(speeds**2) / 2 / widths + opposing
        return Plan(self.course, self.cells, speeds, controls, self._waited_s + self.minimum_time_s)

    def solve(self, time_s: float, objective: Objective = "energy_index", gap_mps2: float = GAP_MPS2) -> Plan:
        """The cheapest run that takes at most `time_s`; the fastest, if none does."""
        minimum = self.minimum_time_s
        if time_s <= minimum * (1 + FLAT_OUT):
            return self.fastest()
        # The first guess is the fastest run slowed down, reached gently from the start speed.
        speeds, fastest = self.fastest_mps.copy(), self.fastest_mps[1:]
        lowest = np.maximum(fastest * minimum / time_s, 1.1 * self._bounded["floor_mps"])
        speeds[1:] = np.clip(self._eased_mps(0.25), lowest, fastest)
        rows = constraint_rows(self.course, objective)
        controls, converged = minimise(self.course.vehicle, self._bounded, rows, time_s, speeds, gap_mps2)
        if not converged:
            raise RunError(
                f"the optimum for section {self.course.section.name} in {time_s:.1f} s did not converge. "
                "Try a slightly different trip time, and please report the section."
            )
        return Plan(self.course, self.cells, speeds, controls, self._waited_s + time_s)


def minimum_time_s(course: Course) -> float:
    """The shortest trip of the real train: the ideal one's, after the delay of traction."""
    return Planner.from_departure(course).minimum_time_s + course.train.traction_delay_s


def bound(course: Course, trip_time_s: float, objective: Objective = "energy_index") -> Plan:
    """The run that no controller of the real train can beat at this trip time."""
    return Planner.from_departure(course).solve(trip_time_s - course.train.traction_delay_s, objective)
