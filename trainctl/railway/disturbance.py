"""How the real train differs from a controller's model of it."""

import math
from dataclasses import dataclass, fields
from typing import Annotated

import numpy as np

from trainctl.errors import InputError
from trainctl.railway.arrays import Records
from trainctl.railway.kernel import inner_kernel, kernel
from trainctl.ranges import Range

Gain = Annotated[float, Range(0.5, 1.5)]
Scale = Annotated[float, Range(0, 10)]
FACTORS = ("brake_gain", "traction_gain", "resistance_scale")


@dataclass(frozen=True)
class Disturbance:
    """Each factor is a number, or a range [low, high] from which every run draws uniformly."""

    brake_gain: Gain | tuple[Gain, Gain] = 1.0
    traction_gain: Gain | tuple[Gain, Gain] = 1.0
    resistance_scale: Scale | tuple[Scale, Scale] = 1.0
    noise_mps2: Annotated[float, Range(0, 0.5)] = 0.0

    def __post_init__(self) -> None:
        for factor in FACTORS:
            low, high = self.span(factor)
            if low > high:
                raise InputError(f"task.disturbance.{factor}=[{low:g}, {high:g}] is reversed. Put the lower first.")

    def span(self, factor: str) -> tuple[float, float]:
        value = getattr(self, factor)
        return value if isinstance(value, tuple) else (value, value)

    def draw(self, vehicles: Records, rng: np.random.Generator) -> np.ndarray:
        """Set the factors of each of `vehicles`, and return a seed for each one's noise."""
        for factor in FACTORS:
            vehicles[factor] = rng.uniform(*self.span(factor), len(vehicles))
        return rng.integers(2**62, size=len(vehicles))


@dataclass(frozen=True)
class SeededDisturbance(Disturbance):
    """With a `seed` of its own, runs of any seed are evaluated on the same draws."""

    seed: Annotated[int, Range(0, 2**62)] | None = None

    def without_seed(self) -> Disturbance:
        return Disturbance(**{field.name: getattr(self, field.name) for field in fields(Disturbance)})


@inner_kernel
def _uniform(counter: int) -> float:
    """SplitMix64's output function (Steele, Lea and Flood, 2014), scaled to (0, 1)."""
    bits = np.uint64(counter) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return (float((bits ^ (bits >> np.uint64(31))) >> np.uint64(11)) + 0.5) / 2**53


@kernel
def white_noise(seed: int, tick_index: int) -> float:
    """A standard normal draw that depends only on its arguments, so that controllers meet the same noise."""
    counter = seed + 2 * tick_index
    return math.sqrt(-2 * math.log(_uniform(counter))) * math.cos(2 * math.pi * _uniform(counter + 1))
