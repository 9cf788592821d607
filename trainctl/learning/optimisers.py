"""The optimisers Adam and SOAP, which keep all of a network's parameters in one flat tensor."""

from collections.abc import Iterable
from typing import Literal

import torch

from trainctl.learning.monitor import Checkpoint
from trainctl.learning.saving import packed, unpacked

SOAP_DECAY = 0.99  # of the running means of the squared gradients and of their covariances
SOAP_WARMUP = 100  # steps over which its learning rate rises from 0


def flatten(parameters: Iterable[torch.Tensor]) -> torch.Tensor:
    """Move the parameters into one tensor, of which each becomes a view."""
    members = list(parameters)
    flat = torch.cat([member.detach().reshape(-1) for member in members])
    for member, view in zip(members, flat.split([member.numel() for member in members]), strict=True):
        member.data = view.view_as(member)
    return flat


class Adam:
    """Adam (Kingma and Ba, 2015), with their default β and ε.

    On networks this small an update takes longer with `torch.optim.Adam`, even fused, and that imports a compiler at
    start-up: see `make bench ONLY=adam`. A test checks that the two agree.
    """

    def __init__(self, parameters: Iterable[torch.Tensor], learning_rate: float) -> None:
        self.parameters = [parameter for parameter in parameters if parameter.requires_grad]
        self.flat = flatten(self.parameters)
        self.learning_rate = learning_rate
        self.gradient, self.mean, self.square = (torch.zeros_like(self.flat) for _ in range(3))
        self.steps = 0

    def minimise(self, loss: torch.Tensor, rate_scale: float = 1.0) -> None:
        """Take one gradient step on the loss, at `rate_scale` times the learning rate."""
        parts = torch.autograd.grad(loss, self.parameters, materialize_grads=True)  # a user's network may not use all
        torch.cat([part.reshape(-1) for part in parts], out=self.gradient)
        self.steps += 1
        self.mean.lerp_(self.gradient, 0.1)
        self._descend(rate_scale * self.learning_rate / (1 - 0.9**self.steps))

    def _descend(self, rate: float) -> None:
        self.flat.addcdiv_(self.mean, self._root_mean_square(self.gradient, 0.999), value=-rate)

    def _root_mean_square(self, gradient: torch.Tensor, decay: float) -> torch.Tensor:
        """Add this gradient to the running mean of the squares, and return that mean's root. It overwrites it."""
        self.square.lerp_(gradient.square_(), 1 - decay)
        squares = torch.div(self.square, 1 - decay**self.steps, out=gradient)
        return squares.clamp_min_(1e-36).sqrt_().add_(1e-8)  # the floor changes no result, and a root of 0 is slow

    def state(self) -> Checkpoint:
        tensors = {name: getattr(self, name).cpu().numpy() for name in ("flat", "mean", "square")}
        return {**tensors, "steps": self.steps}

    def restore(self, state: Checkpoint) -> None:
        for name in ("flat", "mean", "square"):
            getattr(self, name).copy_(torch.tensor(state[name]))
        self.steps = state["steps"]


class Soap(Adam):
    """SOAP (Vyas et al., 2024) is Adam along the principal axes of each weight matrix's gradients.

    A step costs more than Adam's, and goes further where the inputs move together.
    """

    def __init__(self, parameters: Iterable[torch.Tensor], learning_rate: float, new_axes_every: int = 20) -> None:
        super().__init__(parameters, learning_rate)
        self.new_axes_every, self.direction = new_axes_every, torch.zeros_like(self.flat)
        self._gradient_matrices, self._direction_matrices = map(self._matrices, (self.gradient, self.direction))
        # Each matrix has a pair of these: one for its rows, and one for its columns.
        self.axes = [[torch.eye(size).to(matrix) for size in matrix.shape] for matrix in self._gradient_matrices]
        self.covariances = [[torch.zeros_like(side) for side in sides] for sides in self.axes]
        self._set_axes(self.axes)

    def _matrices(self, flat: torch.Tensor) -> list[torch.Tensor]:
        parts = zip(flat.split([parameter.numel() for parameter in self.parameters]), self.parameters, strict=True)
        return [part.view_as(parameter) for part, parameter in parts if parameter.ndim == 2]

    def _set_axes(self, axes: list[list[torch.Tensor]]) -> None:
        self.axes = axes
        self._onto_axes = [(rows.T.contiguous(), columns) for rows, columns in axes]
        self._off_axes = [(rows, columns.T.contiguous()) for rows, columns in axes]

    @staticmethod
    def _rotate(matrices: list[torch.Tensor], rotations: list[tuple[torch.Tensor, torch.Tensor]]) -> None:
        for matrix, (left, right) in zip(matrices, rotations, strict=True):
            torch.mm(torch.mm(left, matrix), right, out=matrix)

    def _follow_the_axes(self) -> None:
        for matrix, (rows, columns) in zip(self._gradient_matrices, self.covariances, strict=True):
            transposed = matrix.T
            rows.addmm_(matrix, transposed, beta=SOAP_DECAY, alpha=1 - SOAP_DECAY)
            columns.addmm_(transposed, matrix, beta=SOAP_DECAY, alpha=1 - SOAP_DECAY)
        is_due = self.steps == 1 or self.steps % self.new_axes_every == 0
        # Covariances that have overflowed have no axes. If learning has diverged, the loop reports that.
        if is_due and all(side.isfinite().all() for sides in self.covariances for side in sides):
            self._set_axes([[*map(_principal_axes, sides)] for sides in self.covariances])

    def _descend(self, rate: float) -> None:
        self._follow_the_axes()
        self.direction.copy_(self.mean)
        self._rotate(self._gradient_matrices, self._onto_axes)
        self._rotate(self._direction_matrices, self._onto_axes)
        self.direction.div_(self._root_mean_square(self.gradient, SOAP_DECAY))
        self._rotate(self._direction_matrices, self._off_axes)
        self.flat.add_(self.direction, alpha=-rate * min(self.steps / SOAP_WARMUP, 1))

    def state(self) -> Checkpoint:
        return super().state() | {"sides": packed((self.axes, self.covariances))}

    def restore(self, state: Checkpoint) -> None:
        super().restore(state)
        axes, self.covariances = (
            [[side.to(self.flat) for side in sides] for sides in kind] for kind in unpacked(state["sides"])
        )
        self._set_axes(axes)


def _principal_axes(covariance: torch.Tensor) -> torch.Tensor:
    return torch.linalg.eigh(covariance.cpu().double()).eigenvectors.to(covariance).contiguous()


OptimiserName = Literal["adam", "soap"]
OPTIMISERS = {"adam": Adam, "soap": Soap}
