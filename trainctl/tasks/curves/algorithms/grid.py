"""`algo=grid`: every combination of evenly spaced speeds and rates (Chen et al.)."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from trainctl.errors import InputError
from trainctl.learning.monitor import Weights
from trainctl.ranges import Count, Positive, Range
from trainctl.tasks.base import Algorithm
from trainctl.tasks.curves.bands import derived_bands
from trainctl.tasks.curves.family import Braking, Energy, Family
from trainctl.tasks.curves.problem import CurvesProblem
from trainctl.tasks.curves.screening import TIME_TOLERANCE_S, Criteria, Mode

MAX_CURVES = 1_000_000_000
MAX_LEVELS = 64
PAPER_LEVELS = {3: (7, 7), 4: (4, 5), 5: (4, 3)}  # of speed and rate, by the number of segments
DERIVED_LEVELS = {3: (16, 7), 4: (8, 5), 5: (6, 3)}  # derived bands are wider than an expert's
Percent = Annotated[float, Range(0, 100)]


@dataclass(frozen=True, kw_only=True)
class Grid(Algorithm[CurvesProblem]):
    speed_levels: Count | None
    rate_levels: Count | None
    rates_mps2: tuple[Positive, Positive]
    braking: Braking
    energy: Energy
    mode: Mode
    min_punctuality_pct: Percent
    min_stop_accuracy_pct: Percent
    most_selected: Annotated[int, Range(1, 100_000)]
    export_all: bool

    def family(self, problem: CurvesProblem) -> Family:
        course, (low, high) = problem.course, self.rates_mps2
        if low > high:
            raise InputError(f"algo.rates_mps2=[{low:g}, {high:g}] is reversed. Put the lower first.")
        bands = course.section.bands or derived_bands(course, problem.trip_time_s or 0.0, low)
        levels = PAPER_LEVELS if course.section.bands else DERIVED_LEVELS
        usual = levels.get(len(bands), (30, 7) if len(bands) < 3 else (3, 2))
        speeds, rates = self.speed_levels or usual[0], self.rate_levels or usual[1]
        size = speeds ** len(bands) * rates ** (len(bands) + 1)
        if size > MAX_CURVES or max(speeds, rates) > MAX_LEVELS:
            raise InputError(
                f"algo.speed_levels={speeds} and algo.rate_levels={rates} make {size:,} curves. "
                f"The limit is {MAX_CURVES:,} curves and {MAX_LEVELS} levels. Use fewer levels."
            )
        return Family(course, bands, speeds, np.linspace(low, high, rates), self.braking, self.energy)

    def criteria(self, problem: CurvesProblem, family: Family) -> Criteria:
        shortest, longest = family.time_range_s
        time_s = (shortest + longest) / 2 if problem.trip_time_s is None else problem.trip_time_s
        allowed_s = TIME_TOLERANCE_S * (1 - self.min_punctuality_pct / 100)
        if not shortest - allowed_s <= time_s <= longest + allowed_s:
            raise InputError(
                f"no curve meets section.trip_time_s={time_s:g}: they take {shortest:.2f} to {longest:.2f} s. "
                "Choose a time in that range, or widen the bands or algo.rates_mps2."
            )
        return Criteria(time_s, self.min_punctuality_pct, self.min_stop_accuracy_pct, self.most_selected, self.mode)

    def check(self, problem: CurvesProblem, weights: Weights | None) -> None:
        self.criteria(problem, self.family(problem))
