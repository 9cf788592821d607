"""The current that a substation or a train takes from the line at a voltage."""

import math
from typing import NamedTuple

from trainctl.railway.kernel import inlined_kernel


class Supply(NamedTuple):
    """A substation is `no_load_v` behind `source_ohm` and a diode."""

    no_load_v: float
    source_ohm: float
    loop_ohm_per_m: float  # of one track: conductor and return together
    taper_start_v: float  # from here to its end, what a braking train gives falls linearly to 0
    taper_end_v: float
    inverter_v: float = math.inf  # above this a substation takes power back, through the same resistance


@inlined_kernel
def substation_current(supply: Supply, voltage_v: float) -> tuple[float, float]:
    """In A, negative while it feeds the line; and the derivative by the voltage."""
    conductance = 1 / supply.source_ohm
    if voltage_v <= supply.no_load_v:
        return (voltage_v - supply.no_load_v) * conductance, conductance
    if voltage_v > supply.inverter_v:
        return (voltage_v - supply.inverter_v) * conductance, conductance
    return 0.0, 0.0


@inlined_kernel
def train_current(supply: Supply, asked_w: float, voltage_v: float) -> tuple[float, float]:
    """The same for a train, which is a load of constant power.

    The taper goes on past its end. No solution lies there, and its slope leads Newton's method back.
    """
    per_volt = 1 / voltage_v
    if asked_w >= 0 or voltage_v <= supply.taper_start_v:
        return asked_w * per_volt, -asked_w * per_volt**2
    watts_per_volt = asked_w / (supply.taper_end_v - supply.taper_start_v)
    return watts_per_volt * (supply.taper_end_v * per_volt - 1), -watts_per_volt * supply.taper_end_v * per_volt**2
