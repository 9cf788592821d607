"""The `supply` config group."""

import math
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from trainctl.errors import InputError, warn
from trainctl.railway.arrays import Floats
from trainctl.railway.line import SAME_PLACE_M, Line, Stop
from trainctl.railway.supply.elements import Supply
from trainctl.ranges import NonNegative, Range

Voltage = Annotated[float, Range(100, 100_000)]
MOST_USUAL_OHM = 2.0


@dataclass(frozen=True, kw_only=True)
class SupplySettings:
    name: str
    no_load_v: Voltage
    source_ohm: Annotated[float, Range(1e-4, 100)]
    loop_ohm_per_km: Annotated[float, Range(0, 100)]
    taper_v: tuple[Voltage, Voltage]
    lowest_v: NonNegative
    substations_m: tuple[float, ...] | None = None  # from the first stop driven
    inverter_v: Voltage | None = None
    full_power_v: NonNegative | None = None

    @property
    def least_full_power_v(self) -> float:
        """Under it a real train reduces its traction, or loses it."""
        return max(self.full_power_v or 0, self.lowest_v)

    def _check_voltages(self) -> None:
        (start_v, end_v), no_load = self.taper_v, f"supply.no_load_v={self.no_load_v:g}"
        taper = f"supply.taper_v=[{start_v:g}, {end_v:g}]"
        if start_v < self.no_load_v:
            raise InputError(f"{taper} starts below {no_load}. Start it at {self.no_load_v:g} or higher.")
        if end_v < start_v + 1:
            raise InputError(f"{taper} does not rise. End it at least 1 V above its start.")
        if self.lowest_v >= self.no_load_v:
            raise InputError(f"supply.lowest_v={self.lowest_v:g} is not below {no_load}. Lower it.")
        if self.inverter_v is None:
            return
        inverter = f"supply.inverter_v={self.inverter_v:g}"
        if self.inverter_v < self.no_load_v:
            raise InputError(f"{inverter} is below {no_load}. Give at least that, or null for no inverters.")
        if self.inverter_v >= end_v:
            warn(f"{inverter} has no effect, since no train raises the voltage beyond {taper}. Lower it.")

    def supply(self) -> Supply:
        self._check_voltages()
        for key in [key for key in ("source_ohm", "loop_ohm_per_km") if getattr(self, key) > MOST_USUAL_OHM]:
            warn(f"supply.{key}={getattr(self, key):g} is far more than DC lines have. It may be in mΩ.")
        ohm_per_m = self.loop_ohm_per_km / 1000
        return Supply(self.no_load_v, self.source_ohm, ohm_per_m, *self.taper_v, self.inverter_v or math.inf)

    def substations(self, line: Line, first: Stop, last: Stop) -> Floats:
        """Their positions in order, counted from the first stop toward the last."""
        if self.substations_m is None:
            on_line_m = line.substations_m or [
                stop.position_m for stop in (first, *line.stops_between(first, last), last)
            ]
            return np.sort((np.array(on_line_m) - first.position_m) * (1 if last > first else -1))
        if not self.substations_m:
            raise InputError(
                "supply.substations_m=[] leaves no substation in reach. Give their positions, or null for one at "
                "each station."
            )
        positions_m = np.sort(self.substations_m)
        for twice_m in positions_m[1:][np.diff(positions_m) <= SAME_PLACE_M]:
            raise InputError(
                f"supply.substations_m lists {twice_m:.10g} m twice. Give each substation once, in metres; "
                "for stronger ones, lower supply.source_ohm."
            )
        return positions_m
