"""The least-energy run for a trip time, and the shortest trip time."""

import copy
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from trainctl.errors import RunError
from trainctl.railway.arrays import Floats, Records
from trainctl.railway.course import Course
from trainctl.railway.forces import Vehicle
from trainctl.railway.optimum.envelope import (
    CARRY_MPS,
    ROOM_OVER_LEAST,
    STALLED_MPS,
    confine,
    fastest_speeds,
    lay_cells,
    raise_least_speeds,
)
from trainctl.railway.optimum.interior_point import TIME_BOUND, minimise
from trainctl.railway.optimum.rows import Objective, constraint_rows
from trainctl.railway.section import TimingPoint
from trainctl.railway.units import KWH

__all__ = ["GAP_MPS2", "Objective", "Plan", "Planner", "bound", "minimum_time_s"]

CELLS = 800
MAX_CELL_M = 15.0
END_CELL_M = 0.05
GAP_MPS2 = 2e-7
FLAT_OUT = 2e-6  # a time within this share of the shortest leaves nothing to optimise
MISS_PENALTY = 2e3  # J/kg for each second by which a window is missed: far above what a second is worth
KEPT_S = 1e-3
SLOWEST_MPS = 0.1  # at a timing point
HIGHEST_LEAST_SHARE = 0.998  # of the fastest run's speed


@dataclass(frozen=True)
class Plan:
    """A run of the ideal train: a speed at each edge of the cells, and a constant control within each."""

    course: Course
    cells: Records
    speeds_mps: Floats
    controls_mps2: Floats
    start_s: float = 0.0  # on the clock; `times_s` counts from here
    allowed_s: float = 0.0  # the auxiliaries draw until this has passed, also if the run is over sooner
    second_worth: float = math.inf  # what one more second would save, in the objective's unit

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
        time_s = self.start_s + max(self.allowed_s, self.times_s[-1])
        return float(self.course.train.net_kwh(np.maximum(controls, 0) @ widths, regenerated @ widths, time_s))


