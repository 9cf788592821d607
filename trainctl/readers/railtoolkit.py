"""Running paths and rolling stock in railtoolkit's schemas (Kannenberg and Scheidt), by TrainRuns.jl's rules."""

import itertools
import math
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from trainctl.errors import counted, suggest, warn
from trainctl.railway.arrays import Floats
from trainctl.railway.line import Line
from trainctl.railway.section import MAX_GRADIENT_PERMILLE, Section, Steps, gradient_fault, limit_fault
from trainctl.railway.train import MAX_TRAIN_LENGTH_M, Train
from trainctl.railway.units import GRAVITY, KMH
from trainctl.ranges import Range
from trainctl.readers.nodes import Node

VERSIONS = ("2022.05", "2024.07")
DESCRIPTIVE = ("id", "name", "description", "uuid", "picture", "power_type")
ROW_FIELDS = ("position", "speed", "resistance")
POWERED = ("traction unit", "multiple unit")
VEHICLE_TYPES = (*POWERED, "passenger", "freight")
VEHICLE_FIELDS = (
    *("vehicle_type", "length", "mass", "load_limit", "mass_traction", "speed_limit", "a_braking", "rotation_mass"),
    *("base_resistance", "rolling_resistance", "air_resistance", "tractive_effort"),
)
HEAD_WIND_KMH = 15.0
_ABOVE_ZERO, _FROM_ZERO = Range(0, exclude_low=True), Range(0)


def is_railtoolkit(root: Node) -> bool:
    return any(key in root for key in ("schema", "paths", "trains", "vehicles"))


def _warn_of_others(node: Node, known: Collection[str]) -> None:
    if others := node.others([*known, *DESCRIPTIVE]):
        warn(f"{node.path.name}: the model leaves out its {', '.join(others)}.")


def _check_version(root: Node) -> None:
    if "schema_version" in root and (version := root["schema_version"].text_value()) not in VERSIONS:
        raise root["schema_version"].error(f"{version} is not supported. Use {' or '.join(VERSIONS)}")


def _by_id(entries: Node) -> dict[str, Node]:
    found: dict[str, Node] = {}
    for entry in entries.items():
        if found.setdefault(name := entry["id"].text_value(), entry) is not entry:
            raise entry.error(f"the id {name} appears twice. Rename one")
    if not found:
        raise entries.error("the list is empty. Add an entry")
    return found


def _chosen(entries: Node, wanted: str | None, key: str) -> tuple[str, Node]:
    found = _by_id(entries)
    if wanted is None and len(found) > 1:
        raise entries.error(f"there are several. Choose with {key}, from: {', '.join(found)}")
    name = next(iter(found)) if wanted is None else wanted
    if name not in found:
        raise entries.error(f"{key}={name} is not among them. {suggest(name, found).rstrip('.')}")
    return name, found[name]


def _row(node: Node) -> list[float | None]:
    """A list in version 2022.05, and in 2024.07 an object that may leave a value as it was."""
    if isinstance(node.value, dict):
        node.allow_only(ROW_FIELDS)
        return [node[key].number() if key in node or key == "position" else None for key in ROW_FIELDS]
    if len(node.items()) != len(ROW_FIELDS):
        raise node.error(f"a row has {counted(len(node.items()), 'value')}. Give 3: {', '.join(ROW_FIELDS)}")
    return [cell.number() for cell in node.items()]


class _Change(NamedTuple):
    position_m: float
    value: float
    node: Node


def _check_order(changes: list[_Change], way: int) -> None:
    for before, (position, value, node) in itertools.pairwise(changes):
        if way * (position - before.position_m) < 0:
            raise node.error(f"position {position:.10g} m does not follow on {before.position_m:.10g} m. Sort the rows")
        if position == before.position_m and value != before.value:
            message = f"{node.place}: two rows at {position:.10g} m give {before.value:g} and {value:g}."
            warn(f"{message} The later one holds from there on.")


