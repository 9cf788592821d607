"""The number formats and failed formulas of an .xlsx workbook."""

import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree
from xml.parsers import expat

from .extras import BUILT_IN_FORMATS, NO_VALUE, Extras, Place, matters


def _elements(archive: zipfile.ZipFile, member: str, tag: str) -> list[ElementTree.Element]:
    return ElementTree.fromstring(archive.read(member)).findall(f".//{{*}}{tag}")


def _formats(archive: zipfile.ZipFile) -> dict[str, str]:
    """By the index of a cell's style."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    codes = BUILT_IN_FORMATS | {
        int(entry.get("numFmtId", 0)): entry.get("formatCode", "")
        for entry in _elements(archive, "xl/styles.xml", "numFmts/{*}numFmt")
    }
    styles = (codes.get(int(xf.get("numFmtId", 0)), "") for xf in _elements(archive, "xl/styles.xml", "cellXfs/{*}xf"))
    return {str(index): code for index, code in enumerate(styles) if matters(code)}


def _sheet_members(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    relations = _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    targets = {relation.get("Id"): relation.get("Target", "") for relation in relations}
    for sheet in _elements(archive, "xl/workbook.xml", "sheet"):
        target = next((targets.get(value, "") for key, value in sheet.items() if key.endswith("}id")), "")
        if target:  # a sheet of macros may have none
            yield sheet.get("name", ""), target[1:] if target.startswith("/") else f"xl/{target}"


def _place(reference: str) -> Place:
    letters, column = reference.rstrip("0123456789"), 0
    for letter in letters.upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(reference[len(letters) :]) - 1, column - 1


class _Scan:
    """A row or a cell that does not give its place follows the one before it."""

    def __init__(self, formats: dict[str, str]) -> None:
        self.formats, self.extras = formats, Extras()
        self.results: dict[Place, str | None] = {}  # of formulas; None is a text, which may be empty
        self.place, self.tag = (-1, -1), ""
        self.cell: dict[str, str] | None = None

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self.tag = name.rpartition(":")[2]
        if self.tag == "row":
            self.place = (int(attributes["r"]) - 1 if "r" in attributes else self.place[0] + 1, -1)
        elif self.tag == "c":
            self.cell = attributes
            self.place = _place(attributes["r"]) if "r" in attributes else (self.place[0], self.place[1] + 1)
            if attributes.get("t") == "e":
                self.extras.values[self.place] = NO_VALUE
        elif self.cell is None:
            return
        elif self.tag == "f":
            self.results[self.place] = None if self.cell.get("t") == "str" else ""
        elif self.tag in ("v", "is") and (code := self.formats.get(self.cell.get("s", "0"))):
            self.extras.formats[self.place] = code

    def end(self, name: str) -> None:
        if name.rpartition(":")[2] == "c":
            self.cell = None

    def text(self, text: str) -> None:
        if self.tag == "v" and self.place in self.results and text.strip():
            self.results[self.place] = text.strip()


def _sheet_extras(xml: bytes, formats: dict[str, str], uncalculated: bool) -> Extras:
    if not formats and not re.search(rb"""[<:]f[ />]|t=["']e["']""", xml):
        return Extras()
    scan, parser = _Scan(formats), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = scan.start, scan.end, scan.text
    parser.Parse(xml, True)
    placeholders = uncalculated and all(result == "0" for result in scan.results.values())
    scan.extras.values |= {place: NO_VALUE for place, result in scan.results.items() if placeholders or result == ""}
    return scan.extras


def read_extras(archive: zipfile.ZipFile) -> dict[str, Extras]:
    formats = _formats(archive)
    # Such programs as XlsxWriter cannot calculate. They write 0 as every result, and ask Excel to do the work.
    uncalculated = all(mark in archive.read("xl/workbook.xml") for mark in (b"fullCalcOnLoad", b"fileVersion"))
    return {name: _sheet_extras(archive.read(part), formats, uncalculated) for name, part in _sheet_members(archive)}
