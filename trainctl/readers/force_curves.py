"""A train's force against its speed, from a table."""

from pathlib import Path
from typing import Literal

from trainctl.railway.train import ForceCurve
from trainctl.railway.units import KMH
from trainctl.readers.tables import spelling
from trainctl.readers.tables.book import Book, read_book
from trainctl.readers.tables.headers import Quantity, Vocabulary
from trainctl.readers.tables.table import Table

Kind = Literal["traction", "braking", "regeneration"]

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
    "traction": _force("traction", "traction,tractive", "牵引力,最大牵引力,牵引", "tract,牵引"),
}


def _find(book: Book, kind: Kind) -> tuple[Table, Quantity]:
    """A column named for the kind; or else a plain force, on a sheet named for the kind or on the only one."""
    tables = [table for table in book.tables if SPEED in table]
    what, remedy = f"a speed and a force of {kind}", f"Name the columns speed_kmh and {kind}_kn."
    if named := [table for table in tables if FORCES[kind] in table]:
        return book.one_of(named, what, remedy), FORCES[kind]
    hinted = [t for t in tables if kind == next((k for k in FORCES if FORCES[k].is_hinted_by(t.hint)), None)]
    plain = [table for table in (hinted or tables) if FORCE in table]
    if not plain and kind == "regeneration" and hinted and FORCES["braking"] in hinted[0]:
        return hinted[0], FORCES["braking"]
    return book.one_of(plain, what, remedy), FORCE


def read_force_curve(path: Path, kind: Kind) -> ForceCurve:
    """Without units the columns are in km/h and kN, as the config key says. Braking may be written negative."""
    book = read_book(path, Vocabulary((SPEED, *FORCES.values(), FORCE)))
    table, force = _find(book, kind)
    speeds, forces = table.filled(SPEED, table.numbers(SPEED, "kmh")), table.numbers(force, "kn")
    points = [(row, speeds[row], value) for row, value in enumerate(forces) if value is not None]
    if len(points) < 2:
        raise table.error(None, f"fewer than two rows give a force of {kind}. Add the data")
    sign = -1 if kind != "traction" and all(value <= 0 for *_, value in points) else 1
    curve: list[tuple[float, float]] = []
    for row, speed, value in points if points[0][1] <= points[-1][1] else reversed(points):
        if min(speed, sign * value) < 0:
            raise table.error(row, "a speed or a force is negative. Give its size")
        if curve and speed < curve[-1][0] - 2 * STEP_MPS:
            raise table.error(row, f"the speed {speed / KMH:g} km/h is out of order. Sort the rows by speed")
        curve.append((speed if not curve or speed > curve[-1][0] else curve[-1][0] + STEP_MPS, abs(value)))
    for other in book.tables:  # the other forces are there for the other keys
        for quantity in other.columns.keys() & {SPEED, FORCE, *FORCES.values()}:
            other.columns[quantity].unit_taken = "for another key"
    book.warn_of_passed_over("A force curve has a speed and a force.")
    return tuple(curve)
