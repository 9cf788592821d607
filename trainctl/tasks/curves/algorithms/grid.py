"""`algo=grid`: every combination of evenly spaced speeds and rates (Chen et al.)."""

import itertools
import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Annotated

import numpy as np

from trainctl.errors import InputError, warn_of_no_effect
from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats
from trainctl.railway.course import Course
from trainctl.railway.forces import delivered
from trainctl.ranges import Count, Positive, Range
from trainctl.tasks.base import Algorithm
from trainctl.tasks.curves.bands import derived_bands
from trainctl.tasks.curves.coasting.driving import BRAKE_SHARE
from trainctl.tasks.curves.coasting.family import CoastingFamily
from trainctl.tasks.curves.coasting.layout import lay_out
from trainctl.tasks.curves.family import Energy, Family
from trainctl.tasks.curves.problem import CurvesProblem
from trainctl.tasks.curves.ramps import Braking, RampFamily
from trainctl.tasks.curves.screening import STOP_TOLERANCE_M, TIME_TOLERANCE_S, Criteria, Mode, Selection

MAX_CURVES = 1_000_000_000
MAX_LEVELS = 64
PAPER_LEVELS = {3: (7, 7), 4: (4, 5), 5: (4, 3)}  # of speed and rate, by the number of segments
DERIVED_LEVELS = {3: (16, 7), 4: (8, 5), 5: (6, 3)}  # derived bands are wider than an expert's
PAPER_RATES_MPS2 = (0.5, 1.1)
PAPER_STOP_ACCURACY_PCT = 98.5
# Coasting curves are driven cell by cell, so their usual grid is as fine as a few seconds allow.
USUAL_COASTING_CURVES, USUAL_CELL_STEPS, MAX_COASTING_CURVES = 3_000_000, 300_000_000, 20_000_000
COASTING_RATE_LEVELS = 3
GENTLEST = 0.8  # of the highest rate
Percent = Annotated[float, Range(0, 100)]


def _highest_rates_mps2(course: Course) -> Floats:
    """Of accelerating and of braking, on level track, at the speeds that suit the train best."""
    speeds = np.linspace(0, course.pieces["limit_mps"].max(), 50)
    forces = [[delivered(course.model, way * math.inf, speed, 0.0, False) for speed in speeds] for way in (1, -1)]
    return np.abs(forces).max(1) * [1, BRAKE_SHARE]


def _check_size(size: int, most: int, **levels: int) -> None:
    if size > most or max(levels.values()) > MAX_LEVELS:
        raise InputError(
            f"{' and '.join(f'algo.{name}_levels={count}' for name, count in levels.items())} make {size:,} curves. "
            f"The limit is {most:,} curves and {MAX_LEVELS} levels. Use fewer levels."
        )


