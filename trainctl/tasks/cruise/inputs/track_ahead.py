"""The inputs `track_ahead`: the train's state and data, and the limits and heights ahead of it. No position.

Everything is measured or looked up. Nothing is driven ahead, and so nothing here forecasts the run.
"""

import math
from collections.abc import Sequence

import numpy as np

from trainctl.driving.stepping import Reading
from trainctl.railway.arrays import Floats, Integers, Record, Records, dtype_of
from trainctl.railway.course import Course
from trainctl.railway.forces import VEHICLE, Vehicle, running_resistance, traction_limit
from trainctl.railway.kernel import inner_kernel, kernel
from trainctl.railway.prediction import delay_s
from trainctl.tasks.cruise.inputs import section
from trainctl.tasks.cruise.inputs.section import COMMAND_SCALE_MPS2, DRAG_SCALE_MPS2, MIDDLE_LEVEL
from trainctl.tasks.cruise.scales import Scales, typical_energy

REACHES = (0.5, 1.0, 2.0, 3.0, 5.0, 8.0, 12.0, 18.0)  # in D

_TRAIN = {
    **{name: section.MEANINGS[name] for name in ("last_command", "control", "speed", "under_limit")},
    "close_to_limit": "tanh((limit − v)/(0.7 m/s))",
    "limit": "3·(limit/V − 1.4)",
    "mean_speed": "V/(4 m/s) − 3.5",
    "gradient": section.MEANINGS["gradient"],
    "resistance": "the running resistance at v, over 0.04 m/s², less 1",
    "resistance_rise": "what it gains from 0.5·V to 1.3·V, over 0.02 m/s², less 1",
    "traction": "3·(the most traction at v − 0.7 m/s²)",
    "full_traction": "2.5·(the most at any speed − 0.8 m/s²)",
    "full_braking": "3·(the most braking − 1 m/s²)",
    "delay": "the dead time and lag of the traction, less 0.8 s",
    "to_rise": "ln(1 + the distance to the next higher limit, or the mark, over D) − 1.5",
    "climb_to_rise": "twice the climb to there: the work against gradient and curves, over V²/2",
    "risen_limit": "2·(that limit/V − 1.4)",
}
_TARGETS = {
    "next": "the next lower limit",
    "second": "the one after it",
    "pressing": "the one that needs the most deceleration",
    "mark": "the mark, which is a limit of 0",
}
_OF_A_TARGET = {
    "distance": "ln(1 + the distance/D) − 1.5, to {}",
    "limit": "2·(that limit/V − 0.7)",
    "excess": "(v² − that limit²)/V²",
    "climb": "twice the climb to there",
    "deceleration": "tanh(d/(0.4 m/s²)), where d is the even deceleration, beside the climb's, that meets it",
    "gentle_deceleration": "tanh((d − the running resistance)/(0.08 m/s²))",
}
MEANINGS = {
    **_TRAIN,
    **{f"{t}_{name}": text.format(what) for t, what in _TARGETS.items() for name, text in _OF_A_TARGET.items()},
    **{f"climb_{reach:g}": f"the climb over the next {reach:g}·D, over 0.15·{reach:g}^0.7" for reach in REACHES},
    "price": section.MEANINGS["price"],
    "price_by_speed": "asinh(the price of time/(V·0.04 m/s²)) − 3",
}
TRAIN_COLUMNS, TARGET_COLUMNS = len(_TRAIN), len(_OF_A_TARGET)


class Stretch(Record):
    """A `Piece`, with the rows in which the limit next changes. The last begins at the mark, and has a limit of 0."""

    start_m: float
    limit_mps: float
    drag: float  # its mean
    climbed: float  # J/kg against gradient and curves, from the departure to its start
    next_drop: int
    next_rise: int


STRETCH = dtype_of(Stretch)


def stretches_of(course: Course) -> Records:
    pieces = course.pieces
    table, last = np.zeros(len(pieces), STRETCH), len(pieces) - 1
    table["start_m"], table["drag"] = pieces["start_m"], np.mean(course.drag_range, axis=0)
    table["limit_mps"][:-1] = pieces["limit_mps"][:-1]
    table["climbed"][1:] = np.cumsum(table["drag"][:-1] * np.diff(pieces["start_m"]))
    changes = np.diff(table["limit_mps"])
    for name, changed in (("next_drop", changes < 0), ("next_rise", changes > 0)):
        rows = np.append(np.flatnonzero(changed) + 1, last)
        table[name] = rows[np.searchsorted(rows, np.arange(len(table)), "right").clip(max=len(rows) - 1)]
    return table


@inner_kernel
def climbed_at(stretch: Stretch, position: float) -> float:
    return stretch.climbed + stretch.drag * (position - stretch.start_m)


@inner_kernel
def _deceleration(target: Stretch, position: float, speed: float, climbed: float) -> float:
    return ((speed**2 - target.limit_mps**2) / 2 - target.climbed + climbed) / max(target.start_m - position, 5.0)


