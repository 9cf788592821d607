"""A table's columns, as text or as numbers in SI."""

import itertools
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from trainctl.errors import InputError
from trainctl.railway.line import Source
from trainctl.readers.tables import cells as parse
from trainctl.readers.tables.columns import Column, as_text
from trainctl.readers.tables.headers import Quantity
from trainctl.readers.tables.remarks import Remark, Statement, Weight, statements
from trainctl.readers.tables.sheets import Sheet
from trainctl.readers.tables.spelling import IMPERIAL, sign
from trainctl.readers.workbooks.extras import NO_VALUE
from trainctl.readers.workbooks.unpacker import Cell
from trainctl.values import FORMULA_MARK

BY_DEFAULT = "by default"

_CONTROLS = re.compile(r"\x1b\[[\d;]*m|[\x00-\x1f\x7f-\x9f]")


@dataclass(eq=False)
class Table:
    sheet: Sheet
    header_line: int
    lines: list[int]  # each row's number in the file
    columns: dict[Quantity, Column]
    others: list[Column]
    hint: str  # the sheet's name, or what the user said that it holds
    remarks: list[Remark] = field(default_factory=list)
    company: "list[Table]" = field(default_factory=list, repr=False)  # the tables that describe one thing with it
    zones_s: list[float | None] = field(default_factory=list)  # that of the first time of day, once one is read

    def __contains__(self, quantity: Quantity) -> bool:
        return quantity in self.columns

    def retake(self, quantity: Quantity, meant: Quantity) -> None:
        """Take a column for another quantity than its header alone suggests."""
        self.columns[meant] = self.columns.pop(quantity)

    def release(self, *quantities: Quantity) -> None:
        """Leave columns unread whose headers mean something else here."""
        self.others += [self.columns.pop(quantity) for quantity in quantities if quantity in self]

    def keep(self, rows: Sequence[int]) -> None:
        self.lines = [self.lines[row] for row in rows]
        for column in [*self.columns.values(), *self.others]:
            column.rewrite([column.cells[row] for row in rows])

    def place(self, row: int | None) -> str:
        """None is the header."""
        return self.sheet.place(self.header_line if row is None else self.lines[row])

    def error(self, row: int | None, message: str) -> InputError:
        return InputError(f"{self.place(row)}: {message}.")

    @cached_property
    def _mark(self) -> str | None:
        texts = itertools.chain.from_iterable(column.sizes for kind, column in self.columns.items() if kind.units)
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
        return [unicodedata.normalize("NFC", re.sub(FORMULA_MARK, "", text)) for text in texts]

    def stated_unit(self, quantity: Quantity) -> str | None:
        """Wherever the file states it. Two that disagree are refused."""
        column, said = self.columns[quantity], list(statements(self.remarks, quantity))
        own, firm = column.stated_unit, [statement for statement in said if statement.weight == Weight.FIRM]
        clash = column.clash
        if own in quantity.units and firm and all(statement.unit != own for statement in firm):
            clash = firm[0]
        if clash and own:
            raise self._disagreement(column, own, clash)
        units = {statement.unit for statement in firm or said if statement.weight > Weight.MENTION}
        return own or (units.pop() if len(units) == 1 else None)

    def _disagreement(self, column: Column, unit: str, other: Statement) -> InputError:
        message = f"{column.header} is in {sign(unit)}, but {other.place} says {sign(other.unit)}"
        return self.error(None, f"{message}. The two units disagree: mend the wrong one")

    def _doubts(self, quantity: Quantity, guess: str) -> Iterator[str]:
        """What in the file speaks against a guessed unit."""
        for in_cells in sorted(self.columns[quantity].units_in_cells - {guess}):
            yield f"other cells are in {sign(in_cells)}"
        for statement in statements(self.remarks, quantity):
            if statement.unit != guess:
                yield f"{statement.place} says {sign(statement.unit)}"
        for table in self.company:
            for other, column in table.columns.items():
                is_place = other.notation == "post" and guess in ("m", "kmh")
                is_alike = other is quantity and guess in ("kmh", "permille")
                unit = table.stated_unit(other) if is_place or is_alike else None
                if is_place and (column.has_mileages or unit in IMPERIAL):
                    yield f"{column.header} of {table.sheet.label} is not metric"
                if is_alike and unit in quantity.units and unit != guess:
                    yield f"{column.header} of {table.sheet.label} is in {sign(unit or '')}"

    def _time_s(self, cell: str, quantity: Quantity) -> float | None:
        """Times of day count in the time zone of the first."""
        column = self.columns[quantity]
        in_hours = column.time_format.startswith(("h", "时")) and "s" not in column.time_format
        minutes_first = quantity.notation == "duration" and not (in_hours or column.unit == "h")
        time = parse.time_of(cell, minutes_first or column.time_format.startswith(("m", "分")))
        if time is None or quantity.notation == "duration":
            return time and time.seconds
        self.zones_s = self.zones_s or [time.zone_s]
        if (first_s := self.zones_s[0]) is not None and time.zone_s is not None:
            return time.seconds - time.zone_s + first_s
        if first_s != time.zone_s:
            raise ValueError("is among times with a time zone and without. Give one to all of them, or to none")
        return time.seconds

    def _measure(self, cell: Cell, quantity: Quantity, unit: str | None) -> tuple[float, str | None]:
        if isinstance(cell, str):
            digits, own = parse.split_unit(cell)
            cell, unit = parse.number(digits, self._mark), own or unit
        if unit and unit not in quantity.units:
            raise ValueError(
                f"is in '{unit}', which is no unit of {quantity.name}. Use {' or '.join(map(sign, quantity.units))}"
            )
        return (parse.in_si(cell, unit, quantity.units), unit) if unit else (cell, None)

    def _slope(self, cell: str, quantity: Quantity, unit: str | None) -> tuple[float, str | None]:
        size, is_run, sense = parse.Slope.of(cell)
        if (not size and sense == 0) or ((is_run or unit == "onein") and size in ("inf", "∞")):
            return 0.0, ""
        value, taken = self._measure(size, quantity, "onein" if is_run else unit)
        return parse.with_sense(value, sense), "1 in n" if is_run else taken

    def _value(self, cell: Cell, quantity: Quantity, unit: str | None) -> tuple[float | None, str | None]:
        """In SI, and the unit or the notation that it was in."""
        if isinstance(cell, str):
            if not cell or cell in quantity.words:
                return quantity.words.get(cell), ""
            if quantity.notation == "post" and "+" in cell and (metres := parse.kilometre_post_m(cell)) is not None:
                return metres, "kilometre posts"
            if (metres := parse.mileage_m(cell) if "chains" in quantity.units else None) is not None:
                return metres, "miles and chains" if "c" in cell else "miles and yards"
            if quantity.notation in ("clock", "duration") and (seconds := self._time_s(cell, quantity)) is not None:
                return seconds, "times"
            if quantity.notation == "slope":
                return self._slope(cell, quantity, unit)
            if unit == "mich":
                cell = re.sub(r"^(\d+) ?[-: ] ?(\d\d?)$", lambda at: f"{at[1]}{self._mark or '.'}{at[2]:0>2}", cell)
        return self._measure(cell, quantity, unit)

    def _convert(self, quantity: Quantity, unit: str | None, remedy: str) -> tuple[list[float | None], set[str]]:
        """The values, and the units and notations of those that depend on one."""
        column, values, units = self.columns[quantity], [], set()
        if column.plain and unit and unit in quantity.units and unit != "mich" and self._mark == ".":
            values = [value and parse.in_si(value, unit, quantity.units) for value in column.plain]
            return values, {unit} if any(values) else set()
        for row, cell in enumerate(column.cleaned):
            try:
                value, taken = self._value(cell, quantity, unit)
            except ValueError as error:
                raise self.error(row, f"{column.header} '{as_text(column.cells[row])[:40]}' {error}") from None
            if taken is None and value:
                raise self.error(row, f"{column.header} {value:.10g} has no unit. {remedy}")
            values.append(value)
            units |= {taken} if taken and (value or taken == "times") else set()
        return values, units

    def numbers(
        self, quantity: Quantity, unit: str | None = None, remedy: str = "", basis: str = BY_DEFAULT
    ) -> list[float | None]:
        """In SI, with None for an empty cell.

        `unit` serves where the file states none. It is a guess that rests on `basis`, or without one the user's word.
        `remedy` is another way to give the unit than the header.
        """
        column, stated = self.columns[quantity], self.stated_unit(quantity)
        self._check_formulas(column)
        remedy = f"Add one to the header, in brackets ({', '.join(map(sign, quantity.units))}){remedy}"
        guess = unit if basis and not stated else None
        if guess and (doubt := next(self._doubts(quantity, guess), None)):
            remedy, unit = f"It is not taken as {sign(guess)}, since {doubt}. {remedy}", None
        unit = stated or unit
        values, units = self._convert(quantity, unit, remedy)
        if column.unit and column.unit not in units and (others := units & column.units_in_cells):
            same = column.unit == "ratio" and others == {"percent"}  # 0.8% is a way to write 0.008
            if column.unit in quantity.units and not same:
                raise self._disagreement(column, column.unit, Statement(min(others), "each of its cells"))
        column.unit_taken = ", ".join(sorted(units)) or unit or "none"
        column.guess = basis if guess in units else ""
        return values

    def sources(self) -> list[Source]:
        """The columns that have been read."""
        return [
            Source(quantity.name, self.sheet.label, column.header, sign(column.unit_taken), column.guess)
            for quantity, column in self.columns.items()
            if column.unit_taken
        ]

    def filled(
        self, quantity: Quantity, values: Sequence[float | None], remedy: str = " or delete the row"
    ) -> list[float]:
        """The values of a column in which no cell may be empty."""
        if None in values:
            header = self.columns[quantity].header
            raise self.error(values.index(None), f"{header} is empty. Fill it in{remedy}")
        return [value for value in values if value is not None]

    def check(self, values: Sequence[float | None], fault: Callable[[float], str | None]) -> None:
        for row, value in enumerate(values):
            if value is not None and (message := fault(value)):
                raise self.error(row, message)
