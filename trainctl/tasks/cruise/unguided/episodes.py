"""The unguided environment, `trainctl/Cruise-v2`, and the form in which trainctl's own learners practise it."""

import contextlib
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from trainctl.driving.fleet import AS_BYTES, Fleet
from trainctl.driving.indices import Indices, fleet_indices
from trainctl.driving.journey import Journey
from trainctl.errors import InputError
from trainctl.learning.environments import Step
from trainctl.learning.monitor import State
from trainctl.railway.arrays import Floats, Mask, restore_records
from trainctl.tasks.cruise.actions import Actions
from trainctl.tasks.cruise.observation import BoxSpaces
from trainctl.tasks.cruise.rehearsing import TIME_OUT
from trainctl.tasks.cruise.reward import Reward
from trainctl.tasks.cruise.unguided.inputs import Inputs
from trainctl.tasks.cruise.unguided.scales import Scales

LEVELS = (1.0, 4.7)  # the prices at which most timetables are kept
DEAREST_JERK = 0.5  # of the energy scale, for a unit of the comfort index; that already rules jerks out
LEAST_ENERGY_WEIGHT = 1e-9  # the other weights are divided by it
EASED = Actions(eased=True)
MAX_DRAWS = 100
USUAL_PRICE = 4.0  # of the energy scale over the trip time
PRACTICE_GAIN = 40.0  # brings the values to a size that a new network fits quickly


class PricedEpisodes(BoxSpaces):
    """Each episode has its own price of time. The step on which the final braking begins runs on to standstill.

    Observation: `inputs.MEANINGS`.
    Action: −1 to 1, or an index; see `Actions`. It is held for `Scales.decision_s`, which on a metro is 1 or 2 s.
    Reward: −(ΔIe + price·Δt + ΔIc·reward.comfort/reward.energy), over the energy scale.
    """

    def __init__(self, journey: Journey, count: int, weights: Reward, actions: Actions = EASED) -> None:
        self.weights, self.actions, self._shares = weights, actions, np.array(actions.shares)
        self.level_range = np.array(LEVELS)
        self.levels = np.full(count, self.level_range.mean())
        self._lay_out([journey], count)
        self._observe()

    def _lay_out(self, journeys: list[Journey], copies: int) -> None:
        scales = [*map(Scales.of, journeys)]
        self.fleet, self.inputs = Fleet(journeys, copies), Inputs([journey.course for journey in journeys], scales)
        self.scales = Scales(*np.repeat(scales, copies, axis=0).T)
        model = self.fleet.shields["model"]
        self._caps = model["max_traction"].copy(), model["max_braking"].copy()
        self._time_out_s, self._decision_s = TIME_OUT * self.scales.time_s, self.scales.decision_s
        jerk_price = self.weights.comfort / max(self.weights.energy, LEAST_ENERGY_WEIGHT)
        self._jerk_price = np.minimum(jerk_price, DEAREST_JERK * self.scales.energy)

    def _observe(self) -> None:
        self.observations = self.inputs(self.fleet, self.levels)

    def restart(self, which: Mask, rng: np.random.Generator) -> None:
        self.fleet.restart(rng, which)
        self.levels[which] = rng.uniform(self.level_range[0], self.level_range[1], which.sum())
        self._observe()

    def apply_options(self, which: Mask, options: Mapping[str, Any]) -> None:
        """Of Gymnasium's `reset`: `time_price`, in J/kg for a second, is one number or one for each environment."""
        for name, value in options.items():
            if name != "time_price":
                raise ValueError(f"reset() has no option {name!r}. It takes time_price.")
            prices = np.asarray(value)
            if prices.dtype.kind not in "iuf" or prices.shape not in ((), which.shape) or not np.isfinite(prices).all():
                raise ValueError(f"time_price is {value!r}. Give J/kg for a second: one number, or one for each.")
            self.levels[which] = self.scales.level(prices)[which]
        self._observe()

    def _cost(self, prices: Floats) -> Floats:
        fleet = self.fleet
        return fleet.energy_index + prices * fleet.time_s + self._jerk_price * fleet.trips["comfort_index"]

    def _drive(self, commands: Floats, which: Mask) -> None:
        self.fleet.step(commands, which)
        self.fleet.finish_braking()

    def step(self, actions: np.ndarray) -> Step:
        fleet, prices = self.fleet, self.scales.price(self.levels)
        cost = self._cost(prices)
        for second in range(int(self._decision_s.max())):
            commands = self.actions.commands(actions, fleet.last_command_mps2, self._caps, self._shares)
            self._drive(commands, second < self._decision_s)
        self._observe()
        arrived, rewards = fleet.arrived.copy(), (cost - self._cost(prices)) / self.scales.energy
        return Step(self.observations, rewards, arrived, ~arrived & (fleet.time_s >= self._time_out_s))

    def results(self) -> Indices:
        own = {
            "stop_error_m": self.fleet.position_m - self.fleet.length_m,
            "time_price": self.scales.price(self.levels),
        }
        return fleet_indices(self.fleet) | own

    def state(self) -> State:
        return {
            "runs": self.fleet.trips,
            "levels": self.levels,
            "range": self.level_range,
            "time_out": self._time_out_s,
        }

    def restore(self, state: State) -> None:
        restore_records(self.fleet.trips, state["runs"])
        self.levels[:], self.level_range[:], self._time_out_s[:] = state["levels"], state["range"], state["time_out"]
        self._observe()


class GeneratedEpisodes(PricedEpisodes):
    """Each episode has a new section, which `journey_of` makes from a seed."""

    def __init__(self, first: Journey, count: int, weights: Reward, journey_of: Callable[[int], Journey]) -> None:
        super().__init__(first, count, weights)
        self._journey_of = journey_of
        self._lay_out([first] * count, 1)

    def _draw(self, rng: np.random.Generator) -> Journey:
        for _ in range(MAX_DRAWS - 1):
            with contextlib.suppress(InputError):  # one that this train cannot drive
                return self._journey_of(int(rng.integers(2**62)))
        return self._journey_of(int(rng.integers(2**62)))

    def restart(self, which: Mask, rng: np.random.Generator) -> None:
        if which.any():
            before = self.fleet
            self._lay_out([self._draw(rng) if new else old for new, old in zip(which, before.journeys, strict=True)], 1)
            self.fleet.trips.view(AS_BYTES)[~which] = before.trips.view(AS_BYTES)[~which]
        super().restart(which, rng)


class Practice(PricedEpisodes):
    """The same episodes, cheaper to simulate and easier to learn from. The best policy at each price is the same."""

    def __init__(self, journey: Journey, count: int, weights: Reward, actions: Actions) -> None:
        super().__init__(journey, count, weights, actions)
        # The first episodes are cut short, which spreads the trains so that each rollout holds the whole section.
        self._time_out_s *= np.arange(1, count + 1) / count / TIME_OUT

    def _drive(self, commands: Floats, which: Mask) -> None:
        self.fleet.practise(commands, which)

    def _cost(self, prices: Floats) -> Floats:
        """Time counts from what the mean speed would take, and dear time is scaled down, so that values are alike."""
        scales = self.scales
        cost = super()._cost(prices) - prices * self.fleet.position_m / scales.speed_mps
        return PRACTICE_GAIN * cost / (np.abs(prices) * scales.time_s / scales.energy + USUAL_PRICE)

    def step(self, actions: np.ndarray) -> Step:
        step = super().step(actions)
        ended = step.terminated | step.truncated
        self._time_out_s[ended] = TIME_OUT * self.scales.time_s[ended]
        return step
