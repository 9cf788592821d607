"""The paper's plant: v' = a1·v² + a2·v + b·u + d + noise, in km/h (Guo et al., Eq. 2)."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from trainctl.errors import InputError
from trainctl.learning.monitor import Checkpoint
from trainctl.railway.arrays import Floats, Integers, Mask, Record, dtype_of, restore_records
from trainctl.railway.disturbance import white_noise
from trainctl.railway.kernel import kernel
from trainctl.railway.section import MAX_LIMIT_KMH
from trainctl.ranges import NonNegative, Range
from trainctl.tasks.tracking.picture import BAND_KMH, frames

STEPS = 500
TARGET_HEIGHT_KMH = 1.0
Coefficients = tuple[float, float, float, float]


class _Copy(Record):
    speed_kmh: float
    force: float
    steps: int
    noise_seed: int


_COPY = dtype_of(_Copy)


@dataclass(frozen=True)
class Fit:
    target_kmh: Annotated[float, Range(2, MAX_LIMIT_KMH)]
    coefficients: Coefficients  # a1, a2, b, d
    drift_per_step: Coefficients
    noise_kmh: NonNegative

    def __post_init__(self) -> None:
        if min(self.coefficients[2], self.coefficients[2] + STEPS * self.drift_per_step[2]) <= 0:
            raise InputError(
                f"task.fit: b={self.coefficients[2]:g} with its drift lets force do nothing. Keep b above 0."
            )

    def next_speed(self, speed: Floats, force: Floats, steps: Integers) -> Floats:
        a1, a2, b, d = (
            start + drift * steps for start, drift in zip(self.coefficients, self.drift_per_step, strict=True)
        )
        return a1 * speed**2 + a2 * speed + b * force + d

    @property
    def holding_force(self) -> float:
        a1, a2, b, d = self.coefficients
        return ((1 - a2) * self.target_kmh - a1 * self.target_kmh**2 - d) / b


@kernel
def _noises(seeds: Integers, steps: Integers) -> Floats:
    return np.array([white_noise(seeds[index], steps[index]) for index in range(len(seeds))])


class FittedPlant:
    """Each start is drawn uniformly from the target ± `speed_kmh` and the holding force ± `force`.

    With `practice` the draws crowd toward the ends of both ranges, where only one action keeps the band.
    """

    step_s = 1.0  # the paper gives no period; this only labels the time axis
    ends_outside_band = True
    lost_kmh = BAND_KMH

    def __init__(self, fit: Fit, count: int, speed_kmh: float, force: float, practice: bool = False) -> None:
        self.fit, self._spreads, self._power = fit, (speed_kmh, force), 0.3 if practice else 1.0
        self.copies = np.zeros(count, _COPY)

    @property
    def speed_kmh(self) -> Floats:
        return self.copies["speed_kmh"]

    @property
    def force(self) -> Floats:
        return self.copies["force"]

    @property
    def error_kmh(self) -> Floats:
        return self.speed_kmh - self.fit.target_kmh

    @property
    def finished(self) -> Mask:
        return self.copies["steps"] >= STEPS

    def restart(self, which: Mask, rng: np.random.Generator) -> Floats:
        count = int(which.sum())
        draws = rng.uniform(-1, 1, (2, count))
        draws = np.sign(draws) * np.abs(draws) ** self._power
        self.speed_kmh[which] = self.fit.target_kmh + self._spreads[0] * draws[0]
        self.force[which] = self.fit.holding_force + self._spreads[1] * draws[1]
        self.copies["steps"][which], self.copies["noise_seed"][which] = 0, rng.integers(2**62, size=count)
        change = self.fit.next_speed(self.speed_kmh, self.force, np.zeros(1, int)) - self.speed_kmh
        return self._frames(self.error_kmh - change)

    def step(self, increments: Floats) -> None:
        self.force[:] += increments
        speed = self.fit.next_speed(self.speed_kmh, self.force, self.copies["steps"])
        if self.fit.noise_kmh:
            speed += self.fit.noise_kmh * _noises(self.copies["noise_seed"].copy(), self.copies["steps"].copy())
        self.speed_kmh[:] = speed.clip(0, MAX_LIMIT_KMH)
        self.copies["steps"] += 1

    def _frames(self, error_kmh: Floats) -> Floats:
        bottom = np.array(self.fit.target_kmh - TARGET_HEIGHT_KMH)
        return frames(bottom, TARGET_HEIGHT_KMH, TARGET_HEIGHT_KMH + error_kmh[:, None])

    def frames(self) -> Floats:
        return self._frames(self.error_kmh)

    def judged_error_kmh(self) -> Floats:
        return self.error_kmh

    def penalty(self, error_kmh: Floats, last_error_kmh: Floats) -> float:
        return 0.0

    def feed_forward(self) -> tuple[Floats, Floats]:
        return np.full(len(self.copies), self.fit.holding_force), -self.error_kmh

    def results(self) -> dict[str, Floats]:
        return {}

    def state(self) -> Checkpoint:
        return {"copies": self.copies}

    def restore(self, state: Checkpoint) -> None:
        restore_records(self.copies, state["copies"])
