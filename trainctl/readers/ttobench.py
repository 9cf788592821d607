"""Tracks, trains and journeys in TTOBench's JSON format (Kouzoupis, Pendharkar and Corman), versions 1.1 to 1.5."""

import itertools
import math
import re
from collections.abc import Callable, Mapping

from trainctl.errors import counted, warn
from trainctl.railway.line import Line
from trainctl.railway.section import (
    Curve,
    Section,
    Steps,
    TimingPoint,
    Tunnel,
    gradient_fault,
    limit_fault,
    radius_fault,
)
from trainctl.railway.timetable import Call, Timetable, Window
from trainctl.railway.train import MAX_TRAIN_LENGTH_M, Train
from trainctl.railway.units import KMH
from trainctl.ranges import Range
from trainctl.readers.nodes import Node

Units = Mapping[str, float]
LENGTH = {"m": 1.0, "km": 1e3}
TIME = {"s": 1.0, "min": 60.0, "h": 3600.0}
AREA = {"m^2": 1.0}
SPEED = {"m/s": 1.0, "km/h": KMH}
SLOPE = {"permil": 1.0, "permille": 1.0, "‰": 1.0, "%": 10.0}
MASS = {"kg": 1.0, "t": 1e3}
SHARE = {"%": 0.01, "-": 1.0}
FORCE = {"N": 1.0, "kN": 1e3}
POWER = {"W": 1.0, "kW": 1e3, "MW": 1e6}
ACCELERATION = {"m/s^2": 1.0}
FORCE_PER_SPEED = {f"{f}/({s})": FORCE[f] / SPEED[s] for f in FORCE for s in SPEED}
FORCE_PER_SPEED_SQUARED = {f"{f}/({s})^2": FORCE[f] / SPEED[s] ** 2 for f in FORCE for s in SPEED} | {"kg/m": 1.0}

VERSIONS = ("1.1", "1.2", "1.3", "1.4", "1.5")
DESCRIPTIVE = ("metadata", "altitude", "num seats", "num coaches")
JOURNEY_COLUMNS = {
    "position": LENGTH,
    "lower time constraint": TIME,
    "upper time constraint": TIME,
    "lower speed constraint": SPEED,
    "upper speed constraint": SPEED,
}
TRACK_FIELDS = ("stops", "speed limits", "gradients", "curvatures", "tunnels")

_ABOVE_ZERO, _FROM_ZERO = Range(0, exclude_low=True), Range(0)
# field: (units, range in SI, default; None if it is required)
TRAIN_FIELDS: dict[str, tuple[Units, Range, float | None]] = {
    "mass": (MASS, _ABOVE_ZERO, None),
    "rho": (SHARE, Range(0, 1), 0.0),
    "length": (LENGTH, Range(0, MAX_TRAIN_LENGTH_M), 0.0),
    "max speed": (SPEED, Range(1), None),
    "max traction force": (FORCE, _ABOVE_ZERO, None),
    "max traction power": (POWER, _ABOVE_ZERO, math.inf),
    "max reg braking force": (FORCE, _FROM_ZERO, None),
    "max reg braking power": (POWER, _FROM_ZERO, math.inf),
    "max pn braking force": (FORCE, _FROM_ZERO, 0.0),
    "max acceleration": (ACCELERATION, _ABOVE_ZERO, math.inf),
    "max deceleration": (ACCELERATION, _ABOVE_ZERO, math.inf),
    "rolling resistance r0": (FORCE, _FROM_ZERO, None),
    "rolling resistance r1": (FORCE_PER_SPEED, _FROM_ZERO, None),
    "rolling resistance r2": (FORCE_PER_SPEED_SQUARED, _FROM_ZERO, None),
    "efficiency traction": (SHARE, Range(0, 1, exclude_low=True), 1.0),
    "efficiency reg brake": (SHARE, Range(0, 1), 1.0),
}


def _checked_name(root: Node, modelled: tuple[str, ...], other_kind: tuple[str, str]) -> str:
    """The name of what the file describes, if it is of the right kind and version."""
    path = root.path
    telltale, remedy = other_kind
    if telltale in root:
        raise root.error(remedy)
    root.allow_only([*modelled, *DESCRIPTIVE, *(key for key in root.fields() if key.startswith("etcs"))])
    metadata = root["metadata"].fields() if "metadata" in root else {}
    version = re.search(r"\d+\.\d+", str(metadata.get("library version", "")))
    if version and version[0] not in VERSIONS:
        raise root["metadata"].error(f"TTOBench v{version[0]} is not supported. Use v{VERSIONS[0]} to v{VERSIONS[-1]}")
    if any(key.startswith("etcs") for key in root.fields()):
        warn(f"{path.name}: the model leaves out its ETCS braking data.")
    return str(metadata.get("id") or path.stem).strip()


