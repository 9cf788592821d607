"""Number types for settings dataclasses. The config edge refuses a value outside its range."""

import math
from dataclasses import dataclass
from typing import Annotated

OTHER_KEYS = {"other_keys": True}  # the metadata of a field that gathers the keys which no other field has


@dataclass(frozen=True)
class Range:
    low: float = -math.inf
    high: float = math.inf
    exclude_low: bool = False

    def __contains__(self, value: float) -> bool:
        return (value > self.low if self.exclude_low else value >= self.low) and value <= self.high

    def __str__(self) -> str:
        lower = f"above {self.low:,.10g}" if self.exclude_low else f"at least {self.low:,.10g}"
        return lower if self.high == math.inf else f"{lower} and at most {self.high:,.10g}"


Positive = Annotated[float, Range(0, exclude_low=True)]
NonNegative = Annotated[float, Range(0)]
Fraction = Annotated[float, Range(0, 1)]
Efficiency = Annotated[float, Range(0, 1, exclude_low=True)]
Count = Annotated[int, Range(1)]
Index = Annotated[int, Range(0)]
Width = Annotated[int, Range(1, 4096)]  # of a network layer
