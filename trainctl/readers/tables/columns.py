"""One column's cells, and the units that it states."""

import math
import re
from dataclasses import dataclass
from functools import cached_property

from trainctl.readers.tables import cells as parse
from trainctl.readers.tables.headers import Heading
from trainctl.readers.tables.remarks import Statement
from trainctl.readers.tables.spelling import clean
from trainctl.readers.workbooks.extras import NO_VALUE
from trainctl.readers.workbooks.unpacker import Cell

_BARE = re.compile(r"[0-9.e+-]*")
_NUMERIC = re.compile(r"[+-]?[.,]?\d|[a-z.]{1,4} ?-?\d+ ?\+ ?\d|pt\d")


def as_text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else cell.strip()


def looks_numeric(cell: Cell) -> bool:
    return isinstance(cell, float) or cell == NO_VALUE or bool(_NUMERIC.match(cell))


@dataclass(eq=False)
class Column:
    header: str
    cells: list[Cell]
    heading: Heading | None
    unit: str | None  # from the header or from beside it
    clash: Statement | None = None
    time_format: str = ""  # such as h:mm, if the header gives one
    unit_taken: str = ""  # once it is read
    guess: str = ""  # what that unit rests on, if it is not stated
    tells_rows_apart: bool = False  # so that it is warned of if it is passed over, though it holds no numbers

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
        if self.heading and self.heading.quantity.notation == "slope":
            filled = [parse.Slope.of(cell).size or "0" if isinstance(cell, str) else cell for cell in filled]
        return sum(map(looks_numeric, filled)) / len(filled) if filled else None

    @cached_property
    def sizes(self) -> list[str]:
        """The cells that hold a number as text, without any word for a rise or a fall."""
        cells = [cell for cell in self.cleaned if isinstance(cell, str)]
        if self.plain:
            return cells
        if self.heading and self.heading.quantity.notation == "slope":
            cells = [parse.Slope.of(cell).size for cell in cells]
        return [cell for cell in cells if _NUMERIC.match(cell)]

    @cached_property
    def units_in_cells(self) -> set[str]:
        return {unit for cell in (() if self.plain else self.sizes) if (unit := parse.split_unit(cell)[1])}

    @cached_property
    def labels(self) -> list[str]:
        """The cells as text, with a number in one form. An empty one has the label above it."""
        labels = [""]
        for cell, cleaned in zip(self.cells, self.cleaned, strict=True):
            try:
                labels.append(as_text(float(cleaned)))
            except ValueError:
                labels.append(as_text(cell) or labels[-1])
        return labels[1:]

    @property
    def stated_unit(self) -> str | None:
        return self.unit or (min(self.units_in_cells) if len(self.units_in_cells) == 1 else None)

    @property
    def is_measure(self) -> bool:
        return bool(self.heading and self.heading.quantity.units)

    @cached_property
    def has_mileages(self) -> bool:
        """Whether a cell has miles and chains, or miles and yards."""
        return not self.plain and any(isinstance(cell, str) and parse.MILEAGE.fullmatch(cell) for cell in self.cleaned)

    def rewrite(self, cells: list[Cell]) -> None:
        self.cells = cells
        for name, member in vars(Column).items():
            if isinstance(member, cached_property):
                vars(self).pop(name, None)

    def takes(self, unit: str | None) -> bool:
        return bool(self.heading and unit in self.heading.quantity.units)

    def state(self, unit: str, place: str) -> None:
        """Take a unit from beside the header. A clash with the header's own is refused if the column is read."""
        if self.unit != unit and self.takes(self.unit) and self.takes(unit):
            self.clash = Statement(unit, place)
        else:
            self.unit = unit
