"""From a sheet's rows to its tables: titles, units below the header, comments, totals, and tables side by side."""

import itertools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from trainctl.errors import InputError
from trainctl.readers.tables.columns import Column, as_text, looks_numeric
from trainctl.readers.tables.headers import TIME_FORMAT, Heading, Quantity, Vocabulary
from trainctl.readers.tables.remarks import Remark, Weight, is_sentence
from trainctl.readers.tables.sheets import Row, Sheet
from trainctl.readers.tables.spelling import ALL_UNITS, clean, squashed, unit_named, words
from trainctl.readers.tables.table import Table
from trainctl.readers.tables.unit_columns import joined_columns
from trainctl.readers.workbooks.extras import NO_VALUE
from trainctl.readers.workbooks.unpacker import Cell

MAX_SIDE_REMARKS = 200
TOTALS = ("total", "totals", "sum", "合计", "总计")


class Skipped(NamedTuple):
    what: str
    matters: bool  # whether it could have changed the result


def _blocks(headings: Sequence[Heading | None], header: Sequence[Cell], width: int) -> list[range]:
    """Tables side by side stand apart by an empty header cell, and each has a quantity that the first has too."""
    starts = [index for index in range(1, len(header)) if header[index] != "" and header[index - 1] == ""]
    blocks = [range(*pair) for pair in itertools.pairwise([0, *starts, width])]
    named = [{found.quantity for found in headings[block.start : block.stop] if found} for block in blocks]
    first = next(quantities for quantities in named if quantities)
    apart = all(len(quantities) != 1 and (not quantities or quantities & first) for quantities in named)
    return blocks if apart and sum(map(bool, named)) > 1 else [range(width)]


def remark(sheet: Sheet, row: Row, weight: Weight = Weight.FIRM) -> Remark:
    text = ", ".join(filter(None, map(as_text, row[1])))
    return Remark(text, f"{'line' if sheet.delimiter else 'row'} {row[0]} of {sheet.label}", weight)


def _body(notes: list[Skipped], comments: list[Remark], sheet: Sheet, width: int) -> Iterator[Row]:
    """The rows below the header, all equally wide, without comments and repeats of the header."""
    (_, header), *rows = sheet.rows
    first = next(index for index, cell in enumerate(header) if cell != "")
    names = [clean(as_text(cell)) for cell in header]
    for line, cells in rows:
        lead = cells[first] if first < len(cells) else ""
        if isinstance(lead, str) and not lead[:1].isdigit():
            if lead.lstrip().startswith("#") and not re.fullmatch(r"#[A-Z/0!?]+", lead.strip()):  # not as in #REF!
                if any(looks_numeric(cell) for cell in cells[first + 1 :]):
                    notes.append(Skipped(f"row {line} of {sheet.label}, which begins with #", True))
                else:
                    comments.append(remark(sheet, (line, cells)))
                continue
            if clean(lead) == names[first] and [clean(as_text(cell)) for cell in cells[: len(names)]] == names:
                continue
        if len(cells) > width and any(map(as_text, cells[width:])):
            remedy = f"Name each column in the header, and put a cell that holds '{sheet.delimiter}' in quotation marks"
            remedy += ". With decimal commas, separate the cells by semicolons" * (sheet.delimiter == ",")
            raise InputError(f"{sheet.place(line)}: {len(cells)} cells under a header of {width}. {remedy}.")
        yield line, cells[:width] + [""] * (width - len(cells))


def _time_format(text: str) -> str:
    return found[0] if (found := TIME_FORMAT.search(clean(text))) else ""


def _take_titles(sheet: Sheet, block: range, columns: list[Column]) -> Iterator[Remark]:
    """A unit right above a column is that column's. A title alone in its row serves every table beside it too."""
    titles = [(line, cells) for line, cells in sheet.titles if any(map(as_text, cells))]
    for line, cells in titles:
        is_alone = sum(bool(as_text(cell)) for cell in cells) == 1
        own = cells[block.start : block.stop]
        above = {index: unit for index, cell in enumerate(own) if (unit := unit_named(as_text(cell)))}
        above = {index: unit for index, unit in above.items() if line == titles[-1][0] and columns[index].takes(unit)}
        is_title = is_alone and is_sentence(as_text(cells[0]))  # `Units: m` in the corner is not the first column's
        if len(above) == sum(bool(as_text(cell)) for cell in own) > 0 and not is_title:
            for index, unit in above.items():
                columns[index].state(unit, "the row above the header")
        else:
            yield remark(sheet, (line, cells if is_alone or len(block) == len(sheet.rows[0][1]) else own))


