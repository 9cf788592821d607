"""The references of a fleet's trains, looked up for all of them at once."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from trainctl.railway.arrays import Floats, Integers, Mask
from trainctl.railway.units import TICK_S, TICKS_PER_S
from trainctl.tasks.tracking.reference import Reference

COASTING_MPS2 = 0.008  # a reference that needs less than this coasts
CHANGE_OVER_TICKS = 3 * TICKS_PER_S // 2  # force moves in small steps, so it must lead and trail a sudden change


class Targets:
    """The references lie one after the other on one axis of time. Times have a row for each train."""

    def __init__(self, references: Sequence[Reference], of_train: Integers, hold_s: float) -> None:
        self._references, self._hold_s = references, hold_s
        durations = np.array([reference.duration_s for reference in references])
        starts = np.append(0.0, np.cumsum(np.ceil(durations) + 1))[:-1]
        drives = [reference.drive for reference in references]
        self._times = np.concatenate([drive.times_s + start for drive, start in zip(drives, starts, strict=True)])
        self._speeds = np.concatenate([drive.speeds_mps for drive in drives])
        self._positions = np.concatenate([drive.positions_m for drive in drives])
        self._starts, self.duration_s = starts[of_train], durations[of_train]
        lengths = np.array([drive.positions_m[-1] for drive in drives])
        origins = np.cumsum(lengths + 1) - lengths - 1
        self._chainage = np.concatenate([drive.positions_m + at for drive, at in zip(drives, origins, strict=True)])
        self._origins, self._lengths = origins[of_train], lengths[of_train]

    def _at(self, values: Floats, times_s: Floats) -> Floats:
        return np.interp((times_s.T.clip(0, self.duration_s) + self._starts).T, self._times, values)

    def speed_mps(self, times_s: Floats) -> Floats:
        return self._at(self._speeds, times_s)

    def position_m(self, times_s: Floats) -> Floats:
        return self._at(self._positions, times_s)

    def time_at(self, positions_m: Floats) -> Floats:
        """When each reference passes a position; its duration, beyond its end."""
        return np.interp(positions_m.clip(0, self._lengths) + self._origins, self._chainage, self._times) - self._starts

    @cached_property
    def _commands(self) -> Floats:
        return np.concatenate([each.command_mps2(each.drive.times_s, self._hold_s) for each in self._references])

    def command_mps2(self, times_s: Floats) -> Floats:
        return self._at(self._commands, times_s)

    def calls_for(self, force: Floats, times_s: Floats) -> Mask:
        """Whether the reference needs a force of that sign, at about that time."""
        around = times_s[:, None] + TICK_S * np.arange(-CHANGE_OVER_TICKS, CHANGE_OVER_TICKS + 1, 5)
        return np.max(self.command_mps2(around) * np.sign(force)[:, None], axis=1) > COASTING_MPS2
