"""Learning the strategies' step sizes, reserve and aim from simulated stops."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from trainctl.errors import InputError, counted
from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats
from trainctl.tasks.parking.approach import Approach
from trainctl.tasks.parking.problem import ParkingProblem, Tuning
from trainctl.tasks.parking.strategies import STRATEGIES, corrections

FIXED = STRATEGIES.index("fixed")
STOPS = 200
MOST_ITERATIONS = 12
PROBE = 0.05  # of each figure's scale, for the slopes; a smaller one would measure the noise
AIM_SCALE = 0.03  # of the last balise's distance
# A last rate near full braking leaves no room to correct. It fails too seldom to show, so it is charged.
SAFE_SHARE, STRAIN = 0.95, 0.2
GAIN_SPREAD, NEAR_M = 0.015, 4.0  # the least that is fitted for, with a last balise this near the mark
PULL_M = 0.004  # what a figure that strays by its scale costs, as an error of every stop


def _stop(problem: ParkingProblem, strategy: int, seed: int) -> Approach:
    """The same entry speeds and draws on every call with this seed."""
    speeds = np.linspace(*problem.platform.entry_speeds_mps, STOPS)
    approach = Approach(problem.platform, speeds, np.random.default_rng(seed))
    while approach.moving.any():
        approach.brake(problem.rates(approach.sightings, strategy))
    return approach


def _equivalents(problem: ParkingProblem, strategy: int, seed: int) -> Floats:
    """(strategies, balises): the step sizes that, by least squares, correct as this strategy does with 1."""
    sightings, result = _stop(problem, strategy, seed).sightings, np.zeros_like(problem.tuning.step_sizes)
    for balise in range(1, sightings.shape[1]):
        moving = sightings[sightings["speed_mps"][:, balise] > 0, : balise + 1]
        terms = corrections(problem.reading(moving))
        result[:, balise] = terms @ terms[strategy] / np.maximum((terms**2).sum(1), 1e-30)
    return result


def _with_spread_of_gain(problem: ParkingProblem) -> ParkingProblem:
    """No load is known exactly. Being ready for that costs precision, the more the farther out the last balise is."""
    platform, (low, high) = problem.platform, problem.platform.disturbance.span("brake_gain")
    spread = max(GAIN_SPREAD * min(NEAR_M / platform.distances_m[-1], 1) ** 2 - (high - low) / 2, 0)
    disturbance = replace(platform.disturbance, brake_gain=(low - spread, high + spread))
    return replace(problem, platform=replace(platform, disturbance=disturbance))


def _filled(problem: ParkingProblem, step_sizes: Floats, offsets_m: Floats) -> ParkingProblem:
    """Figures that the user gave are kept."""
    figures = zip(problem.tuning, (step_sizes, offsets_m), strict=True)
    return replace(problem, tuning=Tuning(*(np.where(np.isnan(given), found, given) for given, found in figures)))


def tuned(problem: ParkingProblem, rng: np.random.Generator, strategy: int = FIXED) -> ParkingProblem:
    """Fit what is missing so that `strategy` stops best; the other strategies get steps of the same effect."""
    if problem.tuning.complete:
        return problem
    from scipy.optimize import least_squares

    seed, last_m, count = int(rng.integers(2**62)), problem.platform.distances_m[-1], len(problem.platform.distances_m)
    given, problem = problem, _with_spread_of_gain(problem)
    # Figures are searched in their scales: a step as that of `fixed`, then the reserve and the aim.
    scales = np.array([last_m / 2, AIM_SCALE * last_m])
    start = np.append(np.full(count, 1.0), [0.3, 0.0])
    units = _equivalents(_filled(problem, np.zeros(1), scales * start[count:]), FIXED, seed)
    free = np.isnan(np.append(problem.tuning.step_sizes[strategy], problem.tuning.offsets_m))
    free[0] = False  # nothing has been measured at the first balise

    def candidate(values: Floats) -> ParkingProblem:
        figures = start.copy()
        figures[free] = values
        return _filled(problem, units * figures[:count], scales * figures[count:])

    def misses(values: Floats) -> Floats:
        approach = _stop(candidate(values), strategy, seed)
        share = -approach.sightings["rate_mps2"][:, -1] / problem.platform.full_braking_mps2
        strain = STRAIN * last_m * np.maximum(share - SAFE_SHARE, 0)
        return np.concatenate([approach.errors_m, strain, PULL_M * np.sqrt(STOPS) * (values - start[free])])

    def slopes(values: Floats) -> Floats:
        here = misses(values)
        return np.array([misses(values + probe) - here for probe in PROBE * np.eye(len(values))]).T / PROBE

    values = start[free]
    if free.any():
        lowest = np.append(np.full(count, -np.inf), [0.0, -np.inf])[free]
        values = least_squares(misses, values, slopes, (lowest, np.inf), ftol=3e-3, max_nfev=MOST_ITERATIONS).x
    best = candidate(values)
    if strategy == 0:
        return _filled(given, *best.tuning)
    steps = _equivalents(best, strategy, seed) * best.tuning.step_sizes[strategy]
    return _filled(given, steps, best.tuning.offsets_m)


def learned_figures(given: ParkingProblem, tuned: ParkingProblem) -> Weights:
    """For a policy's weights."""
    return {} if given.tuning.complete else tuned.tuning._asdict()


def with_stored(problem: ParkingProblem, weights: Mapping[str, np.ndarray] | None) -> ParkingProblem:
    if problem.tuning.complete:
        return problem
    if weights is None or "step_sizes" not in weights:
        raise InputError(
            "the stored run learned no task.step_sizes, task.reserve_m or task.aim_m, so none of them can be null. "
            "Give numbers, or train anew."
        )
    return _filled(problem, weights["step_sizes"], weights["offsets_m"])


def check_stored(problem: ParkingProblem, weights: Weights | None) -> None:
    count = len(problem.platform.distances_m)
    for name in ("strategies", "step_sizes"):
        if weights and name in weights and weights[name].shape[-1] != count:
            raise InputError(
                f"task.balises_m has {counted(count, 'balise')} before the mark, but the stored "
                f"policy learned {weights[name].shape[-1]}. Keep their number, or train anew."
            )
    if weights is not None:
        with_stored(problem, weights)
