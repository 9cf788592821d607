"""Where the rows of one table lie along the line, and what they hold there."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from trainctl.errors import InputError
from trainctl.railway.files.lines.profiles import SLACK_M, Stretch, both_places
from trainctl.railway.files.lines.vocabulary import (
    BREAK,
    CENTRE,
    END,
    EXTENT,
    LIMIT,
    POSITION,
    PROFILES,
    RADIUS,
    has_starts,
)
from trainctl.railway.files.tables.headers import Quantity
from trainctl.railway.files.tables.spelling import clean
from trainctl.railway.files.tables.table import Table

PLACES = (POSITION, END, CENTRE)
NOT_FLAGGED = ("", "0", "0.0", "no", "n", "false", "none", "否", "无", "不是", "-", "—", "/")
LEAST_PLAIN_LENGTH_M = 10.0


@dataclass
class Rows:
    table: Table
    position_unit: str | None  # where the table states none

    def _places(self, quantity: Quantity) -> list[float | None]:
        stated = (self.table.columns[place].stated_unit for place in PLACES if place in self.table)
        unit = next(filter(None, stated), self.position_unit)
        values = self.table.numbers(quantity, unit, ", or set section.position_unit to m or km")
        return [value and round(value, 6) for value in values]

    @cached_property
    def positions_m(self) -> list[float]:
        quantity = POSITION if POSITION in self.table else CENTRE
        return self.table.filled(quantity, self._places(quantity))

    def _lengths_m(self) -> list[float | None]:
        table = self.table
        lengths, column = table.numbers(EXTENT, "m"), table.columns[EXTENT]
        table.check(lengths, lambda length: f"{column.header} is negative. Give its size" if length < 0 else None)
        in_km = any(table.columns[place].unit_taken == "km" for place in PLACES if place in table)
        if in_km and not column.stated_unit and 0 < max(length or 0 for length in lengths) < LEAST_PLAIN_LENGTH_M:
            raise table.error(None, f"{column.header} could be in m or in km. Add its unit to the header")
        return lengths

    @cached_property
    def spans_m(self) -> list[tuple[float, float]] | None:
        """Each row's start and end, if rows have ends. A row without one ends where the next begins."""
        table, starts = self.table, self.positions_m
        if END in table and table.columns[END].numeric_share is not None:
            ends = self._places(END)
            following = [*starts[1:], starts[-1]]
            return [
                (start, after if end is None else end)
                for start, end, after in zip(starts, ends, following, strict=True)
            ]
        if EXTENT not in table:
            return None
        if POSITION in table:
            return self._spans_from_lengths()
        lengths = table.filled(EXTENT, self._lengths_m())
        return [(centre - length / 2, centre + length / 2) for centre, length in zip(starts, lengths, strict=True)]

    def _spans_from_lengths(self) -> list[tuple[float, float]] | None:
        """None where it is the length of something else than the rows, such as of a platform."""
        table, starts = self.table, self.positions_m
        profiles = [table.columns[quantity].cleaned for quantity in PROFILES if quantity in table]
        if profiles and ("" in table.columns[EXTENT].cleaned or all(cells[-1] == "" for cells in profiles)):
            return None
        lengths = table.filled(EXTENT, self._lengths_m())
        steps = [round(after - start, 3) for start, after in itertools.pairwise(starts)]
        falls = bool(steps) and steps == [-round(length, 3) for length in lengths[:-1]]
        tiles = falls or steps == [round(length, 3) for length in lengths[:-1]]
        if LIMIT in table and not tiles and not has_starts(table):
            table.columns[EXTENT].unit_taken = ""
            return None
        way = -1 if falls else 1
        return [(start, round(start + way * length, 6)) for start, length in zip(starts, lengths, strict=True)]

    @cached_property
    def rises(self) -> bool:
        """Whether the rows are listed toward higher positions."""
        if self.spans_m is None:
            return self.positions_m[-1] >= self.positions_m[0]
        if len(self.spans_m) > 1 and all(min(a) > min(b) for a, b in itertools.pairwise(self.spans_m)):
            return False
        return sum(end - start for start, end in self.spans_m) >= 0

    @cached_property
    def flagged(self) -> list[bool]:
        if BREAK not in self.table:
            return [BREAK.is_hinted_by(self.table.hint)] * len(self.table.lines)
        return [clean(text) not in NOT_FLAGGED for text in self.table.texts(BREAK)]

    def whole(self) -> list[Stretch]:
        """Every row with the track that it covers: up to the next row, if it holds a value and has no end."""
        starts = self.positions_m
        holds = any(quantity in self.table for quantity in PROFILES)
        spans = self.spans_m or zip(starts, [*starts[1:], starts[-1]] if holds else starts, strict=True)
        return [Stretch(min(span), max(span), 0.0, self.table, row) for row, span in enumerate(spans)]

    def _from_spans(self, quantity: Quantity, values: Sequence[float | None]) -> list[Stretch]:
        found: list[Stretch] = []
        for stretch, value in zip(self.whole(), values, strict=True):
            above = found[-1] if found and found[-1].row == stretch.row - 1 else None
            if value is None and above and quantity is not RADIUS:
                touches = min(abs(above.high_m - stretch.low_m), abs(above.low_m - stretch.high_m)) <= SLACK_M
                value = above.value if touches else None
            if value is not None:
                found.append(stretch._replace(value=value))
        # The ends of a row with a break of chainage belong to two different counts.
        return [stretch for stretch in found if stretch.high_m > stretch.low_m and not self.flagged[stretch.row]]

    def _from_points(self, quantity: Quantity, values: Sequence[float | None]) -> list[Stretch]:
        table, positions, way = self.table, self.positions_m, 1 if self.rises else -1
        header = table.columns[POSITION if POSITION in table else CENTRE].header
        for row, (before, position) in enumerate(itertools.pairwise(positions), start=1):
            if way * (position - before) < 0:
                remedy = f"Sort the rows by {header}"
                if any(self.flagged[row - 1 : row + 1]):
                    remedy = "Count positions on through the break of chainage"
                raise table.error(
                    row, f"{header} {position:.10g} m does not follow on the {before:.10g} m before it. {remedy}"
                )
        changes: list[Stretch] = []
        for row, (position, value) in enumerate(zip(positions, values, strict=True)):
            if value is not None:
                change = Stretch(position, position, value, table, row)
                if not changes or changes[-1].low_m != position:
                    changes.append(change)
                elif changes[-1].value != value:
                    raise InputError(
                        f"{both_places(changes[-1], change)}: two rows at {position:.10g} m disagree in "
                        f"{table.columns[quantity].header}. Keep the one that holds from there on."
                    )
        last = way * math.inf if values[-1] is not None else positions[-1]
        ends = [*(change.low_m for change in changes[1:]), last]
        return [
            change._replace(low_m=min(change.low_m, end), high_m=max(change.low_m, end))
            for change, end in zip(changes, ends, strict=False)
            if end != change.low_m
        ]

    def stretches(self, quantity: Quantity, values: Sequence[float | None]) -> list[Stretch]:
        """Without ends, a value holds up to the next row that has one, and the last row's holds on."""
        if self.spans_m is not None:
            return self._from_spans(quantity, values)
        if quantity is not LIMIT and values[0] is None:
            values = [0.0, *values[1:]] if self.positions_m[1:2] != self.positions_m[:1] else values
        return self._from_points(quantity, values)