def _factor(unit: Node, units: Units) -> float:
    spelled = str(unit.value).replace(" ", "").replace("²", "^2")
    for name, factor in units.items():
        if name.lower() == spelled.lower() and spelled != "mW":
            return factor
    raise unit.error(f"the unit '{unit.value}' is not known. Use one of: {', '.join(units)}")


def _rows(node: Node, columns: Mapping[str, Units], increasing: bool = True) -> list[tuple[Node, list[float]]]:
    """A table's rows in SI. A radius may be "infinity"."""
    node.allow_only(("units", "values"))
    factors = [_factor(node["units"][name], units) for name, units in columns.items()]
    rows = []
    for row in node["values"].items():
        cells = row.items()
        if len(cells) != len(columns):
            raise row.error(f"a row has {counted(len(cells), 'value')}. Give {len(columns)}: {', '.join(columns)}")
        values = [
            math.inf if "radius" in name and "inf" in str(cell.value).lower() else cell.number() * factor
            for name, cell, factor in zip(columns, cells, factors, strict=True)
        ]
        rows.append((row, values))
    if increasing and "position" in columns:
        _check_increasing([(row, values[0]) for row, values in rows])
    return rows


def _check_increasing(positions: list[tuple[Node, float]]) -> None:
    for (_, before), (node, position) in itertools.pairwise(positions):
        if position <= before:
            raise node.error(f"position {position:.10g} m is not above the {before:.10g} m before it. Sort them")


def _steps(node: Node, column: str, units: Units, start_m: float, fault: Callable[[float], str | None]) -> Steps:
    rows = _rows(node, {"position": LENGTH, column: units})
    if not rows or rows[0][1][0] > start_m:
        raise node.error(f"nothing is given for the first stop, at {start_m:.10g} m. Begin there")
    for row, (_, value) in rows:
        if message := fault(value):
            raise row.error(message)
    return tuple((position, value) for _, (position, value) in rows)


def _curves(node: Node, length_m: float) -> tuple[Curve, ...]:
    rows = _rows(node, {"position": LENGTH, "radius at start": LENGTH, "radius at end": LENGTH})
    ends = [values[0] for _, values in rows[1:]] + [length_m]
    curves = []
    for (row, (start, *radii)), end in zip(rows, ends, strict=False):
        for radius in radii:
            if message := radius_fault(radius):
                raise row.error(message)
        first, last = (1 / radius if radius else 0.0 for radius in radii)
        if (first or last) and start < end:
            curves.append(Curve(start, end, first, last))
    return tuple(curves)


def _tunnels(node: Node) -> tuple[Tunnel, ...]:
    tunnels: list[Tunnel] = []
    rows = _rows(node, {"position": LENGTH, "length": LENGTH, "cross section": AREA}, increasing=False)
    for row, (start, length, area) in sorted(rows, key=lambda row: row[1]):
        if length == 0:  # the format's way to say that there is none
            continue
        if min(length, area) <= 0:
            raise row.error("a tunnel's length is negative, or it has no cross section. Give both above 0")
        if tunnels and start < tunnels[-1].end_m - 1e-6:
            raise row.error(f"the tunnel at {start:.10g} m begins inside the one before it. Shorten that one")
        tunnels.append(Tunnel(start, start + length, area))
    return tuple(tunnels)


def line(root: Node) -> Line:
    if "timing points" in root:
        raise root.error("this describes a journey, not a track. Pass it as section.timetable")
    name = _checked_name(root, TRACK_FIELDS, ("mass", "this describes a train, not a track. Pass it as train.path"))
    metres = _factor(root["stops"]["unit"], LENGTH)
    located = [(stop, stop.number() * metres) for stop in root["stops"]["values"].items()]
    if len(located) < 2:
        raise root["stops"].error("there are fewer than two. Give at least the start and the end")
    _check_increasing(located)
    stops = tuple(position for _, position in located)
    has_gradients = "gradients" in root and root["gradients"]["values"].items()
    track = Section(
        name,
        stops[-1],
        _steps(root["speed limits"], "velocity", SPEED, stops[0], lambda mps: limit_fault(round(mps / KMH, 9))),
        _steps(root["gradients"], "slope", SLOPE, stops[0], gradient_fault) if has_gradients else ((stops[0], 0.0),),
        _curves(root["curvatures"], stops[-1]) if "curvatures" in root else (),
        _tunnels(root["tunnels"]) if "tunnels" in root else (),
    )
    return Line(track, stops)


