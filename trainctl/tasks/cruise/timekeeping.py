"""`algo.timekeeping`: whether a rehearsal keeps the timetable, or the policy does so by itself.

With `rehearsed` the policy sees a price of time, and pays it for every second; see `priced/pricing.py`.
With `learned` it sees the time left, and pays for its time error. That part of the environment is here.
"""

from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np

from trainctl.driving.fleet import Fleet
from trainctl.errors import InputError, warn, warn_of_no_effect
from trainctl.railway.arrays import Floats, Mask
from trainctl.ranges import Range
from trainctl.tasks.cruise.reward import Reward
from trainctl.tasks.cruise.scales import Scales
from trainctl.tasks.cruise.state import Driver, State

Timekeeping = Literal["rehearsed", "learned"]
TripTimeRange = tuple[Annotated[float, Range(0.5, 1.9)], Annotated[float, Range(0.5, 1.9)]]

USUAL_RANGE = (0.95, 1.1)
# The most that a second late and a second early cost, in units of the energy scale over the trip time.
# The paper's weights are some seventy times the price that is on time, and would drown the energy.
DEAREST_LATE, DEAREST_EARLY = 13.0, 8.0
ROUNDING_S = 0.4  # within this time error, the one price changes smoothly into the other


@dataclass(frozen=True)
class LearnedTimekeeping:
    """Gives each episode its own trip time, and charges for missing it. The range is in shares of the run's time."""

    trip_time_range: TripTimeRange = USUAL_RANGE

    def draw_trip_times(self, fleet: Fleet, which: Mask, rng: np.random.Generator) -> None:
        """Change the planned time of these trains, which have just been put back at the start."""
        fleet.planned_s[which] *= rng.uniform(*self.trip_time_range, which.sum())

    @staticmethod
    def cost(fleet: Fleet, scales: Scales, reward: Reward, unit: float) -> Floats:
        """Return what each train's time has cost so far, in J/kg. `unit` is the reward's weight of 1 J/kg.

        On arrival the cost's slope is the price of lateness when late, and minus that of earliness when early.
        That is a linear part plus a Huber loss. On the way, the linear part is charged on the delay against an even
        speed, and the loss on any time beyond the plan. Charged only on arrival, they would teach a policy never to.
        """
        usual_price = scales.energy / scales.time_s
        late = np.minimum((reward.time_error + reward.late) / unit, DEAREST_LATE * usual_price)
        early = np.minimum(reward.time_error / unit, DEAREST_EARLY * usual_price)
        delay_s = fleet.time_s - fleet.position_m / fleet.length_m * fleet.planned_s
        error_s = np.abs(np.where(fleet.arrived, delay_s, np.maximum(fleet.time_s - fleet.planned_s, 0)))
        huber_s = np.where(error_s < ROUNDING_S, error_s**2 / (2 * ROUNDING_S), error_s - ROUNDING_S / 2)
        return (late - early) / 2 * delay_s + (late + early) / 2 * huber_s


def timekeeping_for(kind: Timekeeping, trip_time_range: TripTimeRange) -> LearnedTimekeeping | None:
    """Check the two keys, and return the environment's part for them. Rehearsed timekeeping needs none."""
    if kind == "rehearsed":
        message = "algo.trip_time_range has no effect where a rehearsal keeps the time. Add algo.timekeeping=learned."
        warn_of_no_effect("algo.trip_time_range", trip_time_range != USUAL_RANGE, message)
        return None
    if trip_time_range[0] > trip_time_range[1]:
        raise InputError(f"algo.trip_time_range={list(trip_time_range)} is the wrong way round. Give the lower first.")
    return LearnedTimekeeping(trip_time_range)


def warning_outside(driver: Driver, shortest_s: float, longest_s: float) -> Driver:
    """Return the same driver, which warns once if the plan, or a retiming, asks for a time that it has not learned."""
    has_warned = False

    def drive(state: State) -> Floats:
        nonlocal has_warned
        if not has_warned and not shortest_s - 1e-3 <= (planned_s := state.planned_s[0]) <= longest_s + 1e-3:
            has_warned = True
            learned = f"the policy learned trip times from {shortest_s:.1f} to {longest_s:.1f} s"
            warn(f"{learned}, so it may miss {planned_s:.1f} s. Train it with a wider algo.trip_time_range.")
        return driver(state)

    return drive
