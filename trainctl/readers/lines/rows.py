"""Where the rows of one table lie along the line, and what they hold there."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from trainctl.errors import InputError
from trainctl.readers.lines.meanings import has_places, has_profiles, has_starts, header_name
from trainctl.readers.lines.profiles import SLACK_M, Stretch, both_places
from trainctl.readers.lines.vocabulary import (
    BREAK,
    CENTRE,
    END,
    EXTENT,
    LIMIT,
    PLACES,
    POSITION,
    PROFILES,
    STATION,
)
from trainctl.readers.tables.headers import Quantity
from trainctl.readers.tables.spelling import clean
from trainctl.readers.tables.table import Table

NOT_FLAGGED = ("", "0", "0.0", "no", "n", "false", "none", "否", "无", "不是", "-", "—", "/")
LEAST_PLAIN_LENGTH_M = 10.0


@dataclass
class Rows:
    table: Table
    position_unit: str | None = None  # where the table states none
    basis: str = ""  # of that unit, if it is borrowed
    kept: Sequence[int] = ()  # the rows that hold in one direction; by default all
    stations_at: str | None = None  # the user's word: at the start or the end of a row

    def __post_init__(self) -> None:
        self.kept = self.kept or range(len(self.table.lines))

    def _places(self, quantity: Quantity) -> list[float | None]:
        table, unit, basis = self.table, self.position_unit, self.basis
        for place in reversed(PLACES):
            if place in table and (stated := table.stated_unit(place)):
                unit, basis = stated, f"as in {table.columns[place].header}"
        values = table.numbers(quantity, unit, ", or set section.position_unit to m or km", basis)
        return [value and round(value, 6) for value in values]

    @property
    def borrows(self) -> bool:
        """Whether positions were read in another table's unit."""
        return bool(self.basis) and any(column.guess == self.basis for column in self.table.columns.values())

    @cached_property
    def _running_total_m(self) -> list[float]:
        """From 0, with one more entry than there are rows. The first or the last station has no length."""
        table, lengths, start_m = self.table, self._lengths_m(), 0.0
        if STATION in table and not has_profiles(table):
            if lengths[0] and lengths[-1] and not self.stations_at:
                remedy = "Set section.stations_at to end or start"
                raise table.error(None, f"the lengths could lead to each station or from it. {remedy}")
            if self.stations_at == "end" or not (self.stations_at or lengths[0]):
                start_m, lengths = lengths[0] or 0.0, [*lengths[1:], 0.0]
        elif STATION in table:  # a row with nothing but a name only marks that station
            values = zip(*(table.columns[each].cleaned for each in PROFILES if each in table), strict=True)
            lengths = [
                0.0 if length is None and {*own} == {""} else length
                for length, own in zip(lengths, values, strict=True)
            ]
        filled = table.filled(EXTENT, [*lengths[:-1], lengths[-1] or 0.0])
        return [round(total, 6) for total in itertools.accumulate(filled, initial=start_m)]

    @cached_property
    def positions_m(self) -> list[float]:
        if not has_places(self.table):
            return self._running_total_m[:-1]
        quantity = POSITION if POSITION in self.table else CENTRE
        return self.table.filled(quantity, self._places(quantity))

    def _lengths_m(self) -> list[float | None]:
        table = self.table
        lengths, column = table.numbers(EXTENT, "m"), table.columns[EXTENT]
        table.check(lengths, lambda length: f"{column.header} is negative. Give its size" if length < 0 else None)
        in_km = any(table.columns[place].unit_taken == "km" for place in PLACES if place in table)
        if (
            (in_km or not has_places(table))
            and column.guess
            and 0 < max(length or 0 for length in lengths) < LEAST_PLAIN_LENGTH_M
        ):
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
        if not has_places(table):
            return list(itertools.pairwise(self._running_total_m))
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
            table.columns[EXTENT].unit_taken = table.columns[EXTENT].guess = ""
            return None
        way = -1 if falls else 1
        return [(start, round(start + way * length, 6)) for start, length in zip(starts, lengths, strict=True)]

    @cached_property
    def rises(self) -> bool:
        """Whether the rows are listed toward higher positions."""
        if self.spans_m is None:
            return self.positions_m[self.kept[-1]] >= self.positions_m[self.kept[0]]
        spans = [self.spans_m[row] for row in self.kept]
        if len(spans) > 1 and all(min(a) > min(b) for a, b in itertools.pairwise(spans)):
            return False
        return sum(end - start for start, end in spans) >= 0

    @property
    def has_extent(self) -> bool:
        return bool(self.spans_m) or len({self.positions_m[row] for row in self.kept}) > 1

    @cached_property
    def flagged(self) -> list[bool]:
        if BREAK not in self.table:
            return [BREAK.is_hinted_by(self.table.hint)] * len(self.table.lines)
        return [clean(text) not in NOT_FLAGGED for text in self.table.texts(BREAK)]

    def whole(self) -> list[Stretch]:
        """Every row with the track that it covers: up to the next row, if it holds a value and has no end."""
        starts, holds = [self.positions_m[row] for row in self.kept], has_profiles(self.table)
        spans = [self.spans_m[row] for row in self.kept] if self.spans_m else []
        spans = spans or list(zip(starts, [*starts[1:], starts[-1]] if holds else starts, strict=True))
        return [Stretch(min(span), max(span), 0.0, self.table, row) for row, span in zip(self.kept, spans, strict=True)]

    def _from_spans(self, values: Sequence[float | None], repeats: bool) -> list[Stretch]:
        found: list[Stretch] = []
        above = None
        for stretch in self.whole():
            value = values[stretch.row]
            if value is None and above and repeats:
                touches = min(abs(above.high_m - stretch.low_m), abs(above.low_m - stretch.high_m)) <= SLACK_M
                value = above.value if touches else None
            above = None if value is None else stretch._replace(value=value)
            found += [above] if above else []
        # The ends of a row with a break of chainage belong to two different counts.
        return [stretch for stretch in found if stretch.high_m > stretch.low_m and not self.flagged[stretch.row]]

    @property
    def if_lengths(self) -> str:
        """A remedy, where the column of positions may as well hold each row's length."""
        column = self.table.columns.get(POSITION)
        is_named_so = header_name(self.table, POSITION) in ("distance", "距离", "s", "x", "km", "mi")
        if not column or not is_named_so or min(self.positions_m[1:], default=0) <= 0:
            return ""
        return f"If it holds each row's length, say so: section.columns='{{{column.header}: length}}'"

    def _check_order(self) -> None:
        table, positions, way = self.table, self.positions_m, 1 if self.rises else -1
        header = table.columns[POSITION if POSITION in table else CENTRE].header
        for above, row in itertools.pairwise(self.kept):
            if way * (positions[row] - positions[above]) < 0:
                remedy = f"Sort the rows by {header} if they are out of order; a line runs one way, in one count"
                if self.flagged[above] or self.flagged[row]:
                    remedy = "Count positions on through the break of chainage"
                elif positions[0] > 0 and self.if_lengths:
                    remedy = f"{self.if_lengths}. Positions must run one way"
                message = f"{header} {positions[row]:.10g} m does not follow on the {positions[above]:.10g} m before it"
                raise table.error(row, f"{message}. {remedy}")

    def _from_points(self, quantity: Quantity, values: Sequence[float | None]) -> list[Stretch]:
        self._check_order()
        table, positions, way = self.table, self.positions_m, 1 if self.rises else -1
        changes: list[Stretch] = []
        for row in self.kept:
            position, value = positions[row], values[row]
            if value is not None:
                change = Stretch(position, position, value, table, row)
                if not changes or changes[-1].low_m != position:
                    changes.append(change)
                elif changes[-1].value != value:
                    remedy = f"{self.if_lengths}. Or else keep" if positions[0] > 0 and self.if_lengths else "Keep"
                    raise InputError(
                        f"{both_places(changes[-1], change)}: two rows at {position:.10g} m disagree in "
                        f"{table.columns[quantity].header}. {remedy} the one that holds from there on."
                    )
        last = way * math.inf if values[self.kept[-1]] is not None else positions[self.kept[-1]]
        ends = [*(change.low_m for change in changes[1:]), last]
        return [
            change._replace(low_m=min(change.low_m, end), high_m=max(change.low_m, end))
            for change, end in zip(changes, ends, strict=False)
            if end != change.low_m
        ]

    def stretches(self, quantity: Quantity, values: Sequence[float | None], repeats: bool) -> list[Stretch]:
        """Without ends, a value holds up to the next row that has one, and the last row's holds on.

        With ends, an empty cell `repeats` the value above it, or else holds nothing.
        """
        if self.spans_m is not None:
            return self._from_spans(values, repeats)
        first, *second = self.kept[:2]
        is_merged = any(self.positions_m[row] == self.positions_m[first] for row in second)
        if quantity is not LIMIT and values[first] is None and not is_merged:
            values = [*values[:first], 0.0, *values[first + 1 :]]
        return self._from_points(quantity, values)