def _quantity(root: Node, field: str) -> float:
    units, allowed, default = TRAIN_FIELDS[field]
    if field not in root and default is not None:
        return default
    node = root[field]
    node.allow_only(("unit", "value"))
    factor, stated = _factor(node["unit"], units), node["value"].number()
    if stated * factor not in allowed:
        in_unit = Range(allowed.low / factor, allowed.high / factor, allowed.exclude_low)
        raise node.error(f"{stated:g} is out of range. Give a value {in_unit}")
    return stated * factor


def train(root: Node) -> Train:
    other_kind = ("stops", "this describes a track, not a train. Pass it as section.path")
    name = _checked_name(root, (*TRAIN_FIELDS, "tunnel resistance"), other_kind)
    value = {field: _quantity(root, field) for field in TRAIN_FIELDS}
    tunnel_rows = []
    if "tunnel resistance" in root:
        tunnel_rows = _rows(root["tunnel resistance"], {"cross section": AREA, "coefficient": FORCE_PER_SPEED_SQUARED})
    for row, values in tunnel_rows:
        if min(values) < 0:
            raise row.error("a value is negative. Give a cross section and a coefficient of at least 0")
    return Train(
        name=name,
        mass_kg=value["mass"],
        rotating_mass_factor=value["rho"],
        length_m=value["length"],
        max_speed_mps=value["max speed"],
        max_traction_force_n=value["max traction force"],
        max_traction_power_w=value["max traction power"],
        max_regenerative_force_n=value["max reg braking force"] if value["max reg braking power"] else 0.0,
        max_regenerative_power_w=value["max reg braking power"] or math.inf,
        max_friction_force_n=value["max pn braking force"],
        max_acceleration_mps2=value["max acceleration"],
        max_deceleration_mps2=value["max deceleration"],
        resistance_n=(value["rolling resistance r0"], value["rolling resistance r1"], value["rolling resistance r2"]),
        traction_efficiency=value["efficiency traction"],
        regeneration_efficiency=value["efficiency reg brake"],
        tunnel_resistance=tuple((area, coefficient) for _, (area, coefficient) in tunnel_rows),
    )


def _journey_rows(node: Node) -> list[tuple[Node, TimingPoint]]:
    node.allow_only(("units", "values"))
    factors = [_factor(node["units"][name], units) for name, units in JOURNEY_COLUMNS.items()]
    rows = []
    for row in node["values"].items():
        cells = row.items()
        if len(cells) != len(factors) or cells[0].value is None:
            raise row.error(f"give each row as: {', '.join(JOURNEY_COLUMNS)}; all but the first may be null")
        given = zip(TimingPoint._fields, cells, factors, strict=True)
        point = TimingPoint(**{name: cell.number() * factor for name, cell, factor in given if cell.value is not None})
        if point.earliest_s > point.latest_s or not 0 <= point.lowest_mps <= point.highest_mps:
            raise row.error("a lower bound is above its upper one, or a speed is negative. Mend the row")
        rows.append((row, point))
    return rows


def journey(root: Node, track: Line, dwell_s: float) -> Timetable:
    """A row with no speed is a stop, and a second one at its position the departure."""
    _checked_name(root, ("timing points",), ("stops", "this describes a track, not a journey. Pass it as section.path"))
    meant = root["metadata"].fields().get("associated track") if "metadata" in root else None
    if meant and meant != track.track.name:
        warn(f"{root.path.name} is a journey on {meant}, not on {track.track.name}.")
    rows = _journey_rows(root["timing points"])
    if (
        len(rows) < 2
        or rows[0][1].highest_mps
        or rows[-1][1].highest_mps
        or rows[0][1].position_m == rows[-1][1].position_m
    ):
        raise root["timing points"].error(
            "the journey must run from one stop to another. Begin and end with speeds of 0"
        )
    start_m = rows[0][1].position_m
    way = 1 if rows[-1][1].position_m > start_m else -1
    calls: list[Call] = []
    points, reached_m = [], 0.0
    for row, point in rows:
        if not track.covers(point.position_m) or (distance := way * (point.position_m - start_m)) < reached_m:
            raise row.error(f"position {point.position_m:.10g} m is out of order, or beyond the line's stops. Mend it")
        reached_m, window, stop = distance, Window(point.earliest_s, point.latest_s), track.stop_at(point.position_m)
        if point.highest_mps:
            points.append(point._replace(position_m=distance))
        elif calls and calls[-1].stop == stop:
            calls[-1] = calls[-1]._replace(departure=window)
        else:
            calls.append(Call(stop, window, Window() if calls else window, dwell_s, row.place))
    return Timetable(tuple(calls), tuple(points), has_windows=True)
