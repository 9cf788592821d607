"""Speed against time: a recorded drive, or a curve to follow."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from trainctl.railway.arrays import Floats
from trainctl.railway.files.tables import spelling
from trainctl.railway.files.tables.book import read_book
from trainctl.railway.files.tables.cells import past_midnight
from trainctl.railway.files.tables.headers import Quantity, Vocabulary
from trainctl.railway.files.tables.table import Table
from trainctl.railway.section import MAX_LIMIT_KMH
from trainctl.railway.units import KMH

SPEED = Quantity(
    "speed", "velocity,train speed,actual speed,v,速度,列车速度,实际速度,运行速度", {"mps": 1.0, **spelling.SPEED}
)
TIME = Quantity("time", "t,elapsed time,elapsed,timestamp,clock,时间,时刻,运行时间", spelling.TIME, "clock")
POSITION = Quantity("position", "distance,chainage,odometer,s,x,km,位置,里程,公里标,距离", spelling.LENGTH, "post")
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


def _times_s(table: Table) -> Floats:
    values, header = table.filled(TIME, table.numbers(TIME, "s")), table.columns[TIME].header
    times = np.array(past_midnight(values) if table.columns[TIME].unit_taken == "times" else values)
    for row in np.flatnonzero(np.diff(times) <= 0)[:1].tolist():
        message = f"{header} {times[row + 1]:.10g} is not above the {times[row]:.10g} before it"
        raise table.error(row + 1, f"{message}. Sort the rows by {header}")
    if times[-1] - times[0] > MAX_DURATION_S:
        raise table.error(-1, f"the drive lasts more than two days. Check the unit of {header}")
    return times - times[0]


def _speed_fault(speed_mps: float) -> str | None:
    if 0 <= speed_mps <= MAX_LIMIT_KMH * KMH:
        return None
    return f"a speed of {speed_mps / KMH:g} km/h is outside 0 to {MAX_LIMIT_KMH:g}. Check it and its unit"


def _has_positions(table: Table, is_own: bool) -> bool:
    """They are optional, so a column that leaves doubt is passed over."""
    column = table.columns.get(POSITION)
    if column is None or column.numeric_share is None or (is_own and column.heading and column.heading.rank):
        return False
    return bool(column.stated_unit) or "+" in str(column.cells[0])


def _with_positions(drive: Drive, table: Table) -> Drive:
    # An odometer may count down, or from the line's origin.
    positions = np.array(table.filled(POSITION, table.numbers(POSITION)))
    positions = (positions - positions[0]) * np.sign(positions[-1] - positions[0])
    if abs(positions[-1] - drive.positions_m[-1]) > 0.1 * drive.positions_m[-1] + 5:
        raise table.error(
            -1,
            f"{table.columns[POSITION].header} covers {positions[-1]:.0f} m, but {table.columns[SPEED].header} adds "
            f"up to {drive.positions_m[-1]:.0f} m. Check the units of both",
        )
    return Drive(drive.times_s, drive.speeds_mps, positions)


def read_drive(path: Path) -> Drive:
    book = read_book(path, Vocabulary((TIME, SPEED, POSITION)))
    table = book.only_table((TIME, SPEED), "Name the columns time_s, and speed_mps or speed_kmh.")
    if len(table.lines) < 2:
        raise table.error(None, "fewer than two rows follow the header. Add the data")
    speeds = table.numbers(SPEED)
    table.check(speeds, _speed_fault)
    drive = Drive.from_speeds(_times_s(table), np.array(table.filled(SPEED, speeds)))
    if not drive.speeds_mps.any():
        raise table.error(0, f"{table.columns[SPEED].header} is 0 in every row. Give a drive in which the train moves")
    is_own = table.columns[TIME].header.lower() == "time_s"  # trainctl's trajectories have many more columns
    if _has_positions(table, is_own):
        drive = _with_positions(drive, table)
    if not is_own:
        book.warn_of_passed_over("A drive has a time, a speed, and perhaps a position with its unit.")
    return drive
