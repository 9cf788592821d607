"""What a guided learner sees, and the potential whose rise rewards it. `task.edition` chooses."""

from typing import Protocol

import numpy as np

from trainctl.driving.fleet import Fleet
from trainctl.driving.forecast import committed, forecast
from trainctl.driving.journey import Journey
from trainctl.driving.stepping import COMFORT_LIMIT_MPS3
from trainctl.learning.monitor import State
from trainctl.railway.arrays import Floats, Mask, restore_records
from trainctl.tasks.base import Reward
from trainctl.tasks.cruise.floor_rule import (
    A_SECOND_LATE,
    LOWEST_PRICE,
    Lateness,
    floor_rule,
    new_outlooks,
)
from trainctl.tasks.cruise.observation import Feature, modelled_control
from trainctl.tasks.cruise.reward import trip_cost


class Edition(Protocol):
    """One serves one fleet. The first two features are always the paper's: position and speed."""

    features: tuple[Feature, ...]

    def measure(self, fleet: Fleet) -> Floats:
        """The features in their own units: (trains, features)."""

    def potential(self, fleet: Fleet) -> Floats:
        """Of the states last measured."""

    def charge(self, haste: Floats) -> Floats | float:
        """What the step between the last two measurements costs, beside the fall in potential. See `Actions.haste`."""

    def forget(self, which: Mask) -> None:
        """Drop what these trains' last measurements left, which would show in the last digits of the next."""

    def state(self) -> State: ...

    def restore(self, state: State) -> None: ...


def _papers_features(journey: Journey) -> tuple[Feature, ...]:
    return (
        Feature("position_m", "distance from the start", journey.course.section.length_m),
        Feature("speed_mps", "speed", journey.mean_speed_mps),
    )


class CoastingEdition:
    """Edition 0: the logarithm of what the run would cost if the train coasted on.

    Where a restriction lies on the way, that prices a second far too high.
    """

    COMFORT_EMPHASIS = 12.0  # discounting favours haste at the start, where a smooth run needs patience

    def __init__(self, journey: Journey, weights: Reward) -> None:
        traction = float(journey.course.vehicle["max_traction"])
        self.features = (
            *_papers_features(journey),
            Feature("time_left_s", "planned arrival less the time now", journey.trip_time_s),
            Feature("control_mps2", "what the traction and brake lags put out now, by the model", traction),
            Feature("last_command_mps2", "the last command, after the shield", traction),
            Feature("coast_error_s", "arrival-time error if the train coasted from here", 2.0, logarithmic=True),
        )
        self.weights, self.offset = weights, weights.time_error + 1.0
        typical_cost = self.offset + weights.energy * 2 * journey.mean_speed_mps**2
        self.comfort_price = self.COMFORT_EMPHASIS * weights.comfort / typical_cost

    def measure(self, fleet: Fleet) -> Floats:
        self._error_s, self._to_come = forecast(fleet, committed(fleet))
        columns = [fleet.position_m, fleet.speed_mps, fleet.planned_s - fleet.time_s, modelled_control(fleet)]
        return np.array([*columns, fleet.last_command_mps2, self._error_s], np.float32).T

    def potential(self, fleet: Fleet) -> Floats:
        # A jerk shows in the index only after the dead time; the potential charges it to its own command.
        pending = np.abs(fleet.last_command_mps2 - modelled_control(fleet))
        comfort = fleet.runs["comfort_index"] + pending * (pending > COMFORT_LIMIT_MPS3)
        cost = self.offset + trip_cost(self.weights, fleet.energy_index + self._to_come, np.zeros(1), self._error_s)
        return -np.log(cost) - self.comfort_price * comfort

    def charge(self, haste: Floats) -> float:
        return 0.0

    def forget(self, which: Mask) -> None:
        pass

    def state(self) -> State:
        return {}

    def restore(self, state: State) -> None:
        pass


