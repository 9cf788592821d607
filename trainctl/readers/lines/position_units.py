"""The unit of positions that state none: the user's, or one borrowed from the other tables if it fits."""

import itertools
import statistics
from collections.abc import Sequence

from trainctl.readers.lines.meanings import has_places, header_name
from trainctl.readers.lines.rows import LEAST_PLAIN_LENGTH_M, Rows
from trainctl.readers.lines.vocabulary import END, PLACES, POSITION
from trainctl.readers.tables.spelling import CHAINAGE, sign
from trainctl.readers.tables.table import Table

MOST_PLAIN_LENGTH_M = 50_000.0


def _ends_m(rows: Rows) -> list[float]:
    """Those that the table gives as positions. A length has a unit of its own."""
    spans = rows.spans_m if END in rows.table or not has_places(rows.table) else None
    return sorted({*rows.positions_m, *itertools.chain(*spans or ())})


def _misfit(ends_m: Sequence[float], low_m: float, high_m: float) -> int:
    """How many things are odd about a table with these positions, on a line from `low_m` to `high_m`."""
    odd = 3 * (ends_m[-1] < low_m or ends_m[0] > high_m)
    if len(ends_m) > 1:
        step_m = statistics.median(after - before for before, after in itertools.pairwise(ends_m))
        odd += not LEAST_PLAIN_LENGTH_M <= step_m <= MOST_PLAIN_LENGTH_M
    reach_m = ends_m[-1] - ends_m[0] or abs(ends_m[0] - low_m)
    if reach_m and high_m > low_m:
        share = reach_m / (high_m - low_m)
        odd += sum((share < 0.005, share < 0.1, share > 2, share > 100))
    return odd


def _doubtful_unit(rows: Rows) -> tuple[str, str] | None:
    """The unit and its source, if it is borrowed, or from a note that may have meant another column."""
    if rows.borrows and rows.position_unit:
        return rows.position_unit, rows.basis
    places = [place for place in PLACES if place in rows.table]
    if not places or any(rows.table.columns[place].stated_unit for place in places):
        return None
    unit = rows.table.stated_unit(places[0])
    return (unit, "as a note says") if unit and unit == rows.table.columns[places[0]].unit_taken else None


def _check_fit(rows: Rows, unit: str, source: str, known_m: Sequence[float]) -> None:
    """Refuse a table that would fit the line better in km than in m, or the other way round."""
    ends_m, other, low_m, high_m = _ends_m(rows), "km" if CHAINAGE[unit] < 100 else "m", min(known_m), max(known_m)
    rescaled_m = [end * CHAINAGE[other] / CHAINAGE[unit] for end in ends_m]
    if _misfit(rescaled_m, low_m, high_m) < _misfit(ends_m, low_m, high_m):
        header = next(rows.table.columns[place].header for place in PLACES if place in rows.table)
        remedy = "Add the unit to the header" + f", or set section.position_unit, probably to {other}" * rows.borrows
        raise rows.table.error(
            None,
            f"{header} has no unit. In {sign(unit)}, {source}, the table would lie from {ends_m[0]:.10g} to "
            f"{ends_m[-1]:.10g} m, on a line from {low_m:.10g} to {high_m:.10g} m. {remedy}",
        )


def placed(tables: Sequence[Table], given: str | None) -> list[Rows]:
    """`given` is section.position_unit."""
    if given:
        return [Rows(table, given) for table in tables]
    lenders = {table.stated_unit(place): table for table in tables[::-1] for place in PLACES if place in table}
    lenders.pop(None, None)
    if len(lenders) != 1:
        return [Rows(table) for table in tables]
    [(unit, lender)] = lenders.items()
    return [
        Rows(table)
        if header_name(table, POSITION) == "milepost" and unit != "mi"
        else Rows(table, unit, f"as in {lender.sheet.label}")
        for table in tables
    ]


def check_borrowed_units(tables: Sequence[Rows]) -> None:
    ends_m = [_ends_m(rows) for rows in tables]  # reading them shows which units are borrowed
    doubts = list(map(_doubtful_unit, tables))
    known_m = [end for ends, doubt in zip(ends_m, doubts, strict=True) if not doubt for end in ends]
    known_m = known_m or [end for ends, rows in zip(ends_m, tables, strict=True) if not rows.borrows for end in ends]
    for rows, doubt in zip(tables, doubts, strict=True):
        if doubt and known_m:
            _check_fit(rows, *doubt, known_m)
