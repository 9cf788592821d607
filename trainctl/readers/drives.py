"""Speed against time: a recorded drive, or a curve to follow."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from trainctl.errors import InputError, counted, warn
from trainctl.railway.arrays import Floats, Integers
from trainctl.railway.section import MAX_LIMIT_KMH
from trainctl.railway.units import KMH
from trainctl.readers.lines.vocabulary import PLACE_SUBJECT
from trainctl.readers.tables import spelling
from trainctl.readers.tables.book import MAX_NAMED, read_book
from trainctl.readers.tables.cells import past_midnight
from trainctl.readers.tables.headers import Quantity, Vocabulary
from trainctl.readers.tables.series import series_columns
from trainctl.readers.tables.table import Table

SPEED = Quantity(
    "speed",
    "velocity,train speed,actual speed,ground speed,gps speed,v,速度,列车速度,实际速度,运行速度",
    {"mps": 1.0, **spelling.SPEED},
    words=dict.fromkeys(("nan", "na", "n/a", "#n/a", "null", "none", "-", "--")),
)
TIME = Quantity(
    "time",
    "t,elapsed time,elapsed,timestamp,clock,date time,时间,时刻,运行时间",
    spelling.TIME,
    "clock",
    subject="time|时间",
)
POSITION = Quantity(
    "position",
    "distance,chainage,odometer,s,x,km,位置,里程,公里标,距离",
    spelling.CHAINAGE,
    "post",
    subject=PLACE_SUBJECT,
)
MAX_DURATION_S = 2 * 86_400.0
MAX_SPEED_MPS = MAX_LIMIT_KMH * KMH
MAX_MERGED_SHARE = 0.1
VEHICLES = re.compile(r"^((train|vehicle|unit|car|trip|run|drive|device)( (id|no|nr|number|name))?|id)$|车[号次]")
SIMULATED = {"command_mps2", "control_mps2"}  # columns of trainctl's own trajectories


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


def _speed_fault(header: str, speed_mps: float) -> str:
    if np.isnan(speed_mps):
        return f"{header} is empty. Fill it in"
    return f"a speed of {speed_mps / KMH:g} km/h is outside 0 to {MAX_LIMIT_KMH:g}. Check it and its unit"


def _has_positions(table: Table, is_own: bool) -> bool:
    """They are optional, so a column that leaves doubt is passed over."""
    column = table.columns.get(POSITION)
    if column is None or column.numeric_share is None or (is_own and column.heading and column.heading.rank):
        return False
    return bool(table.stated_unit(POSITION)) or column.has_mileages or "+" in str(column.cells[0])


@dataclass(frozen=True)
class Log:
    """The samples as they were logged, but for rows that repeat another. A missing value is NaN."""

    table: Table
    rows: Integers  # in the table
    times_s: Floats
    speeds_mps: Floats
    positions_m: Floats | None

    @property
    def is_simulated(self) -> bool:
        return SIMULATED.issubset(column.header for column in self.table.others)

    def place(self, sample: int | np.integer) -> str:
        return self.table.place(self.rows[sample])

    def error(self, sample: int | np.integer, message: str) -> InputError:
        return self.table.error(self.rows[sample], message)

    def _positions_m(self, samples: Integers, driven_m: float) -> Floats:
        assert self.positions_m is not None
        positions, columns = self.positions_m[samples], self.table.columns
        for sample in samples[np.isnan(positions)]:
            raise self.error(sample, f"{columns[POSITION].header} is empty. Fill it in, or leave out the whole column")
        # An odometer may count down, or from the line's origin.
        positions = (positions - positions[0]) * np.sign(positions[-1] - positions[0])
        if abs(positions[-1] - driven_m) > 0.1 * driven_m + 5:
            raise self.error(
                samples[-1],
                f"{columns[POSITION].header} covers {positions[-1]:.0f} m, but {columns[SPEED].header} adds "
                f"up to {driven_m:.0f} m. Check the units of both",
            )
        return positions

    def drive(self, samples: Integers | None = None) -> Drive:
        """Of the samples that have been found sound, or else of all, which must then be."""
        if samples is None:
            samples = np.arange(len(self.rows))
            for sample in np.flatnonzero(~((self.speeds_mps >= 0) & (self.speeds_mps <= MAX_SPEED_MPS))):
                raise self.error(sample, _speed_fault(self.table.columns[SPEED].header, self.speeds_mps[sample]))
        times, speeds = self.times_s[samples], self.speeds_mps[samples].clip(0)
        if not speeds.any():
            raise self.error(
                0, f"{self.table.columns[SPEED].header} is 0 in every row. Give a drive in which the train moves"
            )
        drive = Drive.from_speeds(times - times[0], speeds)
        if self.positions_m is None:
            return drive
        return Drive(drive.times_s, speeds, self._positions_m(samples, drive.positions_m[-1]))


def _means(values: Floats, firsts: Integers) -> Floats:
    """Of each run of values, without those that are missing."""
    counts = np.add.reduceat(np.isfinite(values).astype(int), firsts)
    return np.where(counts, np.add.reduceat(np.nan_to_num(values), firsts) / np.maximum(counts, 1), np.nan)


def _merged(log: Log) -> Log:
    """Successive rows of one time become one sample, if they are few."""
    firsts = np.flatnonzero(np.diff(log.times_s, prepend=-np.inf))
    if not (repeats := np.flatnonzero(np.diff(log.times_s) == 0) + 1).size:
        return log
    what = f"{counted(repeats.size, 'row')} of {len(log.rows):,} with the time of the row above"
    if repeats.size > max(MAX_MERGED_SHARE * len(log.rows), 1) or len(firsts) < 2:
        raise log.error(repeats[0], f"from here on there are {what}. Give the time with more decimals")
    warn(f"{log.place(repeats[0])}: merged {what}, from here on, into the mean of the speeds.")
    positions = None if log.positions_m is None else _means(log.positions_m, firsts)
    return Log(log.table, log.rows[firsts], log.times_s[firsts], _means(log.speeds_mps, firsts), positions)


def _check_one_drive(log: Log) -> None:
    """Only a column that names a vehicle or a trip counts. A state such as the notch also recurs along one drive."""
    if vehicles := [column for column in log.table.others if VEHICLES.search(" ".join(spelling.words(column.header)))]:
        times = dict(zip(log.rows.tolist(), log.times_s.tolist(), strict=True))
        for column in series_columns(vehicles, times):
            column.unit_taken, names = "text", ", ".join([*dict.fromkeys(column.labels)][:MAX_NAMED])
            if (np.diff(log.times_s) <= 0).sum() > MAX_MERGED_SHARE * len(times) or (np.diff(log.times_s) < 0).any():
                raise log.table.error(None, f"{column.header} tells several drives apart: {names}. Give each a file")
            warn(f"{log.table.sheet}: {column.header} tells apart {names}, but their rows are taken as one drive.")


def _check_times(log: Log) -> None:
    times, header = log.times_s, log.table.columns[TIME].header
    for sample in np.flatnonzero(np.diff(times) < 0) + 1:
        remedy = f"Sort the rows by {header}"
        if times[sample] <= times[0] and np.all(np.diff(times[sample : sample + 3]) > 0) and sample > 1:
            remedy = "If another drive begins here, give each a file of its own"
        message = f"{header} {times[sample]:.10g} is not above the {times[sample - 1]:.10g} before it"
        raise log.error(sample, f"{message}. {remedy}")
    if times[-1] - times[0] > MAX_DURATION_S:
        raise log.error(-1, f"the drive lasts more than two days. Check the unit of {header}")


def read_log(path: Path, speed_unit: str | None = None, remedy: str = "") -> Log:
    """`speed_unit` serves where the file states none, and `remedy` says how a user gives it."""
    book = read_book(path, Vocabulary((TIME, SPEED, POSITION)))
    table = book.only_table((TIME, SPEED), "Name the columns time_s, and speed_mps or speed_kmh.")
    speeds, values = (
        np.array(table.numbers(SPEED, speed_unit, remedy, basis=""), float),
        table.filled(TIME, table.numbers(TIME, "s"), ""),
    )
    times = np.array(past_midnight(values) if table.columns[TIME].unit_taken == "times" else values)
    rows = np.sort(np.unique(np.column_stack([times, np.nan_to_num(speeds, nan=-1)]), axis=0, return_index=True)[1])
    if len(rows) < 2:
        raise table.error(None, "fewer than two rows follow the header. Add the data")
    is_own = table.columns[TIME].header.lower() == "time_s"  # trainctl's trajectories have many more columns
    positions = np.array(table.numbers(POSITION), float)[rows] if _has_positions(table, is_own) else None
    log = Log(table, rows, times[rows], speeds[rows], positions)
    _check_one_drive(log)
    _check_times(log)
    if not is_own:
        book.warn_of_passed_over("A drive has a time, a speed, and perhaps a position with its unit.")
    return _merged(log)


def read_drive(path: Path) -> Drive:
    """Every sample as it stands, as suits a curve to follow."""
    return read_log(path).drive()
