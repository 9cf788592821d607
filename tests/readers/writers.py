"""Workbooks in each format, from rows whose cells may be `Shown` in a number format, or merged with the one `ABOVE`."""

import re
import struct
import zipfile
from typing import NamedTuple
from xml.sax.saxutils import escape

import openpyxl

ABOVE = object()


class Shown(NamedTuple):
    value: float | str
    code: str


def _cells(rows):
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if cell not in ("", None, ABOVE):
                yield row, column, *(cell if isinstance(cell, Shown) else (cell, "General"))


def _merges(rows):
    """By its first cell, the last row of each range."""
    below = {(row, column) for row, cells in enumerate(rows) for column, cell in enumerate(cells) if cell is ABOVE}
    return {
        (row - 1, column): next(last for last in range(row, len(rows)) if (last + 1, column) not in below)
        for row, column in below
        if (row - 1, column) not in below
    }


def _codes(sheets):
    return sorted({code for rows in sheets.values() for *_, code in _cells(rows)})


def write_xlsx(path, sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row, column, value, code in _cells(rows):
            cell = sheet.cell(row + 1, column + 1, value)
            cell.number_format = cell.number_format if code == "General" else code
        for (row, column), last in _merges(rows).items():
            sheet.merge_cells(None, row + 1, column + 1, last + 1, column + 1)
    workbook.save(path)


def _ods_style(index, code):
    marks = {"h": "<number:hours/>", "mm": "<number:minutes/>", "ss": "<number:seconds/>"}
    parts = "".join(
        marks.get(mark, "<number:number/>") if mark else f"<number:text>{escape(text or sign)}</number:text>"
        for text, sign, mark in re.findall(r'"([^"]*)"|([:%])|(h|mm|ss|[0.]+|General)', code)
    )
    kind = "time" if code.startswith("h") else "percentage" if code.endswith("%") else "number"
    style = f'<style:style style:name="c{index}" style:family="table-cell" style:data-style-name="N{index}"/>'
    return f'<number:{kind}-style style:name="N{index}">{parts}</number:{kind}-style>{style}'


def _ods_cell(value, code, style):
    if isinstance(value, str):
        return f'table:style-name="c{style}" office:value-type="string"', f"<text:p>{escape(value)}</text:p>"
    if code.startswith("h"):
        minutes, seconds = divmod(round(86_400 * value), 60)
        typed = f'"time" office:time-value="PT{minutes // 60:02}H{minutes % 60:02}M{seconds:02}S"'
    else:
        typed = f'"{"percentage" if code.endswith("%") else "float"}" office:value="{value}"'
    return f'table:style-name="c{style}" office:value-type={typed}', ""


def write_ods(path, sheets):
    codes, tables = _codes(sheets), ""
    for name, rows in sheets.items():
        merges = _merges(rows)
        xml = [["<table:covered-table-cell/>" if c is ABOVE else "<table:table-cell/>" for c in row] for row in rows]
        for row, column, value, code in _cells(rows):
            attributes, text = _ods_cell(value, code, codes.index(code))
            span = f'table:number-rows-spanned="{merges.get((row, column), row) - row + 1}"'
            xml[row][column] = f"<table:table-cell {attributes} {span}>{text}</table:table-cell>"
        body = "".join(f"<table:table-row>{''.join(row) or '<table:table-cell/>'}</table:table-row>" for row in xml)
        tables += f'<table:table table:name="{escape(name)}">{body}</table:table>'
    styles = "".join(_ods_style(*entry) for entry in enumerate(codes))
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f"<office:document>{styles}{tables}</office:document>")


def _record(kind, layout, *values, tail=b""):
    body = struct.pack(f"<{layout}", *values) + tail
    return struct.pack("<HH", kind, len(body)) + body


def _text(text, count="H"):
    return struct.pack(f"<{count}B", len(text), 1) + text.encode("utf-16-le")


def _xls_part(kind, records):
    return _record(0x0809, "HH12x", 0x0600, kind) + b"".join(records) + _record(0x000A, "")


def _compound_file(stream):
    """One sector for the table of sectors, one for the directory, and then the stream."""
    stream = stream.ljust(max(4096, -(-len(stream) // 512) * 512), b"\0")
    table = [-3, -2, *range(3, 2 + len(stream) // 512), -2]
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack("<16x5H6x", 62, 3, 0xFFFE, 9, 6)
    header += struct.pack("<118i", 0, 1, 1, 0, 4096, -2, 0, -2, 0, 0, *[-1] * 108)
    directory = b"".join(
        struct.pack("<64sHBB3i36xiI4x", name.encode("utf-16-le"), 2 * len(name) + 2, kind, 1, -1, -1, *rest)
        for name, kind, *rest in (("Root Entry", 5, 1, -2, 0), ("Workbook", 2, -1, 2, len(stream)))
    )
    return header + struct.pack("<128i", *table, *[-1] * (128 - len(table))) + directory.ljust(512, b"\0") + stream


def write_xls(path, sheets):
    codes, parts = _codes(sheets), []
    for rows in sheets.values():
        records = [
            _record(0x0204, "3H", row, column, codes.index(code), tail=_text(value))
            if isinstance(value, str)
            else _record(0x0203, "3Hd", row, column, codes.index(code), value)
            for row, column, value, code in _cells(rows)
        ]
        records += [_record(0x00E5, "5H", 1, row, last, at, at) for (row, at), last in _merges(rows).items()]
        parts.append(_xls_part(0x10, records))

    def head(start):
        formats = [_record(0x041E, "H", 164 + index, tail=_text(code)) for index, code in enumerate(codes)]
        styles = [_record(0x00E0, "HH16x", 0, 164 + index) for index in range(len(codes))]
        starts = [start + sum(map(len, parts[:index])) for index in range(len(parts))]
        names = [_record(0x0085, "IH", at, 0, tail=_text(name, "B")) for at, name in zip(starts, sheets, strict=True)]
        return _xls_part(0x05, [_record(0x0042, "H", 1200), *formats, *styles, *names])

    path.write_bytes(_compound_file(head(len(head(0))) + b"".join(parts)))


WRITERS = {".xlsx": write_xlsx, ".ods": write_ods, ".xls": write_xls}
