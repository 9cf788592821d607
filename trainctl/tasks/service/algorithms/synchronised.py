"""The timetable, with the same totals, for which the substations deliver least."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from trainctl.errors import InputError, warn
from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Integers
from trainctl.ranges import Range
from trainctl.tasks.base import LEARNING, Reporter
from trainctl.tasks.service.annealing import anneal
from trainctl.tasks.service.freedom import Freedom
from trainctl.tasks.service.indices import headway_indices, kwh
from trainctl.tasks.service.problem import ServiceAlgorithm, ServiceProblem
from trainctl.tasks.service.times import Times

Changes = tuple[Annotated[int, Range(-600, 0)], Annotated[int, Range(0, 600)]]

LATE_S = 0.2  # a drive that is later than this cannot keep its running time


def _can_be_driven(problem: ServiceProblem, times: Times) -> bool:
    pairs = enumerate(zip(times.running_s.tolist(), problem.given.running_s.tolist(), strict=True))
    return all(new == given or problem.route.drive(section, new).late_s <= LATE_S for section, (new, given) in pairs)


def objective(problem: ServiceProblem) -> Callable[[Integers], float]:
    """`substation_kwh` after some changes. It is infinite if the train or the supply cannot follow them."""
    lowest_v = min(problem.setup.supply.least_full_power_v, problem.headway(problem.given).flow.train_v.min())

    def energy_kwh(changes_s: Integers) -> float:
        times = problem.given.changed(changes_s)
        if not _can_be_driven(problem, times):
            return math.inf
        try:
            flow = problem.headway(times).flow
        except InputError:  # the supply is too weak for this timetable
            return math.inf
        return kwh(flow.substation_w) if flow.train_v.min() >= lowest_v else math.inf

    return energy_kwh


def _conditions(problem: ServiceProblem) -> Integers:
    """What decides which trains meet."""
    return np.append(problem.given.durations_s, problem.headway_s)


@dataclass(frozen=True, kw_only=True)
class Synchronised(ServiceAlgorithm):
    dwell_range_s: Changes
    running_range_s: Changes
    moves: Annotated[int, Range(1, 10**9)]
    temperature_pct: Annotated[float, Range(0, 100)]

    def freedom(self, problem: ServiceProblem) -> Freedom:
        return Freedom.of(problem, self.dwell_range_s, self.running_range_s)

    def check(self, problem: ServiceProblem, weights: Weights | None) -> None:
        if weights is None:
            if self.freedom(problem).is_empty:
                raise InputError(
                    f"algo.dwell_range_s={list(self.dwell_range_s)} and algo.running_range_s="
                    f"{list(self.running_range_s)} leave nothing to change here. Widen them, or use algo=given."
                )
            return
        anew = "Search anew with trainctl train, or use algo=given"
        if len(weights["changes_s"]) != len(problem.given.durations_s):
            raise InputError(f"the run's timetable is for a way with another number of stops. {anew}.")
        times = self.times(problem, weights)
        changes_s = times.durations_s - problem.given.durations_s
        if not (self.freedom(problem).allows(changes_s) and _can_be_driven(problem, times)):
            raise InputError(f"the run's changes to the timetable do not fit these times, ranges or headway. {anew}.")
        if not np.array_equal(weights["conditions"], _conditions(problem)):
            warn(f"the run's changes were found for another headway or timetable, so they may save nothing. {anew}.")

    def learn(self, problem: ServiceProblem, reporter: Reporter) -> Weights:
        traction_kwh = headway_indices(problem.headway(problem.given))["traction_kwh_at_line"]
        temperature_kwh, rng = self.temperature_pct / 100 * traction_kwh, problem.setup.rng(LEARNING)
        changes_s = anneal(objective(problem), self.freedom(problem), self.moves, temperature_kwh, rng, reporter)
        return {"changes_s": changes_s, "conditions": _conditions(problem)}

    def times(self, problem: ServiceProblem, weights: Weights | None) -> Times:
        """Under another headway, the turnaround changes only as far as the fleet allows."""
        assert weights is not None
        changes_s, freedom, turn = weights["changes_s"].copy(), self.freedom(problem), problem.given.turn
        changes_s[turn] = np.clip(changes_s[turn], freedom.least_s[turn], freedom.most_s[turn])
        return problem.given.changed(changes_s)
