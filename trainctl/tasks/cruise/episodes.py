"""The cruise environment, `trainctl/Cruise-v2`: episodes made of a run's inputs, reward and timekeeping."""

import contextlib
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from gymnasium.spaces import Box, Space

from trainctl.driving.fleet import AS_BYTES, Fleet
from trainctl.driving.indices import Indices, fleet_indices
from trainctl.driving.journey import Journey
from trainctl.errors import InputError
from trainctl.learning.environments import Step
from trainctl.learning.monitor import Checkpoint
from trainctl.railway.arrays import Floats, Mask, restore_records
from trainctl.tasks.cruise.actions import EASED, Actions
from trainctl.tasks.cruise.inputs.joined import Inputs
from trainctl.tasks.cruise.reward import Meter, Reward
from trainctl.tasks.cruise.scales import Scales
from trainctl.tasks.cruise.state import State
from trainctl.tasks.cruise.timekeeping import LearnedTimekeeping

LEVELS = (1.0, 4.7)  # the range of `Scales.level` in which most timetables are kept
TIME_OUT = 2.0  # an episode is truncated at this many times the planned trip time
JOLT_PRICE_CAP = 0.5  # a unit of the comfort index costs at most this share of the energy scale, which rules jerks out
SHOWN_RANGE = 100.0  # the bound of the observation space for built-in inputs, which are scaled to about ±1
MAX_DRAWS = 100


