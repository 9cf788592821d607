"""A skilled driver: full traction, hold if need be, and coast from the moment that arrives on time."""

from dataclasses import dataclass

import numpy as np

from trainctl.driving.fleet import Driver, Fleet
from trainctl.driving.forecast import committed, forecast, on_time_speed
from trainctl.driving.journey import Journey
from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem

TOP_SPEEDS = np.array([1.0, 1.01, 1.025, 1.05, 1.08, 1.12, 1.18, 1.25, 1.4, 10])  # times the steady speed
TOLERATED_S = 0.3  # a coasting driver lets a smaller error be


class _Driver:
    def __init__(self, journey: Journey, top_speed_factors: Floats | float) -> None:
        self.course, self.factors = journey.course, top_speed_factors
        self.top_speeds: Floats = np.zeros(1)
        self.planned_s: Floats = np.zeros(1)

    def __call__(self, fleet: Fleet) -> Floats:
        states = committed(fleet)
        speeds = states["speed_mps"].copy()
        retimed = fleet.planned_s != self.planned_s
        if retimed.any() or (forecast(fleet, states, self.top_speeds)[0] > TOLERATED_S).any():
            steady = on_time_speed(fleet, states, hold=True)
            self.top_speeds = np.where(retimed, self.factors * steady, np.maximum(self.top_speeds, steady))
            self.planned_s = fleet.planned_s.copy()
        opposing = self.course.resistance_mps2(states["position_m"], speeds)
        traction = np.clip(opposing + self.top_speeds - speeds, 0, self.course.vehicle["max_traction"])

        # In the last second of traction, give only the share of it that is needed.
        late = forecast(fleet, states)[0]
        states["speed_mps"] += traction
        saved = late - forecast(fleet, states)[0]
        states["speed_mps"] = speeds
        last = fleet.last_command_mps2
        share = np.where(late > np.where(last > 0, 0.02, TOLERATED_S), np.minimum(late / np.maximum(saved, 1e-9), 1), 0)
        commands = share * traction
        if (early := late < np.where(last < 0, -0.02, -TOLERATED_S)).any():
            braking = np.minimum(opposing + 0.7 * (on_time_speed(fleet, states, hold=False) - speeds), 0)
            commands = np.where(early, braking, commands)
        return commands


@dataclass(frozen=True, kw_only=True)
class Coasting(CruiseAlgorithm):
    def driver(self, problem: CruiseProblem, journey: Journey, weights: Weights | None) -> Driver:
        """The top speed is the one, of those tried on the modelled train, that is on time with least energy."""
        trials = Fleet([journey.as_modelled()], len(TOP_SPEEDS))
        trials.drive(_Driver(journey, TOP_SPEEDS))
        off_time = np.maximum(np.abs(trials.time_s - journey.trip_time_s), 0.5)
        return _Driver(journey, TOP_SPEEDS[np.lexsort([trials.energy_index, off_time])[0]])
