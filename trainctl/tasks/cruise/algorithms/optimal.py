"""The least-energy run, planned for the ideal train and then driven on the real one."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from trainctl.driving.fleet import Fleet
from trainctl.driving.forecast import committed
from trainctl.driving.journey import Journey
from trainctl.driving.planning.follower import Follower, plan_for
from trainctl.driving.planning.rehearsal import timed_plan
from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats
from trainctl.railway.optimum.planner import Objective, Planner, bound, minimum_time_s
from trainctl.railway.units import TICKS_PER_S
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem
from trainctl.tasks.cruise.state import Driver, on_the_model


class _Replanning:
    """Follows the plan, and makes a new one for each train when the timetable changes."""

    def __init__(self, journey: Journey, objective: Objective) -> None:
        self.journey, self.objective = journey, objective
        self.first = Follower(timed_plan(journey, objective)[0], gentle=False)
        self.retimed: dict[int, Follower] = {}

    def _replan(self, fleet: Fleet, index: int) -> Follower:
        journey, plan, state = self.journey, self.first.plan, committed(fleet)[index]
        lost_s = max(journey.trip_time_s - journey.course.train.traction_delay_s - plan.times_s[-1], 0)
        planner = Planner(plan.course, state["position_m"], state["speed_mps"], start_s=state["time_s"])
        time_s = fleet.planned_s[index] - state["time_s"] - lost_s
        return Follower(plan_for(planner, time_s, self.objective, fleet.shields[index]), gentle=False)

    def __call__(self, fleet: Fleet) -> Floats:
        commands, announced = self.first.intent(fleet)
        for index in np.flatnonzero((fleet.planned_s != self.journey.trip_time_s) & fleet.deciding).tolist():
            if committed(fleet)["position_m"][index] < fleet.length_m[index] - 1:
                if index not in self.retimed:
                    self.retimed[index] = self._replan(fleet, index)
                commands[index], announced[index] = (each[index] for each in self.retimed[index].intent(fleet))
        fleet.announce_braking(announced)
        return commands


def _open_loop(journey: Journey, objective: Objective) -> Callable[[Fleet], Floats]:
    follower, intents = Follower(timed_plan(journey, objective)[0], gentle=False), []

    def recording(fleet: Fleet) -> Floats:
        intents.append(follower.intent(fleet))
        return follower(fleet)

    Fleet([journey.as_modelled()]).drive(recording)
    commands, announced = (np.concatenate([*column, [0]]) for column in zip(*intents, strict=True))

    def replaying(fleet: Fleet) -> Floats:
        seconds = np.minimum(fleet.motions["ticks"] // TICKS_PER_S, len(commands) - 1)
        fleet.announce_braking(announced[seconds])
        return commands[seconds]

    return replaying


@dataclass(frozen=True, kw_only=True)
class Optimal(CruiseAlgorithm):
    is_random = False

    objective: Objective
    open_loop: bool  # replay the modelled drive's commands by the clock, whatever the real train does

    def planned(self, journey: Journey) -> dict[str, float]:
        plan = bound(journey.course, journey.trip_time_s, self.objective)
        return {
            "planned_energy_index": plan.energy_index,
            "planned_traction_kwh": plan.traction_kwh,
            "planned_net_kwh": plan.net_kwh,
            "minimum_time_s": minimum_time_s(journey.course),
        }

    def driver(self, problem: CruiseProblem, journey: Journey, weights: Weights | None) -> Driver:
        return on_the_model((_open_loop if self.open_loop else _Replanning)(journey, self.objective))