class CruiseEpisodes:
    """Each episode has its own price of time or, with learned `timekeeping`, its own trip time.

    The step on which the final braking begins runs on to standstill.

    Observation: see `Inputs`.
    Action: −1 to 1, or an index; see `Actions`. It is held for `Scales.decision_s`, which on a metro is 1 or 2 s.
    Reward: −(the step's `Reward.running_cost` in J/kg + price·Δt), over the energy scale. With learned timekeeping,
    the rise in `LearnedTimekeeping.cost` takes the place of price·Δt.
    """

    jolt_price_cap = JOLT_PRICE_CAP  # a change takes effect at the next restart

    def __init__(
        self,
        journeys: Sequence[Journey],
        count: int,
        reward: Reward,
        inputs: Sequence[str],
        actions: Actions = EASED,
        timekeeping: LearnedTimekeeping | None = None,
    ) -> None:
        """All `count` trains begin on the first journey."""
        self.unit = reward.unit(journeys)
        # With nothing else to charge, a weight of 0 only lifts the limits on the price.
        self.reward = reward if reward.term_weights.any() else replace(reward, energy=self.unit)
        self.actions, self._names, self.timekeeping = actions, inputs, timekeeping
        self.level_range = np.array(LEVELS)
        self.levels = np.full(count, self.level_range.mean())
        self._build_fleet(journeys, [count] + [0] * (len(journeys) - 1))
        self._look_up_journeys()

    def _build_fleet(
        self, journeys: Sequence[Journey], copies: Sequence[int] | int, earlier: Inputs | None = None
    ) -> None:
        self.fleet = Fleet(journeys, copies)
        self.inputs = Inputs(self._names, journeys, None, self.timekeeping is not None, earlier)
        self.meter, self._scales = Meter(self.reward, self.fleet), np.array([*map(Scales.of, journeys)])

    def _look_up_journeys(self) -> None:
        """Look up the scales and caps of each train's journey, which a restart may have changed, and observe anew."""
        self.scales, model = Scales(*self._scales[self.fleet.trips["journey"]].T), self.fleet.shields["model"]
        self._caps = model["max_traction"].copy(), model["max_braking"].copy()
        self._decision_s = self.scales.decision_s
        most = self.jolt_price_cap * self.scales.energy * self.unit
        self._jerk_share = np.minimum(most / self.reward.comfort, 1) if self.reward.comfort else 1.0
        self._observe()

    def _observe(self) -> None:
        self.observations = self.inputs(State(self.fleet.readings(), self.fleet.tracks), self.levels)

    def spaces(self) -> tuple[Space, Space]:
        bound = SHOWN_RANGE if self.inputs.are_built_in else math.inf
        return Box(-bound, bound, self.observations.shape[1:]), self.actions.space

    def shown(self, observations: np.ndarray) -> np.ndarray:
        return observations.clip(-SHOWN_RANGE, SHOWN_RANGE) if self.inputs.are_built_in else observations.copy()

    def _restart_trains(self, which: Mask, rng: np.random.Generator) -> None:
        self.fleet.restart(rng, which)

    def _draw_levels(self, which: Mask, rng: np.random.Generator) -> Floats:
        return rng.uniform(self.level_range[0], self.level_range[1], which.sum())

    def _begin(self, which: Mask, rng: np.random.Generator) -> None:
        self._restart_trains(which, rng)
        self.meter.sums[which] = 0
        if self.timekeeping:
            self.timekeeping.draw_trip_times(self.fleet, which, rng)
        else:
            self.levels[which] = self._draw_levels(which, rng)

    def restart(self, which: Mask, rng: np.random.Generator) -> None:
        self._begin(which, rng)
        self._look_up_journeys()

    def apply_options(self, which: Mask, options: Mapping[str, Any]) -> None:
        """Apply the one option of Gymnasium's `reset`, which is a number for all trains or one for each.

        It is `time_price`, in J/kg for a second, or with learned timekeeping `trip_time_s`.
        """
        known, meaning = ("trip_time_s", "seconds") if self.timekeeping else ("time_price", "J/kg for a second")
        for name, value in options.items():
            if name != known:
                raise ValueError(f"reset() has no option {name!r}. It takes {known}.")
            values = np.asarray(value)
            if values.dtype.kind not in "iuf" or values.shape not in ((), which.shape) or not np.isfinite(values).all():
                raise ValueError(f"{name} is {value!r}. Give {meaning}: one number, or one for each.")
            if self.timekeeping:
                self.fleet.planned_s[which] = np.broadcast_to(values, which.shape)[which]
            else:
                self.levels[which] = self.scales.level(values)[which]
        self._observe()

    def _cost(self, prices: Floats) -> Floats:
        """Return what each episode has cost so far, in J/kg. A step's reward is the fall in that."""
        fleet = self.fleet
        jerks = self._jerk_share * fleet.trips["comfort_index"]
        running = self.reward.running_cost(fleet.energy_index, jerks, self.meter.sums, fleet.trips["overspeed_m"])
        if self.timekeeping:
            return running / self.unit + self.timekeeping.cost(fleet, self.scales, self.reward, self.unit)
        return running / self.unit + prices * fleet.time_s

    def _drive(self, commands: Floats, which: Mask) -> None:
        self.fleet.step(commands, which)
        self.fleet.finish_braking()

    def _timed_out(self) -> Mask:
        return self.fleet.time_s >= TIME_OUT * self.scales.time_s

    def step(self, actions: np.ndarray) -> Step:
        fleet, prices = self.fleet, self.scales.price(self.levels)
        cost = self._cost(prices)
        for second in range(int(self._decision_s.max())):
            self._drive(self.actions.commands(actions, fleet.last_command_mps2, self._caps), second < self._decision_s)
        self._observe()
        arrived, rewards = fleet.arrived.copy(), (cost - self._cost(prices)) / self.scales.energy
        return Step(self.observations, rewards, arrived, ~arrived & self._timed_out())

    def results(self) -> Indices:
        price = {} if self.timekeeping else {"time_price": self.scales.price(self.levels)}
        return fleet_indices(self.fleet) | price | self.meter.metrics()

    def state(self) -> Checkpoint:
        return {"runs": self.fleet.trips, "levels": self.levels, "range": self.level_range, "terms": self.meter.sums}

    def restore(self, state: Checkpoint) -> None:
        restore_records(self.fleet.trips, state["runs"])
        self.levels[:], self.level_range[:], self.meter.sums[:] = state["levels"], state["range"], state.get("terms", 0)
        self._look_up_journeys()


class GeneratedEpisodes(CruiseEpisodes):
    """Each episode has a new section, which `journey_of` makes from a seed."""

    def __init__(
        self,
        first: Journey,
        count: int,
        reward: Reward,
        inputs: Sequence[str],
        journey_of: Callable[[int], Journey],
        timekeeping: LearnedTimekeeping | None,
    ) -> None:
        super().__init__([first], count, reward, inputs, EASED, timekeeping)
        self._journey_of = journey_of

    def _draw(self, rng: np.random.Generator) -> Journey:
        for _ in range(MAX_DRAWS - 1):
            with contextlib.suppress(InputError):  # one that this train cannot drive
                return self._journey_of(int(rng.integers(2**62)))
        return self._journey_of(int(rng.integers(2**62)))

    def _restart_trains(self, which: Mask, rng: np.random.Generator) -> None:
        if which.any():
            before, sums = self.fleet, self.meter.sums
            kept = [before.journeys[index] for index in before.trips["journey"]]
            journeys = [self._draw(rng) if new else old for new, old in zip(which, kept, strict=True)]
            self._build_fleet(journeys, 1, self.inputs)
            self.fleet.trips.view(AS_BYTES)[~which], self.meter.sums[:] = before.trips.view(AS_BYTES)[~which], sums
            self.fleet.trips["journey"] = np.arange(len(which))
        super()._restart_trains(which, rng)
