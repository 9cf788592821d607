"""The track as a train finds it in one direction, from the rows that hold that way."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass

from trainctl.errors import InputError, counted, warn
from trainctl.railway.line import Fault
from trainctl.railway.section import (
    Section,
    Spans,
    Steps,
    Tunnel,
    curves_from_radii,
    gradient_fault,
    joined,
    limit_fault,
    radius_fault,
)
from trainctl.railway.units import KMH
from trainctl.readers.lines import meanings
from trainctl.readers.lines.gradients import gradient_values, gradients_between_heights
from trainctl.readers.lines.hints import Hints
from trainctl.readers.lines.profiles import SLACK_M, Stretch, both_places, disagreement, gaps, lowest_steps
from trainctl.readers.lines.rows import Rows
from trainctl.readers.lines.vocabulary import CROSS_SECTION, DIRECTION, GRADIENT, HEIGHT, LIMIT, RADIUS
from trainctl.readers.tables.headers import Quantity

DEFAULT_UNITS = {LIMIT: "kmh", RADIUS: "m", CROSS_SECTION: "m2"}
FAULTS = {
    LIMIT: lambda mps: limit_fault(round(mps / KMH, 9)),
    GRADIENT: gradient_fault,
    RADIUS: radius_fault,
    CROSS_SECTION: lambda m2: "the cross section is negative. Give its size, or 0 in the open" if m2 < 0 else None,
}

Uncovered = tuple[float, float, str]  # from, to, and the place of the rows next to it


def runs_upward(rows: Rows, tables: Sequence[Rows]) -> bool:
    """A single row without an end runs the way of the other tables."""
    return next((other for other in (rows, *tables) if other.has_extent), rows).rises


@dataclass
class Track:
    name: str  # of the file or the folder
    rows: Sequence[Rows]
    stops_m: tuple[float, ...]
    has_stations: bool
    hints: Hints
    needs_line_speed: bool = False  # known once the limits are read

    def _having(self, quantity: Quantity) -> list[Rows]:
        return [rows for rows in self.rows if quantity in rows.table]

    def _values(self, rows: Rows, quantity: Quantity) -> list[float | None]:
        table, last = rows.table, rows.kept[-1]
        if quantity is GRADIENT:
            values = gradient_values(table, self.hints.gradient_unit)
        else:
            values = table.numbers(quantity, DEFAULT_UNITS[quantity])
        # Without stations nothing follows the line's last row. People often put a limit of 0 there.
        closes = not self.has_stations and rows.positions_m[last] == (max if rows.rises else min)(self.stops_m)
        if rows.spans_m is None and (closes or (quantity is LIMIT and values[last] == 0)):
            values = [
                None if at == rows.positions_m[last] else v for at, v in zip(rows.positions_m, values, strict=True)
            ]
        if rows.spans_m:  # a row without a length only marks a place
            values = [None if start == end else v for (start, end), v in zip(rows.spans_m, values, strict=True)]
        kept = set(rows.kept)
        table.check([value if row in kept else None for row, value in enumerate(values)], FAULTS[quantity])
        return values

    def _stretches(self, quantity: Quantity) -> list[Stretch]:
        found = []
        for rows in self._having(quantity):
            rows.rises = runs_upward(rows, self.rows)
            values = self._values(rows, quantity)
            # A column that begins empty lists restrictions, so its empty cells do not repeat the one above.
            first = next((row for row in rows.kept if not rows.spans_m or len({*rows.spans_m[row]}) > 1), rows.kept[0])
            restricts = quantity is LIMIT and self.hints.line_speed_kmh and values[first] is None
            found += rows.stretches(quantity, values, repeats=quantity in (LIMIT, GRADIENT) and not restricts)
        if quantity is not LIMIT and (pair := disagreement(found)):
            remedy = "End one where the other starts"
            if DIRECTION in pair[0].table and not self.hints.up:
                remedy = "If each is for one direction, set section.up to rising or falling"
            raise InputError(
                f"{both_places(*pair)}: the rows overlap from {pair[1].low_m:.10g} m, and differ in "
                f"{pair[0].table.columns[quantity].header}. {remedy}."
            )
        return found

    def _uncovered(self, stretches: list[Stretch]) -> list[Uncovered]:
        """Between the stretches, and from them to the outermost stops."""
        first, last = min(stretches, key=lambda s: s.low_m), max(stretches, key=lambda s: s.high_m)
        ends = [(min(self.stops_m), first.low_m, first.place), (last.high_m, max(self.stops_m), last.place)]
        between = [(gap.before.high_m, gap.after.low_m, gap.places) for gap in gaps(stretches)]
        return between + [end for end in ends if end[0] < end[1] - SLACK_M]

    def _limits(self) -> tuple[Steps, list[Fault]]:
        stretches, line_speed_kmh = self._stretches(LIMIT), self.hints.line_speed_kmh
        low, high = min(self.stops_m), max(self.stops_m)
        missing = self._uncovered(stretches) if stretches else [(low, high, self.name)]
        self.needs_line_speed = bool(missing)
        if line_speed_kmh:
            return lowest_steps(stretches, line_speed_kmh * KMH, (low, high)), []
        remedy = "Add a row for it, or give the speed that holds where no row does: section.line_speed_kmh"
        faults = [
            Fault(low, high, f"{place}: there is no speed limit from {low:.10g} to {high:.10g} m. {remedy}.")
            for low, high, place in missing
        ]
        for rows in () if stretches else self._having(LIMIT):
            header = rows.table.columns[LIMIT].header
            raise rows.table.error(0, f"the first row has no {header}. Give it, or set section.line_speed_kmh")
        # Without any limit, the fault covers the whole line, and no train meets the value that stands in.
        return lowest_steps(stretches, None) or ((low, 0.0),), faults

    def _gradients(self) -> Steps:
        stretches, ends = self._stretches(GRADIENT), (min(self.stops_m), max(self.stops_m))
        for rows in self._having(HEIGHT):
            stretches += gradients_between_heights(rows)
        if not stretches:
            warn(f"{self.name} has no gradients, so the line is taken as level. If it is, add a column of zeros.")
        elif level := self._uncovered(stretches):
            low, high, place = level[0]
            more = f", nor in {counted(len(level) - 1, 'more place')}" * (len(level) > 1)
            warn(f"{place}: there is no gradient from {low:.10g} to {high:.10g} m{more}. It is taken as level.")
        return lowest_steps(stretches, 0.0, ends)

    def _within_stops(self, quantity: Quantity) -> Steps:
        """With 0 between the stretches and after the last."""
        low, high = min(self.stops_m), max(self.stops_m)
        found = [stretch for stretch in self._stretches(quantity) if stretch.high_m > low and stretch.low_m < high]
        found = [stretch._replace(low_m=max(stretch.low_m, low), high_m=min(stretch.high_m, high)) for stretch in found]
        return (*lowest_steps(found, 0.0), (max(stretch.high_m for stretch in found), 0.0)) if found else ()

    def _tunnels(self) -> tuple[Tunnel, ...]:
        for rows in self._having(CROSS_SECTION):
            if rows.spans_m is None and 0 not in self._values(rows, CROSS_SECTION):
                raise rows.table.error(
                    None, "the tunnels have no end. Add a column of ends, or rows with 0 as the area"
                )
        areas = self._within_stops(CROSS_SECTION)
        return tuple(Tunnel(start, end, area) for (start, area), (end, _) in itertools.pairwise(areas) if area)

    def _neutral_sections(self) -> Spans:
        found = [s for rows in self.rows if meanings.holds_neutral_sections(rows.table) for s in rows.whole()]
        for stretch in found:
            if stretch.low_m == stretch.high_m:
                raise stretch.table.error(stretch.row, "the neutral section has no length. Give its end")
        return joined(stretch[:2] for stretch in found)

    def read(self, name: str) -> tuple[Section, list[Fault]]:
        """With the stretches that have no limit."""
        limits, faults = self._limits()
        gradients, curves = self._gradients(), curves_from_radii(self._within_stops(RADIUS), math.inf)
        tunnels, neutral = self._tunnels(), self._neutral_sections()
        return Section(name, max(self.stops_m), limits, gradients, curves, tunnels, neutral_sections_m=neutral), faults
