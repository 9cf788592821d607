"""A priced policy from end to end: its inputs in, a command out."""

import json
from collections.abc import Sequence
from dataclasses import asdict

import numpy as np
import torch
from torch import nn

from trainctl.driving.fleet import Fleet
from trainctl.driving.journey import Journey
from trainctl.railway.arrays import Floats
from trainctl.tasks.base import Export
from trainctl.tasks.cruise.actions import COMMAND_OUTPUT, Actions
from trainctl.tasks.cruise.episodes import LEVELS
from trainctl.tasks.cruise.inputs.joined import Inputs
from trainctl.tasks.cruise.inputs.section import COMMAND_SCALE_MPS2, SYMBOLS
from trainctl.tasks.cruise.priced.outside import SETTINGS_NOTE
from trainctl.tasks.cruise.scales import Scales, caps_of
from trainctl.tasks.cruise.state import State, state_of


class PricedPolicy(nn.Module):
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

    def prepare_for(self, journey: Journey, inputs: Sequence[str], is_general: bool) -> None:
        """Make ready to drive this journey, once the weights are loaded."""
        if is_general:
            self.sizes[:], self.caps[:] = torch.tensor(Scales.of(journey)), torch.tensor(caps_of(journey))
        self.journey, self._caps, self._is_general = journey.as_modelled(), self.caps.tolist(), is_general
        self.inputs = Inputs(inputs, [self.journey], np.array([self.scales.speed_mps]))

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
        if self._is_general:
            return self.act(observations)
        last = COMMAND_SCALE_MPS2 * observations[:, self.inputs.column("last_command")]
        return self.actions.commands(self.act(observations), last, self.caps, self.shares)

    @torch.no_grad()
    def commands(self, state: State, levels: Floats) -> Floats:
        """Return each train's command. The rate limit is applied in NumPy, which is faster for so few numbers."""
        actions = self.act(torch.from_numpy(self.inputs(state, levels)).to(self.caps.device)).cpu().numpy()
        return self.actions.commands(actions, state.last_command_mps2, self._caps)

    def export(self) -> Export:
        """Describe the policy for ONNX. The example holds the inputs of a run at each end of its range of prices."""
        seen = []

        def driver(fleet: Fleet) -> Floats:
            seen.append(self.inputs(state := state_of(fleet), self.levels))
            return self.commands(state, self.levels)

        Fleet([self.journey], 2).drive(driver)
        columns = {f"features[{index}]": f"{name}: {text}" for index, (name, text) in enumerate(self.inputs.meanings)}
        settings: dict[str, object] = {"inputs": self.inputs.names, "levels": self.levels.tolist()}
        notes = {"symbols": SYMBOLS, "price": "a run's policy_energy.csv gives this input for its section's trip times"}
        if self._is_general:
            settings["actions"], output = asdict(self.actions), {"action": self.actions.meaning}
        else:
            settings["scales"], output = self.sizes.tolist(), COMMAND_OUTPUT
            notes["symbols"] += f"; V is {self.scales.speed_mps:.4f} m/s"
        described = columns | notes | {SETTINGS_NOTE: json.dumps(settings)} | output
        return Export(self.cpu(), np.concatenate(seen), "features", next(iter(output)), described)
