"""One line from all the tables under a path."""

from dataclasses import replace
from functools import cached_property
from pathlib import Path

from trainctl.errors import InputError, warn
from trainctl.railway.line import Fault, Line, Stop
from trainctl.readers import timetables
from trainctl.readers.lines import meanings, vocabulary
from trainctl.readers.lines.categories import check_category, for_category
from trainctl.readers.lines.directions import BOTH, DOWN, FALLING, RISING, UP, one_way_parts, settle_directions
from trainctl.readers.lines.hints import Hints
from trainctl.readers.lines.position_units import check_borrowed_units, placed
from trainctl.readers.lines.rows import Rows
from trainctl.readers.lines.stations import read_stops, station_list
from trainctl.readers.lines.substations import read_substations, settle_service
from trainctl.readers.lines.track import Track, runs_upward
from trainctl.readers.lines.vocabulary import (
    BREAK,
    DOWN_LIMIT,
    GRADIENT,
    HEIGHT,
    LIMIT,
    NEUTRAL,
    PLACES,
    STATION,
    SUBSTATION,
    TIME,
    UP_LIMIT,
)
from trainctl.readers.tables.book import read_book
from trainctl.readers.tables.headers import Quantity, Vocabulary
from trainctl.readers.tables.layout import Skipped

LIMITS = (LIMIT, UP_LIMIT, DOWN_LIMIT)
MAPPING = "To read a column, say what it holds: section.columns='{NAME: gradient}'; to leave it out, {NAME: ignore}."


