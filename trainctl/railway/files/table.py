"""Columns of numbers from CSV, as spreadsheets and people write it."""

import csv
import io
import itertools
import math
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

from trainctl.errors import InputError
from trainctl.railway.files.text import read_text

DELIMITERS = ",;\t|"
MAX_TITLE_LINES = 100

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII)
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ".,"}
_SPACED = re.compile(r"[+-]?\d{1,3}([ '’]\d{3})+([.,]\d*)?")
_OTHER_MARK = {".": ",", ",": "."}


@dataclass(frozen=True)
class Table:
    path: Path
    lines: list[int]  # each row's line in the file
    columns: dict[str, list[float | None]]  # None is an empty cell

    def error(self, row: int, message: str) -> InputError:
        return InputError(f"{self.path}, line {self.lines[row]}: {message}.")

    def filled(self, name: str) -> list[float]:
        """A column in which no cell may be empty."""
        values = self.columns[name]
        if None in values:
            raise self.error(values.index(None), f"{name} is empty. Fill it in or delete the row")
        return [value for value in values if value is not None]

    def increasing(self, name: str) -> list[float]:
        values = self.filled(name)
        for row, (before, value) in enumerate(itertools.pairwise(values), start=1):
            if value <= before:
                raise self.error(
                    row, f"{name} {value:.10g} is not above the {before:.10g} before it. Sort the rows by {name}"
                )
        return values

    def check(self, name: str, fault: Callable[[float], str | None]) -> None:
        for row, value in enumerate(self.columns.get(name, ())):
            if value is not None and (message := fault(value)):
                raise self.error(row, message)


def _clean(cell: str) -> str:
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("–", "-")
        cell = cell.replace("\u200b", "").replace("\ufeff", "")
    return cell.strip().lower()


def _column_name(cell: str) -> str:
    """`Speed limit (km/h)` is `speed_limit_kmh`."""
    name = _clean(cell).replace("km/h", "kmh").replace("m/s", "mps").replace("‰", "permille")
    return re.sub(r"\W+", "_", name).strip("_")


def _rows(path: Path, text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        line = 1
        for cells in reader:
            if any(cell.count("\n") > 1 and cell.count(delimiter) > 2 for cell in cells):
                raise InputError(f"{path}, line {line}: a quotation mark is never closed. Remove or close it.")
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: {error}. Save the file as plain CSV.") from None


def _find_header(path: Path, text: str, key: str, known: Sequence[str]) -> tuple[str, int, list[str]]:
    """The delimiter, line and names of the first row that names `key`, preferring one with more columns."""
    found = []
    for number, line in enumerate(text.split("\n", MAX_TITLE_LINES)[:MAX_TITLE_LINES], start=1):
        for delimiter in DELIMITERS:
            cells = next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True), [])
            names = [_column_name(cell) for cell in cells]
            if key in names:
                found.append((-len(set(names) & set(known)), number, delimiter, names))
    if not found:
        raise InputError(
            f"{path}, line 1: no header with a column {key} in the first {MAX_TITLE_LINES} lines. "
            f"Name the columns, with their units, from: {', '.join(known)}."
        )
    _, number, delimiter, names = min(found)
    return delimiter, number, names


def _check_header(where: str, names: list[str], known: Sequence[str]) -> None:
    for name in names:
        if name in known and names.count(name) > 1:
            raise InputError(f"{where}: the column {name} appears twice. Keep one.")
    for wanted in set(known) - set(names):
        quantity = wanted.rsplit("_", 1)[0]
        if any(other.startswith(quantity) for other in set(known) & set(names)):
            continue
        # Ignoring a misspelt optional column, or one in another unit, would silently change the result.
        others = [name for name in names if name not in known]
        alike = [name for name in others if name.rsplit("_", 1)[0] in (quantity, quantity.split("_")[-1])]
        for name in alike or get_close_matches(wanted, others, cutoff=0.8):
            raise InputError(f"{where}: the column {name} is not known. Name it {wanted}, in that unit.")


def _decimal_mark(cells: list[str], delimiter: str) -> str | None:
    """The decimal mark, if a cell or the delimiter shows it."""
    for cell in cells:
        last = max(".,", key=cell.rfind)
        if last in cell and not _GROUPED[last].fullmatch(cell):
            return last
    return "." if delimiter == "," and not any("," in cell for cell in cells) else None


def _number(cell: str, mark: str | None) -> float:
    """Raises ValueError with the rest of a sentence that begins with the cell."""
    if mark == "." and _PLAIN.fullmatch(cell) and math.isfinite(value := float(cell)):
        return value
    if _SPACED.fullmatch(cell):
        cell = re.sub(r"[ '’]", "", cell)
    if mark is None and ("." in cell or "," in cell):
        raise ValueError("could hold decimals or thousands. Write it without a thousands separator")
    if mark:
        whole, point, decimals = cell.partition(mark)
        if _GROUPED[_OTHER_MARK[mark]].fullmatch(whole):
            whole = whole.replace(_OTHER_MARK[mark], "")
        elif _OTHER_MARK[mark] in whole:
            raise ValueError(f"does not use the decimal mark '{mark}' of the other cells. Use one throughout")
        cell = whole + ("." if point else "") + decimals
    if not _PLAIN.fullmatch(cell) or not math.isfinite(float(cell)):
        raise ValueError("is not a number. Write digits only, without a unit")
    return float(cell)


def read_table(path: Path, key: str, known: Sequence[str], zero_words: Sequence[str] = ()) -> Table:
    """The `known` columns that the file has; `key` must be one. In the last known column, `zero_words` mean 0."""
    text = read_text(path)
    delimiter, header_line, names = _find_header(path, text, key, known)
    _check_header(f"{path}, line {header_line}", names, known)
    wanted = {name: index for index, name in enumerate(names) if name in known}
    body = "\n" * header_line + "".join(text.split("\n", header_line)[header_line:])
    lines, rows = [], []
    for line, cells in _rows(path, body, delimiter):
        if any(cell.strip() for cell in cells[len(names) :]):
            raise InputError(
                f"{path}, line {line}: {len(cells)} cells under a header of {len(names)}. "
                "With decimal commas, separate the cells by semicolons."
            )
        row = [_clean(cells[index]) if index < len(cells) else "" for index in wanted.values()]
        is_note = any(cell.lstrip().startswith("#") and not cell.strip().isupper() for cell in cells[:1])
        if any(row) and not is_note and [_column_name(cell) for cell in row[:1]] != list(wanted)[:1]:
            lines.append(line)
            rows.append(row)
    if len(rows) < 2:
        raise InputError(f"{path}, line {header_line}: fewer than two rows follow the header. Add the data.")

    mark = _decimal_mark([cell for row in rows for cell in row], delimiter)
    table = Table(path, lines, {name: [] for name in wanted})
    for index, row in enumerate(rows):
        for (name, values), cell in zip(table.columns.items(), row, strict=True):
            try:
                is_zero = name == known[-1] and cell in zero_words
                values.append(0.0 if is_zero else _number(cell, mark) if cell else None)
            except ValueError as error:
                raise table.error(index, f"{name} '{cell[:40]}' {error}") from None
    return table
