"""`task=cruise`."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated, Any, ClassVar, get_args

import numpy as np

from trainctl.driving.concerns import driving_concerns
from trainctl.driving.indices import Indices, along_line, gap_pct, over_runs, with_bound
from trainctl.driving.journey import Journey, Margin, checked_margin
from trainctl.driving.passings import on_the_journeys_clock, speed_shortfall
from trainctl.driving.shield.state import Protection, ShieldKind
from trainctl.driving.stepping import TRAJECTORY
from trainctl.driving.timetable import MAX_TIMES_MINIMUM, Leg, Sharing, legs_of, plan_legs
from trainctl.driving.trade_off import least_energy_curve, saving_kwh_per_s
from trainctl.driving.windows import untimed
from trainctl.errors import Concern, InputError, warn, warn_of_no_effect
from trainctl.learning.monitor import Monitor, Weights
from trainctl.own_code import trying
from trainctl.railway.arrays import Records
from trainctl.railway.course import Course
from trainctl.railway.disturbance import SeededDisturbance
from trainctl.railway.optimum.planner import Objective, bound, minimum_time_s
from trainctl.railway.section import MAX_TRIP_S
from trainctl.ranges import Efficiency, NonNegative, Range
from trainctl.readers.settings.generated import GeneratedSection
from trainctl.tasks.base import Reporter, Setup, Task
from trainctl.tasks.cruise.as_asked import as_asked
from trainctl.tasks.cruise.episodes import TIME_OUT, CruiseEpisodes, GeneratedEpisodes
from trainctl.tasks.cruise.inputs.joined import Inputs
from trainctl.tasks.cruise.line_tables import SHOWN, sections_table, timetable_table
from trainctl.tasks.cruise.plots import plot_control, plot_energy, plot_speed
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem, CruiseSetup, Observation
from trainctl.tasks.cruise.reward import Reward
from trainctl.tasks.cruise.state import trial_trips
from trainctl.tasks.cruise.timekeeping import LearnedTimekeeping
from trainctl.tasks.learning_curves import GAP_CURVE, SAFETY_CURVES, TIME_CURVE, plot_learning
from trainctl.values import TERM

LEARNING_CURVES = {
    GAP_CURVE: "gap to the bound, %",
    TIME_CURVE: "time error, s",
    "evaluation/score": "trip reward",
    "evaluation/energy_index": "energy index, J/kg",
    "evaluation/time_price": "price of a second, J/kg",
    "evaluation/comfort_index": "comfort index",
    "evaluation/within_1s_pct": "within 1 s, %",
    "evaluation/median_gap_pct": "median gap, %",
    "loss/imitation": "loss",
}


def _end_to_end(trajectories: Sequence[Records], courses: Sequence[Course]) -> Records:
    """Join a line's sections into one trajectory, without the time spent at stations."""
    time_s = position_m = 0.0
    for trajectory, course in zip(trajectories, courses, strict=True):
        trajectory["time_s"] += time_s
        trajectory["position_m"] += position_m
        time_s, position_m = trajectory["time_s"][-1], position_m + course.section.length_m
    return np.concatenate([*(trajectory[:-1] for trajectory in trajectories), trajectories[-1][-1:]])


def _warn_of_later_sections(problem: CruiseProblem) -> None:
    if len(problem.journeys) > 1:
        warn(
            f"an environment drives one section, so of this way's {len(problem.journeys)} it takes only the first, "
            f"{problem.journeys[0].course.section.name}. Choose one with section.from_stop and section.to_stop."
        )


def _objective(setup: Setup) -> Objective:
    """Return what the algorithm minimises. Unless it says otherwise, that is the energy index."""
    return next((name for name in get_args(Objective) if name == setup.objective), "energy_index")


def _report_trade_off(
    reporter: Reporter, title: str, legs: Sequence[Leg], runs: Indices, objective: Objective, own_curve: Indices | None
) -> None:
    if own_curve:
        reporter.table("policy_energy.csv", own_curve)
    stretch = max(runs["trip_time_s"].max() / sum(leg.running_s for leg in legs), 1.0)
    curve = least_energy_curve(
        [untimed(leg.course) for leg in legs], [stretch * leg.running_s for leg in legs], objective
    )
    reporter.table("least_energy.csv", {"trip_time_s": curve[0], objective: curve[1]})
    label = "the least possible" + ", without the timing windows" * any(
        leg.course.section.timing_points for leg in legs
    )
    plot_energy(
        reporter.folder / "least_energy.png",
        title,
        objective,
        curve,
        (runs["trip_time_s"], runs[objective]),
        label,
        own_curve,
    )


