"""`task=cruise`."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from trainctl.driving.concerns import driving_concerns
from trainctl.driving.fleet import TRAJECTORY
from trainctl.driving.indices import along_line, over_runs, with_bound
from trainctl.driving.journey import Journey, Margin, checked_margin
from trainctl.driving.timetable import MAX_TIMES_MINIMUM, trip_times_s
from trainctl.errors import Concern, InputError
from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Records
from trainctl.railway.course import Course
from trainctl.railway.disturbance import Disturbance
from trainctl.railway.optimum.planner import bound, minimum_time_s
from trainctl.ranges import NonNegative, Range
from trainctl.tasks.base import Columns, Reporter, Setup, Task
from trainctl.tasks.cruise.episodes import CruiseEpisodes
from trainctl.tasks.cruise.observation import Observation
from trainctl.tasks.cruise.plots import plot_control, plot_speed
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem
from trainctl.tasks.figures import plot_learning

BY_SECTION = (
    "trip_time_s",
    "time_error_s",
    "stop_error_m",
    "safe",
    "energy_index",
    "comfort_index",
    "optimality_gap_pct",
)
LEARNING_CURVES = {
    "evaluation/score": "score",
    "evaluation/time_error_s": "time error, s",
    "evaluation/energy_index": "energy index, J/kg",
    "evaluation/comfort_index": "comfort index",
    "evaluation/within_1s_pct": "within 1 s, %",
    "evaluation/median_gap_pct": "median gap, %",
    "loss/imitation": "loss",
}


def _end_to_end(trajectories: Sequence[Records], courses: Sequence[Course]) -> Records:
    """A line's sections as one trajectory, without the time spent at stations."""
    time_s = position_m = 0.0
    for trajectory, course in zip(trajectories, courses, strict=True):
        trajectory["time_s"] += time_s
        trajectory["position_m"] += position_m
        time_s, position_m = trajectory["time_s"][-1], position_m + course.section.length_m
    return np.concatenate([*(trajectory[:-1] for trajectory in trajectories), trajectories[-1][-1:]])


@dataclass(frozen=True, kw_only=True)
class Cruise(Task[CruiseProblem]):
    disturbance: Disturbance
    runs: Annotated[int, Range(1, 100_000)]
    shield_margin: Margin | None
    retime_at_s: NonNegative | None
    retime_by_s: float
    stop_at_stations: bool
    observation: Observation
    shaping: bool
    edition: Annotated[int, Range(0, 1)] = 0

    def _check_retiming(self, journey: Journey) -> None:
        at_s, by_s = self.retime_at_s, self.retime_by_s
        if at_s is None:
            if by_s:
                raise InputError(f"task.retime_by_s={by_s:g} has no moment. Set task.retime_at_s too.")
            return
        if at_s >= journey.trip_time_s:
            raise InputError(
                f"task.retime_at_s={at_s:g} is after the arrival. Use less than {journey.trip_time_s:.1f}."
            )
        longest = MAX_TIMES_MINIMUM * minimum_time_s(journey.course)
        if not at_s < journey.trip_time_s + by_s <= longest:
            raise InputError(
                f"task.retime_by_s={by_s:g} moves the arrival to {journey.trip_time_s + by_s:.1f} s. "
                f"Keep it after task.retime_at_s={at_s:g} and within {longest:.0f} s."
            )

    def prepare(self, setup: Setup) -> CruiseProblem:
        train = setup.train.train()
        courses = [Course(section, train) for section in setup.section.sections(self.stop_at_stations)]
        margin = checked_margin(courses, self.disturbance, self.shield_margin)
        retime_at_s = math.inf if self.retime_at_s is None else self.retime_at_s
        journeys = tuple(
            Journey(course, time_s, self.disturbance, margin, retime_at_s, self.retime_by_s)
            for course, time_s in zip(courses, trip_times_s(setup.section, courses), strict=True)
        )
        for journey in journeys:
            self._check_retiming(journey)
        return CruiseProblem(setup, journeys, self.runs, self.observation, self.shaping, self.edition)

    def episodes(self, problem: CruiseProblem, count: int) -> CruiseEpisodes:
        return CruiseEpisodes(problem.journeys[0], count, problem.setup.reward, self.observation, self.shaping)

    def concerns(self, problem: CruiseProblem, algo: CruiseAlgorithm, metrics: Mapping[str, float]) -> list[Concern]:
        return driving_concerns(metrics, algo.remedy)

    def evaluate(
        self, problem: CruiseProblem, algo: CruiseAlgorithm, weights: Weights | None, reporter: Reporter
    ) -> dict[str, float]:
        legs, trajectories = [], []
        courses = [journey.course for journey in problem.journeys]
        for leg, journey in enumerate(problem.journeys):
            outcome = algo.outcome(problem, leg, weights)
            planned = {name: np.full(problem.runs, value) for name, value in algo.planned(journey).items()}
            legs.append(with_bound(journey.course, outcome.indices, outcome.draws) | planned)
            trajectories.append(outcome.trajectory)
            if len(courses) > 1:
                reporter.progress("sections", leg + 1, len(courses), {})
        total = along_line(legs)
        metrics = over_runs(total)

        if problem.runs > 1:
            reporter.table("runs.csv", total)
        if len(courses) > 1:
            rows = [*map(over_runs, legs), metrics]
            lengths = [course.section.length_m for course in courses]
            table: Columns = {
                "section": [course.section.name for course in courses] + ["total"],
                "length_m": [*lengths, sum(lengths)],
                **{name: [row[name] for row in rows] for name in metrics},
            }
            reporter.table("sections.csv", table, show=("section", *BY_SECTION))
        optima = [bound(course, float(leg["trip_time_s"][0])) for course, leg in zip(courses, legs, strict=True)]
        trajectory = _end_to_end(trajectories, courses)
        reporter.table("trajectory.csv", {name: trajectory[name] for name in TRAJECTORY})
        title = f"{algo.name} on {problem.setup.section.sections()[0].name}, train {courses[0].train.name}"
        plot_speed(reporter.folder / "speed.png", title, courses, trajectory, optima)
        plot_control(reporter.folder / "control.png", title, trajectory)
        plot_learning(reporter, title, LEARNING_CURVES)
        return metrics
