"""One trip to be driven: where, by when, and under what conditions."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Annotated

from trainctl.driving.shield.rules import JERK_MPS3
from trainctl.driving.shield.state import SPEED_MARGIN_MPS, Protection, Shield, cautious_vehicle, crawl_mps, new_shield
from trainctl.errors import warn
from trainctl.railway.arrays import Records
from trainctl.railway.course import Course
from trainctl.railway.disturbance import Disturbance
from trainctl.railway.forces import Vehicle
from trainctl.railway.optimum.envelope import CARRY_MPS, lay_cells, raise_least_speeds
from trainctl.railway.optimum.planner import minimum_time_s
from trainctl.ranges import Range

Margin = Annotated[float, Range(0, 0.5)]

FORECAST_CELLS = 100
MAX_FORECAST_CELL_M = 50.0


def covering_margin(disturbance: Disturbance) -> float:
    """The least shield margin that covers a disturbance's ranges. The draws stay unknown."""
    return max(
        1 - disturbance.span("brake_gain")[0],
        abs(1 - disturbance.span("traction_gain")[0]),
        disturbance.span("traction_gain")[1] - 1,
        (1 - disturbance.span("resistance_scale")[0]) / 5,
        min(2 * disturbance.noise_mps2, 0.5),
    )


def checked_margin(courses: Sequence[Course], disturbance: Disturbance, chosen: float | None) -> float:
    """The shield margin to use, after refusing any course on which the shield could not do its work."""
    needed = covering_margin(disturbance)
    margin = needed if chosen is None else chosen
    if margin < needed - 1e-9:
        warn(f"task.shield_margin={margin:g} is under the {needed:.3g} of task.disturbance. Runs may be unsafe.")
    worst = max(margin, needed)
    under_limit_mps = 0.1 + 2.5 * worst  # where the shield holds a train
    for course in courses:
        course.check(cautious_vehicle(course, worst), course.weakened(disturbance), under_limit_mps, JERK_MPS3)
    return margin


@dataclass(frozen=True)
class Journey:
    course: Course
    trip_time_s: float
    disturbance: Disturbance = field(default_factory=Disturbance)
    shield_margin: float = 0.0
    retime_at_s: float = math.inf
    retime_by_s: float = 0.0
    guarded_against: Disturbance | None = None  # what the least speeds allow for, if that is not `disturbance`
    protection: Protection = field(default_factory=Protection)

    @property
    def mean_speed_mps(self) -> float:
        return self.course.section.length_m / self.trip_time_s

    def as_planned(self) -> "Journey":
        """The journey as it is known before the departure: with the ranges of its disturbance, and no retiming."""
        return self if self.retime_at_s == math.inf else replace(self, retime_at_s=math.inf, retime_by_s=0.0)

    def as_modelled(self) -> "Journey":
        """The journey as a controller expects it: undisturbed, and with no retiming."""
        if self.disturbance == Disturbance():
            return self.as_planned()
        return replace(
            self.as_planned(), disturbance=Disturbance(), guarded_against=self.guarded_against or self.disturbance
        )

    @cached_property
    def weakest(self) -> Vehicle:
        """The train that the shield keeps from stalling."""
        return self.course.weakened(self.guarded_against or self.disturbance)

    @cached_property
    def shield(self) -> Shield:
        """The shield's state at departure."""
        return new_shield(
            self.course, self.shield_margin, self._crawl_mps(0), self.weakest, self.cells, self.protection
        )

    @cached_property
    def retimed_crawl_mps(self) -> float:
        """A later arrival may need a slower crawl. The shield takes it on with the news."""
        return self._crawl_mps(self.retime_by_s) if self.retime_by_s > 0 else self.shield["crawl_mps"]

    def _crawl_mps(self, later_s: float) -> float:
        return crawl_mps(self.course, self.weakest, self.trip_time_s + later_s, minimum_time_s(self.course))

    @cached_property
    def cells(self) -> Records:
        """A coarse grid for forecasts, with the ceiling and the least speeds that the shield keeps."""
        pieces = self.course.pieces.copy()
        pieces["limit_mps"] -= SPEED_MARGIN_MPS + self.shield_margin
        width = min(self.course.section.length_m / FORECAST_CELLS, MAX_FORECAST_CELL_M)
        cells = lay_cells(cautious_vehicle(self.course, self.shield_margin), pieces, 0.0, width, width, width / 4)
        raise_least_speeds(self.weakest, cells, CARRY_MPS)
        return cells
