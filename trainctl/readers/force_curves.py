"""A train's force against its speed, from a table."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from trainctl.errors import InputError, warn
from trainctl.railway.train import ForceCurve, Kind
from trainctl.railway.units import KMH
from trainctl.readers.tables import spelling
from trainctl.readers.tables.book import MAX_NAMED, Book, read_book
from trainctl.readers.tables.columns import Column
from trainctl.readers.tables.headers import Heading, Quantity, Vocabulary
from trainctl.readers.tables.series import series_columns
from trainctl.readers.tables.spelling import words
from trainctl.readers.tables.table import Table
from trainctl.readers.workbooks.unpacker import Cell

ALL_ROWS = "all_rows"  # as train.curve: a table's curves are taken as one, as they were up to format 4
STEP_MPS = 0.01 * KMH  # two rows at one speed are a step, which is spread over this much


def _force(name: str, stems: str, others: str, sheets: str) -> Quantity:
    names = [
        f"{lead}{stem} {end}"
        for stem in stems.split(",")
        for lead in ("", "max ")
        for end in ("", "force", "effort", "curve")
    ]
    return Quantity(name, ",".join([*names, others]), spelling.FORCE, sheets=sheets)


SPEED = Quantity("speed", "velocity,v,kmh,mps,mph,速度", spelling.SPEED)
FORCE = Quantity("force", "effort,f,max force,value,kn,力", spelling.FORCE)
# Regeneration comes first, since the name of its sheet may well hold the word for braking.
FORCES: dict[Kind, Quantity] = {
    "regeneration": _force(
        "regeneration",
        "regeneration,regenerative,regen,regenerative braking,regenerative brake,"
        "electric braking,electric brake,dynamic brake",
        "再生制动力,电制动力,再生制动,电制动",
        "regen,electric,dynamic,再生,电制动",
    ),
    "braking": _force(
        "braking", "braking,brake,total braking,service brake", "制动力,最大制动力,总制动力,制动", "brak,制动"
    ),
    "traction": _force("traction", "traction,tractive", "te,牵引力,最大牵引力,牵引", "tract,motoring,牵引"),
}


def _kind_in(text: str) -> Kind | None:
    return next((kind for kind, force in FORCES.items() if force.is_hinted_by(text)), None)


class _Headers(Vocabulary):
    def heading(self, cell: Cell) -> Heading | None:
        """The brackets of `Traction (750 V)` hold no unit, but tell its curve from another."""
        found = super().heading(cell)
        return None if found and found.quantity is not SPEED and re.search(r"\d", found.unit or "") else found


def _qualified_columns(table: Table, kind: Kind, unnamed_too: bool = False) -> Iterator[tuple[str, Table]]:
    """Yield a table for each column such as `Traction at 750 V (kN)`, or if `unnamed_too` such as `750 V (kN)`."""
    for column in table.others:
        unit = next((word for word in reversed(words(column.header)) if word in spelling.FORCE), None)
        named, has_number = _kind_in(column.header), re.search(r"\d", column.header)
        if (named == kind and (unit or has_number)) or (unnamed_too and not named and unit and has_number):
            column.unit = unit
            yield column.header, replace(table, columns=table.columns | {FORCES[kind]: column})


def _find(book: Book, kind: Kind, is_choosing: bool) -> list[tuple[str, Table, Quantity]]:
    """Columns named for the kind; or else plain forces, on sheets named for the kind or on any. Each has a name."""
    tables, force = [table for table in book.tables if SPEED in table], FORCES[kind]
    hinted = [table for table in tables if _kind_in(table.hint) == kind]
    found = [(table, force) for table in tables if force in table]
    found = found or [(table, FORCE) for table in (hinted or tables) if FORCE in table]
    if not found and kind == "regeneration":
        found = [(table, FORCES["braking"]) for table in hinted if FORCES["braking"] in table]
    others = [(name, own, force) for table in tables for name, own in _qualified_columns(table, kind, not found)]
    if found and is_choosing and others:
        return [*((table.columns[quantity].header, table, quantity) for table, quantity in found), *others]
    if not found and len(others) < 2:  # a lone one may be the force of one motor
        raise book.lacks(f"a speed and a force of {kind}", f"Name the columns speed_kmh and {kind}_kn.")
    return [(table.sheet.name if len(found) > 1 else "", table, quantity) for table, quantity in found] or others


class _Curve(NamedTuple):
    labels: tuple[str, ...]  # which tell it from the file's other curves
    table: Table
    points: list[tuple[int, float, float]]  # each a row, its speed and its force

    @property
    def name(self) -> str:
        return "/".join(self.labels)


def _variation(forces: Sequence[float]) -> float:
    return sum(abs(after - before) for before, after in pairwise(forces))


def _separates(column: Column, points: Sequence[tuple[int, float, float]]) -> bool:
    """Whether its labels share most speeds, or undo a sawtooth. Those of a current along one curve do neither."""
    ordered = sorted(points, key=lambda point: point[1])
    parts: dict[str, list[float]] = {}
    for row, _, force in ordered:
        parts.setdefault(column.labels[row], []).append(force)
    labels_at = Counter(speed for speed, _ in {(speed, column.labels[row]) for row, speed, _ in points})
    shares_speeds = 2 * sum(count > 1 for count in labels_at.values()) > len(labels_at)
    return shares_speeds or sum(map(_variation, parts.values())) < _variation([force for *_, force in ordered])


def _telling_columns(table: Table, points: Sequence[tuple[int, float, float]]) -> list[Column]:
    speeds = [speed for _, speed, _ in points]
    columns = series_columns(table.others, {row: speed for row, speed, _ in points})
    is_ordered = speeds in (sorted(speeds), sorted(speeds, reverse=True))
    return [column for column in columns if _separates(column, points)] or ([] if is_ordered else columns)


def _curves(name: str, table: Table, force: Quantity, kind: Kind) -> list[_Curve]:
    is_imperial = table.stated_unit(force) in ("lbf", "kip")  # then km/h would be a poor guess
    speeds = table.filled(SPEED, table.numbers(SPEED, None if is_imperial else "kmh"))
    forces = table.numbers(force, "kn")
    points = [(row, speeds[row], value) for row, value in enumerate(forces) if value is not None]
    if len(points) < 2:
        raise table.error(None, f"fewer than two rows give a force of {kind}. Add the data")
    columns = _telling_columns(table, points)
    for column in [column for column in columns if force is FORCE and kind in map(_kind_in, column.labels)]:
        column.unit_taken, points = "text", [point for point in points if _kind_in(column.labels[point[0]]) == kind]
    columns = [column for column in columns if len({column.labels[row] for row, *_ in points}) > 1]
    curves: dict[tuple[str, ...], _Curve] = {}
    for point in points:
        labels = (*filter(None, [name]), *(column.labels[point[0]] for column in columns))
        curves.setdefault(labels, _Curve(labels, table, [])).points.append(point)
    for column in columns:
        column.unit_taken = "text"
    return list(curves.values())


def _terms(text: str) -> set[str]:
    """`750.0 V` has the terms 750 and v."""
    text = re.sub(r"(?<=\d)[.,]0+(?!\d)", "", spelling.clean(text))
    return set(re.findall(r"\d+(?:\.\d+)?|[^\W\d_]+", re.sub(r"(?<=\d),(?=\d)", ".", text)))


def _chosen(path: Path, curves: list[_Curve], wanted: str | None, kind: Kind) -> _Curve:
    names = ", ".join(curve.name for curve in curves[:MAX_NAMED])
    if wanted == ALL_ROWS and len({curve.table for curve in curves}) == 1:
        warn(f"{path.name} holds several curves of {kind}, whose rows are taken as one. Set train.curve: {names}.")
        return _Curve((), curves[0].table, sorted(point for curve in curves for point in curve.points))
    if wanted in (None, ALL_ROWS):
        raise InputError(f"{path} holds several curves of {kind}. Choose one with train.curve: {names}.")
    for curve in [curve for curve in curves if len(curve.points) < 2]:
        raise curve.table.error(curve.points[0][0], f"no other row is of the curve '{curve.name}'. Mend its label")
    terms = _terms(str(wanted))
    # The unit of a column of numbers may be given with the number.
    fitting = [curve for curve in curves if _terms(curve.name) == terms] or [
        curve for curve in curves if terms <= _terms(curve.name) or _terms(curve.name) < terms
    ]
    if len(fitting) != 1:
        count = "several curves" if fitting else "no curve"
        raise InputError(f"train.curve={wanted} fits {count} of {kind} in {path}. Choose from: {names}.")
    return fitting[0]


def _checked(chosen: _Curve, kind: Kind) -> ForceCurve:
    table, points = chosen.table, chosen.points
    sign = -1 if kind != "traction" and all(value <= 0 for *_, value in points) else 1
    curve: list[tuple[float, float]] = []
    for row, speed, value in points if points[0][1] <= points[-1][1] else reversed(points):
        if min(speed, sign * value) < 0:
            raise table.error(row, "a speed or a force is negative. Give its size")
        if curve and speed < curve[-1][0] - 2 * STEP_MPS:
            raise table.error(row, f"the speed {speed / KMH:g} km/h is out of order. Sort the rows by speed")
        curve.append((speed if not curve or speed > curve[-1][0] else curve[-1][0] + STEP_MPS, abs(value)))
    return tuple(curve)


def read_force_curve(path: Path, kind: Kind, wanted: str | None = None) -> tuple[ForceCurve, bool]:
    """Return the curve, and whether the file has several, of which `wanted` chooses one.

    Without units the columns are in km/h and kN, as the config key says. Braking may be written negative.
    """
    book = read_book(path, _Headers((SPEED, *FORCES.values(), FORCE)))
    curves = [curve for found in _find(book, kind, wanted not in (None, ALL_ROWS)) for curve in _curves(*found, kind)]
    differ = len({tuple(point[1:] for point in curve.points) for curve in curves}) > 1
    curve = _checked(_chosen(path, curves, wanted, kind) if differ else curves[0], kind)
    for table in book.tables:  # the other forces are there for the other keys
        qualified = [
            own.columns[FORCES[other]]
            for other in FORCES
            if other != kind
            for _, own in _qualified_columns(table, other)
        ]
        for column in [*table.columns.values(), *qualified]:
            column.unit_taken = "for another key"
    book.warn_of_passed_over("A force curve has a speed and a force.")
    return curve, len(curves) > 1