@inner_kernel
def _write_train(now: Reading, track: Records, vehicle: Vehicle, mean: float, row: Floats) -> None:
    """Write the inputs of `_TRAIN` into `row`, in their order."""
    here, speed, unit = track[now.piece], now.speed_mps, mean**2 / 2
    rise, under = track[here.next_rise], now.limit_mps - speed
    values = (
        now.last_command_mps2 / COMMAND_SCALE_MPS2,
        now.demand_mps2 / COMMAND_SCALE_MPS2,
        5 * (speed / mean - 1.15),
        math.tanh(6 * under / mean),
        math.tanh(under / 0.7),
        3 * (now.limit_mps / mean - 1.4),
        mean / 4 - 3.5,
        here.drag / DRAG_SCALE_MPS2,
        running_resistance(vehicle, 0.0, speed) / 0.04 - 1,
        (running_resistance(vehicle, 0.0, 1.3 * mean) - running_resistance(vehicle, 0.0, 0.5 * mean)) / 0.02 - 1,
        3 * (traction_limit(vehicle, speed) - 0.7),
        2.5 * (vehicle.max_traction - 0.8),
        3 * (vehicle.max_braking - 1),
        delay_s(vehicle, False) - 0.8,
        math.log1p(max(rise.start_m - now.position_m, 0.0) / unit) - 1.5,
        2 * (rise.climbed - climbed_at(here, now.position_m)) / unit,
        2 * (rise.limit_mps / mean - 1.4),
    )
    for column, value in enumerate(values):
        row[column] = value


@inner_kernel
def _write_targets(now: Reading, track: Records, vehicle: Vehicle, mean: float, row: Floats) -> None:
    """Write the inputs of `_OF_A_TARGET` into `row`, for each of the `_TARGETS` in turn."""
    position, speed, unit, mark = now.position_m, now.speed_mps, mean**2 / 2, len(track) - 1
    climbed, first = climbed_at(track[now.piece], position), track[now.piece].next_drop
    drop, pressing, most = first, first, -math.inf
    while drop < mark:
        rate = _deceleration(track[drop], position, speed, climbed)
        if rate > most:
            pressing, most = drop, rate
        drop = track[drop].next_drop
    targets = first, track[first].next_drop, pressing, mark
    for count in range(len(targets)):
        target = track[targets[count]]
        needed = _deceleration(target, position, speed, climbed)
        values = (
            math.log1p(max(target.start_m - position, 0.0) / unit) - 1.5,
            2 * (target.limit_mps / mean - 0.7),
            (speed**2 - target.limit_mps**2) / mean**2,
            2 * (target.climbed - climbed) / unit,
            math.tanh(needed / 0.4),
            math.tanh((needed - running_resistance(vehicle, 0.0, speed)) / 0.08),
        )
        for column, value in enumerate(values):
            row[count * TARGET_COLUMNS + column] = value


@inner_kernel
def _write_climbs(now: Reading, track: Records, mean: float, row: Floats) -> None:
    index, unit, climbed = now.piece, mean**2 / 2, climbed_at(track[now.piece], now.position_m)
    for column, reach in enumerate(REACHES):
        there = min(now.position_m + reach * unit, now.length_m)
        while index + 1 < len(track) and track[index + 1].start_m <= there:
            index += 1
        row[column] = (climbed_at(track[index], there) - climbed) / (0.15 * unit * reach**0.7)


@kernel
def _write(
    readings: Records,
    stretches: Records,
    edges: Integers,
    vehicles: Records,
    means: Floats,
    rows: Floats,
) -> None:
    for index, now in enumerate(readings):
        track = stretches[edges[now.journey] : edges[now.journey + 1]]
        vehicle, mean, row = vehicles[now.journey], means[now.journey], rows[index]
        _write_train(now, track, vehicle, mean, row)
        _write_targets(now, track, vehicle, mean, row[TRAIN_COLUMNS:])
        _write_climbs(now, track, mean, row[TRAIN_COLUMNS + 4 * TARGET_COLUMNS :])


class TrackAhead:
    """Computes the inputs `track_ahead` for trains on these courses, whose timetables have these mean speeds."""

    meanings = MEANINGS

    def __init__(self, courses: Sequence[Course], speeds_mps: Floats) -> None:
        tables = [*map(stretches_of, courses)]
        vehicles = np.array([course.vehicle for course in courses], VEHICLE)
        edges = np.cumsum([0, *map(len, tables)])
        self._tables = np.concatenate(tables).astype(STRETCH), edges, vehicles, speeds_mps.astype(float)
        self._scales = np.array(
            [(v, c.section.length_m / v, typical_energy(c, v)) for c, v in zip(courses, speeds_mps, strict=True)]
        )

    def __call__(self, readings: Records, levels: Floats) -> Floats:
        rows, scales = (
            np.empty((len(readings), len(MEANINGS)), np.float32),
            Scales(*self._scales[readings["journey"]].T),
        )
        _write(readings.copy(), *self._tables, rows)  # a copy is always of the one type that the kernel is compiled for
        rows[:, -2], rows[:, -1] = (
            levels - MIDDLE_LEVEL,
            np.arcsinh(scales.price(levels) / (0.04 * scales.speed_mps)) - 3,
        )
        return rows
