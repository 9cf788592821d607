"""The cruise task as episodes of observations, actions and rewards. Learning and Gymnasium both use it."""

import numpy as np

from trainctl.learning.environments import Step
from trainctl.learning.monitor import State
from trainctl.railway.kernel import Floats
from trainctl.tasks.base import Reward
from trainctl.tasks.cruise.fleet import Fleet
from trainctl.tasks.cruise.forecast import committed, forecast
from trainctl.tasks.cruise.journey import Journey
from trainctl.tasks.cruise.observation import Observation, Scaling, command_mps2, describe, measure, share_of_full
from trainctl.tasks.cruise.reward import Shaping, plain_reward

TIME_OUT = 1.5  # times the planned trip time


class CruiseEpisodes:
    """With `shares`, an action is an index into these shares of full braking or traction."""

    def __init__(
        self,
        journey: Journey,
        count: int,
        weights: Reward,
        observation: Observation,
        shaped: bool,
        shares: Floats | None = None,
    ) -> None:
        self.fleet = Fleet([journey], count)
        self.weights, self.observation, self.shaped, self.shares = weights, observation, shaped, shares
        self._caps = journey.course.vehicle["max_traction"], journey.course.vehicle["max_braking"]
        self._scaling, self._shaping = Scaling(describe(journey, observation)), Shaping(weights, journey)
        self._observe()

    def _observe(self) -> None:
        self.coast_error_s, to_come = forecast(self.fleet, committed(self.fleet))
        self.coast_energy_index = self.fleet.energy_index + to_come
        self._potential = self._shaping.potential(self.coast_energy_index, self.coast_error_s)
        self.observations = self._scaling(measure(self.fleet, self.coast_error_s, self.observation))

    def restart(self, which: np.ndarray, rng: np.random.Generator) -> None:
        self.fleet.restart(rng, which)
        self._observe()

    def step(self, actions: np.ndarray) -> Step:
        fleet, potential = self.fleet, self._potential
        energy, comfort, time = fleet.energy_index, fleet.runs["comfort_index"].copy(), fleet.time_s.copy()
        shares = share_of_full(actions) if self.shares is None else self.shares[actions]
        fleet.step(command_mps2(shares, *self._caps))
        fleet.finish_braking()
        self._observe()
        arrived = fleet.arrived.copy()
        timed_out = ~arrived & (fleet.time_s >= TIME_OUT * fleet.planned_s)
        comfort = fleet.runs["comfort_index"] - comfort
        if self.shaped:
            rewards = self._potential - potential - self._shaping.comfort_price * comfort
        else:
            # A run that times out pays for coasting to the end, so that never arriving does not pay.
            ended = arrived | timed_out
            energy = np.where(ended, self.coast_energy_index, fleet.energy_index) - energy
            now = np.where(ended, fleet.planned_s + self.coast_error_s, fleet.time_s)
            late_s = np.maximum(now - np.maximum(time, fleet.planned_s), 0)
            rewards = plain_reward(self.weights, energy, comfort, late_s, ended, self.coast_error_s)
        return Step(self.observations, rewards, arrived, timed_out)

    def state(self) -> State:
        return {"runs": self.fleet.runs}

    def restore(self, state: State) -> None:
        self.fleet.runs[:] = state["runs"]
        self._observe()
