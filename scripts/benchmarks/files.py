"""How the time to read a line, or one trip of a GTFS feed, grows with its rows."""

import csv
import tempfile
import tracemalloc
import zipfile
from functools import partial
from pathlib import Path

import openpyxl

from scripts.benchmarks.timing import seconds
from scripts.common import job
from trainctl.railway.line import Line
from trainctl.readers.lines.hints import Hints
from trainctl.readers.lines.survey import read_survey
from trainctl.readers.timetables import read_timetable

ROWS = (3_000, 30_000)
STOP_TIMES = (500_000, 5_000_000)
CALLS = 10  # of each trip


def _write(path: Path, count: int) -> Path:
    rows: list[list[str] | list[int]] = [["start_m", "end_m", "limit", "gradient_permille"]]
    rows += [[10 * row, 10 * row + 10, 60 + row % 7, row % 13 - 6] for row in range(count)]
    if path.suffix == ".csv":
        with path.open("w", newline="") as file:
            csv.writer(file).writerows(rows)
        return path
    workbook = openpyxl.Workbook(write_only=True)
    sheet = workbook.create_sheet()
    for row in rows:
        sheet.append(row)
    workbook.save(path)
    return path


def _write_feed(path: Path, count: int, line: Line) -> Path:
    stops = [f"S{index},{name}" for index, name in enumerate(line.stations)]
    calls = [f",7:{4 * call:02}:00,7:{4 * call:02}:30,S{call},{call}\n" for call in range(CALLS)]
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("stops.txt", "\n".join(["stop_id,stop_name", *stops]))
        with archive.open("stop_times.txt", "w") as file:
            file.write(b"trip_id,arrival_time,departure_time,stop_id,stop_sequence\n")
            for trip in range(count // CALLS):
                file.write("".join(f"{trip}{call}" for call in calls).encode())
    return path


def _feeds(folder: str) -> None:
    """A short id is the slow case, since it is part of many other lines."""
    line = job("algo=constant", "section=yizhuang").problem.setup.section.line
    feeds = [_write_feed(Path(folder, f"{count}.zip"), count, line) for count in STOP_TIMES]
    for trip_id in ("49999", "7"):
        few, many = (seconds(partial(read_timetable, feed, line, 0, trip_id=trip_id), 1) for feed in feeds)
        print(f"GTFS trip {trip_id}: {STOP_TIMES[1]:,} stop times in {many:.1f} s, {many / few:.1f} times a tenth's")
    tracemalloc.start()
    read_timetable(feeds[1], line, 0, trip_id="49999")
    print(f"GTFS: at most {tracemalloc.get_traced_memory()[1] / 2**20:.0f} MB are in use while reading")
    tracemalloc.stop()


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name in ("line.csv", "line.xlsx"):
            few, many = (seconds(partial(read_survey, _write(Path(folder, name), rows), Hints()), 2) for rows in ROWS)
            print(f"{name}: {ROWS[0]:,} rows in {few:.2f} s; ten times as many take {many / few:.1f} times as long")
        _feeds(folder)
