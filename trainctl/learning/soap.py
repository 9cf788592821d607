"""SOAP (Vyas et al., 2024): Adam along the principal axes of each weight matrix's gradients."""

from collections.abc import Iterable, Iterator

import torch

from trainctl.learning.adam import Adam
from trainctl.learning.monitor import State
from trainctl.learning.saving import packed, unpacked

MEMORY = 0.99  # of the squares and the covariances
NEW_AXES_EVERY, WARM_UP = 20, 100  # steps


class Soap(Adam):
    """A step costs more than Adam's, and goes further where inputs move together, as those of the track ahead do."""

    def __init__(self, parameters: Iterable[torch.Tensor], learning_rate: float) -> None:
        super().__init__(parameters, learning_rate)
        # For each matrix, one of its rows and one of its columns.
        self.axes = [[torch.eye(size).to(matrix) for size in matrix.shape] for matrix in self._matrices(self.flat)]
        self.covariances = [[torch.zeros_like(side) for side in sides] for sides in self.axes]

    def _matrices(self, flat: torch.Tensor) -> Iterator[torch.Tensor]:
        parts = zip(flat.split([parameter.numel() for parameter in self.parameters]), self.parameters, strict=True)
        return (part.view_as(parameter) for part, parameter in parts if parameter.ndim == 2)

    def _turned(self, flat: torch.Tensor, back: bool = False) -> torch.Tensor:
        turned = flat.clone()
        for matrix, (rows, columns) in zip(self._matrices(turned), self.axes, strict=True):
            matrix.copy_(rows @ matrix @ columns.T if back else rows.T @ matrix @ columns)
        return turned

    def _descend(self, gradient: torch.Tensor, rate: float) -> None:
        for matrix, (rows, columns) in zip(self._matrices(gradient), self.covariances, strict=True):
            rows.lerp_(matrix @ matrix.T, 1 - MEMORY)
            columns.lerp_(matrix.T @ matrix, 1 - MEMORY)
        # A learning that has diverged has no axes. The loop reports it.
        if (self.steps == 1 or self.steps % NEW_AXES_EVERY == 0) and self.mean.isfinite().all():
            self.axes = [
                [torch.linalg.eigh(side.cpu().double()).eigenvectors.to(side).contiguous() for side in sides]
                for sides in self.covariances
            ]
        self.square.lerp_(self._turned(gradient).square_(), 1 - MEMORY)
        spread = (self.square / (1 - MEMORY**self.steps)).sqrt_().add_(1e-8)
        step = self._turned(self._turned(self.mean) / spread, back=True)
        self.flat.add_(step, alpha=-rate * min(self.steps / WARM_UP, 1))

    def state(self) -> State:
        return super().state() | {"sides": packed((self.axes, self.covariances))}

    def restore(self, state: State) -> None:
        super().restore(state)
        self.axes, self.covariances = (
            [[side.to(self.flat) for side in sides] for sides in kind] for kind in unpacked(state["sides"])
        )
