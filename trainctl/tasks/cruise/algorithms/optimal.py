"""The least-energy run, planned for the ideal train and then driven on the real one."""

from dataclasses import dataclass

import numpy as np

from trainctl.driving.fleet import Driver, Fleet
from trainctl.driving.forecast import committed
from trainctl.driving.journey import Journey
from trainctl.driving.planning.follower import Follower, plan_for
from trainctl.driving.planning.rehearsal import timed_plan
from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats
from trainctl.railway.optimum.planner import Objective, Planner, bound, minimum_time_s
from trainctl.railway.units import TICKS_PER_S
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem


class _Replanning:
    """Follows the plan, and makes a new one for each train when the timetable changes."""

    def __init__(self, journey: Journey, objective: Objective) -> None:
        self.journey, self.objective = journey, objective
        self.first = Follower(timed_plan(journey, objective)[0])
        self.retimed: dict[int, Follower] = {}

    def __call__(self, fleet: Fleet) -> Floats:
        journey, states = self.journey, committed(fleet)
        commands = self.first(states)
        has_room = states["position_m"] < journey.course.section.length_m - 1
        for index in np.flatnonzero((fleet.planned_s != journey.trip_time_s) & fleet.deciding & has_room).tolist():
            if index not in self.retimed:
                lost_s = max(
                    journey.trip_time_s - journey.course.train.traction_delay_s - self.first.plan.times_s[-1], 0
                )
                time_s = fleet.planned_s[index] - states["time_s"][index] - lost_s
                planner = Planner(
                    self.first.plan.course,
                    states["position_m"][index],
                    states["speed_mps"][index],
                    start_s=states["time_s"][index],
                )
                self.retimed[index] = Follower(plan_for(planner, time_s, self.objective, journey))
            commands[index] = self.retimed[index](states[index : index + 1])[0]
        return commands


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
        if not self.open_loop:
            return _Replanning(journey, self.objective)
        plan, _ = timed_plan(journey, self.objective)
        follower, commands = Follower(plan), []

        def recording(fleet: Fleet) -> Floats:
            commands.append(follower(committed(fleet)))
            return commands[-1]

        Fleet([journey.as_modelled()]).drive(recording)
        schedule = np.concatenate([*commands, [0.0]])
        return lambda fleet: schedule[np.minimum(fleet.motions["ticks"] // TICKS_PER_S, len(schedule) - 1)]
