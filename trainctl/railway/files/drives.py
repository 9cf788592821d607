"""Speed against time: a recorded drive, or a curve to follow."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from trainctl.railway.arrays import Floats
from trainctl.railway.files.table import read_table
from trainctl.railway.section import MAX_LIMIT_KMH
from trainctl.railway.units import KMH

SPEED_UNITS = {"speed_mps": 1.0, "speed_kmh": KMH}
MAX_DURATION_S = 2 * 86_400.0


@dataclass(frozen=True)
class Drive:
    """Times and positions count from the first sample."""

    times_s: Floats
    speeds_mps: Floats
    positions_m: Floats

    @classmethod
    def from_speeds(cls, times_s: Floats, speeds_mps: Floats) -> "Drive":
        distances = np.diff(times_s) * (speeds_mps[1:] + speeds_mps[:-1]) / 2
        return cls(times_s, speeds_mps, np.append(0.0, np.cumsum(distances)))

    def until_standstill(self) -> "Drive":
        """Without the samples that a recorder took while the train stood at the end."""
        end = np.flatnonzero(self.speeds_mps)[-1] + 2
        return Drive(self.times_s[:end], self.speeds_mps[:end], self.positions_m[:end])


def read_drive(path: Path) -> Drive:
    table = read_table(path, "time_s", ("time_s", *SPEED_UNITS, "position_m"))
    column = next((name for name in SPEED_UNITS if name in table.columns), None)
    if column is None:
        raise table.error(0, "there is no column of speeds. Add speed_mps or speed_kmh")
    top = MAX_LIMIT_KMH * KMH / SPEED_UNITS[column]
    table.check(column, lambda speed: None if 0 <= speed <= top else f"{column} {speed:g} is outside 0 to {top:.0f}")
    times = np.array(table.increasing("time_s"))
    if times[-1] - times[0] > MAX_DURATION_S:
        raise table.error(-1, "the drive lasts more than two days. Give time_s in seconds")
    drive = Drive.from_speeds(times - times[0], np.array(table.filled(column)) * SPEED_UNITS[column])
    if not drive.speeds_mps.any():
        raise table.error(0, f"{column} is 0 in every row. Give a drive in which the train moves")
    if all(position is None for position in table.columns.get("position_m", ())):
        return drive
    # An odometer may count down, or from the line's origin.
    positions = np.array(table.filled("position_m"))
    positions = (positions - positions[0]) * np.sign(positions[-1] - positions[0])
    if abs(positions[-1] - drive.positions_m[-1]) > 0.1 * drive.positions_m[-1] + 5:
        raise table.error(
            -1,
            f"position_m covers {positions[-1]:.0f} m, but {column} adds up to {drive.positions_m[-1]:.0f} m. "
            "Check the units of both",
        )
    return Drive(drive.times_s, drive.speeds_mps, positions)
