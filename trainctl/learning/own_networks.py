"""A user's network in the place of a built-in one."""

from collections.abc import Sequence

import torch
from torch import nn

from trainctl.learning.networks import Body, evaluating
from trainctl.own_code import OwnCodeError, OwnFunction, blaming

TRIAL_ROWS = 251  # no layer is likely to be as wide, so rows and columns cannot be mixed up unseen
# Adam moves every parameter by about its rate, so a network's sensitivity says how far one update moves its output.
# Ours begin with a last layer near 0. Most others are several times as sensitive, and as policies overshoot for good.
MOST_SENSITIVITY = 10.0


class _Rescaled(nn.Module):
    """A user's network, with its outputs scaled and shifted."""

    scale: torch.Tensor
    offset: torch.Tensor

    def __init__(self, body: nn.Module, scale: float, offset: torch.Tensor) -> None:
        super().__init__()
        self.body = body
        self.register_buffer("scale", torch.tensor(scale))
        self.register_buffer("offset", offset)

    def forward(self, observations: torch.Tensor) -> torch.Tensor:
        return torch.addcmul(self.offset, self.body(observations), self.scale)


def _sensitivity(network: nn.Module, rows: torch.Tensor) -> float:
    """Return how far the mean of the first output moves if every parameter moves by 1 in its favour."""
    parameters = [parameter for parameter in network.parameters() if parameter.requires_grad]
    with evaluating(network), torch.enable_grad():
        slopes = torch.autograd.grad(network(rows)[:, 0].mean(), parameters, materialize_grads=True)
    return max(sum(slope.abs().sum().item() for slope in slopes), 1e-9)


def own_body(function: OwnFunction) -> Body:
    """Make networks with a user's function. Each is tried, and its mean outputs are moved to their `start`, or to 0.

    One that has a `start` is a policy, and is also scaled down until no update can move it far.
    """

    def body(inputs: int, outputs: int, start: Sequence[float]) -> nn.Module:
        network = function(inputs, outputs)
        if not isinstance(network, nn.Module):
            raise OwnCodeError(f"{function.label} gave a {type(network).__name__}. Return a torch.nn.Module.")
        rows = torch.randn(TRIAL_ROWS, inputs)
        with blaming(f"the network of {function.label}"), evaluating(network), torch.no_grad():
            given = network(rows)
        shape = tuple(given.shape) if isinstance(given, torch.Tensor) else f"a {type(given).__name__}"
        if shape != (TRIAL_ROWS, outputs):
            raise OwnCodeError(
                f"the network of {function.label} turned the shape {tuple(rows.shape)} into {shape}. "
                f"It must give (batch, outputs), which is {(TRIAL_ROWS, outputs)} here."
            )
        if not given.isfinite().all():
            raise OwnCodeError(f"the network of {function.label} gave NaN or infinity. It must give finite numbers.")
        if not any(parameter.requires_grad for parameter in network.parameters()):
            raise OwnCodeError(f"the network of {function.label} has no parameters to learn. Give it some.")
        scale = min(1.0, MOST_SENSITIVITY / _sensitivity(network, rows)) if start else 1.0
        offset = -scale * given.mean(0)
        offset[: len(start)] += torch.tensor(start)
        return _Rescaled(network, scale, offset)

    return body