def line(root: Node, path_id: str | None) -> Line:
    if "paths" not in root and ("trains" in root or "vehicles" in root):
        raise root.error("this describes a train, not a track. Pass it as train.path")
    _check_version(root)
    name, path = _chosen(root["paths"], path_id, "section.id")
    _warn_of_others(path, ["characteristic_sections"])
    nodes = path["characteristic_sections"].items()
    rows = [_row(node) for node in nodes]
    positions = [row[0] or 0.0 for row in rows]
    # Speeds and resistances may each have rows of their own, so only each kind has to be in order.
    speeds, resistances = (
        [
            _Change(at, value, node)
            for at, row, node in zip(positions, rows, nodes, strict=True)
            if (value := row[k]) is not None
        ]
        for k in (1, 2)
    )
    ends = [kind[-1].position_m - kind[0].position_m for kind in (speeds, resistances) if kind]
    way = 1 if next(filter(None, ends), positions[-1] - positions[0] if rows else 0) > 0 else -1
    start, end = (min(positions, default=0), max(positions, default=0))[::way]
    if start == end or not any(change.position_m == start for change in speeds):
        raise path["characteristic_sections"].error("give a start with its speed, and an end")

    def steps(changes: list[_Change], unit: float, fault: Callable[[float], str | None]) -> Steps:
        _check_order(changes, way)
        found = {0.0: 0.0}
        for position, value, node in changes:
            if position != end:
                if message := fault(value):
                    raise node.error(message)
                found[abs(position - start)] = value * unit
        return tuple(found.items())

    # A resistance is that of the way as listed, so a falling mileage needs no change of sign.
    length = abs(end - start)
    track = Section(name, length, steps(speeds, KMH, limit_fault), steps(resistances, 1, gradient_fault))
    return Line(track, (0.0, length)) if way < 0 else Line(track.shifted(start), (start, end))


@dataclass(frozen=True)
class _Vehicle:
    node: Node

    def number(self, key: str, allowed: Range = _FROM_ZERO, default: float | None = None) -> float:
        if key not in self.node and default is not None:
            return default
        if (value := self.node[key].number()) not in allowed:
            raise self.node.error(f"{key} {value:g} is out of range. Give a value {allowed}")
        return value

    @property
    def kind(self) -> str:
        if (kind := self.node["vehicle_type"].text_value().lower()) not in VEHICLE_TYPES:
            raise self.node.error(f"the vehicle_type '{kind}' is not known. {suggest(kind, VEHICLE_TYPES).rstrip('.')}")
        return kind

    @property
    def empty_kg(self) -> float:
        return 1000 * self.number("mass", _ABOVE_ZERO)

    @property
    def loaded_kg(self) -> float:
        return self.empty_kg + 1000 * self.number("load_limit", default=0.0)

    @property
    def rotating_kg(self) -> float:
        return self.empty_kg * (self.number("rotation_mass", Range(1, 2), 1.09 if self.kind in POWERED else 1.06) - 1)

    @property
    def resistance_n(self) -> Floats:
        """The coefficients of 1, v and v², with v in m/s."""
        base, rolling, air = (
            self.number(f"{term}_resistance", default=0.0) / 1000 for term in ("base", "rolling", "air")
        )
        wind, hundred = (0.0 if self.kind == "freight" else HEAD_WIND_KMH * KMH), 100 * KMH
        drag = air * np.array([wind**2, 2 * wind, 1]) / hundred**2
        if self.kind in POWERED:
            mass_t = self.empty_kg / 1000
            driven_kg = 1000 * self.number("mass_traction", Range(0, self.loaded_kg / 1000), mass_t)
            axles = base * driven_kg + rolling * (self.empty_kg - driven_kg)
            return GRAVITY * (self.empty_kg * drag + np.array([axles, 0, 0]))
        return (
            GRAVITY * self.loaded_kg * (drag + np.array([base, 0 if self.kind == "freight" else rolling / hundred, 0]))
        )

    @property
    def tractive_effort(self) -> Floats:
        """Rows of speed in m/s and force in N."""
        points: list[tuple[float, float]] = []
        for row in self.node["tractive_effort"].items():
            values = [cell.number() for cell in row.items()]
            if len(values) != 2 or min(values) < 0 or (points and values[0] * KMH <= points[-1][0]):
                raise row.error("give each point of tractive_effort as [km/h, N], from 0 up, with rising speeds")
            points.append((values[0] * KMH, values[1]))
        if not any(force for _, force in points):
            raise self.node.error("tractive_effort has no force. Give points of [km/h, N]")
        return np.array(points)


