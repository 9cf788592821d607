"""`task=service`."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated

from trainctl.errors import Concern, InputError, InputWarning
from trainctl.learning.monitor import Weights
from trainctl.ranges import Range
from trainctl.readers.settings.sections import SectionSettings
from trainctl.tasks.base import Reporter, Task
from trainctl.tasks.service.indices import kwh, saving_pct, service_indices
from trainctl.tasks.service.planning import RoundTrip, listed_turnaround_s, plan_round_trip
from trainctl.tasks.service.plots import plot_energy, plot_time_distance, plot_voltage
from trainctl.tasks.service.problem import LEAST_SEPARATION_S, ServiceAlgorithm, ServiceProblem, ServiceSetup
from trainctl.tasks.service.tables import substations_table, timetable_table, trains_table

Wait = Annotated[int, Range(0, 86_400)]


@dataclass(frozen=True, kw_only=True)
class Service(Task[ServiceProblem]):
    setup_class = ServiceSetup

    headway_s: Annotated[int, Range(10, 86_400)]
    turnaround_s: Wait = 120
    min_turnaround_s: Wait
    dwell_noise_s: Annotated[int, Range(0, 600)]

    def _turnaround_s(self, section: SectionSettings) -> float:
        if (listed_s := listed_turnaround_s(section)) is None:
            return self.turnaround_s
        if self.turnaround_s not in (Service.turnaround_s, listed_s):
            message = f"task.turnaround_s={self.turnaround_s} has no effect: section.timetable gives {listed_s:g} s."
            warnings.warn(message, InputWarning, stacklevel=2)
        return listed_s

    def _check_waits(self, round_trip: RoundTrip) -> None:
        route, times = round_trip
        longest = max(times.dwells, key=lambda index: times.durations_s[index], default=None)
        if longest is None and self.dwell_noise_s:
            raise InputError(f"task.dwell_noise_s={self.dwell_noise_s} has no stop on the way to act on. Drop it.")
        if longest is not None and (dwell_s := times.durations_s[longest]) >= self.headway_s:
            raise InputError(
                f"task.headway_s={self.headway_s} is no longer than the dwell of {dwell_s} s at "
                f"{route.stops[longest // 2 + 1].name}, so two trains would stand at one platform. "
                f"Use {dwell_s + LEAST_SEPARATION_S} or more, or shorten the dwell."
            )
        if times.turnaround_s < self.min_turnaround_s:
            message = (
                f"the turnaround of {times.turnaround_s} s at the far terminal is under task.min_turnaround_s="
                f"{self.min_turnaround_s}, which the first stop still keeps. Lower that key too, if you mean both."
            )
            warnings.warn(message, InputWarning, stacklevel=2)

    def prepare(self, setup: ServiceSetup) -> ServiceProblem:
        section, supply = setup.section, setup.supply.supply()
        first, *_, last = section.stops(stop_at_stations=True)
        substations_m = setup.supply.substations(section.line, first, last)
        round_trip = plan_round_trip(section, setup.train.train(), self._turnaround_s(section))
        self._check_waits(round_trip)
        problem = ServiceProblem(
            setup, *round_trip, self.headway_s, self.min_turnaround_s, self.dwell_noise_s, supply, substations_m
        )
        service_indices(problem, problem.given)  # refuses a supply that is too weak
        return problem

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
            if self.dwell_noise_s:
                given_kwh = kwh(planned["given"].flow.substation_w)
                metrics["planned_saving_pct"] = saving_pct(kwh(headway.flow.substation_w), given_kwh)

        reporter.table("trains.csv", trains_table(headway))
        reporter.table("substations.csv", substations_table(headway, problem.substations_m))
        reporter.table("timetable.csv", timetable_table(problem.route, times))
        folder = reporter.folder
        title = f"{problem.setup.section.label}, with {problem.train.name} every {self.headway_s} s"
        plot_time_distance(folder / "time_distance.png", f"The {algo.name} timetable on {title}", problem, times)
        plot_voltage(folder / "voltage.png", title, problem, planned)
        plot_energy(folder / "energy.png", title, problem, measured, planned)
        return metrics

    def concerns(self, problem: ServiceProblem, algo: ServiceAlgorithm, metrics: Mapping[str, float]) -> list[Concern]:
        found, lowest_v = [], problem.setup.supply.lowest_v
        if (separation_s := metrics["min_separation_s"]) < LEAST_SEPARATION_S:
            when = f"{separation_s:g} s after" if separation_s >= 0 else f"{-separation_s:g} s before"
            message = (
                f"{'under the dwell noise ' * bool(self.dwell_noise_s)}a train reaches a platform {when} the one ahead "
                f"leaves it, and signalling needs about {LEAST_SEPARATION_S} s between them. "
                "Raise task.headway_s, or shorten the dwells."
            )
            found.append(Concern("crowded", message))
        if metrics["min_voltage_v"] < lowest_v:
            message = (
                f"the voltage falls to {metrics['min_voltage_v']:.0f} V, under supply.lowest_v={lowest_v:g}, where a "
                "real train would lose power. voltage.png shows where to add to supply.substations_m."
            )
            found.append(Concern("low_voltage", message))
        if metrics.get("saving_pct", 0.0) < 0:
            message = (
                f"the timetable takes {-metrics['saving_pct']:.1f}% more energy than the given one under these "
                "conditions. Keep the given one, or search anew."
            )
            found.append(Concern("wasteful", message))
        return found
