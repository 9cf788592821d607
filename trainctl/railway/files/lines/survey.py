"""One line from all the tables under a path."""

import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from trainctl.errors import InputError, InputWarning
from trainctl.railway.files.lines import vocabulary
from trainctl.railway.files.lines.profiles import SLACK_M, Stretch, both_places, disagreement, gaps, lowest_steps
from trainctl.railway.files.lines.rows import PLACES, Rows
from trainctl.railway.files.lines.stations import read_stops, station_list
from trainctl.railway.files.lines.vocabulary import BREAK, GRADIENT, LIMIT, NEUTRAL, RADIUS
from trainctl.railway.files.tables.book import read_book
from trainctl.railway.files.tables.headers import Quantity, Vocabulary
from trainctl.railway.files.tables.layout import Skipped
from trainctl.railway.files.tables.spelling import sign, squashed
from trainctl.railway.line import Fault, Line, Source, Stop
from trainctl.railway.section import (
    Section,
    Steps,
    curves_from_radii,
    gradient_fault,
    joined,
    limit_fault,
    radius_fault,
)
from trainctl.railway.units import KMH

FAULTS = {LIMIT: lambda mps: limit_fault(round(mps / KMH, 9)), GRADIENT: gradient_fault, RADIUS: radius_fault}
DIRECTIONS = (
    "direction",
    "risefall",
    "fallrise",
    "risingfalling",
    "sense",
    "sign",
    "updown",
    "方向",
    "行别",
    "上下行",
    "坡向",
    "坡度方向",
    "坡道方向",
)
MAPPING = "To read a column, say what it holds: section.columns='{NAME: gradient}'; to leave it out, {NAME: ignore}."


@dataclass(frozen=True)
class Hints:
    """What the user says of the tables."""

    columns: Mapping[str, str] | None = None
    position_unit: str | None = None
    gradient_unit: str | None = None
    named_stops: bool = True  # False passes over a column of stations in a lone table
    has_timetable: bool = False  # among the tables, to be read as such


def _warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=3)


