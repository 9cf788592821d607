"""Screening and selection, in two passes over the curves and in bounded memory."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from trainctl.errors import InputError
from trainctl.railway.arrays import Floats, Integers, Mask, Records
from trainctl.railway.kernel import kernel
from trainctl.tasks.curves.family import CHUNK, SPEED_CURVE, Family
from trainctl.tasks.curves.pareto import FrontFinder

Mode = Literal["energy", "comfort", "balanced"]
Selection = Literal["one_time", "each_time"]
MODES: tuple[str, ...] = get_args(Mode)
TIME_TOLERANCE_S = 10.0
STOP_TOLERANCE_M = 3.0
TIE_BREAK = 1e-6
SAMPLE = 300
INDICES = ("energy_kj", "comfort_mps2", "punctuality_pct", "stop_accuracy_pct")


def indices(curves: Records, trip_time_s: float | Floats) -> dict[str, Floats]:
    return {
        "energy_kj": curves["energy_kj"],
        "comfort_mps2": curves["comfort_mps2"],
        "punctuality_pct": 100 * (1 - np.abs(curves["time_s"] - trip_time_s) / TIME_TOLERANCE_S),
        "stop_accuracy_pct": 100 * (1 - curves["stop_error_m"] / STOP_TOLERANCE_M),
    }


@dataclass(frozen=True)
class Criteria:
    trip_time_s: float
    min_punctuality_pct: float
    min_stop_accuracy_pct: float
    most_selected: int
    mode: Mode
    above_average: tuple[str, ...]  # the indices in which a selected curve is no worse than the mean
    stop_tolerance_m: float
    selection: Selection
    time_step_s: float

    def nearest_step(self, curves: Records) -> Integers:
        return np.floor(curves["time_s"] / self.time_step_s + 0.5).astype(int)

    def nearest_step_s(self, curves: Records) -> Floats:
        return self.nearest_step(curves) * self.time_step_s

    def due_s(self, curves: Records) -> float | Floats:
        """Return the trip time from which each curve's punctuality counts."""
        return self.nearest_step_s(curves) if self.selection == "each_time" else self.trip_time_s


@dataclass(frozen=True)
class Screened:
    feasible: int
    before: dict[str, float]  # the mean indices of all curves within the two tolerances
    selected: Records  # the best first; of a selection for each time, the nearest to the planned time first
    met_criteria: bool  # if no curve does, the nearest are selected
    front: Records
    steps_s: Floats  # evenly spaced trip times
    counts: Integers  # of the curves that are nearest to each of them
    best_by_time: Records  # (steps, modes), for the steps that have a curve to choose
    sample: Integers  # numbers of curves from all over the grid


@kernel
def _keep_best(curves: Records, steps: Integers, weights: Floats, scores: Floats, best: Records) -> None:
    for index, curve in enumerate(curves):
        step = steps[index]
        for mode in range(len(weights)):
            score = weights[mode, 0] * curve.energy_kj + weights[mode, 1] * curve.comfort_mps2
            if score < scores[step, mode]:
                scores[step, mode], best[step, mode] = score, curve


class _ByTime:
    """Counts the curves at each step of trip time, and keeps each mode's best there."""

    def __init__(self, family: Family, criteria: Criteria, weights: Floats) -> None:
        self._criteria, self._weights = criteria, weights
        shortest, longest = (time_s / criteria.time_step_s for time_s in family.time_range_s)
        self._first = math.floor(shortest)
        self.steps_s = criteria.time_step_s * np.arange(self._first, math.ceil(longest) + 2)
        self.counts, self._scores = np.zeros(len(self.steps_s), int), np.full((len(self.steps_s), len(MODES)), math.inf)
        self._best = np.zeros(self._scores.shape, SPEED_CURVE)

    def add(self, curves: Records, may_be_chosen: Mask | slice = slice(None)) -> None:
        steps = self._criteria.nearest_step(curves) - self._first
        self.counts += np.bincount(steps, minlength=len(self.counts))
        _keep_best(curves[may_be_chosen], steps[may_be_chosen], self._weights, self._scores, self._best)

    @property
    def best(self) -> Records:
        return self._best[np.isfinite(self._scores[:, 0])]


