"""A table's gradients: as they are given, with a column for their sign, or from heights."""

import itertools

from trainctl.errors import InputError, warn
from trainctl.railway.section import gradient_fault
from trainctl.readers.lines.directions import SIGNS
from trainctl.readers.lines.meanings import header_name
from trainctl.readers.lines.profiles import Stretch, both_places
from trainctl.readers.lines.rows import Rows
from trainctl.readers.lines.vocabulary import END_HEIGHT, GRADIENT, HEIGHT, SENSE
from trainctl.readers.tables.cells import with_sense
from trainctl.readers.tables.spelling import clean
from trainctl.readers.tables.table import BY_DEFAULT, Table

LEAST_STEEPEST_PERMILLE = 0.1  # a line whose every slope is gentler has them as ratios
REMEDY = ", or set section.gradient_unit to permille, percent or ratio"


def _signed(table: Table, values: list[float | None]) -> list[float | None]:
    header, signed = table.columns[SENSE].header, []
    ignore = f", or leave the column out: section.columns='{{{header}: ignore}}'"
    has_signs = any(value and value < 0 for value in values)
    for row, (value, text) in enumerate(zip(values, table.texts(SENSE), strict=True)):
        sense = None if text == "-" and has_signs else SIGNS.get(clean(text))
        if value and sense is None and not has_signs:
            raise table.error(row, f"{header} '{text}' does not give the gradient's sign. Write rise, fall or level")
        if has_signs and value and sense and value > 0 > sense:
            raise table.error(row, f"the gradient is called a fall, but only other falls are negative. Mend it{ignore}")
        if value is None and sense and text != "-":
            raise table.error(row, f"{header} is '{text}', but the gradient is empty. Fill it in")
        try:
            signed.append(0.0 if value is None and sense == 0 else value and with_sense(value, sense))
        except ValueError as error:
            raise table.error(row, f"the gradient {error}{ignore}") from None
    return signed


def gradient_values(table: Table, given_unit: str | None) -> list[float | None]:
    """In ‰. `given_unit` is section.gradient_unit."""
    default = None if header_name(table, GRADIENT).isascii() else "permille"
    values = table.numbers(GRADIENT, given_unit or default, REMEDY, "" if given_unit else BY_DEFAULT)
    column, steepest = table.columns[GRADIENT], max(abs(value or 0) for value in values)
    if column.guess and steepest < LEAST_STEEPEST_PERMILLE:
        message = f"{column.header} has no unit, and in ‰ no gradient would be steeper than {steepest:g}"
        raise table.error(None, f"{message}. Add the unit to the header{REMEDY}")
    if table.sheet.path.suffix.lower() == ".xlsb" and column.unit_taken == "percent" and 0 < steepest < 1:
        warn(f"{table.sheet}: no gradient reaches 0.1%. If the cells are formatted as percent, save as .xlsx.")
    return _signed(table, values) if SENSE in table else values


def _heights(rows: Rows) -> list[Stretch]:
    """Points, in order of position."""
    table, points = rows.table, []
    for quantity, end in ((HEIGHT, 0), (END_HEIGHT, 1)):
        heights = table.numbers(quantity, "m") if quantity in table else []
        for row in rows.kept if heights else ():
            position = rows.spans_m[row][end] if rows.spans_m else rows.positions_m[row]
            if (height := heights[row]) is not None:
                points.append(Stretch(position, position, height, table, row))
    return sorted(points, key=lambda point: point.low_m)


def gradients_between_heights(rows: Rows) -> list[Stretch]:
    found = []
    for low, high in itertools.pairwise(_heights(rows)):
        run_m, rise_m = high.low_m - low.low_m, high.value - low.value
        if not run_m and rise_m:
            raise InputError(f"{both_places(low, high)}: there are two heights at {low.low_m:.10g} m. Keep one.")
        if run_m:
            found.append(low._replace(high_m=high.low_m, value=round(1000 * rise_m / run_m, 9)))
            if fault := gradient_fault(found[-1].value):
                raise InputError(f"{both_places(low, high)}: between these heights {fault}. Check them and their unit.")
    return found
