"""The timetable as it is."""

from dataclasses import dataclass

from trainctl.learning.monitor import Weights
from trainctl.tasks.service.problem import ServiceAlgorithm, ServiceProblem
from trainctl.tasks.service.times import Times


@dataclass(frozen=True, kw_only=True)
class Given(ServiceAlgorithm):
    changes_times = False

    def times(self, problem: ServiceProblem, weights: Weights | None) -> Times:
        return problem.given
