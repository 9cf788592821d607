"""A policy that takes features in their own units, as those of the paper's formulation and of the generalist do."""

from collections.abc import Callable

import numpy as np
import torch
from torch import nn

from trainctl.driving.fleet import Fleet
from trainctl.driving.journey import Journey
from trainctl.railway.arrays import Floats
from trainctl.railway.forces import Vehicle
from trainctl.tasks.base import Export
from trainctl.tasks.cruise.actions import COMMAND_OUTPUT, Actions
from trainctl.tasks.cruise.features import Feature, Scaling, last_command
from trainctl.tasks.cruise.state import Driver, on_the_model

Measure = Callable[[Fleet], Floats]


class Policy(nn.Module):
    """Maps features to commands. It stores the scales and the train's caps, so it acts the same wherever it runs."""

    scales: torch.Tensor
    logarithmic: torch.Tensor
    caps: torch.Tensor
    shares: torch.Tensor | None

    def __init__(self, network: nn.Module, features: tuple[Feature, ...], vehicle: Vehicle, actions: Actions) -> None:
        super().__init__()
        self.network, self.features, self.actions = network, features, actions
        scaling = Scaling(features)
        self.register_buffer("scales", torch.tensor(scaling.scales))
        self.register_buffer("logarithmic", torch.tensor(scaling.logarithmic))
        self.register_buffer("caps", torch.tensor([vehicle["max_traction"], vehicle["max_braking"]]).float())
        self.register_buffer("shares", None if actions.shares is None else torch.tensor(actions.shares).float())

    def scaled(self, measured: torch.Tensor) -> torch.Tensor:
        return torch.where(self.logarithmic, measured.sign() * measured.abs().log1p(), measured) / self.scales

    def forward(self, measured: torch.Tensor) -> torch.Tensor:
        return self.actions.commands(
            self.network(self.scaled(measured)), last_command(measured), self.caps, self.shares
        )

    def commands(self, measured: Floats) -> Floats:
        with torch.no_grad():
            return self(torch.from_numpy(measured).to(self.scales.device)).cpu().numpy()

    def driver(self, measure: Measure) -> Driver:
        return on_the_model(lambda fleet: self.commands(measure(fleet)))

    def export(self, journey: Journey, measure: Measure) -> Export:
        """Describe the policy for ONNX, with the inputs of one run on the journey as the example."""
        seen = []

        def driver(fleet: Fleet) -> Floats:
            seen.append(measure(fleet))
            return self.commands(seen[-1])

        Fleet([journey.as_modelled()]).drive(driver)
        columns = {f"features[{index}]": f"{f.name}: {f.meaning}" for index, f in enumerate(self.features)}
        return Export(self.cpu(), np.concatenate(seen), "features", "command_mps2", columns | COMMAND_OUTPUT)
