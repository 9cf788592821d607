"""A prepared service, and what its algorithms offer."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from trainctl.errors import InputError
from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats, Records
from trainctl.railway.supply.elements import Supply
from trainctl.railway.supply.load_flow import Flow, Loads, Overload, load_flow
from trainctl.railway.train import Train
from trainctl.readers.settings.supplies import SupplySettings
from trainctl.tasks.base import EVALUATION, Algorithm, Setup
from trainctl.tasks.service.route import Route
from trainctl.tasks.service.times import Times

LEAST_SEPARATION_S = 45
NOISY_SERVICE_S = 18 * 3600  # a day's service


@dataclass(frozen=True, kw_only=True)
class ServiceSetup(Setup):
    supply: SupplySettings


class Headway(NamedTuple):
    """Its tables have a row for each second. Train 0 leaves the first stop, and train n did so n headways ago."""

    seconds: Records  # a `Second` of each train
    loads: Loads
    flow: Flow


@dataclass(frozen=True)
class ServiceProblem:
    setup: ServiceSetup
    route: Route
    given: Times
    headway_s: int
    min_turnaround_s: int
    dwell_errors_s: tuple[int, ...]  # all equally likely
    supply: Supply
    substations_m: Floats

    @property
    def train(self) -> Train:
        return self.route.courses[0].train

    @cached_property
    def fleet(self) -> int:
        return self.given.fleet(self.headway_s, self.min_turnaround_s)

    @property
    def cycle_s(self) -> int:
        """From a train's departure from the first stop to its next."""
        return self.fleet * self.headway_s

    @property
    def length_m(self) -> float:
        return self.route.position_m(self.given.turn // 2 + 1)

    def trips(self, times: Times) -> list[Times]:
        """What train after train makes of a timetable under the dwell noise. Every timetable meets the same draws."""
        if not self.dwell_errors_s:
            return [times]
        shape = math.ceil(NOISY_SERVICE_S / self.headway_s), len(times.dwells)
        draws = self.setup.rng(EVALUATION).choice(self.dwell_errors_s, shape)
        return [times.disturbed(errors_s, self.cycle_s) for errors_s in draws]

    def headways(self, trips: Sequence[Times]) -> Iterator[Headway]:
        """The steady state in which these trips leave one after another, and then again."""
        driven, trains = self.route.round_trips(trips, self.cycle_s), np.arange(self.fleet)
        under_way_s = np.arange(self.headway_s)[:, None] + self.headway_s * trains
        for index in range(len(trips)):
            seconds = driven.take((index - trains) % len(trips) * self.cycle_s + under_way_s)
            loads = Loads(seconds["position_m"], seconds["track"], seconds["motor_w"] + self.train.auxiliary_power_w)
            try:
                flow = load_flow(self.supply, self.substations_m, loads)
            except Overload as overload:
                raise self._too_weak(overload, loads) from overload
            yield Headway(seconds, loads, flow)

    def headway(self, times: Times) -> Headway:
        """If every train keeps these times."""
        return next(self.headways([times]))

    def _too_weak(self, overload: Overload, loads: Loads) -> InputError:
        position_m, track, asked_w = (table[overload.step, overload.train] for table in loads)
        nearest = min(range(len(self.route.stops)), key=lambda stop: abs(self.route.position_m(stop) - position_m))
        gap_m = np.abs(self.substations_m - position_m).min()
        event = (
            f"{overload.step} s into the headway, the voltage collapses under a train that asks for "
            f"{asked_w / 1000:,.0f} kW at {position_m:,.0f} m on the way {'back' if track else 'out'}, near "
            f"{self.route.stops[nearest].name}, and {gap_m:,.0f} m from a substation"
        )
        if not np.any((self.substations_m >= 0) & (self.substations_m <= self.length_m)):
            return InputError(
                f"no substation is in reach: {event}. "
                f"Give supply.substations_m between 0 and {self.length_m:.10g} m, counted from the first stop."
            )
        return InputError(
            f"supply={self.setup.supply.name} is too weak for this service: {event}. Add to supply.substations_m, "
            "lower supply.source_ohm or supply.loop_ohm_per_km, or choose a supply with a higher voltage."
        )


@dataclass(frozen=True, kw_only=True)
class ServiceAlgorithm(Algorithm[ServiceProblem]):
    changes_times: ClassVar[bool] = True  # then the given timetable is reported beside its own

    def times(self, problem: ServiceProblem, weights: Weights | None) -> Times:
        raise NotImplementedError