def _within_tolerances(curves: Records, criteria: Criteria) -> Records:
    on_time = np.abs(curves["time_s"] - criteria.due_s(curves)) <= TIME_TOLERANCE_S
    return curves[on_time & (curves["stop_error_m"] <= criteria.stop_tolerance_m)]


def _shortfall(curves: Records, criteria: Criteria, before: dict[str, float]) -> Floats:
    """0 for a curve that is punctual and accurate enough, and above the average where it has to be."""
    values = indices(curves, criteria.due_s(curves))
    return (
        np.maximum(criteria.min_punctuality_pct - values["punctuality_pct"], 0) / 100
        + np.maximum(criteria.min_stop_accuracy_pct - values["stop_accuracy_pct"].clip(0), 0) / 100
        + sum(np.maximum(values[name] / max(before[name], 1e-9) - 1 - 1e-9, 0) for name in criteria.above_average)
    )


def screen(
    family: Family,
    criteria: Criteria,
    progress: Callable[[str, int], None] = lambda *_: None,
    export: Callable[[Records], None] = lambda _: None,
) -> Screened:
    """The first pass finds the means by which the second weighs energy against comfort."""
    shortest, longest = family.time_range_s
    finder = FrontFinder(family.time_range_s, family.roughness_levels)
    feasible, within, sums, sample, rng = 0, 0, np.zeros(len(INDICES)), [], np.random.default_rng(0)
    for done, curves in family.chunks():
        near = _within_tolerances(curves, criteria)
        feasible, within = feasible + len(curves), within + len(near)
        sums += [values.sum() for values in indices(near, criteria.due_s(near)).values()]
        share = min(len(curves), 1 + SAMPLE * CHUNK // family.size)
        sample += rng.choice(curves["number"], share, replace=False).tolist()
        finder.note(curves)
        export(curves)
        progress("generating curves", done)
    if within == 0:
        raise InputError(
            f"no curve is within {TIME_TOLERANCE_S:g} s of section.trip_time_s={criteria.trip_time_s:g} "
            f"and {STOP_TOLERANCE_M:g} m of the mark, though they take {shortest:.2f} to {longest:.2f} s. "
            "Raise algo.speed_levels."
        )
    before = dict(zip(INDICES, (sums / within).tolist(), strict=True))

    weights = np.array([[1, TIE_BREAK], [TIE_BREAK, 1], [1, 1]]) / [
        max(before["energy_kj"], 1e-9),
        before["comfort_mps2"],
    ]
    energy_weight, comfort_weight = weights[MODES.index(criteria.mode)]
    by_time, selected, least = _ByTime(family, criteria, weights), np.zeros(0, SPEED_CURVE), np.zeros(0)
    for done, curves in family.chunks():
        progress("screening curves", done)
        finder.add(curves)
        if criteria.selection == "each_time":
            is_near = curves["stop_error_m"] <= criteria.stop_tolerance_m
            by_time.add(curves, is_near & (_shortfall(curves, criteria, before) == 0))
            continue
        by_time.add(curves)
        near = _within_tolerances(curves, criteria)
        shortfalls = _shortfall(near, criteria, before)
        contends = shortfalls <= min(least.min(initial=math.inf), shortfalls.min(initial=math.inf))
        selected, least = (
            np.concatenate([selected, near[contends]], dtype=SPEED_CURVE),
            np.append(least, shortfalls[contends]),
        )
        order = np.argsort(
            energy_weight * selected["energy_kj"] + comfort_weight * selected["comfort_mps2"], kind="stable"
        )
        order = order[least[order] == least.min(initial=math.inf)][: criteria.most_selected]
        selected, least = selected[order], least[order]
    if criteria.selection == "each_time":
        selected = by_time.best[:, MODES.index(criteria.mode)]
        if not len(selected):
            raise InputError("no curve is exact enough. Lower algo.min_stop_accuracy_pct or algo.min_punctuality_pct.")
        selected = selected[np.abs(selected["time_s"] - criteria.trip_time_s).argsort(kind="stable")]
    spread, met = np.array(sample)[:: max(len(sample) // SAMPLE, 1)], not least.any()
    return Screened(
        feasible, before, selected, met, finder.front, by_time.steps_s, by_time.counts, by_time.best, spread
    )