def _formation(root: Node, train_id: str | None) -> tuple[str, Node, list[_Vehicle]]:
    """Without a list of trains, a powered vehicle runs alone."""
    if "trains" not in root:
        name, vehicle = _chosen(root["vehicles"], train_id, "train.id")
        return name, vehicle, [_Vehicle(vehicle)]
    vehicles = _by_id(root["vehicles"])
    name, entry = _chosen(root["trains"], train_id, "train.id")
    _warn_of_others(entry, ["formation"])
    formation = [member.text_value() for member in entry["formation"].items()]
    for member in set(formation) - vehicles.keys():
        raise entry.error(f"the vehicle {member} is not in this file. {suggest(member, vehicles).rstrip('.')}")
    return name, entry, [_Vehicle(vehicles[member]) for member in formation]


def train(root: Node, train_id: str | None) -> Train:
    if "paths" in root and "vehicles" not in root:
        raise root.error("this describes a track, not a train. Pass it as section.path")
    _check_version(root)
    name, entry, vehicles = _formation(root, train_id)
    for vehicle in vehicles:
        _warn_of_others(vehicle.node, VEHICLE_FIELDS)
    efforts = [vehicle.tractive_effort for vehicle in vehicles if vehicle.kind in POWERED]
    if not efforts:
        raise entry.error(f"{name} has no powered vehicle. Add a traction unit or a multiple unit")
    length = sum(vehicle.number("length", _ABOVE_ZERO) for vehicle in vehicles)
    if length > MAX_TRAIN_LENGTH_M:
        raise entry.error(f"{name} is {length:.0f} m long. Keep it within {MAX_TRAIN_LENGTH_M:.0f} m")
    speeds = np.unique(np.concatenate([effort[:, 0] for effort in efforts]))
    forces = np.sum([np.interp(speeds, effort[:, 0], effort[:, 1]) for effort in efforts], axis=0)
    mass = sum(vehicle.loaded_kg for vehicle in vehicles)
    rotating = sum(vehicle.rotating_kg for vehicle in vehicles) / sum(vehicle.empty_kg for vehicle in vehicles)
    stated = [abs(vehicle.number("a_braking", Range(-5, 5), 0.0)) for vehicle in vehicles]
    has_passengers = any(vehicle.kind in ("passenger", "multiple unit") for vehicle in vehicles)
    deceleration = min(filter(None, stated), default=0.375 if has_passengers else 0.225)
    r0, r1, r2 = np.sum([vehicle.resistance_n for vehicle in vehicles], axis=0).tolist()
    return Train(
        name=name,
        mass_kg=mass,
        rotating_mass_factor=rotating,
        length_m=length,
        max_speed_mps=min(vehicle.number("speed_limit", Range(5), math.inf) for vehicle in vehicles) * KMH,
        max_traction_force_n=float(forces.max()),
        traction_curve=tuple(zip(speeds.tolist(), forces.tolist(), strict=True)),
        max_regenerative_force_n=0.0,
        # The format gives a deceleration, so the brakes have whatever force that takes on any descent.
        max_friction_force_n=mass * ((1 + rotating) * deceleration + GRAVITY * MAX_GRADIENT_PERMILLE / 1000),
        max_deceleration_mps2=deceleration,
        resistance_n=(r0, r1, r2),
    )
