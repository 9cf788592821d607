"""A learned policy from end to end: its inputs in, a command out."""

from collections.abc import Sequence

import numpy as np
import torch
from torch import nn

from trainctl.driving.fleet import Fleet
from trainctl.driving.indices import Indices
from trainctl.driving.journey import Journey
from trainctl.railway.arrays import Floats
from trainctl.tasks.cruise.actions import Actions
from trainctl.tasks.cruise.episodes import LEVELS, TIME_OUT
from trainctl.tasks.cruise.inputs.joined import Inputs
from trainctl.tasks.cruise.inputs.section import COMMAND_SCALE_MPS2
from trainctl.tasks.cruise.reward import Meter, Reward
from trainctl.tasks.cruise.scales import Scales, caps_of
from trainctl.tasks.cruise.state import State, state_of


class CruisePolicy(nn.Module):
    """A learner's network, with the scaling of its inputs before it and the turning of actions into commands after it.

    The scales and the train's caps are stored with the weights, so it drives the same under another timetable.
    A general policy, which practised on generated sections, takes those of each journey instead.
    """

    sizes: torch.Tensor  # the journey's `Scales`
    level_range: torch.Tensor  # of the prices that it learned last
    caps: torch.Tensor
    shares: torch.Tensor | None
    input_scaling: torch.Tensor | None  # see `Inputs.scaling`
    inputs: Inputs

    def __init__(self, network: nn.Module, journey: Journey, actions: Actions, input_scaling: Floats | None) -> None:
        super().__init__()
        self.network, self.actions = network, actions
        self.register_buffer("sizes", torch.tensor(Scales.of(journey)))
        self.register_buffer("level_range", torch.tensor(LEVELS))
        self.register_buffer("caps", torch.tensor(caps_of(journey)).float())
        self.register_buffer("shares", None if actions.shares is None else torch.tensor(actions.shares).float())
        self.register_buffer("input_scaling", None if input_scaling is None else torch.tensor(input_scaling))

    def prepare_for(self, journey: Journey, inputs: Sequence[str], is_general: bool, shows_time_left: bool) -> None:
        """Make ready to drive this journey, once the weights are loaded."""
        if is_general:
            self.sizes[:], self.caps[:] = torch.tensor(Scales.of(journey)), torch.tensor(caps_of(journey))
        self.journey, self._caps, self.is_general = journey.as_modelled(), self.caps.tolist(), is_general
        self.inputs = Inputs(inputs, [self.journey], np.array([self.scales.speed_mps]), shows_time_left)

    @property
    def scales(self) -> Scales:
        return Scales(*self.sizes.cpu().numpy())

    @property
    def levels(self) -> Floats:
        return self.level_range.cpu().numpy()

    def has_learned(self, journey: Journey) -> bool:
        """Whether the policy learned this journey, as far as the section's length and the train's caps tell."""
        scales, now = self.scales, (journey.course.section.length_m, *caps_of(journey))
        return np.allclose(now, [scales.speed_mps * scales.time_s, *self.caps.tolist()], rtol=1e-3)

    def act(self, observations: torch.Tensor) -> torch.Tensor:
        """Return the actions. The network gives them, perhaps as a column, or else gives a value for each notch."""
        scaling = self.input_scaling
        given = self.network(observations if scaling is None else (observations - scaling[0]) / scaling[1])
        if given.ndim == 1:
            return given
        return given[:, 0] if given.shape[1] == 1 else given.argmax(1)

    def forward(self, observations: torch.Tensor) -> torch.Tensor:
        """Return what an exported file gives: the command, or a general policy's action, which suits any train."""
        if self.is_general:
            return self.act(observations)
        last = COMMAND_SCALE_MPS2 * observations[:, self.inputs.column("last_command")]
        return self.actions.commands(self.act(observations), last, self.caps, self.shares)

    @torch.no_grad()
    def commands(self, state: State, levels: Floats | None = None) -> Floats:
        """Return each train's command. The rate limit is applied in NumPy, which is faster for so few numbers."""
        actions = self.act(torch.from_numpy(self.inputs(state, levels)).to(self.caps.device)).cpu().numpy()
        return self.actions.commands(actions, state.last_command_mps2, self._caps)

    def drive_model(self, reward: Reward, planned_s: Floats) -> Indices:
        """Return the figures of a policy that keeps time by itself, on the train model, at each of these trip times."""
        fleet = Fleet([self.journey], len(planned_s))
        fleet.planned_s[:], meter = planned_s, Meter(reward, fleet)
        while (running := ~fleet.arrived & (fleet.time_s < TIME_OUT * planned_s)).any():
            fleet.practise(self.commands(state_of(fleet)), running)
        comfort, errors_s = fleet.trips["comfort_index"], fleet.time_error_at_mean_speed_s
        cost = reward.running_cost(fleet.energy_index, comfort, meter.sums, fleet.trips["overspeed_m"])
        figures = {"energy_index": fleet.energy_index, "comfort_index": comfort, "time_error_s": errors_s}
        return figures | meter.metrics() | {"score": reward.score(cost, errors_s), "arrived": 1.0 * fleet.arrived}
