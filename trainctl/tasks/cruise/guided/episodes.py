"""The guided learners' episodes of observations, actions and rewards, which `trainctl/Cruise-v1` offers too."""

import numpy as np

from trainctl.driving.fleet import Fleet
from trainctl.driving.forecast import committed, forecast
from trainctl.driving.indices import Indices, fleet_indices
from trainctl.driving.journey import Journey
from trainctl.learning.environments import Step
from trainctl.learning.monitor import State
from trainctl.railway.arrays import Floats, Mask, restore_records
from trainctl.tasks.cruise.actions import Actions
from trainctl.tasks.cruise.observation import BoxSpaces, Scaling, last_command
from trainctl.tasks.cruise.problem import CruiseProblem
from trainctl.tasks.cruise.reward import plain_reward

EPISODE_LIMIT = 1.5  # times the planned trip time


class Observer:
    """What a learner sees of one fleet."""

    def __init__(self, problem: CruiseProblem, journey: Journey) -> None:
        self.guide = problem.guide(journey)
        self.features = self.guide.features[: None if problem.observation == "full" else 2]

    def __call__(self, fleet: Fleet) -> Floats:
        return self.guide.measure(fleet)[:, : len(self.features)]


class GuidedEpisodes(BoxSpaces):
    """One step is one decision of 1 s; the step on which the final braking begins runs on to standstill.

    Observation: the guide's features, scaled to about ±1.
    Action: −1 to 1, or an index; see `Actions`.
    Reward: the guide's dimensionless one, or without shaping `reward.plain_reward`.
    """

    def __init__(
        self, problem: CruiseProblem, count: int, actions: Actions | None = None, independent: bool = False
    ) -> None:
        """Gymnasium asks that an episode be `independent` of the earlier ones, to the last digit."""
        self.independent = independent
        journey, vehicle = problem.journeys[0], problem.journeys[0].course.vehicle
        self.fleet, self.observer = Fleet([journey], count), Observer(problem, journey)
        self.weights, self.shaped = problem.setup.reward, problem.shaping
        self.actions = actions or Actions(problem.eased)
        self._caps = vehicle["max_traction"], vehicle["max_braking"]
        self._scaling, self._shares = Scaling(self.observer.features), np.array(self.actions.shares)
        self._observe()

    def _observe(self) -> None:
        self._measured = self.observer(self.fleet)
        self._potential = self.observer.guide.potential(self.fleet)
        self.observations = self._scaling(self._measured)

    def restart(self, which: Mask, rng: np.random.Generator) -> None:
        self.fleet.restart(rng, which)
        if self.independent:
            self.observer.guide.forget(which)
        self._observe()

    def step(self, actions: np.ndarray) -> Step:
        fleet, potential = self.fleet, self._potential
        energy, comfort, time = fleet.energy_index, fleet.trips["comfort_index"].copy(), fleet.time_s.copy()
        fleet.step(self.actions.commands(actions, last_command(self._measured), self._caps, self._shares))
        fleet.finish_braking()
        self._observe()
        arrived = fleet.arrived.copy()
        timed_out = ~arrived & (fleet.time_s >= EPISODE_LIMIT * fleet.planned_s)
        if self.shaped:
            charge = self.observer.guide.charge(self.actions.eased * self.actions.abruptness(actions))
            return Step(self.observations, self._potential - potential - charge, arrived, timed_out)
        # A run that times out pays for coasting to the end, so that never arriving does not pay.
        # Nothing is then left to bootstrap: the state is terminal.
        ended, (error_s, to_come) = arrived | timed_out, forecast(fleet, committed(fleet))
        spent = fleet.energy_index + ended * to_come - energy
        end_s = np.where(ended, fleet.planned_s + error_s, fleet.time_s)
        late_s = np.maximum(end_s - np.maximum(time, fleet.planned_s), 0)
        rewards = plain_reward(self.weights, spent, fleet.trips["comfort_index"] - comfort, late_s, ended, error_s)
        return Step(self.observations, rewards, ended, np.zeros(len(fleet), bool))

    def results(self) -> Indices:
        return fleet_indices(self.fleet)

    def state(self) -> State:
        return {"runs": self.fleet.trips, "guide": self.observer.guide.state()}

    def restore(self, state: State) -> None:
        restore_records(self.fleet.trips, state["runs"])
        self.observer.guide.restore(state.get("guide", {}))
        self._observe()
