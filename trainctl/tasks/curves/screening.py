"""Screening and selection, in two passes over the curves and in bounded memory."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from trainctl.errors import InputError
from trainctl.railway.arrays import Floats, Integers, Records
from trainctl.railway.kernel import kernel
from trainctl.tasks.curves.family import CHUNK, SPEED_CURVE, Family
from trainctl.tasks.curves.pareto import FrontFinder

Mode = Literal["energy", "comfort", "balanced"]
MODES: tuple[str, ...] = get_args(Mode)
TIME_TOLERANCE_S = 10.0
STOP_TOLERANCE_M = 3.0
TIE_BREAK = 1e-6
SAMPLE = 300
INDICES = ("energy_kj", "comfort_mps2", "punctuality_pct", "stop_accuracy_pct")


def indices(curves: Records, trip_time_s: float) -> dict[str, Floats]:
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


@dataclass(frozen=True)
class Screened:
    feasible: int
    before: dict[str, float]  # the mean indices of all curves within the two tolerances
    selected: Records  # the best first
    met_criteria: bool  # if no curve does, the nearest are selected
    front: Records
    seconds: Integers  # whole seconds of trip time
    counts: Integers  # of curves, for each of them
    best_by_second: Records  # (seconds, modes); meaningful where the count is not 0
    sample: Integers  # numbers of curves from all over the grid


@kernel
def _keep_best(
    curves: Records, weights: Floats, first_second: int, scores: Floats, best: Records, counts: Integers
) -> None:
    for curve in curves:
        second = math.floor(curve.time_s + 0.5) - first_second
        counts[second] += 1
        for mode in range(len(weights)):
            score = weights[mode, 0] * curve.energy_kj + weights[mode, 1] * curve.comfort_mps2
            if score < scores[second, mode]:
                scores[second, mode], best[second, mode] = score, curve


def _within_tolerances(curves: Records, criteria: Criteria) -> Records:
    on_time = np.abs(curves["time_s"] - criteria.trip_time_s) <= TIME_TOLERANCE_S
    return curves[on_time & (curves["stop_error_m"] <= criteria.stop_tolerance_m)]


def _shortfall(curves: Records, criteria: Criteria, before: dict[str, float]) -> Floats:
    """0 for a curve that is punctual and accurate enough, and above the average where it has to be."""
    values = indices(curves, criteria.trip_time_s)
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
        sums += [values.sum() for values in indices(near, criteria.trip_time_s).values()]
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
    seconds = np.arange(math.floor(shortest), math.ceil(longest) + 2)
    counts, scores = np.zeros(len(seconds), int), np.full((len(seconds), len(MODES)), math.inf)
    best, selected, least = np.zeros(scores.shape, SPEED_CURVE), np.zeros(0, SPEED_CURVE), np.zeros(0)
    for done, curves in family.chunks():
        _keep_best(curves, weights, seconds[0], scores, best, counts)
        finder.add(curves)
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
        progress("screening curves", done)
    spread = np.array(sample)[:: max(len(sample) // SAMPLE, 1)]
    return Screened(feasible, before, selected, bool(least[0] == 0), finder.front, seconds, counts, best, spread)