class _Survey:
    def __init__(self, path: Path, hints: Hints) -> None:
        self.path, self.hints = path, hints
        self.book = read_book(path, Vocabulary(vocabulary.QUANTITIES, hints.columns, "section.columns"))
        for table in self.book.tables:
            vocabulary.settle(table)
        if hints.has_timetable:
            self.book.tables = [table for table in self.book.tables if not vocabulary.is_timetable(table)]
        tables = list(filter(vocabulary.lies_along_the_line, self.book.tables))
        for table in tables if len(tables) == 1 else ():
            vocabulary.check_spelling(table)
        stated = {table.columns[place].stated_unit for table in tables for place in PLACES if place in table} - {None}
        unit = hints.position_unit or (stated.pop() if len(stated) == 1 else None)
        self.rows = [Rows(table, unit) for table in tables]
        if not self.having(LIMIT):
            remedy = (
                "Name the columns, say, position_m and speed_limit_kmh, or map yours: section.columns='{NAME: limit}'."
            )
            raise self.book.lacks("a position and a speed limit", remedy)

    def having(self, quantity: Quantity) -> list[Rows]:
        return [rows for rows in self.rows if quantity in rows.table]

    @cached_property
    def stations(self) -> list[Stop]:
        rows = station_list(self.rows)
        if rows and len(self.rows) == 1 and not self.hints.named_stops:
            _warn(f"{self.path.name}: passed over its stations. To stop there, set section.named_stops=true.")
            return []
        return read_stops(rows) if rows else []

    @cached_property
    def stops_m(self) -> tuple[float, ...]:
        if self.stations:
            return tuple(stop.position_m for stop in self.stations)
        spans = [span for rows in self.rows if any(q in rows.table for q in (LIMIT, GRADIENT)) for span in rows.whole()]
        low, high = min(span.low_m for span in spans), max(span.high_m for span in spans)
        first = self.having(LIMIT)[0]
        if low == high:
            raise first.table.error(-1, "the line has no length. Add a row with the position of its end")
        return (low, high) if self._rises(first) else (high, low)

    def _rises(self, rows: Rows) -> bool:
        """A single row without an end runs the way of the other tables."""
        others = (other for other in self.rows if other.spans_m or len(set(other.positions_m)) > 1)
        return (rows if rows.spans_m or len(set(rows.positions_m)) > 1 else next(others, rows)).rises

    def _values(self, rows: Rows, quantity: Quantity) -> list[float | None]:
        table = rows.table
        if quantity is not GRADIENT:
            return table.numbers(quantity, "kmh" if quantity is LIMIT else "m")
        is_chinese = not vocabulary.header_name(table, GRADIENT).isascii()
        unit = self.hints.gradient_unit or ("permille" if is_chinese else None)
        values = table.numbers(GRADIENT, unit, ", or set section.gradient_unit to permille, percent or ratio")
        hides_formats = table.sheet.path.suffix.lower() == ".xlsb"
        if (
            hides_formats
            and table.columns[GRADIENT].unit_taken == "percent"
            and 0 < max(abs(v or 0) for v in values) < 1
        ):
            _warn(f"{table.sheet}: no gradient reaches 0.1%. If the cells are formatted as percent, save as .xlsx.")
        return values

    def stretches(self, quantity: Quantity) -> list[Stretch]:
        found = []
        for rows in self.having(quantity):
            values, rows.rises = self._values(rows, quantity), self._rises(rows)
            end = (max if rows.rises else min)(self.stops_m)
            # Without stations nothing follows the line's last row. People often put a limit of 0 there.
            closes = not self.stations and rows.positions_m[-1] == end
            if rows.spans_m is None and (closes or (quantity is LIMIT and values[-1] == 0)):
                values = [
                    None if at == rows.positions_m[-1] else value
                    for at, value in zip(rows.positions_m, values, strict=True)
                ]
            rows.table.check(values, FAULTS[quantity])
            found += rows.stretches(quantity, values)
        if quantity is not LIMIT and (pair := disagreement(found)):
            header = pair[0].table.columns[quantity].header
            raise InputError(
                f"{both_places(*pair)}: the rows overlap from {pair[1].low_m:.10g} m, and differ in {header}. "
                "End one where the other starts."
            )
        return found

    def _beyond(self, stretches: list[Stretch]) -> list[tuple[float, float, Stretch]]:
        """Where the stops lie outside all of these stretches, and the stretch next to that."""
        first, last = min(stretches, key=lambda s: s.low_m), max(stretches, key=lambda s: s.high_m)
        ends = [(min(self.stops_m), first.low_m, first), (last.high_m, max(self.stops_m), last)]
        return [end for end in ends if end[0] < end[1] - SLACK_M]

    def limits(self) -> tuple[Steps, list[Fault]]:
        stretches, tables = self.stretches(LIMIT), [rows.table for rows in self.having(LIMIT)]
        if not stretches:
            raise tables[0].error(
                0, f"the first row has no {tables[0].columns[LIMIT].header}. Give the limit at the start"
            )
        if len(tables) > 1:
            _warn(f"{self.path.name}: {' and '.join(t.sheet.label for t in tables)} give limits. The lowest holds.")
        missing = [(gap.before.high_m, gap.after.low_m, gap.places) for gap in gaps(stretches)]
        missing += [(low, high, stretch.place) for low, high, stretch in self._beyond(stretches)]
        faults = [
            Fault(low, high, f"{place}: there is no speed limit from {low:.10g} to {high:.10g} m. Add a row for it.")
            for low, high, place in missing
        ]
        return lowest_steps(stretches, None), faults

    def gradients(self) -> Steps:
        stretches = self.stretches(GRADIENT)
        if not stretches:
            _warn(f"{self.path.name} has no gradients, so the line is taken as level. If it is, add a column of zeros.")
            return ((min(self.stops_m), 0.0),)
        beyond = self._beyond(stretches)
        level = [(gap.before.high_m, gap.after.low_m, gap.places) for gap in gaps(stretches)]
        level += [(low, high, stretch.place) for low, high, stretch in beyond]
        if level:
            low, high, place = level[0]
            more = f", nor in {len(level) - 1} more places" * (len(level) > 1)
            _warn(f"{place}: there is no gradient from {low:.10g} to {high:.10g} m{more}. It is taken as level.")
        return lowest_steps(stretches + [s._replace(low_m=low, high_m=high, value=0.0) for low, high, s in beyond], 0.0)

    def radii(self) -> Steps:
        low, high = min(self.stops_m), max(self.stops_m)
        curves = [stretch for stretch in self.stretches(RADIUS) if stretch.high_m > low and stretch.low_m < high]
        curves = [curve._replace(low_m=max(curve.low_m, low), high_m=min(curve.high_m, high)) for curve in curves]
        return (*lowest_steps(curves, 0.0), (max(curve.high_m for curve in curves), 0.0)) if curves else ()

    def neutral_sections(self) -> tuple[tuple[float, float], ...]:
        tables = [rows for rows in self.rows if vocabulary.holds_neutral_sections(rows.table)]
        for rows in tables:
            rows.table.check(
                [s.high_m - s.low_m for s in rows.whole()],
                lambda m: None if m else "the neutral section has no length. Give its end",
            )
        return joined(stretch[:2] for rows in tables for stretch in rows.whole())

    def breaks(self) -> list[Fault]:
        found = []
        for rows in self.rows:
            is_read = any(column.unit_taken for column in rows.table.columns.values())
            if (is_read or BREAK.is_hinted_by(rows.table.hint)) and any(rows.flagged):
                flag = rows.table.columns[BREAK].header if BREAK in rows.table else rows.table.hint
                found += [
                    Fault(
                        *stretch[:2],
                        f"{stretch.place}: a break of chainage ({flag}) lies on the way, at {stretch.low_m:.10g} m. "
                        "Count the positions on through it and clear the flag, or drive between other stops.",
                    )
                    for stretch in rows.whole()
                    if rows.flagged[stretch.row]
                ]
        return found

    def _warn_of_unused(self) -> None:
        for rows in self.rows:
            for column in rows.table.others if LIMIT in rows.table or GRADIENT in rows.table else ():
                if squashed(column.header) in DIRECTIONS and column.numeric_share == 0:
                    label = rows.table.sheet.label
                    self.book.notes.append(Skipped(f"the directions in {label}, whose rows all hold both ways", True))
            if NEUTRAL in rows.table and not vocabulary.holds_neutral_sections(rows.table):
                self.book.notes.append(Skipped("neutral sections that have no table of their own", True))
        self.book.warn_of_passed_over(MAPPING)
        for key, quantities in (("position_unit", PLACES), ("gradient_unit", (GRADIENT,))):
            columns = [rows.table.columns[quantity] for quantity in quantities for rows in self.having(quantity)]
            if (unit := getattr(self.hints, key)) and not any(unit in c.unit_taken.split(", ") for c in columns):
                _warn(f"section.{key}={unit} has no effect: no such column of {self.path.name} lacks a unit.")

    def line(self) -> Line:
        (limits, faults), end = self.limits(), max(self.stops_m)
        track = Section(
            self.path.absolute().name if self.path.is_dir() else self.path.stem,
            end,
            limits,
            self.gradients(),
            curves_from_radii(self.radii(), math.inf),
            neutral_sections_m=self.neutral_sections(),
        )
        faults = self.breaks() + faults
        self._warn_of_unused()
        sources = tuple(
            Source(
                "neutral section " * (vocabulary.holds_neutral_sections(table) and quantity is not BREAK)
                + quantity.name,
                table.sheet.label,
                column.header,
                sign(column.unit_taken),
            )
            for table in self.book.tables
            for quantity, column in table.columns.items()
            if column.unit_taken
        )
        passed_over = tuple(skipped.what for skipped in self.book.passed_over())
        return Line(
            track, self.stops_m, tuple(stop.name for stop in self.stations), tuple(faults), sources, passed_over
        )


def read_survey(path: Path, hints: Hints) -> Line:
    return _Survey(path, hints).line()
