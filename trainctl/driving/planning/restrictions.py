"""Entering and leaving a plan's restrictions with as little loss of time as the lags of brakes and traction allow."""

import numpy as np

from trainctl.driving.fleet import Fleet
from trainctl.driving.forecast import committed
from trainctl.driving.shield.approach import SLOWING_MPS2
from trainctl.driving.shield.rules import COAST_TICKS
from trainctl.railway.arrays import Floats, Mask, Records
from trainctl.railway.optimum.planner import Plan
from trainctl.railway.units import TICK_S

AT_LIMIT_MPS = 0.1  # a plan this near a limit is bound by it
UNDER_MPS = 0.015  # by which a train aims under the limit at either end, so that the shield need not act
NOTICE_S = 7.0  # before the shield would begin to brake gently
COASTING_S = COAST_TICKS * TICK_S


class Restrictions:
    def __init__(self, plan: Plan) -> None:
        self.plan, limits, speeds = plan, plan.cells["limit_mps"], plan.speeds_mps
        at_limit = speeds[1:-1] > np.minimum(limits[1:], limits[:-1]) - AT_LIMIT_MPS
        starts = 1 + np.flatnonzero(at_limit & (limits[1:] < limits[:-1]))
        ends = 1 + np.flatnonzero(at_limit & (limits[1:] > limits[:-1]) & (plan.controls_mps2[1:] > SLOWING_MPS2))
        unbraked = np.append(0, 1 + np.flatnonzero(plan.controls_mps2 > -SLOWING_MPS2))
        brakings = unbraked[np.searchsorted(unbraked, starts, side="right") - 1]
        self._ceilings_mps = np.append(plan.cells["ceiling_mps"][0], plan.cells["ceiling_mps"])
        self._starts, self._ends, self._brakings = starts, ends, brakings

        # A released brake fades, and takes the train under the limit by b·lag·exp(−t/lag) if it was let go t before.
        # Letting go sooner costs time instead, in proportion to the drop in speed. This is where the sum is least.
        drops = np.maximum(speeds[brakings] - speeds[starts], AT_LIMIT_MPS)
        self._sooner_s = plan.course.train.braking_lag_s * np.log(speeds[starts] / drops).clip(0.6, 2.5)

    def _coasted_mps(self, positions: Floats, speeds: Floats, to_m: Floats) -> Floats:
        """The speeds there, if the trains coasted."""
        opposing = self.plan.course.resistance_mps2(np.linspace(positions, to_m, 9)[1::2], speeds).mean(0)
        return np.sqrt(np.maximum(speeds**2 - 2 * opposing * (to_m - positions), 0))

    def entering(self, fleet: Fleet, commands: Floats) -> tuple[Floats, Mask]:
        """The commands with the braking for the next restriction, and where to announce that to the shield."""
        if not len(self._starts):
            return commands, np.zeros(len(fleet), bool)
        plan, states = self.plan, committed(fleet, braking=True)
        positions, speeds = states["position_m"], states["speed_mps"]
        ahead = np.searchsorted(plan.positions_m[self._starts[:-1]], positions)
        start_m, limit = plan.positions_m[self._starts[ahead]], self._ceilings_mps[self._starts[ahead]]
        near = (positions < start_m) & (positions + NOTICE_S * speeds > plan.positions_m[self._brakings[ahead]])
        if not near.any():
            return commands, near

        on_curve = speeds  # a second on
        for _ in range(4):
            there = np.minimum(positions + self._sooner_s[ahead] * limit + (speeds + on_curve) / 2, start_m)
            on_curve = np.sqrt(np.interp(there, plan.positions_m, self._ceilings_mps**2))
        opposing = plan.course.resistance_mps2(positions + speeds / 2, speeds)
        spare_mps = limit - UNDER_MPS - self._coasted_mps(positions, speeds, start_m)
        own = np.minimum(np.maximum(on_curve - speeds + opposing, spare_mps), commands)
        # The last part of a second is left to the shield, which can end a braking on the tick.
        is_slowing = fleet.last_command_mps2 < np.minimum(opposing, 0) - SLOWING_MPS2
        lets_go = is_slowing & (spare_mps > -plan.course.vehicle["max_braking"])
        return np.where(near, np.where(lets_go, 0.0, own), commands), near

    def leaving(self, states: Records, commands: Floats) -> Floats:
        """The commands with room to coast before a restriction ends, so that traction is not held up by braking."""
        if not len(self._ends):
            return commands
        plan, positions, speeds = self.plan, states["position_m"], states["speed_mps"]
        end = self._ends[np.searchsorted(plan.positions_m[self._ends[:-1]], positions)]
        left_s = (plan.positions_m[end] - positions) / np.maximum(speeds, 0.1)
        near = (left_s > 0) & (left_s <= 2 + COASTING_S)
        if not near.any():
            return commands
        spare_mps = plan.speeds_mps[end] - UNDER_MPS - self._coasted_mps(positions, speeds, plan.positions_m[end])
        own = np.minimum(commands, np.where(spare_mps < -UNDER_MPS, spare_mps, np.maximum(spare_mps, 0)))
        own = np.where(left_s > 1, own, commands)  # the shield holds traction back until just the right tick
        return np.where(near, np.where(left_s > 1 + COASTING_S, own, np.maximum(own, 0)), commands)
