"""Prints a workbook's cells as JSON.

The workbook library lays out every sheet as a full grid, and aborts the process if that does not fit in memory.
"""

import bisect
import contextlib
import datetime
import json
import sys
import zipfile
from collections.abc import Iterable, Iterator
from typing import TypedDict

from . import ods, xls, xlsx
from .extras import Extras, Place, Refusal

MAX_UNPACKED_MB = 256
MAX_MEMORY_MB = 800
MAX_CELLS = 2_000_000
MAX_CELL_LETTERS = 500
ENCRYPTED = "is encrypted. Save a copy without a password"
SERIAL_ZERO = datetime.datetime(1899, 12, 31)

Cell = str | float
Formatted = tuple[Cell, str]  # with its number format
Rows = dict[int, list[Cell | Formatted]]


class Unpacked(TypedDict):
    name: str
    hidden: bool
    rows: list[tuple[int, list[Cell | Formatted]]]  # those that hold something, with their numbers


def _inspect(path: str) -> dict[str, Extras]:
    with zipfile.ZipFile(path) as archive:
        if any(member.flag_bits & 1 for member in archive.infolist()):
            raise Refusal(ENCRYPTED)
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_MB * 2**20:
            raise Refusal(f"unpacks to more than {MAX_UNPACKED_MB} MB, the limit. Copy the tables to a new workbook")
        if damaged := archive.testzip():  # also finds a member that is larger than it claims
            raise zipfile.BadZipFile(f"{damaged} fails its checksum")
        if "content.xml" in archive.namelist():
            if b"encryption-data" in archive.read("META-INF/manifest.xml"):
                raise Refusal(ENCRYPTED)
            return ods.read_extras(archive)
        return xlsx.read_extras(archive) if "xl/workbook.xml" in archive.namelist() else {}


def _cell(value: object) -> Cell:
    """Times become the text that a person would write."""
    if isinstance(value, str):
        return value[:MAX_CELL_LETTERS]
    if isinstance(value, bool):
        return str(value)
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(SERIAL_ZERO, value)
    if isinstance(value, datetime.date):
        moment = datetime.datetime.fromisoformat(value.isoformat())
        if moment.year > 1904:
            return moment.isoformat(" ", "milliseconds")
        # Not a date, but a time that has passed midnight.
        midnight = moment.replace(hour=0, minute=0, second=0, microsecond=0)
        value = moment - (datetime.datetime(1904, 1, 1) if moment.year == 1904 else min(SERIAL_ZERO, midnight))
    assert isinstance(value, datetime.timedelta)
    minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
    return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"


def _amend(rows: Rows, extras: Extras) -> None:
    for index, column in extras.values.keys() | extras.formats.keys():
        row = rows.setdefault(index, [])
        row += [""] * (column + 1 - len(row))
        cell = _cell(extras.values.get((index, column), row[column]))
        row[column] = (cell, extras.formats[index, column]) if (index, column) in extras.formats else cell


def _fill_merged(rows: Rows, ranges: Iterable[tuple[Place, Place]]) -> None:
    """A merged cell holds in all its rows."""
    filled = sorted(rows)
    for (top, column), (bottom, _) in ranges:
        for index in filled[bisect.bisect(filled, top) : bisect.bisect(filled, bottom)]:
            if column < min(len(rows[index]), len(rows.get(top, ()))):
                rows[index][column] = rows[top][column]


def _sheets(path: str) -> Iterator[Unpacked]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with open(path, "rb") as file:  # noqa: PTH123 (pathlib would slow every start)
        data = file.read()
        is_archive = data.startswith(b"PK")
        if not is_archive and "EncryptedPackage".encode("utf-16-le") in data:
            raise Refusal(ENCRYPTED)
        by_sheet = _inspect(path) if is_archive else {}
        file.seek(0)
        workbook, count = CalamineWorkbook.from_filelike(file), 0
    if not is_archive:
        by_sheet = dict(zip(workbook.sheet_names, xls.read_extras(data), strict=True))
    for entry in workbook.sheets_metadata:
        rows: Rows = {}
        hidden = entry.visible != SheetVisibleEnum.Visible
        if not hidden and entry.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(entry.name)
            left: list[Cell] = [""] * (sheet.start or (0, 0))[1]
            for index, values in enumerate(sheet.iter_rows() if sheet.start else ()):
                if values.count("") < len(values):
                    rows[index] = [*left, *map(_cell, values)]
                    if (count := count + len(rows[index])) > MAX_CELLS:
                        raise Refusal(f"has more than {MAX_CELLS:,} cells, the limit. Delete what is not needed")
            extras = by_sheet.get(entry.name, Extras())
            _amend(rows, extras)
            _fill_merged(rows, sheet.merged_cell_ranges or extras.merged)
        yield Unpacked(name=entry.name, hidden=hidden, rows=[(index + 1, rows[index]) for index in sorted(rows)])


def main(path: str) -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has such limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY_MB * 2**20,) * 2)
    from python_calamine import PasswordError

    result: list[Unpacked] | str
    try:
        result = list(_sheets(path))
    except Refusal as refusal:
        result = str(refusal)
    except PasswordError:
        result = ENCRYPTED
    except BaseException as error:  # the library's panics are no Exceptions
        if isinstance(error, MemoryError) or "limit exceeded" in str(error):
            raise
        result = f"is damaged, or no workbook ({str(error)[:100]}). Restore it, or save it anew"
    sys.stdout.write(json.dumps(result))


if __name__ == "__main__":
    main(sys.argv[1])
