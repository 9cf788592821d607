"""`task=parking`."""

import itertools
import math
from collections.abc import Mapping
from dataclasses import astuple, dataclass, replace
from typing import Annotated

import numpy as np

from trainctl.errors import Concern, InputError, warn, warn_of_no_effect
from trainctl.learning.monitor import Weights
from trainctl.railway.course import Course
from trainctl.railway.disturbance import Disturbance
from trainctl.railway.units import KMH, TICK_S
from trainctl.ranges import NonNegative, Positive, Range
from trainctl.tasks.base import EVALUATION, LEARNING, Reporter, Setup, Task
from trainctl.tasks.parking.approach import Platform, stop_errors_m
from trainctl.tasks.parking.environment import ParkingEpisode
from trainctl.tasks.parking.indices import stop_concerns, stop_indices, trial_indices
from trainctl.tasks.parking.learner import TrialLearner
from trainctl.tasks.parking.plots import plot_stops, plot_trials
from trainctl.tasks.parking.problem import ParkingAlgorithm, ParkingProblem, Tuning
from trainctl.tasks.parking.readings import Allowances
from trainctl.tasks.parking.strategies import StepSizes
from trainctl.tasks.parking.tuning import tuned

STOPS_AT_ONCE = 20_000


def _check_entry_speeds(platform: Platform) -> None:
    """The fastest train must stop with the weakest brakes, and the slowest must reach the mark by coasting."""
    (low, high), disturbance, first = platform.entry_speeds_mps, platform.disturbance, platform.distances_m[0]
    if low > high:
        raise InputError(f"task.entry_speeds_mps=[{low:g}, {high:g}] is reversed. Put the lower first.")
    speeds, rng = np.linspace(0, high, 1001)[1:], np.random.default_rng(0)
    least, most = disturbance.span("resistance_scale")
    weakest = replace(platform, disturbance=Disturbance(disturbance.span("brake_gain")[0], resistance_scale=least))
    stops = stop_errors_m(weakest, lambda seen: np.full(len(seen), -math.inf), speeds, rng) <= 0
    if not stops[-1]:
        raise InputError(
            f"task.entry_speeds_mps: from {high:g} m/s the brakes cannot stop the train within {first:g} m. "
            f"Use at most {math.floor(10 * speeds[stops].max(initial=0)) / 10:g} m/s, or move the first balise out."
        )
    heaviest = replace(platform, disturbance=Disturbance(resistance_scale=most))
    short_m = -stop_errors_m(heaviest, lambda seen: np.zeros(len(seen)), np.array([low]), rng)[0]
    if short_m > 0:
        raise InputError(
            f"task.entry_speeds_mps: from {low:g} m/s even a coasting train stops {short_m:.0f} m short. Raise it."
        )
    limit = platform.course.limit_mps(platform.positions_m[:1])[0]
    if high > limit:
        raise InputError(
            f"task.entry_speeds_mps: {high:g} m/s is above the limit of {limit / KMH:.0f} km/h there. Lower it."
        )


@dataclass(frozen=True, kw_only=True)
class Parking(Task[ParkingProblem]):
    balises_m: tuple[NonNegative, ...]
    entry_speeds_mps: tuple[Positive, Annotated[float, Range(0, 200, exclude_low=True)]]
    trial_speeds: Annotated[int, Range(1, STOPS_AT_ONCE)]
    stops: Annotated[int, Range(1, 2_000_000)]
    disturbance: Disturbance
    step_sizes: StepSizes
    integration_step_s: Annotated[float, Range(0.001, TICK_S)]
    allowances: bool = False
    reserve_m: NonNegative | None = None
    aim_m: float | None = None

    def __post_init__(self) -> None:
        for before, distance in itertools.pairwise(self.balises_m):
            if distance >= before:
                raise InputError(
                    f"task.balises_m: {distance:g} follows {before:g}. List distances to the mark, the farthest first."
                )
        if not any(self.balises_m):
            raise InputError("task.balises_m has no balise before the mark. Give one, such as [100, 0].")
        if not self.allowances and (self.reserve_m or self.aim_m):
            raise InputError("task.reserve_m and task.aim_m are among the allowances. Add task.allowances=true.")
        steps = TICK_S / self.integration_step_s
        if abs(steps - round(steps)) > 1e-6:
            raise InputError(
                f"task.integration_step_s={self.integration_step_s:g} does not divide a tick. Use {TICK_S}/n."
            )

    def prepare(self, setup: Setup) -> ParkingProblem:
        course = Course(setup.section.sections()[0], setup.train.train())
        if self.balises_m[0] > course.section.length_m:
            raise InputError(
                f"task.balises_m: {self.balises_m[0]:g} m is beyond the section, which is "
                f"{course.section.length_m:g} m long. Move that balise nearer the mark."
            )
        for key in ("section.trip_time_s", "section.slack_pct", "section.dwell_s"):
            warn_of_no_effect(key, False, f"{key} has no effect on task=parking, which keeps no timetable.")
        if course.section.timing_points:
            warn("section.timing_points have no effect on task=parking.")
        distances = np.array([distance for distance in self.balises_m if distance > 0])
        platform = Platform(course, distances, self.entry_speeds_mps, self.disturbance, self.integration_step_s)
        _check_entry_speeds(platform)
        steps = np.array([0, *astuple(self.step_sizes)], float)  # None becomes NaN
        offsets = np.array([self.reserve_m, self.aim_m], float) if self.allowances else np.zeros(2)
        tuning = Tuning(np.tile(steps[:, None], len(distances)), offsets)
        return ParkingProblem(
            setup, platform, Allowances(platform) if self.allowances else None, tuning, self.trial_speeds
        )

    def episodes(self, problem: ParkingProblem, count: int) -> ParkingEpisode:
        return ParkingEpisode(tuned(problem, problem.setup.rng(LEARNING)))

    def evaluate(
        self, problem: ParkingProblem, algo: ParkingAlgorithm, weights: Weights | None, reporter: Reporter
    ) -> dict[str, float]:
        rng, controller = problem.setup.rng(EVALUATION), algo.controller(problem, weights)
        speeds, errors = rng.uniform(*self.entry_speeds_mps, self.stops), np.zeros(self.stops)
        for start in range(0, self.stops, STOPS_AT_ONCE):
            part = slice(start, start + STOPS_AT_ONCE)
            errors[part] = stop_errors_m(problem.platform, controller, speeds[part], rng)
            reporter.progress("stops", min(part.stop, self.stops), self.stops, {})
        trials = (weights or {}).get("trial_errors_cm", np.zeros(0))
        title = f"{algo.name} on {problem.platform.course.section.name}"
        reporter.table("stops.csv", {"entry_speed_mps": speeds, "error_m": errors})
        plot_stops(reporter.folder, title, speeds, errors)
        if len(trials):
            plot_trials(reporter.folder / "error_by_trial.png", title, trials)
        return stop_indices(errors) | trial_indices(trials)

    def concerns(self, problem: ParkingProblem, algo: ParkingAlgorithm, metrics: Mapping[str, float]) -> list[Concern]:
        if not isinstance(algo, TrialLearner):
            remedy = "Compare with algo=fqla. If that is no better, put the last balise nearer the mark."
        elif not self.allowances or any(size is not None for size in astuple(self.step_sizes)):
            remedy = "Train with task.allowances=true, and with task.step_sizes left at null."
        else:
            remedy = "Put the last balise nearer the mark, or enter slower. If it learned elsewhere, train it here."
        return stop_concerns(metrics, remedy)
