"""All the tables under a path, found by their headers, and what was passed over."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from trainctl.errors import InputError, suggest, warn
from trainctl.readers.tables.columns import as_text, looks_numeric
from trainctl.readers.tables.headers import Quantity, Vocabulary
from trainctl.readers.tables.layout import Skipped, remark, tables_of
from trainctl.readers.tables.remarks import Remark, Weight, is_sentence
from trainctl.readers.tables.sheets import MAX_TITLE_LINES, Sheet, read_sheets
from trainctl.readers.tables.table import Table

MAX_NAMED = 12


@dataclass
class Book:
    path: Path
    tables: list[Table] = field(default_factory=list)
    unread: list[Sheet] = field(default_factory=list)
    notes: list[Skipped] = field(default_factory=list)

    def passed_over(self) -> list[Skipped]:
        """All that has not been read so far."""
        harmless = ("empty", "ignored")
        found = [Skipped(f"{sheet.label} ({sheet.unread})", sheet.unread not in harmless) for sheet in self.unread]
        for table in self.tables:
            columns = [*table.columns.values(), *table.others]
            if not any(column.unit_taken for column in columns):
                found.append(Skipped(f"{table.sheet.label} (with {_headers(table)})", True))
                continue
            for column in columns:
                if not column.unit_taken and column.numeric_share is not None:
                    name = f"column {column.header}" if column.header else "a column without a header"
                    matters = column.numeric_share > 0.5 or column.tells_rows_apart
                    found.append(Skipped(f"{name} of {table.sheet.label}", matters))
        return found + self.notes

    def warn_of_passed_over(self, remedy: str) -> None:
        if names := [skipped.what for skipped in self.passed_over() if skipped.matters]:
            more = f"; and {len(names) - MAX_NAMED} more" * (len(names) > MAX_NAMED)
            warn(f"{self.path.name}: passed over {'; '.join(names[:MAX_NAMED])}{more}. {remedy}")

    def lacks(self, what: str, remedy: str) -> InputError:
        if not self.tables and (bare := [sheet for sheet in self.unread if sheet.unread == "empty" and sheet.rows]):
            return InputError(f"{bare[0]} has a header, but no rows below it. Add the data.")
        seen = [f"{table.sheet.label} has {_headers(table)}" for table in self.tables]
        for sheet in self.unread:
            begins = f": '{' '.join(map(as_text, sheet.rows[0][1])).strip()[:60]}'" if sheet.rows else ""
            seen.append(f"{sheet.label} ({sheet.unread}{begins})")
        return InputError(
            f"{self.path}: no header names {what}. Found: {'; '.join(seen[:MAX_NAMED]) or 'nothing'}. {remedy}"
        )

    def only_table(self, needed: Sequence[Quantity], remedy: str) -> Table:
        """The one table that has all of these quantities."""
        what = " and ".join(f"a {quantity.name}" for quantity in needed)
        return self.one_of([table for table in self.tables if all(map(table.__contains__, needed))], what, remedy)

    def one_of(self, tables: Sequence[Table], what: str, remedy: str) -> Table:
        if not tables:
            raise self.lacks(what, remedy)
        if len(tables) > 1:
            labels = " and ".join(table.sheet.label for table in tables[:MAX_NAMED])
            raise InputError(f"{self.path}: {labels} each have {what}. Keep one, or hide the other sheets.")
        return tables[0]


def _headers(table: Table) -> str:
    return ", ".join(column.header for column in [*table.columns.values(), *table.others] if column.header)[:200]


def _notes_on(sheet: Sheet) -> list[Remark]:
    """Every row of a sheet without numbers, such as a list of units, and the sentences of one that is not read."""
    rows = [*sheet.titles, *sheet.rows[:MAX_TITLE_LINES]]
    is_prose = len(rows) > 1 and not any(looks_numeric(cell) for _, cells in rows for cell in cells)
    if not (is_prose or sheet.unread) or sheet.unread == "ignored":
        return []
    remarks = [remark(sheet, row, Weight.GENERAL) for row in rows]
    return [found for found in remarks if is_sentence(found.text) or not sheet.unread]


def read_book(path: Path, vocabulary: Vocabulary, expected: Collection[str] = ()) -> Book:
    """`expected` are those of the user's names that must be met here."""
    book = Book(path)
    sheets = [
        replace(sheet, unread="ignored") if any(map(vocabulary.ignores, (sheet.name, sheet.path.name))) else sheet
        for sheet in read_sheets(path, vocabulary.score)
    ]
    for sheet in sheets:
        if sheet.unread:
            book.unread.append(sheet)
            continue
        tables = list(tables_of(sheet, vocabulary, book.notes))
        book.tables += tables
        book.unread += [] if tables else [replace(sheet, unread="empty")]
    for name in (name for name in expected if name not in vocabulary.met):
        rows = [row for sheet in sheets for row in sheet.rows[:1]]
        names = {part.strip() for _, cells in rows for cell in cells for part in re.split("[,;\t|]", as_text(cell))}
        raise InputError(f"section.columns: {path} has no column or sheet {name}. {suggest(name, names - {''})}")
    remarks = [found for sheet in sheets for found in _notes_on(sheet)]
    for table in book.tables:
        table.remarks += remarks
    return book
