"""The files of a GTFS feed, in a folder or a zip. They may be far larger than memory, so they are streamed."""

import contextlib
import csv
import io
import itertools
import re
import zipfile
import zlib
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO

from trainctl.errors import InputError
from trainctl.readers.tables.columns import as_text
from trainctl.readers.tables.sheets import csv_sheet
from trainctl.readers.tables.spelling import clean, squashed
from trainctl.readers.text import encoding_of
from trainctl.readers.workbooks.unpacker import Cell

MAX_UNPACKED_GB = 2
BLOCK_LETTERS = 2**20  # also the longest line
MAX_SEARCHED = 200  # words; to look for more in the raw text is slower than to split every line
STOP_TIMES, STOPS, FREQUENCIES = "stop_times.txt", "stops.txt", "frequencies.txt"
OWN_FILES = {STOP_TIMES, "agency.txt", "trips.txt", "routes.txt"}  # unlike stops.txt, which a line may have too

Record = tuple[int, list[str]]  # its line in the file, and its fields


def _blocks(text: IO[str], place: str) -> Iterator[tuple[int, str]]:
    """Whole lines, with the number of the first. GTFS allows no line break within a field."""
    number = 1
    while block := text.read(BLOCK_LETTERS):
        if len(rest := text.readline(BLOCK_LETTERS)) == BLOCK_LETTERS:
            raise InputError(
                f"{place} has a line of over {BLOCK_LETTERS:,} letters. Give a GTFS feed as it is published."
            )
        yield number, (block := block + rest)
        number += block.count("\n")


def _loosely(name: str) -> str:
    return clean(name).rstrip(".")


def _search(words: Collection[str]) -> re.Pattern[str] | None:
    """Finds every line that has one of these as a field, and some more."""
    if not 0 < len(words) <= MAX_SEARCHED:
        return None
    return re.compile("|".join(re.escape(max(word.split('"'), key=len)) for word in words))


@dataclass(frozen=True)
class Feed:
    path: Path
    members: dict[str, str]  # by their names in GTFS

    def place(self, name: str, line: int | None = None) -> str:
        return f"{self.path / self.members[name]}" + f", line {line}" * bool(line)

    @contextlib.contextmanager
    def _open(self, name: str) -> Iterator[IO[str]]:
        try:
            with contextlib.ExitStack() as stack:
                file: IO[bytes]
                if self.path.is_dir():
                    file = stack.enter_context((self.path / self.members[name]).open("rb"))
                else:
                    file = stack.enter_context(stack.enter_context(zipfile.ZipFile(self.path)).open(self.members[name]))
                encoding = encoding_of(file.read(BLOCK_LETTERS) + file.readline(BLOCK_LETTERS))
                file.seek(0)
                yield io.TextIOWrapper(file, encoding, errors="replace")
        except (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error, csv.Error) as error:
            raise InputError(f"{self.place(name)} cannot be read ({error}). Restore the feed, or unpack it.") from None

    def _header(self, name: str, block: str, fields: Sequence[str], needed: int) -> tuple[int, str, list[int], int]:
        """Its line, the delimiter, the index of each field (-1 for an absent one), and its width."""
        wanted = [squashed(field) for field in fields]

        def names(cells: Sequence[Cell]) -> list[str]:
            return [squashed(as_text(cell)) for cell in cells]

        head = "\n".join(block.lstrip("\ufeff").split("\n", 100)[:100])
        sheet = csv_sheet(self.path / self.members[name], head, lambda cells: len({*wanted} & {*names(cells)}))
        line, header = (sheet.rows[0][0], names(sheet.rows[0][1])) if sheet.rows else (1, [])
        for field in fields[:needed]:
            if squashed(field) not in header:
                raise InputError(f"{self.place(name, line)}: there is no column {field}, which GTFS requires. Add it.")
        return line, sheet.delimiter or ",", [header.index(f) if f in header else -1 for f in wanted], len(header)

    def records(self, name: str, fields: Sequence[str], needed: int, among: Collection[str] = ()) -> Iterator[Record]:
        """These fields; the first `needed` must be there. With `among`, only rows whose first field is among those.

        That takes in ids that differ only in case, which the caller has to tell apart.
        """
        search = _search(among := set(map(_loosely, among)))
        with self._open(name) as text:
            blocks = _blocks(text, self.place(name))
            first = next(blocks, (1, ""))
            header_line, delimiter, indices, width = self._header(name, first[1], fields, needed)
            for start, block in itertools.chain([first], blocks):
                if search and not search.search(clean(block)):
                    continue
                lines = block.rstrip("\x1a\0").split("\n")
                for number, line in enumerate(lines, start):
                    if number <= header_line or (search and not search.search(clean(line))):
                        continue
                    cells = line.split(delimiter)
                    if '"' in line:
                        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
                    key = cells[indices[0]].strip() if indices[0] < len(cells) else ""
                    if not key or (among and _loosely(key) not in among):
                        continue
                    if any(map(str.strip, cells[width:])):
                        raise InputError(
                            f"{self.place(name, number)}: {len(cells)} cells under a header of {width}. "
                            f"Put a cell that holds '{delimiter}' in quotation marks."
                        )
                    yield number, [cells[index].strip() if 0 <= index < len(cells) else "" for index in indices]


def _sizes(path: Path) -> dict[str, int]:
    """Of the files in a folder or a zip, unpacked."""
    if path.is_dir():
        return {file.name: file.stat().st_size for file in path.iterdir() if file.is_file()}
    try:
        with zipfile.ZipFile(path) as archive:
            return {member.filename: member.file_size for member in archive.infolist()}
    except (OSError, zipfile.BadZipFile):
        if path.suffix.lower() == ".zip" and path.is_file():
            raise InputError(f"{path} is damaged, or no zip file. Fetch the feed again.") from None
        return {}


def open_feed(path: Path) -> Feed | None:
    """None if the path is no feed. In a zip, the files may lie in a folder."""
    if path.name.lower() == STOP_TIMES and path.with_name(STOPS).is_file():
        raise InputError(f"{path} is one file of a GTFS feed. Give its folder as section.timetable.")
    sizes = {PurePosixPath(name): size for name, size in _sizes(path).items() if name.lower().endswith(".txt")}
    folders = sorted({file.parent for file in sizes if file.name.lower() in OWN_FILES})
    if len(folders) > 1:
        raise InputError(f"{path} holds several feeds: {', '.join(map(str, folders[:5]))}. Unpack it, and give one.")
    files = {file.name.lower(): file for file in sizes if file.parent in folders}
    if STOP_TIMES not in files and len(OWN_FILES & files.keys()) < 2:
        return None
    for name in (name for name in (STOP_TIMES, STOPS) if name not in files):
        raise InputError(f"{path} has no {name}, which a GTFS feed needs. Give the whole feed.")
    if sum(sizes[file] for file in files.values()) > MAX_UNPACKED_GB * 2**30:
        raise InputError(
            f"{path} holds more than {MAX_UNPACKED_GB} GB unpacked, the limit for a feed. "
            f"Keep only {STOPS} and your route's rows of {STOP_TIMES}."
        )
    return Feed(path, {name: str(file) for name, file in files.items()})
