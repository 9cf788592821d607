"""A line reads the same whatever the layout, the units and the format of each of its tables, or is refused."""

import itertools
import re
from dataclasses import dataclass, replace

import pytest
from hypothesis import event, given, settings
from hypothesis import strategies as st

from tests.readers.drawn import lines
from tests.readers.helpers import assert_same_track, read_line, write_tables
from tests.readers.writers import ABOVE, Shown
from trainctl.errors import InputError

pytestmark = pytest.mark.filterwarnings("error::trainctl.errors.InputWarning")
MILE_M, LINE_SPEED_KMH = 1609.344, 80
FACTORS = {"m": 1, "km": 1000, "ft": 0.3048, "miles": MILE_M, "km/h": 1, "m/s": 3.6, "mph": 1.609344, "‰": 1, "%": 10}
SUBJECTS = {"Speed limit": "speeds", "Gradient": "gradients", "Radius": "radii", "Elevation": "heights"}
SPOTS = ["header", "row", "cells", "title", "note", "column", "format"]


@dataclass
class Measure:
    header: str
    unit: str  # empty where the cells need none
    values: list
    spot: str = "header"  # where the unit is stated


def in_cell(value, measure, is_workbook):
    if isinstance(value, str) or value is ABOVE or measure.spot not in ("cells", "format") or not measure.unit:
        return value
    if measure.spot == "cells" or not is_workbook:
        return f"{value} {measure.unit}"
    return Shown(value / 100, "0.0%") if measure.unit == "%" else Shown(value, f'0.0" {measure.unit}"')


def table(measures, is_workbook):
    columns, said = [], {"title": {}, "note": {}}
    for measure in measures:
        unit, spot = measure.unit, measure.spot if measure.unit else None
        header = f"{measure.header} ({unit})" if spot == "header" else measure.header
        columns.append([header, unit * (spot == "row"), *(in_cell(v, measure, is_workbook) for v in measure.values)])
        if spot == "column":
            columns.append([f"{measure.header} unit", "", *[unit] * len(measure.values)])
        if spot in said:
            said[spot][SUBJECTS.get(measure.header, "lengths" if measure.header == "Length" else "positions")] = unit
    title, note = ([["; ".join(f"{s} in {u}" for s, u in units.items())]] * bool(units) for units in said.values())
    return [*title, *(list(row) for row in zip(*columns, strict=True) if any(cell != "" for cell in row)), *note]


@dataclass
class Style:
    """Of one table."""

    rows: str
    position_unit: str
    position_spot: str
    spot: str
    merges: bool

    def place(self, metres):
        if self.position_unit == "post":
            return f"K{metres // 1000}+{metres % 1000:03}"
        if self.position_unit == "chains":
            return f"{metres // MILE_M:.0f}m {metres % MILE_M / MILE_M * 80:.11f}ch"
        return metres / FACTORS[self.position_unit]

    def places(self, header, metres):
        unit = self.position_unit * (self.position_unit in FACTORS)
        return Measure(header, unit, list(map(self.place, metres)), self.position_spot)

    def stretches(self, spans, measures, is_workbook):
        starts, ends = zip(*spans, strict=True)
        lengths = Measure("Length", "m", [end - start for start, end in spans], "header")
        for measure in measures if self.merges and is_workbook else ():
            pairs = itertools.pairwise([None, *measure.values])
            measure.values = [ABOVE if value == above else value for above, value in pairs]
        tiles = starts[1:] == ends[:-1]
        if self.rows == "points" and tiles:
            measures = [replace(measure, values=[*measure.values, ""]) for measure in measures]
            return table([self.places("Chainage", [*starts, ends[-1]]), *measures], is_workbook)
        if self.rows == "lengths" and tiles and starts[0] == 0:
            return table([lengths, *measures], is_workbook)
        end = lengths if self.rows == "lengths" else self.places("To", ends)
        return table([self.places("From", starts), end, *measures], is_workbook)