class _Survey:
    def __init__(self, path: Path, hints: Hints) -> None:
        self.path, self.hints = path, hints
        self.vocabulary = Vocabulary(vocabulary.QUANTITIES, hints.columns or {})
        self.book = read_book(path, self.vocabulary, () if hints.shares_columns else hints.columns or ())
        for table in self.book.tables:
            meanings.settle(table)
        if hints.has_timetable:
            self.book.tables = [table for table in self.book.tables if not meanings.is_timetable(table)]
            of_times = Vocabulary(timetables.TIMES, hints.columns)
            for table in self.book.tables:
                table.release(*[TIME] * (STATION in table and len(self.book.tables) == 1))
                table.others = [column for column in table.others if not of_times.heading(column.header)]
        tables = meanings.along_the_line(self.book.tables)
        for table in tables:
            self.book.notes += settle_service(table)
        meanings.choose_heights(tables)
        meanings.settle_miles(tables)
        for table in tables:
            table.company = tables
            settle_directions(table)
        for table in tables if len(tables) == 1 else ():
            meanings.check_spelling(table)
        self.all_rows = placed(tables, hints.position_unit)
        for rows in self.all_rows:
            rows.stations_at = hints.stations_at
        self.rows = [rows for rows in self.all_rows if not meanings.lists_substations(rows.table)]
        if not self.having(*LIMITS) and not (hints.line_speed_kmh and self.rows):
            remedy = (
                "Name the columns, say, position_m and speed_limit_kmh, or map yours: section.columns='{NAME: limit}'."
            )
            remedy += " For one limit all along, set section.line_speed_kmh." * bool(self.rows)
            raise self.book.lacks("a position and a speed limit", remedy)

    def having(self, *quantities: Quantity) -> list[Rows]:
        return [rows for rows in self.rows if rows.table.columns.keys() & quantities]

    @cached_property
    def stations(self) -> list[Stop]:
        rows = station_list(self.rows)
        if rows and len(self.rows) == 1 and not self.hints.named_stops:
            warn(f"{self.path.name}: passed over its stations. To stop there, set section.named_stops=true.")
            return []
        return read_stops(rows) if rows else []

    @cached_property
    def stops_m(self) -> tuple[float, ...]:
        if self.stations:
            return tuple(stop.position_m for stop in self.stations)
        tables = self.having(*LIMITS, GRADIENT, HEIGHT) or self.rows
        spans = [span for rows in tables for span in rows.whole()]
        low, high = min(span.low_m for span in spans), max(span.high_m for span in spans)
        first = (self.having(*LIMITS) or tables)[0]
        if low == high:
            raise first.table.error(-1, "the line has no length. Add a row with the position of its end")
        return (low, high) if runs_upward(first, self.rows) else (high, low)

    def _rows_each_way(self, holding: list[Rows]) -> list[list[Rows]]:
        """Toward rising and toward falling positions, or one list that serves both."""
        parts, up = list(one_way_parts(holding, len(self.rows) == 1)), self.hints.up
        ways = {RISING: RISING, FALLING: FALLING, BOTH: BOTH}
        ways |= {UP: up, DOWN: FALLING if up == RISING else RISING} if up else {}
        for way, rows in parts:
            if way not in ways and up:
                raise InputError(f"{rows.table.sheet}: the direction '{way}' is not known. Write up, down or both.")
        if unknown := [(way, rows.table.sheet) for way, rows in parts if way not in ways]:
            remedy = "Set" if {way for way, _ in unknown} <= {UP, DOWN} else "Write up, down or both, and set"
            warn(
                f"{unknown[0][1]}: rows for one direction are taken to hold both ways. "
                f"{remedy} section.up to rising or falling: the way that positions run for a train going up."
            )
        if up and not any(way in (UP, DOWN) for way, _ in parts):
            warn(f"section.up={up} has no effect: no row of {self.path.name} is for up or down trains alone.")
        if all(ways.get(way, BOTH) == BOTH for way, _ in parts):
            return [[rows for _, rows in parts]]
        return [[rows for way, rows in parts if ways.get(way, BOTH) in (side, BOTH)] for side in (RISING, FALLING)]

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

    def _warn_of_unused(self, tracks: list[Track]) -> None:
        if len(labels := [rows.table.sheet.label for rows in self.having(LIMIT)]) > 1 and len(tracks) == 1:
            warn(f"{self.path.name}: {' and '.join(labels)} give limits. The lowest holds.")
        for rows in self.having(NEUTRAL):
            if not meanings.holds_neutral_sections(rows.table):
                self.book.notes.append(Skipped("neutral sections that have no table of their own", True))
        self.book.warn_of_passed_over(MAPPING)
        for sheet in self.book.unread:
            if sheet.unread == "empty" and SUBSTATION.is_hinted_by(sheet.name):
                warn(f"{sheet} is empty, so it gives no substations. Fill it in or delete it.")
        tables = [rows.table for rows in self.all_rows]
        for key, quantities in (("position_unit", PLACES), ("gradient_unit", (GRADIENT,))):
            columns = [table.columns[each] for each in quantities for table in tables if each in table]
            if (unit := getattr(self.hints, key)) and not any(unit in c.unit_taken.split(", ") for c in columns):
                warn(f"section.{key}={unit} has no effect: no such column of {self.path.name} lacks a unit.")
        listed = station_list(self.rows) if self.hints.stations_at else None
        if self.hints.stations_at and not (listed and listed.spans_m):
            warn(f"section.stations_at has no effect: no station of {self.path.name} stands in a row with a length.")
        if (speed := self.hints.line_speed_kmh) and not any(track.needs_line_speed for track in tracks):
            warn(f"section.line_speed_kmh={speed:g} has no effect: the rows of {self.path.name} cover the line.")

    def line(self) -> Line:
        name, stations = self.path.absolute().name if self.path.is_dir() else self.path.stem, self.stations
        holding = [rows for rows in self.rows if meanings.holds_track(rows.table)]
        check_category(holding, self.hints.category)
        each_way = [[*for_category(rows, self.hints.category)] for rows in self._rows_each_way(holding)]
        feeding = [rows for rows in self.all_rows if meanings.lists_substations(rows.table)]
        check_borrowed_units([*holding, *feeding, *filter(None, [station_list(self.rows)])])
        substations_m = read_substations(self.all_rows, self.book.notes)
        tracks = [Track(self.path.name, rows, self.stops_m, bool(stations), self.hints) for rows in each_way]
        ways, breaks = [track.read(name) for track in tracks], self.breaks()
        self._warn_of_unused(tracks)
        sources = [
            source._replace(quantity=f"neutral section {source.quantity}")
            if meanings.holds_neutral_sections(table) and source.quantity != BREAK.name
            else source
            for table in self.book.tables
            for source in table.sources()
        ]
        names = tuple(stop.name for stop in stations)
        rising, *falling = (Line(track, self.stops_m, names, (*breaks, *faults)) for track, faults in ways)
        return replace(
            rising,
            sources=tuple(sources),
            passed_over=tuple(skipped.what for skipped in self.book.passed_over()),
            falling=falling[0] if falling else None,
            renamed=tuple(sorted(self.vocabulary.met)),
            substations_m=substations_m,
        )


def read_survey(path: Path, hints: Hints) -> Line:
    return _Survey(path, hints).line()
