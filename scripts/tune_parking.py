"""Search the strategies' step sizes, on draws that no evaluation uses."""

import itertools
from dataclasses import asdict, replace

import numpy as np

from scripts.common import job
from trainctl.tasks.parking.approach import stop_errors_m
from trainctl.tasks.parking.problem import ParkingProblem
from trainctl.tasks.parking.strategies import STRATEGIES, StepSizes

TUNING_SEED = 20_000
SEQUENCES = np.array([(0, *rest) for rest in itertools.product(range(len(STRATEGIES)), repeat=4)])
LOWEST, HIGHEST = np.array([-0.5, -1.0, -5.5, -0.5]), np.array([1.5, 7.0, -1.5, 1.5])  # η_G as log10
RANDOM_TRIES = LOCAL_TRIES = 80


def errors_cm(problem: ParkingProblem, sequences: np.ndarray, stops: int) -> np.ndarray:
    """Each sequence's mean absolute error."""
    each = np.repeat(sequences, stops, axis=0)
    speeds = np.tile(np.linspace(*problem.platform.entry_speeds_mps, stops), len(sequences))
    rng = np.random.default_rng(TUNING_SEED)
    errors = stop_errors_m(
        problem.platform, lambda seen: problem.rates(seen, each[:, seen.shape[1] - 1]), speeds, rng
    )
    return 100 * np.abs(errors).reshape(-1, stops).mean(1)


def with_sizes(problem: ParkingProblem, point: np.ndarray) -> ParkingProblem:
    sizes = (float(f"{size:.2g}") for size in (point[0], point[1], 10 ** point[2], point[3]))
    return replace(problem, step_sizes=StepSizes(*sizes))


def quality(problem: ParkingProblem) -> float:
    """The mean error of the 25 best sequences, of which 50 random tries find two."""
    calm = replace(problem.platform, disturbance=replace(problem.platform.disturbance, noise_mps2=0))
    shortlist = SEQUENCES[errors_cm(replace(problem, platform=calm), SEQUENCES, 4).argsort()[:25]]
    return float(errors_cm(problem, shortlist, 100).mean())


def main() -> None:
    problem, rng = job("task=parking").problem, np.random.default_rng(TUNING_SEED)
    line = np.linspace(LOWEST, HIGHEST, 41)
    for index, name in enumerate(STRATEGIES[1:], start=1):
        alone = [errors_cm(with_sizes(problem, point), np.full((1, 5), index), 500)[0] for point in line]
        size = getattr(with_sizes(problem, line[np.argmin(alone)]).step_sizes, name)
        print(f"{name} alone is best at {size:g}: {min(alone):.2f} cm", flush=True)
    best, least = LOWEST, np.inf
    for attempt in range(RANDOM_TRIES + LOCAL_TRIES):
        near = best + (HIGHEST - LOWEST) * rng.normal(0, 0.12, 4) * (rng.random(4) < 0.5)
        point = rng.uniform(LOWEST, HIGHEST) if attempt < RANDOM_TRIES else near
        if (error := quality(with_sizes(problem, point))) < least:
            best, least = point, error
            print(f"{asdict(with_sizes(problem, best).step_sizes)}: {least:.2f} cm", flush=True)


if __name__ == "__main__":
    main()
