"""Driving with a policy that another library learned on `trainctl/Cruise-v2`."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from trainctl.driving.fleet import Driver, Fleet
from trainctl.driving.journey import Journey
from trainctl.errors import RunError
from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem
from trainctl.tasks.cruise.unguided.episodes import EASED, LEVELS
from trainctl.tasks.cruise.unguided.inputs import Inputs
from trainctl.tasks.cruise.unguided.pricing import priced_driver
from trainctl.tasks.cruise.unguided.scales import Scales


@dataclass(frozen=True, kw_only=True)
class OutsidePolicy(CruiseAlgorithm):
    """It drives at the price of time that keeps the timetable, as trainctl's own unguided learners do."""

    remedy = "Let it learn for longer, and at every price of time; compare with algo=hold_and_coast."

    guided: bool

    @property
    def is_guided(self) -> bool:  # type: ignore[override]  # only its user knows how it learned
        return self.guided

    @property
    def gives_commands(self) -> bool:
        """In m/s², in place of the environment's actions."""
        return False

    def act(self, observations: Floats) -> ArrayLike:
        """An action for each row."""
        raise NotImplementedError

    def check(self, problem: CruiseProblem, weights: Weights | None) -> None:
        problem.refuse_guidance(f"algo={self.name}", "write an algorithm of your own")

    def _checked_actions(self, observations: Floats) -> Floats:
        actions, count = np.asarray(self.act(observations), float), len(observations)
        if actions.shape not in ((count,), (count, 1)):
            raise RunError(
                f"the policy gave an array of shape {actions.shape} for observations of shape {observations.shape}. "
                "It must give one action for each row."
            )
        if not np.isfinite(actions).all():
            raise RunError(f"the policy gave {actions[~np.isfinite(actions)][0]}. It must give numbers from −1 to 1.")
        return actions.ravel()

    def driver(self, problem: CruiseProblem, journey: Journey, weights: Weights | None) -> Driver:
        scales, vehicle = Scales.of(journey), journey.course.vehicle
        inputs, caps = Inputs([journey.course], [scales]), (vehicle["max_traction"], vehicle["max_braking"])

        def control(fleet: Fleet, levels: Floats) -> Floats:
            actions = self._checked_actions(inputs(fleet, levels))
            return actions if self.gives_commands else EASED.commands(actions, fleet.last_command_mps2, caps, None)

        return priced_driver(control, problem.setup.reward, scales, np.array(LEVELS))
