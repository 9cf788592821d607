"""Choosing the price of time at which a policy drives."""

from collections.abc import Callable

import numpy as np

from trainctl.railway.arrays import Floats
from trainctl.tasks.cruise.priced.rehearsing import DRIFT_S, Rehearsal, Rehearse, RehearsingDriver, best_of, narrow
from trainctl.tasks.cruise.reward import Reward
from trainctl.tasks.cruise.scales import Scales
from trainctl.tasks.cruise.state import State

PricedControl = Callable[[State, Floats], Floats]  # a command for each train, given the level of its price

# How far beyond the learned price levels the search goes: at first, and if that finds no run on time.
BEYOND_LEARNED = (0.5, 5.0)
LATER_SHARES = np.array([0.03, 0.15, 0.45, 1.0])  # of the way to the highest level


def _search(rehearse: Rehearse, ranges: list[Floats], trip_time_s: float) -> Rehearsal:
    """Find the best rehearsal. Its settings are a price level, a second level, and the time from which that holds."""
    found = []
    for levels in ranges:
        best, (ends,) = narrow(rehearse, lambda level: (level, level, 0.0), levels[None])
        found.append(best)
        if abs(best.time_error_s) <= DRIFT_S:
            break
        if not np.array_equal(ends, levels):
            # The arrival jumps past the plan from one price to the next. So drive at the lower, and then at a higher.
            found.append(_switching(rehearse, ends, levels[1], trip_time_s))
            break
    return best_of(found)


def _switching(rehearse: Rehearse, ends: Floats, highest: float, trip_time_s: float) -> Rehearsal:
    later, times_s = ends[1] + (highest - ends[1]) * LATER_SHARES, np.tile([0.0, trip_time_s], (len(LATER_SHARES), 1))
    return narrow(rehearse, lambda time_s: (ends[0], later[:, None], time_s), times_s)[0]


def priced_driver(control: PricedControl, reward: Reward, scales: Scales, learned: Floats) -> RehearsingDriver:
    """Return a driver that takes the price whose rehearsal scores best. `learned` is the policy's range of levels."""
    ranges = [learned + np.array([-beyond, beyond]) for beyond in BEYOND_LEARNED]

    def switched(state: State, settings: Floats) -> Floats:
        """The second in which the price changes has a share of each command, so that any arrival can be reached."""
        first, later, switch_s = settings.T
        first_share = np.clip(switch_s - state.time_s, 0, 1)
        commands = control(state, np.where(first_share == 1, first, later))
        if (split := first_share % 1).any():
            commands = commands + split * (control(state, first) - commands)
        return commands

    return RehearsingDriver(switched, reward, lambda rehearse: _search(rehearse, ranges, 1.5 * float(scales.time_s)))
