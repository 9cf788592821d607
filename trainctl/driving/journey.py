"""One trip to be driven: where, by when, and under what conditions."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Annotated

from trainctl.driving.shield.state import Shield, cautious_brake_gain, new_shield
from trainctl.errors import InputWarning
from trainctl.railway.arrays import Records
from trainctl.railway.course import Course
from trainctl.railway.disturbance import Disturbance
from trainctl.railway.optimum.envelope import lay_cells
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
        message = f"task.shield_margin={margin:g} is under the {needed:.3g} of task.disturbance. Runs may be unsafe."
        warnings.warn(message, InputWarning, stacklevel=2)
    for course in courses:
        course.check(cautious_brake_gain(max(margin, needed)), min(disturbance.span("traction_gain")[0], 1))
    return margin


@dataclass(frozen=True)
class Journey:
    course: Course
    trip_time_s: float
    disturbance: Disturbance = field(default_factory=Disturbance)
    shield_margin: float = 0.0
    retime_at_s: float = math.inf
    retime_by_s: float = 0.0

    @property
    def mean_speed_mps(self) -> float:
        return self.course.section.length_m / self.trip_time_s

    def as_modelled(self) -> "Journey":
        """The journey as a controller expects it beforehand: undisturbed, and with no retiming."""
        return replace(self, disturbance=Disturbance(), retime_at_s=math.inf)

    @cached_property
    def shield(self) -> Shield:
        """The shield's state at departure."""
        slowest_mean = self.course.section.length_m / (self.trip_time_s + max(self.retime_by_s, 0))
        return new_shield(self.course, self.shield_margin, slowest_mean)

    @cached_property
    def cells(self) -> Records:
        """A coarse grid for forecasts, under the ceiling that the shield keeps."""
        pieces = self.course.pieces.copy()
        pieces["limit_mps"] -= self.shield["speed_margin_mps"]
        width = min(self.course.section.length_m / FORECAST_CELLS, MAX_FORECAST_CELL_M)
        return lay_cells(self.shield["cautious"], pieces, 0.0, width, width, width / 4)
