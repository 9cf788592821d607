"""The number formats and errors of an .xls workbook, by Microsoft's [MS-CFB] and [MS-XLS]."""

import struct
from collections.abc import Iterator, Sequence

from .extras import BUILT_IN_FORMATS, NO_VALUE, Extras, matters

BOF, EOF, SHEET, FORMAT, STYLE = 0x0809, 0x000A, 0x0085, 0x041E, 0x00E0
NUMBER, SHORT_NUMBER, SHORT_NUMBERS, FORMULA, FLAG_OR_ERROR = 0x0203, 0x027E, 0x00BD, 0x0006, 0x0205
TEXT, SHARED_TEXT = 0x0204, 0x00FD
EXCEL_97 = b"\x00\x06"
SMALL_STREAM_BYTES, SMALL_SECTOR_BYTES = 4096, 64


def _numbers(data: bytes) -> tuple[int, ...]:
    return struct.unpack_from(f"<{len(data) // 4}i", data)


def _chain(data: bytes, size: int, following: Sequence[int], sector: int) -> bytes:
    """The sectors from one on. A negative number ends them."""
    parts: list[bytes] = []
    while 0 <= sector < len(following) and len(parts) < len(following):
        parts.append(data[sector * size : (sector + 1) * size])
        sector = following[sector]
    return b"".join(parts)


def _workbook_stream(file: bytes) -> bytes:
    """The file is a small file system, with a table that gives the sector after each."""
    size = 1 << file[30]
    data, table_sectors = file[size:], list(_numbers(file[76:512]))
    directory, _, _, small_table, _, more, more_count = _numbers(file[48:76])
    for _ in range(min(more_count, len(data) // size)):
        *listed, more = _numbers(data[more * size : (more + 1) * size])
        table_sectors += listed
    table = _numbers(b"".join(data[at * size : (at + 1) * size] for at in table_sectors if at >= 0))
    entries = list(struct.iter_unpack("<64s52xiI4x", _chain(data, size, table, directory)))
    streams = {name.decode("utf-16-le", "replace").partition("\0")[0].lower(): rest for name, *rest in entries[::-1]}
    first, length = streams.get("workbook") or streams["book"]
    if length >= SMALL_STREAM_BYTES:
        return _chain(data, size, table, first)[:length]
    small, following = _chain(data, size, table, entries[0][1]), _numbers(_chain(data, size, table, small_table))
    return _chain(small, SMALL_SECTOR_BYTES, following, first)[:length]


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Of the part that begins here, without those of the charts inside it."""
    depth = 0
    while at + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, at)
        depth += (kind == BOF) - (kind == EOF)
        if depth < 1:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + length]
        at += 4 + length


def _format_code(body: bytes, is_unicode: bool) -> str:
    if not is_unicode:
        return body[3:].decode("cp1252", "replace")
    return body[5:].decode("utf-16-le" if body[4] & 1 else "latin-1", "replace")


def _sheet_extras(stream: bytes, at: int, formats: dict[int, str]) -> Extras:
    extras = Extras()
    for kind, body in _records(stream, at):
        if kind not in (NUMBER, SHORT_NUMBER, SHORT_NUMBERS, FORMULA, FLAG_OR_ERROR, TEXT, SHARED_TEXT):
            continue
        row, first, style = struct.unpack_from("<HHH", body)
        styles = struct.iter_unpack("<H4x", body[4:-2]) if kind == SHORT_NUMBERS else [(style,)]
        for column, (style,) in enumerate(styles, first):
            if style in formats:
                extras.formats[row, column] = formats[style]
        if (kind == FLAG_OR_ERROR and body[7]) or (kind == FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff"):
            extras.values[row, first] = NO_VALUE
    return extras


def read_extras(file: bytes) -> list[Extras]:
    """In the order of the sheets."""
    stream, codes, styles, starts = _workbook_stream(file), dict(BUILT_IN_FORMATS), [], []
    for kind, body in _records(stream, 0):
        if kind == FORMAT:
            codes[int.from_bytes(body[:2], "little")] = _format_code(body, stream[4:6] == EXCEL_97)
        elif kind == STYLE:
            styles.append(int.from_bytes(body[2:4], "little"))
        elif kind == SHEET:
            starts.append(int.from_bytes(body[:4], "little"))
    formats = {style: codes[number] for style, number in enumerate(styles) if matters(codes.get(number, ""))}
    return [_sheet_extras(stream, start, formats) for start in starts]