@dataclass(frozen=True, kw_only=True)
class Cruise(Task[CruiseProblem]):
    setup_class = CruiseSetup
    problem_class: ClassVar[type[CruiseProblem]] = CruiseProblem

    disturbance: SeededDisturbance
    runs: Annotated[int, Range(1, 100_000)]
    shield_margin: Margin | None
    retime_at_s: NonNegative | None
    retime_by_s: float
    stop_at_stations: bool
    observation: Observation
    shaping: bool
    share_slack: Sharing | None = None
    shield: ShieldKind | bool = "full"
    safe_speed_beta: Efficiency = Protection().safe_speed_beta

    @property
    def protection(self) -> Protection:
        kind = self.shield if isinstance(self.shield, str) else "full" if self.shield else "none"
        return Protection(kind, self.safe_speed_beta)

    def settled(self, problem: CruiseProblem) -> dict[str, Any]:
        return {"shield": self.protection.kind}

    def _warn_of_idle_shield_keys(self, reward: Reward) -> None:
        kind = self.protection.kind
        if kind != "paper":
            message = f"task.safe_speed_beta has no effect with task.shield={kind}. Add task.shield=paper."
            warn_of_no_effect("task.safe_speed_beta", self.safe_speed_beta != Cruise.safe_speed_beta, message)
        if kind == "full" and self.shield_margin is None:
            message = "reward.overspeed has no effect behind the full shield. Add task.shield=paper or none."
            warn_of_no_effect("reward.overspeed", reward.overspeed != Reward.overspeed, message)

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
        longest = min(MAX_TIMES_MINIMUM * minimum_time_s(journey.course), MAX_TRIP_S)
        if not at_s < journey.trip_time_s + by_s <= longest:
            raise InputError(
                f"task.retime_by_s={by_s:g} moves the arrival to {journey.trip_time_s + by_s:.1f} s. "
                f"Keep it after task.retime_at_s={at_s:g} and within {longest:.0f} s."
            )

    def _stops_on_the_way(self, setup: Setup) -> bool:
        return self.stop_at_stations or setup.section.timetable is not None

    def prepare(self, setup: CruiseSetup) -> CruiseProblem:
        self._warn_of_idle_shield_keys(setup.reward)
        train = setup.train.train()
        courses = [Course(section, train) for section in setup.section.sections(self._stops_on_the_way(setup))]
        disturbance = self.disturbance.without_seed()
        margin = checked_margin(courses, disturbance, self.shield_margin)
        retime_at_s = math.inf if self.retime_at_s is None else self.retime_at_s
        journeys = tuple(
            Journey(
                leg.course,
                leg.running_s,
                disturbance,
                margin,
                retime_at_s,
                self.retime_by_s,
                protection=self.protection,
            )
            for leg in plan_legs(setup.section, courses, self.share_slack, _objective(setup))
        )
        for journey in journeys:
            self._check_retiming(journey)
        if setup.reward.terms:
            with trying():
                setup.reward.term_costs(*trial_trips(journeys[:1]))
        seed = setup.seed if self.disturbance.seed is None else self.disturbance.seed
        return self.problem_class(setup, journeys, self.runs, self.observation, self.shaping, seed)

    def check_environment(self, problem: CruiseProblem) -> None:
        if (seed := self.disturbance.seed) is not None:
            raise InputError(f"task.disturbance.seed={seed} has no effect on an environment. Use reset(seed={seed}).")
        _warn_of_later_sections(problem)

    def _generated_journey(self, setup: CruiseSetup, section: GeneratedSection, seed: int) -> Journey:
        return self.prepare(replace(setup, section=replace(section, seed=seed))).journeys[0]

    def episodes_v2(
        self, problem: CruiseProblem, count: int, inputs: Sequence[str], timekeeping: LearnedTimekeeping | None
    ) -> CruiseEpisodes:
        problem.refuse_guidance("trainctl/Cruise-v2", "use trainctl/Cruise-v1")
        self.check_environment(problem)
        setup, first = problem.setup, problem.journeys[0]
        with trying():
            _ = Inputs(inputs, [first]).trial
        if isinstance(section := setup.section, GeneratedSection):
            return GeneratedEpisodes(
                first, count, setup.reward, inputs, partial(self._generated_journey, setup, section), timekeeping
            )
        return CruiseEpisodes([first], count, setup.reward, inputs, timekeeping=timekeeping)

    def as_known(self, problem: CruiseProblem) -> CruiseProblem:
        return problem.as_planned()

    def curves_beside(self, problem: CruiseProblem, logged: Mapping[str, float]) -> dict[str, float]:
        """Add the gap of an evaluated policy that arrived. It is computed here, so that no learner knows the bound."""
        journey = problem.journeys[0]
        time_s = journey.trip_time_s + logged.get(TIME_CURVE, math.inf)
        if "evaluation/energy_index" not in logged or not 0 < time_s < TIME_OUT * journey.trip_time_s:
            return {}
        least = bound(journey.course, time_s).energy_index
        return {GAP_CURVE: float(gap_pct(logged["evaluation/energy_index"], least))}

    def concerns(self, problem: CruiseProblem, algo: CruiseAlgorithm, metrics: Mapping[str, float]) -> list[Concern]:
        is_exact = algo.is_simulated and not self.disturbance.noise_mps2
        return driving_concerns(metrics, algo.remedy, is_exact, self.protection.kind)

    def as_asked(self, problem: CruiseProblem, metrics: Mapping[str, float]) -> dict[str, str]:
        return as_asked(problem, metrics)

    def drive(
        self, problem: CruiseProblem, algo: CruiseAlgorithm, weights: Weights | None, monitor: Monitor
    ) -> tuple[list[Leg], list[Indices], list[Records]]:
        """Drive each section. Return its leg, its runs' indices with their bounds, and its first run's trajectory."""
        journeys, settings = problem.journeys, problem.setup.section
        legs = legs_of(
            settings, [journey.course for journey in journeys], [journey.trip_time_s for journey in journeys]
        )
        measured, trajectories = [], []
        for index, journey in enumerate(journeys):
            outcome = algo.outcome(problem, index, weights)
            planned = {
                name: np.full(problem.runs, value) for name, value in algo.planned(journey.as_modelled()).items()
            }
            measured.append(with_bound(journey.course, outcome.indices, outcome.draws, outcome.passed_s) | planned)
            trajectories.append(outcome.trajectory)
            if len(legs) > 1:
                monitor.progress("sections", index + 1, len(legs), {})
        return legs, on_the_journeys_clock(legs, measured), trajectories

    def evaluate(
        self, problem: CruiseProblem, algo: CruiseAlgorithm, weights: Weights | None, reporter: Reporter
    ) -> dict[str, float]:
        legs, measured, trajectories = self.drive(problem, algo, weights, reporter)
        settings, total = problem.setup.section, along_line(measured)
        if self._stops_on_the_way(problem.setup):
            total["journey_time_s"] = total["trip_time_s"] + sum(leg.dwell_s for leg in legs)
        metrics, objective = over_runs(total), _objective(problem.setup)
        times_s = [float(indices["trip_time_s"][0]) for indices in measured]  # of the first run, as the trajectory is

        if problem.runs > 1:
            reporter.table("runs.csv", total)
        if self._stops_on_the_way(problem.setup):
            savings = [saving_kwh_per_s(leg.course, leg.running_s, objective) for leg in legs]
            reporter.table(
                "sections.csv", sections_table(legs, [*map(over_runs, measured)], metrics, savings), show=SHOWN
            )
            reporter.table("timetable.csv", timetable_table(legs, times_s, settings.times))
        metrics |= speed_shortfall(legs, trajectories)
        title = f"{algo.name} on {settings.label}, train {legs[0].course.train.name}"
        optima = [bound(leg.course, time_s) for leg, time_s in zip(legs, times_s, strict=True)]
        is_named = len(legs) > 1 or bool(settings.line.stations)
        plot_speed(reporter.folder / "speed.png", title, legs, trajectories, optima, is_named)
        trajectory = _end_to_end(trajectories, [leg.course for leg in legs])
        reporter.table("trajectory.csv", {name: trajectory[name] for name in TRAJECTORY})
        plot_control(reporter.folder / "control.png", title, trajectory)
        _report_trade_off(reporter, title, legs, total, objective, algo.own_curve(problem.as_modelled(), weights))
        terms = {f"evaluation/{TERM}{name}": TERM + name for name in problem.setup.reward.terms}
        safety = {} if self.protection.kind == "full" else SAFETY_CURVES
        plot_learning(reporter, title, LEARNING_CURVES | terms | safety, by_decisions=True)
        return metrics
