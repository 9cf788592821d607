"""What the generalist sees: nothing in it depends on which section this is, and the train's powers are among it."""

from collections.abc import Sequence

import numpy as np

from trainctl.driving.comfort import comfortable_range
from trainctl.driving.fleet import Fleet
from trainctl.driving.forecast import committed, on_time_speed
from trainctl.driving.journey import Journey
from trainctl.railway.arrays import Floats, Records
from trainctl.railway.forces import delivered, running_resistance
from trainctl.railway.kernel import kernel
from trainctl.railway.prediction import delay_s
from trainctl.tasks.cruise.coasting_rule import AHEAD_S, coasting_rule, new_advices
from trainctl.tasks.cruise.features import Feature

_OF_THE_TRAIN = (
    Feature("lowest_command_mps2", "the lowest next command within the comfort limit", 0.4),
    Feature("highest_command_mps2", "the highest", 0.4),
    Feature("traction_mps2", "the most traction that the train has at its speed", 0.6),
    Feature("braking_mps2", "the most braking", 1.0),
    Feature("resistance_mps2", "its running resistance", 0.06),
    Feature("delay_s", "dead time and lag of its traction", 1.5),
    Feature("shield_margin", "the share of model error that the shield allows for", 0.15),
)
FEATURES = (
    *_OF_THE_TRAIN,
    Feature("last_command_mps2", "the last command, after the shield", 0.4),
    Feature("is_pulling", "1 if that was traction, -1 if braking, else 0", 1.5),
    Feature("speed_mps", "speed once the commands under way have acted; all that follow are from there", 20.0),
    Feature("opposing_mps2", "gradient and resistance", 0.15),
    Feature("distance_left_m", "distance to the mark", 5.0, True),
    Feature("time_left_s", "planned arrival less the time now", 3.0, True),
    Feature("under_coasting_cmps", "the coasting rule's coasting speed, less the speed", 3.0, True),
    Feature("under_coasting_mps", "the same, in m/s", 0.6, True),
    Feature("under_coasting_ahead_mps", f"the same for that speed {AHEAD_S:g} s on", 0.8, True),
    Feature("under_ceiling_mps", "the shield's ceiling, less the speed", 1.0, True),
    Feature(
        "over_top_speed_mps", "if coasting is early: the speed less the top speed that is on time; else -3", 0.7, True
    ),
    Feature("coast_error_ds", "arrival-time error if the train coasted on, in tenths of a second", 2.5, True),
    Feature("rule_error_s", "arrival-time error if it drove on by that rule", 0.7, True),
    Feature("price_level", "the logarithm of the rule's price of a second, in its own steps", 25.0),
)
LOWEST, HIGHEST, TRACTION = range(3)  # places among the features
NOT_EARLY_MPS = -3.0


@kernel
def _of_the_trains(trips: Records, pieces: Records, advices: Records) -> Floats:
    columns = np.empty((len(trips), len(_OF_THE_TRAIN)))
    for index, trip in enumerate(trips):
        model, seen, gain = trip.shield.model, advices[index], trip.shield.cautious.traction_gain
        lowest, highest = comfortable_range(trip, pieces[trip.journey], gain)
        columns[index] = (
            lowest,
            highest,
            delivered(model, model.max_traction, seen.speed_mps, seen.opposing_mps2, False),
            -delivered(model, -model.max_braking, seen.speed_mps, seen.opposing_mps2, False),
            running_resistance(model, pieces[trip.journey, trip.motion.piece].tunnel_resistance, seen.speed_mps),
            delay_s(model, False),
            gain - 1,
        )
    return columns


class Inputs:
    """Measures one fleet, which has equally many trains on each of the journeys."""

    def __init__(self, journeys: Sequence[Journey]) -> None:
        self.rules, self.advices = [coasting_rule(journey) for journey in journeys], new_advices(0)

    def __call__(self, fleet: Fleet) -> Floats:
        """Return the `FEATURES` in their own units, with the shape (trains, features)."""
        seen = self.advices = self.advices if len(self.advices) else new_advices(len(fleet))
        copies, deciding = len(fleet) // len(self.rules), fleet.deciding
        for index, rule in enumerate(self.rules):
            part = slice(index * copies, (index + 1) * copies)
            if deciding[part].any():
                rule.look(fleet.trips[part], rule.usual_lateness, seen[part], eases_off=False)
        speeds, over_top = seen["speed_mps"], np.full(len(fleet), NOT_EARLY_MPS)
        if (early := deciding & (seen["coast_error_s"] < -0.1)).any():
            top_speeds = on_time_speed(fleet, committed(fleet), hold=False, which=early)
            over_top[early] = np.maximum(speeds - top_speeds, NOT_EARLY_MPS)[early]
        columns = [
            seen["last_command_mps2"],
            np.sign(fleet.last_command_mps2),
            speeds,
            seen["opposing_mps2"],
            np.maximum(fleet.length_m - seen["position_m"], 0),
            fleet.planned_s - fleet.time_s,
            100 * (seen["coasting_mps"] - speeds),
            seen["coasting_mps"] - speeds,
            seen["coasting_ahead_mps"] - speeds,
            seen["ceiling_mps"] - speeds,
            over_top,
            10 * seen["coast_error_s"],
            seen["time_error_s"],
            seen["level"],
        ]
        return np.hstack([_of_the_trains(fleet.trips, fleet.pieces, seen), np.array(columns).T], dtype=np.float32)
