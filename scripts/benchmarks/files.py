"""How the time to read a line grows with its rows."""

import csv
import tempfile
from functools import partial
from pathlib import Path

import openpyxl

from scripts.benchmarks.timing import seconds
from trainctl.railway.files.lines.survey import Hints, read_survey

ROWS = (3_000, 30_000)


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


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name in ("line.csv", "line.xlsx"):
            few, many = (seconds(partial(read_survey, _write(Path(folder, name), rows), Hints()), 2) for rows in ROWS)
            print(f"{name}: {ROWS[0]:,} rows in {few:.2f} s; ten times as many take {many / few:.1f} times as long")
