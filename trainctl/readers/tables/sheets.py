"""The rows of cells in a CSV file, a workbook, or a folder of either."""

import csv
import io
import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from trainctl.errors import InputError, RunError
from trainctl.readers.tables.formats import as_shown
from trainctl.readers.text import EmptyFile, is_workbook, read_text
from trainctl.readers.workbooks import unpacker
from trainctl.readers.workbooks.unpacker import Cell

DELIMITERS = ",;\t|"
MAX_TITLE_LINES = 100
MAX_UNPACKING_S = 60
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")

Row = tuple[int, list[Cell]]  # its number in the file, and its cells
HeaderScore = Callable[[Sequence[Cell]], int]  # 0 for a row that is no header


@dataclass(frozen=True)
class Sheet:
    path: Path
    name: str
    rows: list[Row] = field(default_factory=list)  # from the header on, if there is one
    delimiter: str | None = None  # None in a workbook
    unread: str = ""  # why, if it is
    titles: list[Row] = field(default_factory=list)  # above the header

    def __str__(self) -> str:
        return str(self.path) if self.delimiter else f"{self.path}, sheet {self.name}"

    @property
    def label(self) -> str:
        return self.path.name if self.delimiter else f"sheet {self.name}"

    def place(self, number: int) -> str:
        return f"{self}, {'line' if self.delimiter else 'row'} {number}"


def _csv_rows(path: Path, text: str, delimiter: str, first: int) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text.split("\n", first - 1)[-1]), delimiter=delimiter, skipinitialspace=True)
    line = first
    try:
        for cells in reader:
            end = first + reader.line_num
            if end > line + 1 and any(cell.count("\n") > 1 and cell.count(delimiter) > 2 for cell in cells):
                raise InputError(f"{path}, line {line}: a quotation mark is never closed. Remove or close it.")
            if any(cells):
                yield line, [*cells]
            line = end
    except csv.Error as error:
        raise InputError(f"{path}, line {line}: {error}. Save the file as plain CSV.") from None


def csv_sheet(path: Path, text: str, score: HeaderScore) -> Sheet:
    """The header is the first of the rows that name the most, under any delimiter."""
    lines = [line[:20_000] + "\n" for line in text.split("\n", MAX_TITLE_LINES)[:MAX_TITLE_LINES]]
    found = []
    for index, line in enumerate(lines):
        for delimiter in [delimiter for delimiter in DELIMITERS if delimiter in line] or ",":
            # A quoted header cell may hold a line break, as between a name and its unit.
            cells = next(csv.reader(lines[index : index + 6], delimiter=delimiter, skipinitialspace=True), [])
            found.append((-score(cells), index + 1, delimiter))
    best, number, delimiter = min(found, default=(0, 1, ","))
    if not best:
        notes: list[Row] = [(index + 1, [line.strip()]) for index, line in enumerate(lines) if line.strip()]
        return Sheet(path, path.stem, notes, ",", "no known header")
    titles: list[Row] = [
        (index + 1, [*next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])])
        for index, line in enumerate(lines[: number - 1])
    ]
    return Sheet(path, path.stem, list(_csv_rows(path, text, delimiter, number)), delimiter, titles=titles)


def _unpack(path: Path) -> list[unpacker.Unpacked]:
    # As a package on its own, since importing trainctl would take longer than most workbooks do.
    command = [sys.executable, "-P", "-m", "workbooks.unpacker", str(path)]
    folders = filter(None, [str(Path(unpacker.__file__).parents[1]), os.environ.get("PYTHONPATH")])
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(folders)}
    try:
        done = subprocess.run(
            command, capture_output=True, timeout=MAX_UNPACKING_S, stdin=subprocess.DEVNULL, env=environment
        )
    except subprocess.TimeoutExpired:
        raise InputError(f"{path} takes over {MAX_UNPACKING_S} s to read. Copy the tables to a new workbook.") from None
    if b"ModuleNotFoundError" in done.stderr:
        raise RunError(f"{path} cannot be read without python-calamine. Install it: pip install python-calamine")
    if done.returncode:
        raise InputError(
            f"{path} unpacks to more than {unpacker.MAX_MEMORY_MB} MB of cells, the limit, or is damaged. "
            "Delete stray cells far from the tables, or copy the tables to a new workbook."
        )
    result = json.loads(done.stdout)
    if isinstance(result, str):
        raise InputError(f"{path} {result}.")
    return result


def _workbook_sheets(path: Path, score: HeaderScore) -> Iterator[Sheet]:
    for sheet in _unpack(path):
        name, rows = sheet["name"], as_shown(sheet["rows"])
        scores = [score(cells) for _, cells in rows[:MAX_TITLE_LINES]]
        if any(scores):
            header = scores.index(max(scores))
            yield Sheet(path, name, rows[header:], titles=rows[:header])
        else:
            yield Sheet(
                path, name, rows, unread="hidden" if sheet["hidden"] else "no known header" if rows else "empty"
            )


def read_sheets(path: Path, score: HeaderScore) -> list[Sheet]:
    if not path.is_dir():
        return list(_workbook_sheets(path, score)) if is_workbook(path) else [csv_sheet(path, read_text(path), score)]
    sheets = []
    for file in sorted(path.iterdir()):
        if file.name.startswith((".", "~$")):  # the system's own files, and Excel's locks
            continue
        if not file.is_file() or file.suffix.lower() not in TABLE_SUFFIXES:
            sheets.append(Sheet(file, file.stem, [], ",", "no CSV file or workbook"))
            continue
        try:
            sheets += read_sheets(file, score)
        except EmptyFile:
            sheets.append(Sheet(file, file.stem, [], ",", "empty"))
    return sheets
