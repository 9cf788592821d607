"""An unguided policy from end to end: the observation of `trainctl/Cruise-v2` in, a command out."""

import numpy as np
import torch
from torch import nn

from trainctl.driving.fleet import Fleet
from trainctl.driving.journey import Journey
from trainctl.railway.arrays import Floats
from trainctl.tasks.base import Export
from trainctl.tasks.cruise.actions import Actions
from trainctl.tasks.cruise.policy import COMMAND_OUTPUT
from trainctl.tasks.cruise.unguided.episodes import LEVELS
from trainctl.tasks.cruise.unguided.inputs import COMMAND_SCALE_MPS2, MEANINGS, SYMBOLS, Inputs
from trainctl.tasks.cruise.unguided.pricing import PricedControl
from trainctl.tasks.cruise.unguided.scales import Scales


class PricedPolicy(nn.Module):
    """The scales and the train's caps are stored with the weights, so it drives the same under another timetable."""

    sizes: torch.Tensor  # the journey's `Scales`
    level_range: torch.Tensor  # of the prices that it learned last
    caps: torch.Tensor
    shares: torch.Tensor | None

    def __init__(self, network: nn.Module, journey: Journey, actions: Actions) -> None:
        super().__init__()
        self.network, self.actions, vehicle = network, actions, journey.course.vehicle
        self.register_buffer("sizes", torch.tensor(Scales.of(journey)))
        self.register_buffer("level_range", torch.tensor(LEVELS))
        self.register_buffer("caps", torch.tensor([vehicle["max_traction"], vehicle["max_braking"]]).float())
        self.register_buffer("shares", None if actions.shares is None else torch.tensor(actions.shares).float())

    @property
    def scales(self) -> Scales:
        return Scales(*self.sizes.cpu().numpy())

    def has_learned(self, journey: Journey) -> bool:
        """As far as the section's length and the train's caps tell."""
        vehicle, scales = journey.course.vehicle, self.scales
        now = journey.course.section.length_m, vehicle["max_traction"], vehicle["max_braking"]
        return np.allclose(now, [scales.speed_mps * scales.time_s, *self.caps.tolist()], rtol=1e-3)

    def forward(self, observations: torch.Tensor) -> torch.Tensor:
        last = COMMAND_SCALE_MPS2 * observations[:, 0]
        return self.actions.commands(self.network(observations), last, self.caps, self.shares)

    def control(self, inputs: Inputs) -> PricedControl:
        """As `forward`, but the easing is done in NumPy, which is faster for so few numbers."""
        caps, shares = self.caps.tolist(), np.array(self.actions.shares)

        @torch.no_grad()
        def commands(fleet: Fleet, levels: Floats) -> Floats:
            actions = self.network(torch.from_numpy(inputs(fleet, levels)).to(self.caps.device)).cpu().numpy()
            return self.actions.commands(actions, fleet.last_command_mps2, caps, shares)

        return commands

    def export(self, journey: Journey) -> Export:
        """With the inputs of a run at each end of its range of prices as the example."""
        inputs, levels, seen = Inputs([journey.course], [self.scales]), self.level_range.cpu().numpy(), []

        def driver(fleet: Fleet) -> Floats:
            seen.append(inputs(fleet, levels))
            return self.control(inputs)(fleet, levels)

        Fleet([journey.as_modelled()], len(levels)).drive(driver)
        columns = {f"features[{index}]": f"{name}: {text}" for index, (name, text) in enumerate(MEANINGS.items())}
        notes = {
            "symbols": f"{SYMBOLS}; V is {self.scales.speed_mps:.4f} m/s",
            "price": "the run's policy_energy.csv gives this input for the trip times that were learned",
        }
        return Export(self.cpu(), np.concatenate(seen), "features", "command_mps2", columns | notes | COMMAND_OUTPUT)
