"""Finding the place that a train cannot get past."""

import math
from typing import NamedTuple

import numpy as np

from trainctl.railway.arrays import Mask, Records, by_attribute, stretches
from trainctl.railway.forces import Vehicle, cell_resistance, delivered
from trainctl.railway.kernel import kernel
from trainctl.railway.optimum.envelope import (
    CARRY_MPS,
    STARTING_RESERVE,
    fastest_speeds,
    lay_cells,
    raise_least_speeds,
    starting_deficit,
)
from trainctl.railway.prediction import ROUGH_MPS, speed_after
from trainctl.railway.units import KMH, TICK_S

CELL_M = 25.0


class Impasse(NamedTuple):
    stretch: Records  # its cells
    descent: bool  # or else a climb or a neutral section
    reason: str


@kernel
def starts_and_holds(weakest: Vehicle, braking: Vehicle, cells: Records) -> tuple[Mask, Mask]:
    """Where a standing train could move off, and where its brakes would keep it standing."""
    starts, holds = np.empty(len(cells), np.bool_), np.empty(len(cells), np.bool_)
    for index, cell in enumerate(cells):
        opposing = cell_resistance(braking, cell, 0.0)
        brakes = delivered(braking, -braking.max_braking, 0.0, opposing, cell.neutral)
        starts[index], holds[index] = (
            starting_deficit(weakest, cell) < 0,
            (1 - STARTING_RESERVE) * brakes < opposing - 1e-3,
        )
    return starts, holds


def _runaway(braking: Vehicle, cells: Records, holds: Mask, jerk_mps3: float) -> Impasse | None:
    brakes = braking["max_braking"]
    for first, end in reversed(stretches(~holds)):
        if end == len(cells):
            return Impasse(cells[first:], True, "it could not stand at the mark")
        top = by_attribute(cells[first])
        entry = speed_after(by_attribute(braking), top, top.ceiling_mps, -brakes, -top.width_m, ROUGH_MPS)
        # A train that crawls up to the edge has its brakes off, and gains speed while they come on.
        coming_on_s = (
            braking["braking_lag_s"] + brakes / jerk_mps3 + (first == 0) * braking["braking_dead_ticks"] * TICK_S
        )
        gained = min(brakes * coming_on_s, math.sqrt(2 * brakes * cells["width_m"][first:end].sum()))
        if entry < CARRY_MPS + gained or cells["ceiling_mps"][first:end].min() < CARRY_MPS:
            return Impasse(cells[first:end], True, "even from a crawl it would run away")
    return None


def _stall(weakest: Vehicle, cells: Records, starts: Mask, jerk_mps3: float) -> Impasse | None:
    least_at_start, least_speeds = raise_least_speeds(weakest, cells, CARRY_MPS), cells["least_mps"]
    # What a train at the limit loses while its traction comes on.
    traction = weakest["max_traction"]
    spare_mps = traction * (traction / (2 * jerk_mps3) + weakest["traction_lag_s"])
    allowed = np.minimum(cells["limit_mps"] - spare_mps * (least_speeds > CARRY_MPS), cells["ceiling_mps"])
    blocked = np.flatnonzero(least_speeds > allowed)
    if least_at_start == 0 and not blocked.size:
        return None
    place = blocked[-1] if blocked.size else 0
    first, end = next(stretch for stretch in stretches(~starts) if stretch[1] > place)
    if first == 0:
        return Impasse(cells[:end], False, "it could not start there")
    most = min(fastest_speeds(weakest, cells, 0.0)[first], cells[first - 1]["limit_mps"] - spare_mps)
    reason = f"it needs {least_speeds[first - 1] / KMH:.0f} km/h at the beginning, and can count on {most / KMH:.0f}"
    if least_speeds[first - 1] <= most or least_speeds[first - 1] > 2 * cells["limit_mps"].max():
        reason = "within the limits, it has too little speed to get through"
    return Impasse(cells[first:end], False, reason)


def find_impasse(
    pieces: Records, braking: Vehicle, weakest: Vehicle, margin_mps: float, jerk_mps3: float
) -> Impasse | None:
    """`braking` is the train that stops worst, and `weakest` the one that stalls first.

    The train keeps `margin_mps` under the limits, and changes its command at `jerk_mps3`.
    """
    pieces = pieces.copy()
    pieces["limit_mps"] -= np.minimum(margin_mps, pieces["limit_mps"] / 2)
    width = min(pieces[-1]["start_m"] / 100, CELL_M)
    cells = lay_cells(braking, pieces, 0.0, width, width, width / 4)
    starts, holds = starts_and_holds(weakest, braking, cells)
    return _runaway(braking, cells, holds, jerk_mps3) or _stall(weakest, cells, starts, jerk_mps3)
