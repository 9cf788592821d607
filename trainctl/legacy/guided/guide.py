"""What a guided learner sees, and the potential whose rise rewards it."""

import numpy as np

from trainctl.driving.fleet import Fleet
from trainctl.driving.journey import Journey
from trainctl.driving.shield.rules import COMFORT_LIMIT_MPS3
from trainctl.learning.monitor import Checkpoint
from trainctl.railway.arrays import Floats, Mask, restore_records
from trainctl.tasks.cruise.coasting_rule import A_SECOND_LATE, LOWEST_PRICE, Lateness, coasting_rule, new_advices
from trainctl.tasks.cruise.features import Feature
from trainctl.tasks.cruise.paper.episodes import Observer
from trainctl.tasks.cruise.reward import Reward


class Guide(Observer):
    """Serves one fleet. This base guides in nothing: it shows the paper's state, which is position and speed."""

    def __init__(self, journey: Journey, weights: Reward) -> None:
        super().__init__(journey)
        self.weights = weights

    def measure(self, fleet: Fleet) -> Floats:
        return super().__call__(fleet)

    def __call__(self, fleet: Fleet) -> Floats:
        return self.measure(fleet)[:, : len(self.features)]

    def potential(self, fleet: Fleet) -> Floats:
        """Of the states last measured."""
        return np.zeros(len(fleet))

    def charge(self, abruptness: Floats) -> Floats | float:
        """What the step between the last two measurements costs, beside the fall in potential."""
        return 0.0

    def forget(self, which: Mask) -> None:
        """Drop what these trains' last measurements left, which would show in the last digits of the next."""

    def state(self) -> Checkpoint:
        return {}

    def restore(self, state: Checkpoint) -> None:
        pass


class CoastingGuide(Guide):
    """The potential is the logarithm of what the run would cost if the train drove on by the coasting rule.

    A time error costs in proportion to its square, until a second costs what the reward asks. At that full
    price from the first hundredth on, it would pay to brake away a burst of traction for it.
    """

    SCALE = 10.0
    SOONER_S = 0.2  # by which it aims ahead of the plan: under that cost, policies settle about as late
    EARLY_SHARE = 0.5  # of the cost of being as late, since an early train can still brake
    ABRUPTNESS = (
        0.03  # of a jerk, for lifting the comfort limit: or a policy would lift it wherever that changes nothing
    )
    TOO_SLOW = 0.04  # under the coasting speed: too much traction is lost at once, too little only bit by bit

    def __init__(self, journey: Journey, weights: Reward) -> None:
        super().__init__(journey, weights)
        traction = float(journey.course.vehicle["max_traction"])
        self.features += (
            Feature("last_command_mps2", "the last command, after the shield and within the train's power", traction),
            Feature("opposing_mps2", "gradient and resistance where the next command takes hold", 0.2),
            Feature(
                "under_coasting_mps", "the rule's coasting speed there, less the speed there", 0.4, logarithmic=True
            ),
            Feature("under_ceiling_mps", "the shield's ceiling there, less that speed", 1.5, logarithmic=True),
            Feature("coast_error_s", "arrival-time error if the train coasted from there", 1.5, logarithmic=True),
            Feature(
                "rule_error_s",
                "arrival-time error by the coasting rule; both count from 0.2 s before the plan",
                1.0,
                logarithmic=True,
            ),
        )
        self.rule, self.advices = coasting_rule(journey), new_advices(0)
        self.offset = 0.03 * weights.time_error + 1e-3
        self.typical_cost = weights.energy * self.rule.energy_index + self.offset
        self.curvature = A_SECOND_LATE * self.typical_cost
        most = (weights.late + weights.time_error) / max(weights.energy, 1e-12)
        self.lateness = Lateness(weights.energy / (2 * self.curvature), max(most, LOWEST_PRICE), self.SOONER_S)

    def measure(self, fleet: Fleet) -> Floats:
        if len(self.advices) != len(fleet):
            self.advices = new_advices(len(fleet))
        seen, before = self.advices, self.advices["last_command_mps2"].copy()
        self.rule.look(fleet.trips, self.lateness, seen)
        self._changes = np.abs(seen["last_command_mps2"] - before)
        columns = [
            fleet.position_m,
            fleet.speed_mps,
            seen["last_command_mps2"],
            seen["opposing_mps2"],
            seen["coasting_mps"] - seen["speed_mps"],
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
        seen = self.advices
        cost = self.offset + self.weights.energy * seen["energy_index"] + self._time_cost(seen["time_error_s"])
        return -self.SCALE * np.log(cost)

    def charge(self, abruptness: Floats) -> Floats:
        """A jerk shows in the index only after the dead time, so it is charged to the command that causes it."""
        jerks = self._changes * (self._changes > COMFORT_LIMIT_MPS3 + 1e-6)
        too_slow = np.maximum(self.advices["coasting_mps"] - self.advices["speed_mps"], 0)
        comfort_price = self.SCALE * self.weights.comfort / self.typical_cost
        return comfort_price * (jerks + self.ABRUPTNESS * abruptness) + self.TOO_SLOW * np.log1p(too_slow / 0.1)

    def forget(self, which: Mask) -> None:
        self.advices[which] = new_advices(1)

    def state(self) -> Checkpoint:
        return {"advices": self.advices}

    def restore(self, state: Checkpoint) -> None:
        restore_records(self.advices, state["advices"])