def _side_remarks(table: Table) -> Iterator[Remark]:
    """The names of the sheet and its file, and the columns of text."""
    sheet = table.sheet
    for name in dict.fromkeys([sheet.name, sheet.path.stem]):
        yield Remark(name, f"the name of {sheet.label if name == sheet.name else sheet.path.name}", Weight.GENERAL)
    for column in table.others:
        texts = {} if column.plain else dict.fromkeys(map(as_text, column.cells))
        for text in [column.header, *itertools.islice(texts, MAX_SIDE_REMARKS)]:
            weight = Weight.GENERAL if is_sentence(text) and column.numeric_share in (0, None) else Weight.MENTION
            yield Remark(text, f"a column of {sheet.label}", weight)


def _take_units_row(columns: list[Column]) -> bool:
    """Takes the first row for units if it holds nothing else. A header merged over two rows is repeated there."""
    tops = [(column, as_text(column.cells[0])) for column in columns if column.heading]
    tops = [(column, top) for column, top in tops if top != column.header and top.strip("-–—/()[] ")]
    measures = [(column, top) for column, top in tops if column.heading and column.heading.quantity.units]
    formats = [top for _, top in measures if unit_named(top) or TIME_FORMAT.fullmatch(clean(top).strip("()[]"))]
    if (tops and not formats) or any(looks_numeric(clean(top)) and top not in formats for _, top in measures):
        return False
    for column, top in measures:
        column.time_format = _time_format(top) or column.time_format
        if unit := unit_named(top) or (None if top in formats else top):
            column.state(unit, "the row below the header")
    for column in columns:
        del column.cells[0]
    return True


def _is_footnote(cells: Sequence[Cell], columns: Sequence[Column]) -> bool:
    """A row of totals, or a sentence alone in its row."""
    filled = [(clean(as_text(cell)), column) for cell, column in zip(cells, columns, strict=True) if as_text(cell)]
    text, found = filled[0][0], filled[0][1].heading
    if text.rstrip(":") in TOTALS:
        return True
    pattern = (
        r"[^\W\d]{2}.*[ :].*\w|[\u3400-\u9fff]{2}"
        if found and found.quantity.units
        else r"^(notes?|source|注|备注|说明):"
    )
    states_units = is_sentence(text) and not ALL_UNITS.isdisjoint(words(text)[-1:])
    return len(filled) == 1 and not looks_numeric(text) and (states_units or bool(re.search(pattern, text)))


def _numbered(header: list[Cell], vocabulary: Vocabulary) -> list[Cell]:
    """A user tells columns of one header apart by a number, as in `Limit 2`. Those that they name take it on."""
    names = [clean(as_text(cell)) for cell in header]
    numbered = [f"{as_text(cell)} {names[: index + 1].count(names[index])}" for index, cell in enumerate(header)]
    return [
        own if name and names.count(name) > 1 and vocabulary.meaning(own) else cell
        for cell, name, own in zip(header, names, numbered, strict=True)
    ]


def _are_one(first: Column, second: Column) -> bool:
    if first.plain and second.plain:
        return first.plain == second.plain
    return [clean(as_text(cell)) for cell in first.cells] == [clean(as_text(cell)) for cell in second.cells]