class FloorEdition:
    """Edition 1: the logarithm of what the run would cost if the train drove on by the floor rule.

    A time error costs in proportion to its square, until a second costs what the reward asks. At that full
    price from the first hundredth on, it would pay to brake away a burst of traction for it.
    """

    SCALE = 10.0
    SOONER_S = 0.2  # by which it aims ahead of the plan: under that cost, policies settle about as late
    EARLY_SHARE = 0.5  # of the cost of being as late, since an early train can still brake
    HASTE = 0.03  # of a jerk, for lifting the comfort limit: or a policy would lift it wherever that changes nothing
    DAWDLING = 0.04  # for staying under the floor: too much traction is lost at once, too little only bit by bit

    def __init__(self, journey: Journey, weights: Reward) -> None:
        traction = float(journey.course.vehicle["max_traction"])
        self.features = (
            *_papers_features(journey),
            Feature("last_command_mps2", "the last command, after the shield and within the train's power", traction),
            Feature("opposing_mps2", "gradient and resistance where the next command takes hold", 0.2),
            Feature("under_floor_mps", "the floor rule's floor there, less the speed there", 0.4, logarithmic=True),
            Feature("under_ceiling_mps", "the shield's ceiling there, less that speed", 1.5, logarithmic=True),
            Feature("coast_error_s", "arrival-time error if the train coasted from there", 1.5, logarithmic=True),
            Feature(
                "rule_error_s",
                "arrival-time error by the floor rule; both count from 0.2 s before the plan",
                1.0,
                logarithmic=True,
            ),
        )
        self.rule, self.weights, self.outlooks = floor_rule(journey), weights, new_outlooks(0)
        self.offset = 0.03 * weights.time_error + 1e-3
        self.typical_cost = weights.energy * self.rule.energy_index + self.offset
        self.curvature = A_SECOND_LATE * self.typical_cost
        most = (weights.late + weights.time_error) / max(weights.energy, 1e-12)
        self.lateness = Lateness(weights.energy / (2 * self.curvature), max(most, LOWEST_PRICE), self.SOONER_S)

    def measure(self, fleet: Fleet) -> Floats:
        if len(self.outlooks) != len(fleet):
            self.outlooks = new_outlooks(len(fleet))
        seen, before = self.outlooks, self.outlooks["last_command_mps2"].copy()
        self.rule.look(fleet.runs, self.lateness, seen)
        self._changes = np.abs(seen["last_command_mps2"] - before)
        columns = [
            fleet.position_m,
            fleet.speed_mps,
            seen["last_command_mps2"],
            seen["opposing_mps2"],
            seen["floor_mps"] - seen["speed_mps"],
            seen["ceiling_mps"] - seen["speed_mps"],
            seen["coast_error_s"],
            seen["time_error_s"],
        ]
        return np.array(columns, np.float32).T

    def _time_cost(self, errors_s: Floats) -> Floats:
        late, size = errors_s > 0, np.abs(errors_s)
        curvature = np.where(late, self.curvature, self.EARLY_SHARE * self.curvature)
        curved = np.minimum(size, (self.weights.time_error + self.weights.late * late) / (2 * curvature))
        return curvature * curved * (2 * size - curved)

    def potential(self, fleet: Fleet) -> Floats:
        seen = self.outlooks
        cost = self.offset + self.weights.energy * seen["energy_index"] + self._time_cost(seen["time_error_s"])
        return -self.SCALE * np.log(cost)

    def charge(self, haste: Floats) -> Floats:
        """A jerk shows in the index only after the dead time, so it is charged to the command that causes it."""
        jerks = self._changes * (self._changes > COMFORT_LIMIT_MPS3 + 1e-6)
        under_floor = np.maximum(self.outlooks["floor_mps"] - self.outlooks["speed_mps"], 0)
        comfort_price = self.SCALE * self.weights.comfort / self.typical_cost
        return comfort_price * (jerks + self.HASTE * haste) + self.DAWDLING * np.log1p(under_floor / 0.1)

    def forget(self, which: Mask) -> None:
        self.outlooks[which] = new_outlooks(1)

    def state(self) -> State:
        return {"outlooks": self.outlooks}

    def restore(self, state: State) -> None:
        restore_records(self.outlooks, state["outlooks"])


EDITIONS = (CoastingEdition, FloorEdition)
