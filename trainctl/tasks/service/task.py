"""`task=service`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated

from trainctl.driving.timetable import Sharing
from trainctl.errors import Concern, InputError, warn, warn_of_no_effect
from trainctl.learning.monitor import Weights
from trainctl.ranges import Range
from trainctl.readers.settings.sections import SectionSettings
from trainctl.tasks.base import Reporter, Task
from trainctl.tasks.service.indices import kwh, saving_pct, service_indices
from trainctl.tasks.service.planning import RoundTrip, listed_turnaround_s, plan_round_trip
from trainctl.tasks.service.plots import plot_energy, plot_time_distance, plot_voltage
from trainctl.tasks.service.problem import LEAST_SEPARATION_S, ServiceAlgorithm, ServiceProblem, ServiceSetup
from trainctl.tasks.service.tables import substations_table, timetable_table, trains_table

USUAL_HEADWAY_S = 254
Wait = Annotated[int, Range(0, 86_400)]


@dataclass(frozen=True, kw_only=True)
class Service(Task[ServiceProblem]):
    setup_class = ServiceSetup

    headway_s: Annotated[int, Range(10, 86_400)] | None
    turnaround_s: Wait = 120
    min_turnaround_s: Wait
    dwell_noise_s: Annotated[int, Range(0, 600)]
    dwell_errors_s: tuple[Annotated[int, Range(-3600, 3600)], ...] | None = None
    share_slack: Sharing | None = None

    def _headway_s(self, section: SectionSettings) -> int:
        listed_s = section.whole_timetable.headways_s if section.whole_timetable else ()
        if self.headway_s is None and len(listed_s) > 1:
            message = f"the feed repeats this trip every {listed_s[0]} to {listed_s[-1]} s, and the shortest is taken."
            warn(f"{message} For another, set task.headway_s.")
        return self.headway_s or next(iter(listed_s), USUAL_HEADWAY_S)

    def _dwell_errors_s(self) -> tuple[int, ...]:
        """All equally likely."""
        if self.dwell_errors_s and self.dwell_noise_s:
            raise InputError(
                "task.dwell_errors_s and task.dwell_noise_s both give the dwells' errors. "
                "Set the first to null, or the second to 0."
            )
        noise_s = self.dwell_noise_s
        return self.dwell_errors_s or (tuple(range(-noise_s, noise_s + 1)) if noise_s else ())

    def _turnaround_s(self, section: SectionSettings) -> float:
        if (listed_s := listed_turnaround_s(section)) is None:
            return self.turnaround_s
        if self.turnaround_s != listed_s:
            message = f"task.turnaround_s={self.turnaround_s} has no effect: section.timetable gives {listed_s:g} s."
            warn_of_no_effect("task.turnaround_s", self.turnaround_s != Service.turnaround_s, message)
        return listed_s

    def _check_waits(self, round_trip: RoundTrip, headway_s: int) -> None:
        route, times = round_trip
        longest = max(times.dwells, key=lambda index: times.durations_s[index], default=None)
        if longest is None and self._dwell_errors_s():
            key = f"task.dwell_noise_s={self.dwell_noise_s}" if self.dwell_noise_s else "task.dwell_errors_s"
            raise InputError(f"{key} has no stop on the way to act on. Drop it.")
        if longest is not None and (dwell_s := times.durations_s[longest]) >= headway_s:
            raise InputError(
                f"task.headway_s={headway_s} is no longer than the dwell of {dwell_s} s at "
                f"{route.stops[longest // 2 + 1].name}, so two trains would stand at one platform. "
                f"Use {dwell_s + LEAST_SEPARATION_S} or more, or shorten the dwell."
            )
        if times.turnaround_s < self.min_turnaround_s:
            warn(
                f"the turnaround of {times.turnaround_s} s at the far terminal is under task.min_turnaround_s="
                f"{self.min_turnaround_s}, which the first stop still keeps. Lower that key too, if you mean both."
            )

    def prepare(self, setup: ServiceSetup) -> ServiceProblem:
        section, supply = setup.section, setup.supply.supply()
        first, *_, last = section.stops(stop_at_stations=True)
        substations_m = setup.supply.substations(section.line, first, last)
        round_trip = plan_round_trip(section, setup.train.train(), self._turnaround_s(section), self.share_slack)
        self._check_waits(round_trip, headway_s := self._headway_s(section))
        problem = ServiceProblem(
            setup, *round_trip, headway_s, self.min_turnaround_s, self._dwell_errors_s(), supply, substations_m
        )
        service_indices(problem, problem.given)  # refuses a supply that is too weak
        return problem

    def settled(self, problem: ServiceProblem) -> dict[str, int]:
        return {"headway_s": problem.headway_s}

    def evaluate(
        self, problem: ServiceProblem, algo: ServiceAlgorithm, weights: Weights | None, reporter: Reporter
    ) -> dict[str, float]:
        times = algo.times(problem, weights)
        timetables = ({"given": problem.given} if algo.changes_times else {}) | {algo.name: times}
        measured = {name: service_indices(problem, each) for name, each in timetables.items()}
        planned = {name: problem.headway(each) for name, each in timetables.items()}
        metrics, headway = dict(measured[algo.name]), planned[algo.name]
        if algo.changes_times:
            metrics["given_substation_kwh"] = measured["given"]["substation_kwh"]
            metrics["saving_pct"] = saving_pct(metrics["substation_kwh"], metrics["given_substation_kwh"])
            if problem.dwell_errors_s:
                given_kwh = kwh(planned["given"].flow.substation_w)
                metrics["planned_saving_pct"] = saving_pct(kwh(headway.flow.substation_w), given_kwh)

        reporter.table("trains.csv", trains_table(headway))
        reporter.table("substations.csv", substations_table(headway, problem.substations_m))
        reporter.table("timetable.csv", timetable_table(problem.route, times))
        folder = reporter.folder
        title = f"{problem.setup.section.label}, with {problem.train.name} every {problem.headway_s} s"
        plot_time_distance(folder / "time_distance.png", f"The {algo.name} timetable on {title}", problem, times)
        plot_voltage(folder / "voltage.png", title, problem, planned)
        plot_energy(folder / "energy.png", title, problem, measured, planned)
        return metrics

    def concerns(self, problem: ServiceProblem, algo: ServiceAlgorithm, metrics: Mapping[str, float]) -> list[Concern]:
        found, supply = [], problem.setup.supply
        if (separation_s := metrics["min_separation_s"]) < LEAST_SEPARATION_S:
            when = f"{separation_s:g} s after" if separation_s >= 0 else f"{-separation_s:g} s before"
            both = " So two trains stand at one platform, and the energy is not that of a real service." * (
                separation_s < 0
            )
            message = (
                f"{'under the dwell noise ' * bool(problem.dwell_errors_s)}a train reaches a platform {when} the one "
                f"ahead leaves it, and signalling needs about {LEAST_SEPARATION_S} s between them.{both} "
                "Raise task.headway_s, or shorten the dwells."
            )
            found.append(Concern("crowded", message))
        if (volts := metrics["min_voltage_v"]) < supply.least_full_power_v:
            key, effect = "lowest_v", "would lose power"
            if volts >= supply.lowest_v:
                key, effect = "full_power_v", "has less traction, so this run is too good"
            message = (
                f"the voltage falls to {volts:.0f} V, under supply.{key}={getattr(supply, key):g}, where a real train "
                f"{effect}. voltage.png shows where to add to supply.substations_m."
            )
            found.append(Concern("low_voltage", message))
        if metrics.get("saving_pct", 0.0) < 0:
            message = (
                f"the timetable takes {-metrics['saving_pct']:.1f}% more energy than the given one under these "
                "conditions. Keep the given one, or search anew."
            )
            found.append(Concern("wasteful", message))
        return found
