"""The convolutional network, whose only input is pictures."""

from collections.abc import Sequence

import numpy as np
import torch
from torch import nn

from trainctl.tasks.tracking.picture import GREYS, TRAIN, draw

# Four pixels of train among 6,400 would drown in the background without this contrast.
CONTRAST = np.where(GREYS == TRAIN, 8.0, GREYS / 1020).astype(np.float32)
PLAIN = (GREYS / 255).astype(np.float32)


def convolutions(frames: int, filters: Sequence[int], dense_units: int, actions: int) -> nn.Sequential:
    """Three convolutions, one pooling layer and two dense layers: 80×80 → 20×20 → 10×10 → 5×5."""
    first, second, third = filters
    return nn.Sequential(
        nn.Conv2d(frames, first, 8, stride=4, padding=2),
        nn.ReLU(),
        nn.Conv2d(first, second, 4, stride=2, padding=1),
        nn.ReLU(),
        nn.AvgPool2d(2),
        nn.Conv2d(second, third, 3, padding=1),
        nn.ReLU(),
        nn.Flatten(),
        nn.Linear(25 * third, dense_units),
        nn.ReLU(),
        nn.Linear(dense_units, actions),
    )


class Viewer(nn.Module):
    """Draws stored frames, already in the network's contrast, and gives the values of the actions."""

    contrast: torch.Tensor

    def __init__(self, layers: nn.Module, frames: int, contrast: bool) -> None:
        super().__init__()
        self.layers, self.frames = layers, frames
        self.register_buffer("contrast", torch.tensor(CONTRAST if contrast else PLAIN))

    def forward(self, observations: torch.Tensor) -> torch.Tensor:
        pictures = draw(observations.cpu().numpy(), self.frames, self.contrast.cpu().numpy())
        return self.layers(torch.from_numpy(pictures).to(observations.device))


class FromPictures(nn.Module):
    """For export: from grey levels to the increment of force."""

    def __init__(self, viewer: Viewer, increments: np.ndarray) -> None:
        super().__init__()
        self.viewer, self.increments = (viewer, nn.Parameter(torch.tensor(increments).float(), requires_grad=False))

    def forward(self, pictures: torch.Tensor) -> torch.Tensor:
        return self.increments[self.viewer.layers(self.viewer.contrast[pictures.long()]).argmax(1)]
