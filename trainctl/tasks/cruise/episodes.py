"""The cruise task as episodes of observations, actions and rewards. Learning and Gymnasium both use it."""

import numpy as np
from gymnasium.spaces import Box

from trainctl.driving.fleet import COMFORT_LIMIT_MPS3, Fleet
from trainctl.driving.forecast import committed, forecast
from trainctl.driving.indices import Indices, fleet_indices
from trainctl.driving.journey import Journey
from trainctl.learning.environments import Step
from trainctl.learning.monitor import State
from trainctl.railway.arrays import Floats, Mask, restore_records
from trainctl.tasks.base import Reward
from trainctl.tasks.cruise.observation import (
    Observation,
    Scaling,
    command_mps2,
    describe,
    measure,
    modelled_control,
    share_of_full,
)
from trainctl.tasks.cruise.reward import Shaping, plain_reward

TIME_OUT = 1.5  # times the planned trip time
SHOWN_RANGE = 100.0


class CruiseEpisodes:
    """One step is one decision of 1 s; the step on which the final braking begins runs on to standstill.

    Observation: the features of `observation.describe`, scaled to about ±1.
    Action: −1 to 1. Within ±0.2 the train coasts; from ±0.9 it has full traction or braking. With
    `shares`, an action is an index into these shares of full braking or traction.
    Reward: `reward.plain_reward`, or if `shaped` the dimensionless one of `reward.Shaping`.
    """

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
        # A jerk shows in the index only after the dead time; the potential charges it to its own command.
        pending = np.abs(self.fleet.last_command_mps2 - modelled_control(self.fleet))
        comfort = self.fleet.runs["comfort_index"] + pending * (pending > COMFORT_LIMIT_MPS3)
        self._potential = self._shaping.potential(self.coast_energy_index, self.coast_error_s, comfort)
        self.observations = self._scaling(measure(self.fleet, self.coast_error_s, self.observation))

    def restart(self, which: Mask, rng: np.random.Generator) -> None:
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
        rewards: Floats
        if self.shaped:
            rewards = self._potential - potential
        else:
            # A run that times out pays for coasting to the end, so that never arriving does not pay.
            ended = arrived | timed_out
            spent = np.where(ended, self.coast_energy_index, fleet.energy_index) - energy
            end_s = np.where(ended, fleet.planned_s + self.coast_error_s, fleet.time_s)
            late_s = np.maximum(end_s - np.maximum(time, fleet.planned_s), 0)
            rewards = plain_reward(
                self.weights, spent, fleet.runs["comfort_index"] - comfort, late_s, ended, self.coast_error_s
            )
        return Step(self.observations, rewards, arrived, timed_out)

    def spaces(self) -> tuple[Box, Box]:
        return Box(-SHOWN_RANGE, SHOWN_RANGE, self.observations.shape[1:]), Box(-1, 1, (1,))

    def shown(self, observations: np.ndarray) -> np.ndarray:
        return observations.clip(-SHOWN_RANGE, SHOWN_RANGE)

    def results(self) -> Indices:
        return fleet_indices(self.fleet)

    def state(self) -> State:
        return {"runs": self.fleet.runs}

    def restore(self, state: State) -> None:
        restore_records(self.fleet.runs, state["runs"])
        self._observe()
