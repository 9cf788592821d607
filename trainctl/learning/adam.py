"""Adam over one flat tensor."""

from collections.abc import Iterable

import torch

from trainctl.learning.monitor import State


def flatten(parameters: Iterable[torch.Tensor]) -> torch.Tensor:
    """Move the parameters into one tensor, of which each becomes a view."""
    members = list(parameters)
    flat = torch.cat([member.detach().reshape(-1) for member in members])
    for member, view in zip(members, flat.split([member.numel() for member in members]), strict=True):
        member.data = view.view_as(member)
    return flat


class Adam:
    """Kingma and Ba (2015), with their default β and ε.

    On networks this small an update takes longer with `torch.optim.Adam`, even fused, and that imports a compiler at
    start-up: see `make bench ONLY=adam`. A test checks that the two agree.
    """

    def __init__(self, parameters: Iterable[torch.Tensor], learning_rate: float) -> None:
        self.parameters = [parameter for parameter in parameters if parameter.requires_grad]
        self.flat = flatten(self.parameters)
        self.learning_rate = learning_rate
        self.mean, self.square = torch.zeros_like(self.flat), torch.zeros_like(self.flat)
        self.steps = 0

    def minimise(self, loss: torch.Tensor, rate_scale: float = 1.0) -> None:
        parts = torch.autograd.grad(loss, self.parameters, materialize_grads=True)  # a user's network may not use all
        gradient = torch.cat([part.reshape(-1) for part in parts])
        self.steps += 1
        self.mean.lerp_(gradient, 0.1)
        self._descend(gradient, rate_scale * self.learning_rate / (1 - 0.9**self.steps))

    def _descend(self, gradient: torch.Tensor, rate: float) -> None:
        self.square.lerp_(gradient.square_(), 0.001)
        spread = (self.square / (1 - 0.999**self.steps)).sqrt_().add_(1e-8)
        self.flat.addcdiv_(self.mean, spread, value=-rate)

    def state(self) -> State:
        tensors = {name: getattr(self, name).cpu().numpy() for name in ("flat", "mean", "square")}
        return {**tensors, "steps": self.steps}

    def restore(self, state: State) -> None:
        for name in ("flat", "mean", "square"):
            getattr(self, name).copy_(torch.tensor(state[name]))
        self.steps = state["steps"]
