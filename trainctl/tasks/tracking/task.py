"""`task=tracking`."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, ClassVar, Literal

import numpy as np

from trainctl.driving.concerns import driving_concerns
from trainctl.driving.indices import over_runs, with_bound
from trainctl.driving.journey import Journey, Margin, checked_margin
from trainctl.driving.stepping import TRAJECTORY
from trainctl.driving.timetable import trip_times_s
from trainctl.errors import Concern, InputError, warn, warn_of_no_effect
from trainctl.learning.monitor import Weights
from trainctl.railway.course import Course
from trainctl.railway.disturbance import Disturbance
from trainctl.railway.units import KMH
from trainctl.ranges import NonNegative, Range
from trainctl.tasks.base import EVALUATION, Reporter, Setup, Task
from trainctl.tasks.learning_curves import plot_learning
from trainctl.tasks.tracking.episodes import ActionSet, RewardSet, TrackingEpisodes
from trainctl.tasks.tracking.fitted import STEPS, Fit
from trainctl.tasks.tracking.indices import Followed, follow, shield_metrics, tracking_metrics
from trainctl.tasks.tracking.picture import BAND_KMH
from trainctl.tasks.tracking.plant import Plant
from trainctl.tasks.tracking.plots import plot_band, plot_pictures
from trainctl.tasks.tracking.problem import TrackingAlgorithm, TrackingProblem
from trainctl.tasks.tracking.real import RealPlant
from trainctl.tasks.tracking.reference import (
    Way,
    file_reference,
    optimal_reference,
    quadratic_reference,
    warn_where_unfollowable,
)

HELD_SHARE = 0.95
FITTED = "the fitted plant"
KEYS_BY_PLANT = {
    "fitted": ("start_speed_kmh", "start_force", "fit"),
    "train": ("reference", "disturbance", "shield_margin"),
}


@dataclass(frozen=True, kw_only=True)
class Tracking(Task[TrackingProblem]):
    real_plant: ClassVar[type[RealPlant]] = RealPlant
    rounded_stop: ClassVar[bool] = False  # of the quadratic reference
    stand_in_remedy = "To drive it, add task.plant=train."

    plant: Literal["fitted", "train"]
    actions: ActionSet
    rewards: RewardSet
    frames: Annotated[int, Range(1, 8)]
    runs: Annotated[int, Range(1, 10_000)]
    start_speed_kmh: Annotated[float, Range(0, BAND_KMH)]
    start_force: NonNegative
    fit: Fit
    reference: str
    disturbance: Disturbance
    shield_margin: Margin | None

    @property
    def stand_in(self) -> str | None:
        return FITTED if self.plant == "fitted" else None

    def _real(self, setup: Setup) -> Way:
        course = Course(setup.section.sections()[0], setup.train.train())
        margin = checked_margin([course], self.disturbance, self.shield_margin)
        journey = Journey(course, trip_times_s(setup.section, [course])[0], self.disturbance, margin)
        if self.reference == "optimal":  # this train drove it, so it can follow it
            return journey, optimal_reference(journey)
        if self.reference == "quadratic":
            reference = quadratic_reference(journey, self.rounded_stop)
        elif not Path(self.reference).exists():
            raise InputError(
                f"task.reference={self.reference} is no file. Give optimal, quadratic or a CSV file's path."
            )
        else:
            reference = file_reference(course, Path(self.reference))
            journey = replace(journey, trip_time_s=reference.duration_s)
        if course.section.timing_points:
            warn("only task.reference=optimal aims at section.timing_points.")
        warn_where_unfollowable(reference)
        return journey, reference

    def prepare(self, setup: Setup) -> TrackingProblem:
        if self.plant == "fitted" and (self.reference != "optimal" or self.disturbance != Disturbance()):
            raise InputError("task.reference and task.disturbance are for the real train. Add task.plant=train.")
        other = "train" if self.plant == "fitted" else "fitted"
        for key in KEYS_BY_PLANT[other]:
            warn_of_no_effect(f"task.{key}", False, f"task.{key} has no effect here. It is for task.plant={other}.")
        real = self._real(setup) if self.plant == "train" else None
        start = self.start_speed_kmh, self.start_force
        return TrackingProblem(setup, self.actions, self.rewards, self.frames, self.fit, start, real, self.real_plant)

    def episodes(self, problem: TrackingProblem, count: int) -> TrackingEpisodes:
        return problem.episodes(problem.plant(count))

    def evaluate(
        self, problem: TrackingProblem, algo: TrackingAlgorithm, weights: Weights | None, reporter: Reporter
    ) -> dict[str, float]:
        def run(plant: Plant) -> Followed:
            steps = problem.real[1].duration_s // plant.step_s if problem.real else STEPS
            return follow(
                problem.episodes(plant),
                algo.tracker(problem, weights),
                problem.setup.rng(EVALUATION),
                on_step=lambda step: reporter.progress("evaluation steps", step, max(step + 1, steps), {}),
            )

        all_alike = problem.real is not None and self.disturbance == Disturbance() and not algo.is_random
        plant = problem.plant(1 if all_alike else self.runs)
        followed = run(plant)
        metrics = tracking_metrics(followed)
        if isinstance(plant, RealPlant):
            alone = problem.plant(len(plant.force), shielded=False)
            metrics |= shield_metrics(followed)
            metrics["unshielded_mean_abs_error_kmh"] = tracking_metrics(run(alone))["mean_abs_error_kmh"]
            metrics["unshielded_stop_error_m"] = float(alone.results()["stop_error_m"].mean())
            metrics |= over_runs(
                with_bound(plant.reference.course, plant.results(), plant.fleet.trips["real"], plant.fleet.passed_s)
            )
            rows = plant.fleet.trajectory()
            table = {name: rows[name] for name in TRAJECTORY} | {
                "target_mps": plant.reference.speed_mps(rows["time_s"])
            }
            shielded, where = rows["shielded"], plant.reference.course.section.name
        else:
            target = np.full(STEPS, self.fit.target_kmh * KMH)
            speeds = target + followed.errors_kmh[:, 0] * KMH
            table = {
                "time_s": np.arange(1, STEPS + 1),
                "speed_mps": speeds,
                "target_mps": target,
                "force": followed.forces,
            }
            shielded, where = followed.shielded[:, 0], FITTED

        title = f"{algo.name} on {where}"
        reporter.table("trajectory.csv", table)
        plot_band(
            reporter.folder / "speed.png", title, table["time_s"], table["speed_mps"], table["target_mps"], shielded
        )
        plot_pictures(reporter.folder / "pictures.png", followed.observations, self.frames, plant.step_s)
        plot_learning(reporter, title, {"evaluation/mean_abs_error_kmh": "mean error, km/h", "loss/value": "loss"})
        return metrics

    def concerns(
        self, problem: TrackingProblem, algo: TrackingAlgorithm, metrics: Mapping[str, float]
    ) -> list[Concern]:
        remedy, found = algo.remedy, []
        error = f"the mean error is {metrics['mean_abs_error_kmh']:.2f} km/h"
        if problem.real is None:
            if (steps := metrics["mean_steps_in_band"]) < HELD_SHARE * STEPS:
                held = f"the speed held the band for {steps:.0f} of {STEPS} steps"
                found.append(Concern("off_target", f"{held}, and {error}. {remedy}"))
            return found
        if metrics["mean_abs_error_kmh"] > BAND_KMH:
            found.append(Concern("off_target", f"{error}, outside the band of {BAND_KMH} km/h. {remedy}"))
        for concern in driving_concerns(metrics, remedy, is_exact=not self.disturbance.noise_mps2):
            if concern.kind == "wasteful" and self.reference != "optimal":
                advice = "That may be the reference's doing: try task.reference=optimal."
                concern = concern._replace(message=concern.message.replace(remedy, advice))
            found.append(concern)
        return found