@dataclass
class Layout:
    container: str
    offset_m: int
    styles: list  # of the limits, the gradients, the curves and the stations
    limits: str
    limit_unit: str
    gradients: str
    gradient_unit: str
    flaw: str

    def __post_init__(self):
        limits, slopes, *_ = self.styles
        self.is_workbook = "." in self.container
        if self.flaw == "positions without a unit":  # nothing can tell feet from metres
            for style in self.styles:
                style.position_unit = style.position_unit if style.position_unit in ("km", "post") else "m"
            (limits if limits.merges else slopes).position_spot = "nowhere"
        if self.flaw == "limits without a unit":
            self.limit_unit, limits.spot = "km/h", "nowhere"
        if self.flaw == "two units" and limits.spot in ("title", "note"):
            limits.spot = "header"

    def _limits(self, rows):
        style, ways = self.styles[0], []
        rows = [row[:3] for row in rows if self.limits != "restrictions" or row[2] != LINE_SPEED_KMH]
        if self.limits == "one way":
            ways = [Measure("Direction", "", ["up", *["both"] * (len(rows) - 1), "down"])]
            rows.append((*rows[1][:2], 10))
        limits = Measure(
            "Speed limit", self.limit_unit, [row[2] / FACTORS[self.limit_unit] for row in rows], style.spot
        )
        title = [[f"All speeds in {'km/h' if self.limit_unit == 'mph' else 'mph'}"]] * (self.flaw == "two units")
        return title + style.stretches([row[:2] for row in rows], [limits, *ways], self.is_workbook)

    def _gradients(self, rows):
        style, slopes, unit = self.styles[1], [row[3] for row in rows], self.gradient_unit
        if self.gradients == "heights":
            heights = itertools.accumulate(((end - start) * g / 1000 for start, end, _, g, _ in rows), initial=40.0)
            places = style.places("Chainage", [rows[0][0], *(row[1] for row in rows)])
            return table([places, Measure("Elevation", "m", list(heights), style.spot)], self.is_workbook)
        inputs = ["Rise" if slope > 0 else "Fall" if slope else "Level" for slope in slopes]
        runs = [f"1 in {1000 / abs(g)} {sense}" if g else sense for g, sense in zip(slopes, inputs, strict=True)]
        sizes = Measure("Gradient", unit, [abs(slope) / FACTORS[unit] for slope in slopes], style.spot)
        measures = {
            "signed": [replace(sizes, values=[slope / FACTORS[unit] for slope in slopes])],
            "rise and fall": [sizes, Measure("Rise/Fall", "", inputs)],
            "one in": [Measure("Gradient", "", runs)],
        }
        return style.stretches([row[:2] for row in rows], measures[self.gradients], self.is_workbook)

    def sheets(self, line):
        rows = [(start + self.offset_m, end + self.offset_m, *rest) for start, end, *rest in line.rows]
        curves, stations = self.styles[2:]
        radii = Measure("Radius", "m", [float(row[4]) for row in rows], curves.spot)
        stops = stations.places("Chainage", [stop + self.offset_m for stop in line.stops])
        return {
            "a": self._limits(rows),
            "b": self._gradients(rows),
            "c": curves.stretches([row[:2] for row in rows], [radii], self.is_workbook),
            "d": table([Measure("Station", "", ["West", "East"]), stops], self.is_workbook),
        }

    @property
    def keys(self):
        return {"one way": {"up": "rising"}, "restrictions": {"line_speed_kmh": LINE_SPEED_KMH}}.get(self.limits, {})


STYLES = st.builds(
    Style,
    rows=st.sampled_from(["ends", "points", "lengths"]),
    position_unit=st.sampled_from(["m", "km", "ft", "miles", "post", "chains"]),
    position_spot=st.sampled_from(SPOTS),
    spot=st.sampled_from(SPOTS),
    merges=st.booleans(),
)
CAUSES = {
    "": None,
    "positions without a unit": r"has no unit.*section\.position_unit",
    "limits without a unit": "has no unit. It is not taken as km/h, since .* is not metric",
    "two units": "The two units disagree",
}
LAYOUTS = st.builds(
    Layout,
    container=st.sampled_from(["folder", "folder", "line.xlsx", "line.ods", "line.xls"]),
    offset_m=st.sampled_from([0, 12_345, 1_224_000]),
    styles=st.lists(STYLES, min_size=4, max_size=4),
    limits=st.sampled_from(["all", "restrictions", "one way"]),
    limit_unit=st.sampled_from(["km/h", "m/s", "mph"]),
    gradients=st.sampled_from(["signed", "rise and fall", "one in", "heights"]),
    gradient_unit=st.sampled_from(["‰", "%"]),
    flaw=st.sampled_from(["", "", *CAUSES]),
)


@settings(max_examples=50)
@given(line=lines(), layout=LAYOUTS)
def test_a_line_reads_as_its_plain_form_or_is_refused_with_the_cause(tmp_path_factory, dkz32, line, layout):
    first, second, *rest = line.stretches
    line = replace(
        line, stretches=[(first[0], 55, *first[2:]), (second[0], LINE_SPEED_KMH, *second[2:]), *rest], neutral=()
    )
    path = write_tables(tmp_path_factory.mktemp("layouts") / layout.container, layout.sheets(line))
    try:
        section = read_line(path, **layout.keys).section(0, 1)
    except InputError as error:
        event("refused")
        assert CAUSES[layout.flaw] and re.search(CAUSES[layout.flaw], str(error)), error
    else:
        assert layout.flaw != "two units"
        assert_same_track(section, line.section(), replace(dkz32, length_m=0))
