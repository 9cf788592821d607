"""The limits and gradients of many sections, looked up for many trains at once."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from trainctl.railway.arrays import Floats, Integers
from trainctl.railway.course import Course


class Tracks:
    """The sections lie end to end on one axis, so that one search serves all trains.

    Before its start and past its mark, a section goes on as it began or ended.
    """

    def __init__(self, courses: Sequence[Course]) -> None:
        self.courses = courses

    @cached_property
    def _spans(self) -> tuple[Floats, Floats]:
        """Where each section begins on that axis, and the last position that still lies on it."""
        lengths = np.array([course.section.length_m for course in self.courses])
        return np.cumsum(np.append(0.0, np.ceil(lengths[:-1]))), lengths - 1e-3

    def _joined(self, steps: Sequence[tuple[Floats, Floats]]) -> tuple[Floats, Floats]:
        """Of each section's starts and values."""
        starts = [
            origin + np.append(0.0, own[1:].clip(0, last + 1e-3))
            for origin, last, (own, _) in zip(*self._spans, steps, strict=True)
        ]
        return np.concatenate(starts), np.concatenate([values for _, values in steps])

    @cached_property
    def _limits(self) -> tuple[Floats, Floats]:
        return self._joined([(course.pieces["start_m"], course.pieces["limit_mps"]) for course in self.courses])

    @cached_property
    def _gradients(self) -> tuple[Floats, Floats]:
        return self._joined([tuple(np.transpose(course.section.gradients_permille)) for course in self.courses])

    def _look_up(self, steps: tuple[Floats, Floats], sections: Integers, positions_m: Floats) -> Floats:
        (origins, lasts), (starts, values) = self._spans, steps
        return values[np.searchsorted(starts, origins[sections] + positions_m.clip(0, lasts[sections]), "right") - 1]

    def limit_mps(self, sections: Integers, positions_m: Floats) -> Floats:
        return self._look_up(self._limits, sections, positions_m)

    def gradient_permille(self, sections: Integers, positions_m: Floats) -> Floats:
        return self._look_up(self._gradients, sections, positions_m)
