"""A reward term, an input and a network. `experiment/quiet.yaml` and `algo/my_ston.yaml` name them."""

import torch
from torch import nn


def near_homes(state):
    """An input: one number for each train, or a row of them."""
    return (state.position_m > 100) & (state.position_m < 250)


def traction_near_homes(before, after):
    """A term: the cost of one second, for each train."""
    return near_homes(before) * (after.traction_work - before.traction_work)


class Residual(nn.Module):
    def __init__(self, inputs, outputs, width=64):
        super().__init__()
        self.first, self.middle, self.last = (
            nn.Linear(inputs, width),
            nn.Linear(width, width),
            nn.Linear(width, outputs),
        )

    def forward(self, observations):
        hidden = torch.relu(self.first(observations))
        return self.last(hidden + torch.relu(self.middle(hidden)))


def residual(inputs, outputs):
    """A network: any module from (batch, inputs) to (batch, outputs)."""
    return Residual(inputs, outputs)
