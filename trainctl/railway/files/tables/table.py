"""A table's columns, as text or as numbers in SI."""

import itertools
import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from trainctl.errors import InputError
from trainctl.railway.files.tables import cells as parse
from trainctl.railway.files.tables.headers import Heading, Quantity
from trainctl.railway.files.tables.sheets import Sheet
from trainctl.railway.files.tables.spelling import clean, sign
from trainctl.railway.files.workbooks.extras import NO_VALUE
from trainctl.railway.files.workbooks.unpacker import Cell

_CONTROLS = re.compile(r"\x1b\[[\d;]*m|[\x00-\x1f\x7f-\x9f]")
_BARE = re.compile(r"[0-9.e+-]*")
_NUMERIC = re.compile(r"[+-]?[.,]?\d|[a-z.]{1,4} ?-?\d+ ?\+ ?\d")


def as_text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else cell.strip()


def looks_numeric(cell: Cell) -> bool:
    return isinstance(cell, float) or cell == NO_VALUE or bool(_NUMERIC.match(cell))


@dataclass
class Column:
    header: str
    cells: list[Cell]
    heading: Heading | None
    unit: str | None  # from the header or the row below it
    unit_taken: str = ""  # once it is read

    @cached_property
    def plain(self) -> list[float | None] | None:
        """The values, if all cells are bare numbers or empty. Long logs are, and this reads them far faster."""
        if not _BARE.fullmatch("".join(cell for cell in self.cells if isinstance(cell, str))):
            return None
        try:
            values = [None if cell == "" else float(cell) for cell in self.cells]
        except ValueError:
            return None
        return None if math.inf in values or -math.inf in values else values

    @cached_property
    def cleaned(self) -> list[Cell]:
        if self.plain is not None:
            return self.cells
        return [cell if isinstance(cell, float) else clean(cell) for cell in self.cells]

    @cached_property
    def numeric_share(self) -> float | None:
        """Of the filled cells, if there are any."""
        filled = [cell for cell in self.cleaned if cell != ""]
        if filled and self.plain:
            return 1.0
        return sum(map(looks_numeric, filled)) / len(filled) if filled else None

    @cached_property
    def units_in_cells(self) -> set[str]:
        cells = () if self.plain else self.cleaned
        return {unit for cell in cells if isinstance(cell, str) and (unit := parse.split_unit(cell)[1])}

    @property
    def stated_unit(self) -> str | None:
        return self.unit or (min(self.units_in_cells) if len(self.units_in_cells) == 1 else None)


@dataclass
class Table:
    sheet: Sheet
    header_line: int
    lines: list[int]  # each row's number in the file
    columns: dict[Quantity, Column]
    others: list[Column]
    hint: str  # the sheet's name, or what the user said that it holds

    def __contains__(self, quantity: Quantity) -> bool:
        return quantity in self.columns

    def retake(self, quantity: Quantity, meant: Quantity) -> None:
        """Take a column for another quantity than its header alone suggests."""
        self.columns[meant] = self.columns.pop(quantity)

    def place(self, row: int | None) -> str:
        """None is the header."""
        return self.sheet.place(self.header_line if row is None else self.lines[row])

    def error(self, row: int | None, message: str) -> InputError:
        return InputError(f"{self.place(row)}: {message}.")

    @cached_property
    def _mark(self) -> str | None:
        numeric = (column.cleaned for quantity, column in self.columns.items() if quantity.units)
        texts = (cell for cell in itertools.chain(*numeric) if isinstance(cell, str) and _NUMERIC.match(cell))
        return parse.decimal_mark(texts, self.sheet.delimiter in (",", None))

    def _check_formulas(self, column: Column) -> None:
        if NO_VALUE in column.cells:
            raise self.error(
                column.cells.index(NO_VALUE),
                f"{column.header} holds a formula without a value, or with an error. "
                "Open the workbook in a spreadsheet program, mend the cell if need be, and save it",
            )

    def texts(self, quantity: Quantity) -> list[str]:
        """As written, less the apostrophe that keeps a spreadsheet from taking text for a formula."""
        column = self.columns[quantity]
        self._check_formulas(column)
        column.unit_taken = "text"
        texts = (" ".join(_CONTROLS.sub(" ", as_text(cell)).split()) for cell in column.cells)
        return [unicodedata.normalize("NFC", re.sub(r"^'(?=\s*[=+\-@])", "", text)) for text in texts]

    def _value(self, cell: Cell, quantity: Quantity, unit: str | None) -> tuple[float | None, str | None]:
        """In SI, and the unit that it was in."""
        if isinstance(cell, str):
            if not cell or cell in quantity.words:
                return quantity.words.get(cell), ""
            if quantity.notation == "post" and "+" in cell and (metres := parse.kilometre_post_m(cell)) is not None:
                return metres, "kilometre posts"
            is_time = quantity.notation in ("clock", "duration") and ":" in cell
            if is_time and (seconds := parse.clock_s(cell, quantity.notation == "duration")) is not None:
                return seconds, "times"
            digits, own = parse.split_unit(cell)
            cell, unit = parse.number(digits, self._mark), own or unit
        if unit and unit not in quantity.units:
            raise ValueError(
                f"is in '{unit}', which is no unit of {quantity.name}. Use {' or '.join(map(sign, quantity.units))}"
            )
        return (cell * quantity.units[unit], unit) if unit else (cell, None)

    def numbers(self, quantity: Quantity, default_unit: str | None = None, remedy: str = "") -> list[float | None]:
        """In SI, with None for an empty cell. `remedy` is another way to give the unit than the header."""
        column, values, units = self.columns[quantity], [], set()
        self._check_formulas(column)
        unit = column.stated_unit or default_unit
        if column.plain and unit and unit in quantity.units and self._mark == ".":
            column.unit_taken, factor = unit, quantity.units[unit]
            return [value and value * factor for value in column.plain]
        for row, cell in enumerate(column.cleaned):
            try:
                value, taken = self._value(cell, quantity, unit)
            except ValueError as error:
                raise self.error(row, f"{column.header} '{as_text(column.cells[row])[:40]}' {error}") from None
            if taken is None and value:
                raise self.error(
                    row,
                    f"{column.header} {value:.10g} has no unit. "
                    f"Add one to the header, in brackets ({', '.join(map(sign, quantity.units))}){remedy}",
                )
            values.append(value)
            units.add(taken or "")
        column.unit_taken = ", ".join(sorted(units - {""})) or unit or "none"
        return values

    def filled(self, quantity: Quantity, values: Sequence[float | None]) -> list[float]:
        """The values of a column in which no cell may be empty."""
        if None in values:
            header = self.columns[quantity].header
            raise self.error(values.index(None), f"{header} is empty. Fill it in or delete the row")
        return [value for value in values if value is not None]

    def check(self, values: Sequence[float | None], fault: Callable[[float], str | None]) -> None:
        for row, value in enumerate(values):
            if value is not None and (message := fault(value)):
                raise self.error(row, message)