class Planner:
    """Plans the ideal train's run from a position and speed to the mark.

    The plan begins at `start_s` on the clock of the section's timing points, and keeps those that lie ahead.
    What cannot be kept is kept as nearly as possible; the time of arrival comes first.
    """

    def __init__(
        self, course: Course, start_m: float = 0.0, start_mps: float = 0.0, cells: int = CELLS, start_s: float = 0.0
    ) -> None:
        self.course, self.start_s, self._start_mps = course, float(start_s), float(start_mps)
        width = min((course.section.length_m - start_m) / cells, MAX_CELL_M * CELLS / cells)
        last = END_CELL_M * (CELLS / cells) ** 1.5
        first = max(last, 0.3 * start_mps)
        self.cells = lay_cells(course.vehicle, course.line_pieces, float(start_m), width, first, last)
        self._bounded, self._stops = self.cells, True
        self.points = self._points_ahead()
        if self.points or start_mps > self.cells[0]["ceiling_mps"]:
            self._keep_speeds_of_points()
        else:
            self.fastest_mps = fastest_speeds(course.vehicle, self.cells, self._start_mps)

    @classmethod
    def from_departure(cls, course: Course) -> "Planner":
        """Plans begin when traction takes hold. On a descent the real train is rolling by then."""
        delay = course.train.traction_delay_s
        rolling = max(-float(course.resistance_mps2(np.zeros(1), np.zeros(1))[0]), 0.0)
        return cls(course, min(rolling * delay**2, course.section.length_m) / 2, rolling * delay, start_s=delay)

    def _points_ahead(self) -> list[tuple[int, TimingPoint]]:
        """Each with its edge. The course has a piece begin at every point."""
        points = self.course.section.timing_points
        if not points:
            return []
        edges = np.searchsorted(self.cells["start_m"], [point.position_m - 1e-3 for point in points])
        return [(edge, point) for edge, point in zip(edges.tolist(), points, strict=True) if edge > 0]

    def _keep_speeds_of_points(self) -> None:
        cells, tops = self.cells.copy(), np.full(len(self.cells), math.inf)
        for edge, point in self.points:
            tops[edge - 1] = min(tops[edge - 1], max(point.highest_mps, SLOWEST_MPS))
            if edge < len(cells):
                lowest_mps = min(point.lowest_mps, point.highest_mps / ROOM_OVER_LEAST)
                cells["least_mps"][edge - 1] = max(cells["least_mps"][edge - 1], lowest_mps)
        if cells["least_mps"].any():
            raise_least_speeds(self.course.vehicle, cells, 0.0)
        self._confine(cells, tops)

    def _confine(self, cells: Records, tops: Floats) -> None:
        vehicle = self.course.vehicle
        self._stops &= confine(vehicle, cells, self._start_mps, tops)
        self._bounded, self.fastest_mps = cells, fastest_speeds(vehicle, cells, self._start_mps)
        cells["least_mps"] = np.minimum(cells["least_mps"], HIGHEST_LEAST_SHARE * self.fastest_mps[1:])

    @property
    def minimum_time_s(self) -> float:
        """Under the speeds of the timing points, but without waiting for their earliest times."""
        return float(np.sum(2 * self.cells["width_m"] / (self.fastest_mps[1:] + self.fastest_mps[:-1])))

    def _eased_mps(self, deceleration: float) -> Floats:
        """The speed at each cell's end, slowing from the start speed at this rate."""
        return np.sqrt(np.maximum(self._start_mps**2 - 2 * deceleration * np.cumsum(self.cells["width_m"]), 0))

    def _top_speeds_after(self, hurried: Plan | None, deceleration: float) -> Floats:
        """Slowing from the start, or from `hurried`'s speed at the last point that has a latest time."""
        edges = [edge for edge, point in self.points if point.latest_s < math.inf and edge < len(self.cells)]
        if hurried is None or not edges:
            return self._eased_mps(deceleration)
        beyond_m = hurried.positions_m[1:] - hurried.positions_m[edges[-1]]
        slowed = np.sqrt(np.maximum((1.01 * hurried.speeds_mps[edges[-1]]) ** 2 - 2 * deceleration * beyond_m, 0))
        return np.where(beyond_m > 0, slowed, math.inf)

    def between(
        self, crawl_mps: float, top_speed_mps: float, weakest: Vehicle | None = None, hurried: Plan | None = None
    ) -> "Planner":
        """A planner whose plans keep between two speeds, as far as starting, stopping and the track allow.

        They also keep the speed that the `weakest` train needs for each climb and neutral section, as the shield does.
        Given a `hurried` plan of this planner, the top speed holds only after the timing points that it hurries for.
        """
        other, cells = copy.copy(self), self._bounded.copy()
        raise_least_speeds(self.course.weakest if weakest is None else weakest, cells, CARRY_MPS)
        other._bounded = cells
        if top_speed_mps < math.inf or cells["least_mps"].any():
            easing = self._top_speeds_after(hurried, max(0.6 * self.course.least_deceleration_mps2, 0.01))
            other._confine(cells, np.maximum(top_speed_mps, easing))
        cells["least_mps"] = np.maximum(cells["least_mps"], np.minimum(crawl_mps, 0.65 * other.fastest_mps[1:]))
        return other

    @property
    def _has_a_choice(self) -> bool:
        """Not if the train is bound to pass the mark, or to stall."""
        return self._stops and len(self.cells) > 1 and self.fastest_mps[1:-1].min() > STALLED_MPS

    def fastest(self) -> Plan:
        speeds, widths = self.fastest_mps, self.cells["width_m"]
        opposing = self.course.resistance_mps2(self.cells["start_m"] + widths / 2, (speeds[1:] + speeds[:-1]) / 2)
        return Plan(self.course, self.cells, speeds, np.diff(speeds**2) / 2 / widths + opposing, self.start_s)

    def solve(self, time_s: float, objective: Objective = "energy_index", gap_mps2: float = GAP_MPS2) -> Plan:
        """The cheapest run that takes at most `time_s` from its own start; the fastest, if none does."""
        if time_s <= self.minimum_time_s * (1 + FLAT_OUT) or not self._has_a_choice:
            return self.fastest()
        return self._optimum(time_s, MISS_PENALTY * (len(self.points) + 5), time_s, objective, gap_mps2)

    def solve_at_price(self, price: float, objective: Objective, guess_s: float) -> Plan:
        """The run with the least sum of its cost and its time, at `price` in J/kg a second."""
        if not self._has_a_choice:
            return self.fastest()
        return self._optimum(0.99 * self.minimum_time_s, price, guess_s, objective, GAP_MPS2)

    def _windows(self, time_s: float, penalty: float) -> Records:
        """The timing points' windows, and the arrival's last."""
        listed = [
            (edge, sign, at_s - self.start_s, MISS_PENALTY)
            for edge, point in self.points
            for sign, at_s in ((-1, point.earliest_s), (1, point.latest_s))
            if math.isfinite(at_s)
        ]
        listed.append((len(self.cells), 1, time_s, penalty))
        return np.array([given + (0,) * (len(TIME_BOUND.names or ()) - len(given)) for given in listed], TIME_BOUND)

    def _guess(self, share: float) -> Floats:
        """A share of the fastest run's speeds, reached gently from the start speed."""
        speeds, fastest = self.fastest_mps.copy(), self.fastest_mps[1:]
        lowest = np.maximum(share * fastest, 1.1 * self._bounded["least_mps"])
        speeds[1:] = np.clip(self._eased_mps(0.25), lowest, fastest)
        return speeds

    def _optimum(self, time_s: float, penalty: float, guess_s: float, objective: Objective, gap_mps2: float) -> Plan:
        """First without the windows, then with those that were missed, then with all.

        An earliest time that need not bind would draw the solver into a poorer local optimum.
        """
        windows = self._windows(time_s, penalty)
        plan = self._within(windows[-1:], guess_s, objective, gap_mps2)
        for every in (False, True) if len(windows) > 1 else ():
            missed = windows["sign"] * (plan.times_s[windows["edge"]] - windows["time_s"]) > KEPT_S
            if not missed[:-1].any():
                break
            chosen = missed | every | (windows["sign"] > 0)
            plan = self._within(windows[chosen], guess_s, objective, gap_mps2)
            if chosen.all():
                break
        return plan

    def _within(self, windows: Records, guess_s: float, objective: Objective, gap_mps2: float) -> Plan:
        course, rows = self.course, constraint_rows(self.course, objective)
        share = self.minimum_time_s / guess_s
        for speeds in map(self._guess, (share, share**0.5, 0.9 * share)):
            controls, iterations = minimise(course.vehicle, self._bounded, rows, windows, speeds, gap_mps2)
            if iterations:
                break
        else:
            raise RunError(
                f"the optimum for section {course.section.name} in {guess_s:.1f} s did not converge. "
                "Try a slightly different trip time, and please report the section."
            )
        worth = windows["dual"][-1] * (1 if objective == "energy_index" else course.train.effective_mass_kg / KWH)
        worth -= course.train.auxiliary_power_w / KWH if objective == "net_kwh" else 0
        return Plan(course, self.cells, speeds, controls, self.start_s, float(windows["time_s"][-1]), float(worth))


def minimum_time_s(course: Course) -> float:
    """The shortest trip of the real train: the ideal one's, after the delay of traction."""
    return Planner.from_departure(course).minimum_time_s + course.train.traction_delay_s


def bound(course: Course, trip_time_s: float, objective: Objective = "energy_index") -> Plan:
    """The run that no controller of the real train can beat at this trip time."""
    return Planner.from_departure(course).solve(trip_time_s - course.train.traction_delay_s, objective)