def _choose(table: Table, quantity: Quantity, candidates: list[Column], vocabulary: Vocabulary) -> None:
    """The most telling name wins, and then the quantity's first unit. A column that stands twice counts once."""
    units = [*quantity.units, None]

    def order(column: Column) -> tuple[bool, bool, int, int]:
        known = column.unit in units or not quantity.units
        rank = column.heading.rank if column.heading else 0
        return rank >= 0, not known, rank, units.index(column.unit) if column.unit in units else 0

    best, *rest = sorted(candidates, key=lambda column: (order(column), column.numeric_share is None))
    rest = [column for column in rest if column.unit != best.unit or not _are_one(column, best)]
    if twin := next((c for c in rest if order(c) == order(best) and c.numeric_share is not None), None):
        remedy = "Keep one, or rename the other"
        if vocabulary.takes_renaming and clean(twin.header) == clean(best.header):
            first, second = (f"section.columns='{{{best.header} {number}: ignore}}'" for number in (2, 1))
            remedy = f"To read the first, set {first}; for the second, {second}"
        elif vocabulary.takes_renaming and squashed(twin.header) != squashed(best.header):
            remedy = f"Leave one out: section.columns='{{{twin.header}: ignore}}'"
        raise table.error(None, f"the column {best.header} appears twice, with different cells. {remedy}")
    table.columns[quantity] = best
    table.others += rest


def _table(
    notes: list[Skipped], sheet: Sheet, block: range, header: list[Cell], rows: list[Row], vocabulary: Vocabulary
) -> Table:
    header = _numbered(header, vocabulary)
    headings = [vocabulary.heading(cell) for cell in header]
    known = [index for index, found in enumerate(headings) if found]
    is_data = [any(cells[index] != "" and as_text(cells[index]) for index in known) for _, cells in rows]
    asides = [row for row, holds in zip(rows, is_data, strict=True) if not holds][:MAX_SIDE_REMARKS]
    remarks = [remark(sheet, row, Weight.GENERAL) for row in asides if is_sentence(remark(sheet, row).text)]
    rows = list(itertools.compress(rows, is_data))
    columns = [
        Column(
            " ".join(as_text(name).replace(NO_VALUE, "").split()),
            [cells[index] for _, cells in rows],
            found,
            found and found.unit,
            time_format=_time_format(as_text(name)),
        )
        for index, (name, found) in enumerate(zip(header, headings, strict=True))
    ]
    remarks += _take_titles(sheet, block, columns)
    if rows and _take_units_row(columns):
        del rows[0]
    while rows and _is_footnote(rows[-1][1], columns):
        remarks.append(remark(sheet, rows[-1]))
        notes.append(Skipped(f"row {rows.pop()[0]} of {sheet.label}, a note or a total", False))
        for column in columns:
            column.cells.pop()
    table = Table(
        sheet, sheet.rows[0][0], [line for line, _ in rows], {}, [], vocabulary.meaning(sheet.name) or sheet.name
    )
    candidates: dict[Quantity, list[Column]] = {}
    for column in joined_columns(columns, vocabulary):
        found = column.heading
        # Such as `from` and `to` over the names of stations.
        is_text = found and found.quantity.units and not column.unit and column.numeric_share == 0
        if found and not (is_text and not any(cell in found.quantity.words for cell in column.cleaned)):
            candidates.setdefault(found.quantity, []).append(column)
        elif vocabulary.ignores(column.header):
            notes.append(Skipped(f"column {column.header} of {sheet.label} (ignored)", False))
        else:
            table.others.append(column)
    for quantity, several in candidates.items():
        _choose(table, quantity, several, vocabulary)
    table.remarks = [*remarks, *_side_remarks(table)]
    return table


def tables_of(sheet: Sheet, vocabulary: Vocabulary, notes: list[Skipped]) -> Iterator[Table]:
    """Those that have rows. What is left out on the way is added to `notes`."""
    header = sheet.rows[0][1]
    width = len(header) if sheet.delimiter else max(len(cells) for _, cells in sheet.rows)
    comments: list[Remark] = []
    header, rows = header + [""] * (width - len(header)), list(_body(notes, comments, sheet, width))
    for block in _blocks([vocabulary.heading(cell) for cell in header], header, width):
        part = slice(block.start, block.stop)
        table = _table(notes, sheet, block, header[part], [(line, cells[part]) for line, cells in rows], vocabulary)
        table.remarks += comments
        table.company = [table]
        if table.lines:
            yield table
        elif any(cell != "" for _, cells in rows for cell in cells[part]):
            names = ", ".join(as_text(cell) for cell in header[part] if cell != "")
            notes.append(Skipped(f"the cells under {names or 'no header'} in {sheet.label}", True))
