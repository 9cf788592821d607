"""Prints a workbook's cells as JSON. It runs as a process of its own, so it imports nothing of trainctl.

The workbook library lays out every sheet as a full grid, and aborts the process if that does not fit in memory.
"""

import bisect
import contextlib
import datetime
import json
import re
import sys
import zipfile
from collections.abc import Iterable, Iterator
from typing import TypedDict
from xml.etree import ElementTree

MAX_UNPACKED_MB = 256
MAX_MEMORY_MB = 800
MAX_CELLS = 2_000_000
MAX_CELL_LETTERS = 500
NO_VALUE = "\0"  # stands for a formula that has no result, or an error as its result
ENCRYPTED = "is encrypted. Save a copy without a password"
SERIAL_ZERO = datetime.datetime(1899, 12, 31)

Cell = str | float
Place = tuple[int, int]  # row and column, from 0


class Unpacked(TypedDict):
    name: str
    hidden: bool
    rows: list[tuple[int, list[Cell]]]  # those that hold something, with their numbers


class Refusal(Exception):
    """The rest of a sentence that begins with the file's name."""


def _place(attributes: bytes) -> Place:
    reference = re.search(rb"""\br=["']([A-Z]+)(\d+)""", attributes)
    if not reference:
        raise Refusal("holds a formula without a value. Open it in a spreadsheet program and save it")
    column = 0
    for letter in reference[1]:
        column = 26 * column + letter - ord("A") + 1
    return int(reference[2]) - 1, column - 1


def _elements(archive: zipfile.ZipFile, member: str, tag: str) -> list[ElementTree.Element]:
    return ElementTree.fromstring(archive.read(member)).findall(f".//{{*}}{tag}")


def _percent_styles(archive: zipfile.ZipFile) -> list[bytes]:
    if "xl/styles.xml" not in archive.namelist():
        return []
    formats = {"9", "10"} | {
        entry.get("numFmtId")
        for entry in _elements(archive, "xl/styles.xml", "numFmt")
        if "%" in re.sub(r'"[^"]*"|\\.', "", entry.get("formatCode", ""))
    }
    styles = _elements(archive, "xl/styles.xml", "cellXfs/{*}xf")
    return [b"%d" % index for index, style in enumerate(styles) if style.get("numFmtId") in formats]


def _sheet_members(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    relations = _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    targets = {relation.get("Id"): relation.get("Target", "") for relation in relations}
    for sheet in _elements(archive, "xl/workbook.xml", "sheet"):
        target = next((targets.get(value, "") for key, value in sheet.items() if key.endswith("}id")), "")
        if target:  # a sheet of macros may have none
            yield sheet.get("name", ""), target[1:] if target.startswith("/") else f"xl/{target}"


def _xlsx_amendments(archive: zipfile.ZipFile) -> dict[str, dict[Place, Cell]]:
    """By sheet, the cells that the library would give as empty, or as a hundredth of what the user sees."""
    percent = _percent_styles(archive)
    # Such programs as XlsxWriter cannot calculate. They write 0 as every result, and ask Excel to do the work.
    uncalculated = all(mark in archive.read("xl/workbook.xml") for mark in (b"fullCalcOnLoad", b"fileVersion"))
    amendments: dict[str, dict[Place, Cell]] = {}
    for name, member in _sheet_members(archive):
        xml, cells = archive.read(member), amendments.setdefault(name, {})
        prefix = root[1] if (root := re.search(rb"<(\w+:|)worksheet", xml[:2000])) else b""
        formula = rb"\s*<%bf\b(?:[^>]*/>|[^>]*>[^<]*<[^>]*>)" % prefix
        value = rb"\s*<%bv>([^<]+)" % prefix
        if percent:
            styled = rb"""<%bc ([^>]*\bs=["'](?:%b)["'][^>]*)>(?:%b)?%b""" % (
                prefix,
                b"|".join(percent),
                formula,
                value,
            )
            for attributes, number in re.findall(styled, xml):
                if not re.search(rb"""\bt=["'][^n]""", attributes):
                    cells[_place(attributes)] = f"{100 * float(number):.9f}%"
        if b"<%bf" % prefix in xml:
            results = re.findall(rb"<%bc\b([^>]*)>%b(?:%b)?" % (prefix, formula, value), xml)
            placeholders = uncalculated and all(result == b"0" for _, result in results)
            for attributes, result in results:
                if placeholders or not (result or re.search(rb"""\bt=["']str""", attributes)):
                    cells[_place(attributes)] = NO_VALUE
        if b't="e"' in xml:
            cells |= {_place(found): NO_VALUE for found in re.findall(rb'<%bc ([^>]*\bt="e"[^>]*)>' % prefix, xml)}
    return amendments


def _check_ods(archive: zipfile.ZipFile) -> None:
    content = archive.read("content.xml")
    for cell in re.findall(rb"<table:table-cell [^>]*table:formula=[^>]*>(?:\s*<text:p)?", content):
        if b'value-type="error"' in cell or not (b"value-type=" in cell or cell.endswith(b"<text:p")):
            raise Refusal("holds a formula without a value, or with an error. Mend it in a spreadsheet program")


def _inspect(path: str) -> dict[str, dict[Place, Cell]]:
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
            _check_ods(archive)
        return _xlsx_amendments(archive) if "xl/workbook.xml" in archive.namelist() else {}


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


def _fill_merged(rows: dict[int, list[Cell]], ranges: Iterable[tuple[Place, Place]]) -> None:
    """A merged cell holds in all its rows."""
    filled = sorted(rows)
    for (top, column), (bottom, _) in ranges:
        for index in filled[bisect.bisect(filled, top) : bisect.bisect(filled, bottom)]:
            if column < min(len(rows[index]), len(rows.get(top, ()))):
                rows[index][column] = rows[top][column]


def _sheets(path: str) -> Iterator[Unpacked]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with open(path, "rb") as file:  # noqa: PTH123 (pathlib would slow every start)
        is_archive = file.read(2) == b"PK"
        if not is_archive and "EncryptedPackage".encode("utf-16-le") in file.read():
            raise Refusal(ENCRYPTED)
        amendments = _inspect(path) if is_archive else {}
        file.seek(0)
        workbook, count = CalamineWorkbook.from_filelike(file), 0
    for entry in workbook.sheets_metadata:
        rows: dict[int, list[Cell]] = {}
        hidden = entry.visible != SheetVisibleEnum.Visible
        if not hidden and entry.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(entry.name)
            left: list[Cell] = [""] * (sheet.start or (0, 0))[1]
            for index, values in enumerate(sheet.iter_rows() if sheet.start else ()):
                if values.count("") < len(values):
                    rows[index] = [*left, *map(_cell, values)]
                    if (count := count + len(rows[index])) > MAX_CELLS:
                        raise Refusal(f"has more than {MAX_CELLS:,} cells, the limit. Delete what is not needed")
            for (index, column), cell in amendments.get(entry.name, {}).items():
                row = rows.setdefault(index, [])
                row += [""] * (column + 1 - len(row))
                row[column] = cell
            _fill_merged(rows, sheet.merged_cell_ranges or ())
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
