"""Driving with a policy that another library learned on `trainctl/Cruise-v2`."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from trainctl.driving.journey import Journey
from trainctl.errors import RunError
from trainctl.learning.monitor import Weights
from trainctl.own_code import trying
from trainctl.railway.arrays import Floats
from trainctl.railway.section import Section
from trainctl.tasks.cruise.actions import EASED, Actions
from trainctl.tasks.cruise.episodes import LEVELS
from trainctl.tasks.cruise.inputs.joined import DEFAULT, Inputs
from trainctl.tasks.cruise.priced.pricing import priced_driver
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem
from trainctl.tasks.cruise.scales import Scales, caps_of
from trainctl.tasks.cruise.state import Driver, State
from trainctl.tasks.cruise.timekeeping import Timekeeping, warning_outside

SETTINGS_NOTE = "algo=onnx"  # of an exported file: `Settings` as JSON


class Settings(NamedTuple):
    """How a policy is driven. The defaults are those of `trainctl/Cruise-v2`."""

    inputs: Sequence[str] = DEFAULT
    levels: Sequence[float] = LEVELS
    scales: Sequence[float] | None = None  # None is each journey's own
    actions: Actions | None = EASED  # None if it gives commands in m/s²
    timekeeping: Timekeeping = "rehearsed"
    trip_times_s: Sequence[float] = (0, math.inf)  # the shortest and the longest that it learned to keep by itself


def track_of(section: Section) -> dict[str, Any]:
    """Return a section as a file that stands alone notes it, in JSON's values."""
    names = "length_m", "speed_limits_mps", "gradients_permille"
    return {name: np.array(getattr(section, name)).tolist() for name in names}


def measured_state(state: State) -> Floats:
    """Return the input of a file that stands alone, with the columns of `standalone.STATE`."""
    columns = state.position_m, state.speed_mps, state.planned_s - state.time_s
    return np.column_stack([*columns, state.last_command_mps2, state.control_mps2]).astype(np.float32)


@dataclass(frozen=True, kw_only=True)
class OutsidePolicy(CruiseAlgorithm):
    """A policy from elsewhere. Like trainctl's own, it is driven at a rehearsed price, or keeps time by itself."""

    remedy = "Let it learn for longer, and at every price or trip time; compare with algo=hold_and_coast_ahead."

    guided: bool

    @property
    def is_guided(self) -> bool:  # type: ignore[override]  # only its user knows how it learned
        return self.guided

    @property
    def settings(self) -> Settings:
        raise NotImplementedError

    def act(self, observations: Floats) -> ArrayLike:
        """Return an action for each row of the observations."""
        raise NotImplementedError

    def check(self, problem: CruiseProblem, weights: Weights | None) -> None:
        problem.refuse_guidance(f"algo={self.name}", "write an algorithm of your own")
        keeps_time = self.settings.timekeeping == "learned"
        with trying():
            self.check_inputs(len(Inputs(self.settings.inputs, problem.journeys[:1], None, keeps_time).meanings))

    @property
    def stands_alone(self) -> bool:
        """Whether it takes `measured_state`, and makes its inputs from that itself."""
        return False

    def check_inputs(self, count: int) -> None:
        """Refuse a policy that cannot take so many inputs."""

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
        settings = self.settings
        scales = Scales.of(journey) if settings.scales is None else Scales(*np.array(settings.scales))
        keeps_time = settings.timekeeping == "learned"
        inputs = Inputs(settings.inputs, [journey], np.array([scales.speed_mps]), keeps_time)

        def control(state: State, levels: Floats | None = None) -> Floats:
            observations = measured_state(state) if self.stands_alone else inputs(state, levels)
            given, actions = self._checked_actions(observations), settings.actions
            if actions is None:
                return given
            chosen = given if actions.shares is None else given.astype(int)
            return actions.commands(chosen, state.last_command_mps2, caps_of(journey))

        if keeps_time:
            return warning_outside(control, *settings.trip_times_s)
        return priced_driver(control, problem.setup.reward, scales, np.array(settings.levels))
