"""The paper's episodes."""

from collections.abc import Callable

import numpy as np
from gymnasium.spaces import Box, Space

from trainctl.driving.fleet import Fleet
from trainctl.driving.indices import Indices, fleet_indices
from trainctl.driving.journey import Journey
from trainctl.learning.environments import Step
from trainctl.learning.monitor import Checkpoint
from trainctl.railway.arrays import Floats, Mask, restore_records
from trainctl.tasks.cruise.actions import Actions
from trainctl.tasks.cruise.episodes import SHOWN_RANGE
from trainctl.tasks.cruise.features import Feature, Scaling, last_command
from trainctl.tasks.cruise.paper.actions import nearest_actions
from trainctl.tasks.cruise.reward import Meter, Reward


class Observer:
    """Measures the paper's state, which is position and speed."""

    def __init__(self, journey: Journey) -> None:
        self.features: tuple[Feature, ...] = (
            Feature("position_m", "distance from the start", journey.course.section.length_m),
            Feature("speed_mps", "speed", journey.mean_speed_mps),
        )

    def __call__(self, fleet: Fleet) -> Floats:
        """Return the features in their own units, with the shape (trains, features)."""
        return np.array([fleet.position_m, fleet.speed_mps], np.float32).T


class PaperEpisodes:
    """One step is one decision of 1 s; the step on which the final braking begins runs on to standstill.

    Observation: the observer's features, scaled to about ±1.
    Action: −1 to 1, or an index; see `PaperActions`. A step reports the action as the rules have adjusted it.
    Reward: −energy·ΔIe − late·[t > T] − comfort·ΔIc − arrival·D − time_error·D·|t − T|, and any terms of the user's.
    """

    time_limit = 3.0  # times the planned trip time. An episode that lasts longer is cut, and pays nothing for that

    def __init__(self, journey: Journey, count: int, reward: Reward, observer: Observer, actions: Actions) -> None:
        self.fleet, self.observer, self.actions = Fleet([journey], count), observer, actions
        self.reward, self.meter = reward, Meter(reward, self.fleet)
        self._caps = journey.course.vehicle["max_traction"], journey.course.vehicle["max_braking"]
        self._scaling = Scaling(observer.features)
        self._observe()

    def _observe(self) -> None:
        self._measured = self.observer(self.fleet)
        self.observations = self._scaling(self._measured)

    def spaces(self) -> tuple[Space, Space]:
        return Box(-SHOWN_RANGE, SHOWN_RANGE, self.observations.shape[1:]), self.actions.space

    def shown(self, observations: np.ndarray) -> np.ndarray:
        return observations.clip(-SHOWN_RANGE, SHOWN_RANGE)

    def restart(self, which: Mask, rng: np.random.Generator) -> None:
        self.fleet.restart(rng, which)
        self.meter.sums[which] = 0
        self._observe()

    def _move(self, commands: Floats, which: Mask | None = None) -> None:
        self.fleet.step(commands, which)
        self.fleet.finish_braking()
        self._observe()

    def _commands(self, actions: np.ndarray) -> Floats:
        return self.actions.commands(actions, last_command(self._measured), self._caps)

    @property
    def running(self) -> Mask:
        return ~self.fleet.arrived & (self.fleet.time_s < self.time_limit * self.fleet.planned_s)

    def rest_of_trip(self) -> tuple[Floats, Floats]:
        """Return the time error and the energy to come. A train that is given up is taken to keep its mean speed."""
        return self.fleet.time_error_at_mean_speed_s, np.zeros(len(self.fleet))

    def _running_cost(self, energy_index: Floats) -> Floats:
        trips = self.fleet.trips
        return self.reward.running_cost(energy_index, trips["comfort_index"], self.meter.sums, trips["overspeed_m"])

    def _cost(self) -> Floats:
        """Return each episode's cost so far."""
        fleet, reward = self.fleet, self.reward
        timing = reward.timing_cost(fleet.time_s - fleet.planned_s, fleet.arrived)
        return self._running_cost(fleet.energy_index) + timing + fleet.arrived * reward.arrival

    def step(self, actions: np.ndarray) -> Step:
        fleet, before = self.fleet, self._cost()
        self._move(self._commands(actions))
        given = fleet.rows["command_mps2"].mean(1, where=fleet.rows["time_s"] >= 0)  # the rules act on every tick
        applied, arrived = nearest_actions(self.actions, given, self._caps), fleet.arrived.copy()
        return Step(self.observations, before - self._cost(), arrived, ~arrived & ~self.running, applied)

    def drive(self, commands_for: Callable[[Floats], Floats], forgiven_s: float) -> dict[str, float]:
        """Drive these episodes to their end, with the commands for their features, and return their mean figures."""
        fleet, reward = self.fleet, self.reward
        while (running := self.running).any():
            self._move(commands_for(self._measured), running)
        errors_s, to_come = self.rest_of_trip()
        energy, comfort = fleet.energy_index + to_come, fleet.trips["comfort_index"]
        score = reward.score(self._running_cost(energy), errors_s, forgiven_s)
        whole_trip = {"energy_index": energy, "comfort_index": comfort} | self.meter.metrics()
        figures = (whole_trip if fleet.arrived.all() else {}) | {"time_error_s": errors_s, "score": score}
        return {name: float(values.mean()) for name, values in figures.items()}

    def results(self) -> Indices:
        return fleet_indices(self.fleet) | self.meter.metrics()

    def state(self) -> Checkpoint:
        return {"runs": self.fleet.trips, "terms": self.meter.sums}

    def restore(self, state: Checkpoint) -> None:
        restore_records(self.fleet.trips, state["runs"])
        self.meter.sums[:] = state.get("terms", 0)
        self._observe()
