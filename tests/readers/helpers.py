"""Writing tables as users do, and comparing what was read."""

import csv
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from tests.readers.writers import WRITERS
from trainctl.railway.course import Course
from trainctl.readers.settings.sections import FileSection

CASES = Path(__file__).parents[1] / "data/cases"
ORDINARY = CASES / "ordinary"


def settings(path, **keys):
    return FileSection(name="file", path=path, **{"named_stops": True} | keys)


def read_line(path, **keys):
    return settings(path, **keys).line


def read_section(path, **keys):
    return settings(path, **keys).sections()[0]


def workbook_of(sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return workbook


def write_tables(path, sheets, encoding="utf-8"):
    """A workbook, a CSV file or a folder, by the path's suffix."""
    if path.suffix in WRITERS:
        WRITERS[path.suffix](path, sheets)
        return path
    if not path.suffix:
        path.mkdir()
    for name, rows in sheets.items():
        with (path if path.suffix else path / f"{name}.csv").open("w", newline="", encoding=encoding) as file:
            csv.writer(file).writerows(rows)
    return path


def in_kmh(section):
    return [(position, round(3.6 * limit, 6)) for position, limit in section.speed_limits_mps]


def assert_same_track(section, expected, train):
    """As a train feels it, also under its tail."""
    assert section.length_m == pytest.approx(expected.length_m)
    places = np.arange(0.37, expected.length_m, 3.1)
    first, second = Course(section, train), Course(expected, train)
    np.testing.assert_allclose(first.limit_mps(places), second.limit_mps(places))
    np.testing.assert_allclose(
        first.resistance_mps2(places, 0 * places), second.resistance_mps2(places, 0 * places), atol=1e-8
    )
    np.testing.assert_allclose(section.neutral_sections_m, expected.neutral_sections_m)
