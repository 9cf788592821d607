"""The number formats, merged cells and long times of an OpenDocument workbook."""

import bisect
import datetime
import itertools
import re
import zipfile
from xml.parsers import expat

from .extras import Extras, Refusal, matters

MAX_REPEATS = 2_000_000  # of a cell with a value
_CODES = {"number:number": "0", "number:hours": "h", "number:minutes": "mm", "number:seconds": "ss", "number:day": "d"}
_DURATION = re.compile(r"P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def _duration(text: str) -> datetime.timedelta | str:
    if not (found := _DURATION.fullmatch(text)):
        return text
    days, hours, minutes, seconds = map(float, found.groups("0"))
    return datetime.timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)


class _Scan:
    """Styles come before the tables that use them."""

    def __init__(self) -> None:
        self.codes: dict[str, str] = {}  # each number style, in Excel's notation
        self.styles: dict[str, str] = {}  # each cell style's number style
        self.sheets: dict[str, Extras] = {}
        self.number_style, self.in_literal = "", False
        self._begin_sheet(Extras())

    def _begin_sheet(self, extras: Extras) -> None:
        self.extras, self.rows, self.row_style, self.column = extras, range(0), "", 0
        self.column_ends, self.column_styles = [0], [""]

    def _style(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "style:style":
            inherited = self.styles.get(attributes.get("style:parent-style-name", ""), "")
            self.styles[attributes.get("style:name", "")] = attributes.get("style:data-style-name", inherited)
        elif tag.startswith("number:") and tag.endswith("-style"):
            self.number_style = attributes.get("style:name", "")
            self.codes[self.number_style] = "%" * (tag == "number:percentage-style")
        elif tag == "number:embedded-text":  # as in K12+345
            self.in_literal = True
        elif self.number_style:
            self.in_literal = tag == "number:text"
            self.codes[self.number_style] += _CODES.get(tag, "") + "," * (
                attributes.get("number:display-factor") == "1000"
            )

    def _cell(self, attributes: dict[str, str]) -> None:
        columns = range(self.column, self.column + int(attributes.get("table:number-columns-repeated", 1)))
        self.column, kind = columns.stop, attributes.get("office:value-type")
        below = int(attributes.get("table:number-rows-spanned", 1)) - 1
        if not below and not kind:
            return
        if len(self.rows) * len(columns) > MAX_REPEATS:
            raise Refusal(f"repeats a cell more than {MAX_REPEATS:,} times. Delete what is not needed")
        for row, column in itertools.product(self.rows, columns):
            of_column = self.column_styles[min(bisect.bisect(self.column_ends, column), len(self.column_ends) - 1)]
            style = attributes.get("table:style-name") or self.row_style or of_column
            code = "0%" if kind == "percentage" else self.codes.get(self.styles.get(style, ""), "")
            if matters(code):
                self.extras.formats[row, column] = code
            if kind == "time":
                self.extras.values[row, column] = _duration(attributes.get("office:time-value", ""))
            if below:
                self.extras.merged.append(((row, column), (row + below, column)))

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("table:table-cell", "table:covered-table-cell"):
            self._cell(attributes)
        elif tag == "table:table-row":
            self.rows = range(self.rows.stop, self.rows.stop + int(attributes.get("table:number-rows-repeated", 1)))
            self.row_style, self.column = attributes.get("table:default-cell-style-name", ""), 0
        elif tag == "table:table-column":
            self.column_ends.append(self.column_ends[-1] + int(attributes.get("table:number-columns-repeated", 1)))
            self.column_styles.append(attributes.get("table:default-cell-style-name", ""))
        elif tag == "table:table":
            self._begin_sheet(self.sheets.setdefault(attributes.get("table:name", ""), Extras()))
        else:
            self._style(tag, attributes)

    def end(self, tag: str) -> None:
        self.in_literal = False
        if tag.startswith("number:") and tag.endswith("-style"):
            self.number_style = ""

    def text(self, text: str) -> None:
        if self.in_literal:
            self.codes[self.number_style] += '"' + text.replace('"', "") + '"'


def read_extras(archive: zipfile.ZipFile) -> dict[str, Extras]:
    content, scan = archive.read("content.xml"), _Scan()
    for cell in re.findall(rb"<table:table-cell [^>]*table:formula=[^>]*>(?:\s*<text:p)?", content):
        if b'value-type="error"' in cell or not (b"value-type=" in cell or cell.endswith(b"<text:p")):
            raise Refusal("holds a formula without a value, or with an error. Mend it in a spreadsheet program")
    for xml in (archive.read("styles.xml"), content) if "styles.xml" in archive.namelist() else (content,):
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = scan.start, scan.end
        parser.CharacterDataHandler = scan.text
        parser.Parse(xml, True)
    return scan.sheets