@dataclass(frozen=True, kw_only=True)
class Grid(Algorithm[CurvesProblem]):
    speed_levels: Count | None
    rate_levels: Count | None
    rates_mps2: tuple[Positive, Positive] | None
    braking: Braking
    energy: Energy | None
    mode: Mode
    min_punctuality_pct: Percent
    min_stop_accuracy_pct: Percent | None
    most_selected: Annotated[int, Range(1, 100_000)]
    export_all: bool
    coasting: bool | None = False
    coast_levels: Count | None = None
    selection: Selection = "one_time"
    time_step_s: Annotated[float, Range(0.01, TIME_TOLERANCE_S)] = 1.0

    def __post_init__(self) -> None:
        low, high = self.rates_mps2 or PAPER_RATES_MPS2
        if low > high:
            raise InputError(f"algo.rates_mps2=[{low:g}, {high:g}] is reversed. Put the lower first.")
        if self.coasting and self.braking == "at_limit":
            raise InputError(
                "coasting curves keep every limit, and algo.braking=at_limit does not. Drop one of the two."
            )

    def _ramp_family(self, problem: CurvesProblem, energy: Energy) -> RampFamily:
        if self.coast_levels:
            raise InputError("algo.coast_levels is for curves that coast. Add algo.coasting=true.")
        course, (low, high) = problem.course, self.rates_mps2 or PAPER_RATES_MPS2
        bands = course.section.bands or derived_bands(course, problem.trip_time_s or 0.0, low)
        levels = PAPER_LEVELS if course.section.bands else DERIVED_LEVELS
        usual = levels.get(len(bands), (30, 7) if len(bands) < 3 else (3, 2))
        speeds, rates = self.speed_levels or usual[0], self.rate_levels or usual[1]
        _check_size(speeds ** len(bands) * rates ** (len(bands) + 1), MAX_CURVES, speed=speeds, rate=rates)
        return RampFamily(course, bands, energy, speeds, np.linspace(low, high, rates), self.braking)

    def _coasting_family(self, problem: CurvesProblem, energy: Energy) -> CoastingFamily:
        course, rates = problem.course, self.rate_levels or COASTING_RATE_LEVELS
        highest = np.minimum(_highest_rates_mps2(course), self.rates_mps2[1] if self.rates_mps2 else math.inf)
        lowest = np.minimum(self.rates_mps2[0], highest) if self.rates_mps2 else GENTLEST * highest
        pairs = np.unique([*itertools.product(*np.linspace(highest, lowest, min(rates, MAX_LEVELS)).T)], axis=0)
        layout = lay_out(course, highest, problem.trip_time_s and problem.trip_time_s - course.train.traction_delay_s)
        count = len(layout.bands)
        options = (min(USUAL_COASTING_CURVES, USUAL_CELL_STEPS * count / len(layout.cells)) / len(pairs)) ** (1 / count)
        speeds = self.speed_levels or max(round(math.sqrt(options)), 2)
        coasts = self.coast_levels or min(max(int(options / speeds), 2), MAX_LEVELS)
        _check_size(
            len(pairs) * (speeds * coasts) ** count, MAX_COASTING_CURVES, speed=speeds, coast=coasts, rate=rates
        )
        family = CoastingFamily(course, layout.bands, energy, layout, pairs, speeds, coasts)
        while not self.speed_levels:  # where many curves share their legs, there is time for more speeds
            finer = replace(family, speed_levels=math.ceil(1.4 * family.speed_levels))
            too_slow = family.cell_steps * finer.size / family.size > USUAL_CELL_STEPS / 2
            if too_slow or finer.size > MAX_COASTING_CURVES / 2 or finer.speed_levels > MAX_LEVELS:
                break
            family = finer
        return family

    @lru_cache(maxsize=1)  # noqa: B019 - the check and the evaluation share its tables
    def family(self, problem: CurvesProblem) -> Family:
        energy = self.energy or ("physical" if self.coasting or not problem.course.section.bands else "kinetic")
        coasts = energy == "physical" and self.braking == "before_limit" if self.coasting is None else self.coasting
        return (self._coasting_family if coasts else self._ramp_family)(problem, energy)

    def criteria(self, problem: CurvesProblem, family: Family) -> Criteria:
        shortest, longest = family.time_range_s
        time_s = (shortest + longest) / 2 if problem.trip_time_s is None else problem.trip_time_s
        allowed_s = TIME_TOLERANCE_S * (1 - self.min_punctuality_pct / 100)
        if not shortest - allowed_s <= time_s <= longest + allowed_s:
            raise InputError(
                f"no curve meets section.trip_time_s={time_s:g}: they take {shortest:.2f} to {longest:.2f} s. "
                "Choose a time in that range, or widen the bands or algo.rates_mps2."
            )
        accuracy, has_bands = self.min_stop_accuracy_pct, bool(family.course.section.bands)
        tolerance_m = STOP_TOLERANCE_M if has_bands or accuracy is not None else math.inf
        for_one_time = self.selection == "one_time"
        if accuracy is None:
            accuracy = PAPER_STOP_ACCURACY_PCT if has_bands and for_one_time else 0
        # Of coasting curves the thriftiest are the least smooth, and the ranking alone weighs the two.
        beats_mean = for_one_time and not isinstance(family, CoastingFamily)
        return Criteria(
            trip_time_s=time_s,
            min_punctuality_pct=self.min_punctuality_pct,
            min_stop_accuracy_pct=accuracy,
            most_selected=self.most_selected,
            mode=self.mode,
            above_average=("energy_kj", "comfort_mps2") if beats_mean else (),
            stop_tolerance_m=tolerance_m,
            selection=self.selection,
            time_step_s=self.time_step_s,
        )

    def check(self, problem: CurvesProblem, weights: Weights | None) -> None:
        if self.selection == "each_time":
            message = "algo.most_selected has no effect where each time has one curve. Add algo.selection=one_time."
            warn_of_no_effect("algo.most_selected", False, message)
        self.criteria(problem, self.family(problem))
