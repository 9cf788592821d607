"""A prepared cruise run, and what its algorithms offer."""

from dataclasses import dataclass, replace
from typing import ClassVar, Literal, Self

import numpy as np

from trainctl.driving.fleet import Fleet
from trainctl.driving.indices import Indices, fleet_indices
from trainctl.driving.journey import Journey
from trainctl.errors import InputError
from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats, Records
from trainctl.tasks.base import EVALUATION, Algorithm, Setup
from trainctl.tasks.cruise.reward import FORGIVEN_S, Meter, Reward
from trainctl.tasks.cruise.state import Driver, drive

Observation = Literal["full", "position_speed"]


@dataclass(frozen=True, kw_only=True)
class CruiseSetup(Setup):
    reward: Reward


@dataclass(frozen=True)
class CruiseProblem:
    forgiven_s: ClassVar[float] = FORGIVEN_S

    setup: CruiseSetup
    journeys: tuple[Journey, ...]  # more than one on a line with stops
    runs: int
    observation: Observation
    shaping: bool
    disturbance_seed: int | None  # of the draws that are evaluated; a controller is not told

    @property
    def eased(self) -> bool:
        """Whether learners' commands have a rate limit, which needs the last command among their inputs."""
        return self.observation == "full"

    def as_planned(self) -> Self:
        """Return the problem as a learner is told it: without the evaluated draws of the disturbance, or a retiming.

        Its courses are copies, so that a write to their tables changes neither the real train nor its bound.
        """
        journeys = (replace(journey.as_planned(), course=replace(journey.course)) for journey in self.journeys)
        return replace(self, journeys=tuple(journeys), disturbance_seed=None)

    def as_modelled(self) -> Self:
        """Return the problem as a driver is told it: as planned, and without any disturbance."""
        planned = self.as_planned()
        return replace(planned, journeys=tuple(journey.as_modelled() for journey in planned.journeys))

    def refuse_guidance(self, subject: str, remedy: str) -> None:
        if not (self.eased and self.shaping):
            raise InputError(
                f"{subject} is unguided, so it has no use for task.edition, task.observation or task.shaping. "
                f"Drop them, or {remedy}."
            )

    def require_one_section(self, algo_name: str) -> None:
        if len(self.journeys) > 1:
            raise InputError(
                f"algo={algo_name} learns one section, but this way has {len(self.journeys)}. "
                "Use algo=ston_general, or two neighbouring stops."
            )


@dataclass(frozen=True)
class Outcome:
    """What came of driving one section."""

    indices: Indices  # of every run
    trajectory: Records  # of the first
    draws: Records | None = None  # each run's real `Vehicle`
    passed_s: Floats | None = None  # when each run passed each timing point


@dataclass(frozen=True, kw_only=True)
class CruiseAlgorithm(Algorithm[CruiseProblem]):
    remedy: ClassVar[str] = "Compare with algo=mpc."  # what to try after a poor run
    is_simulated: ClassVar[bool] = True
    is_guided: ClassVar[bool] = False  # whether a rule or a planner helped it to learn
    is_random: ClassVar[bool] = True  # whether its result depends on `seed`

    def driver(self, problem: CruiseProblem, journey: Journey, weights: Weights | None) -> Driver:
        """Return a new controller: a function from the state to a command in m/s² for each of its trains."""
        raise NotImplementedError

    def planned(self, journey: Journey) -> dict[str, float]:
        """Return the metrics that are known before driving."""
        return {}

    def own_curve(self, problem: CruiseProblem, weights: Weights | None) -> dict[str, Floats] | None:
        """If one policy serves a range of trip times, return a table of its `trip_time_s` and `energy_index`."""
        return None

    def outcome(self, problem: CruiseProblem, leg: int, weights: Weights | None) -> Outcome:
        """Simulate one section. Only this method is given the whole problem, with the draws and the retiming."""
        fleet, known = Fleet([problem.journeys[leg]], problem.runs, record=True), problem.as_modelled()
        fleet.restart(np.random.default_rng([problem.disturbance_seed or 0, EVALUATION, leg]))
        meter = Meter(problem.setup.reward, fleet)
        drive(fleet, self.driver(known, known.journeys[leg], weights))
        return Outcome(fleet_indices(fleet) | meter.metrics(), fleet.trajectory(), fleet.trips["real"], fleet.passed_s)
