"""A skilled driver's rule: take traction while the time that it saves is worth its energy, and otherwise coast.

More speed now saves time until the train next brakes, and is then braked away. One look ahead, at a train
that coasts, gives the energy that such a second costs. So for a price of a second, each place has a floor
speed below which traction pays, and that floor falls before restrictions, descents and the stop. The price is
searched for, so that the train arrives on time. The rule knows nothing of later traction, or of comfort.

`algo=coasting` drives by it, and the learners' shaping prices a state by it.
"""

import math
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from trainctl.driving.fleet import COMFORT_STEP_MPS2, Fleet
from trainctl.driving.forecast import across
from trainctl.driving.journey import Journey
from trainctl.driving.planning.guarded import eased_course
from trainctl.driving.shield.approach import taking_hold
from trainctl.driving.shield.state import Shield
from trainctl.driving.stepping import Run
from trainctl.railway.arrays import Floats, Record, Records, dtype_of
from trainctl.railway.forces import Vehicle, delivered, running_resistance
from trainctl.railway.kernel import kernel
from trainctl.railway.units import TICK_S

LEVELS = 64  # of the price, evenly spaced in its logarithm
LOWEST_PRICE, HIGHEST_PRICE = 1e-3, 1e4
_LOG_STEP = math.log(HIGHEST_PRICE / LOWEST_PRICE) / (LEVELS - 1)
SPEEDS = 128  # tried at each place
AHEAD_S = 3.0
SOLVED_S = 0.002
A_SECOND_LATE = 0.11  # costs this share of the run's energy; other errors in proportion to their square


class Outlook(Record):
    """From the state in which the commands under way leave the train."""

    position_m: float
    speed_mps: float
    opposing_mps2: float
    last_command_mps2: float  # no more traction than the train can give
    floor_mps: float
    floor_ahead_mps: float
    ceiling_mps: float
    level: float  # of the price; the next search starts here
    coast_error_s: float  # on arrival, if the train coasted on
    time_error_s: float  # and if it drove by the rule
    energy_index: float  # of the whole run, by the rule


OUTLOOK = dtype_of(Outlook)


def new_outlooks(count: int) -> Records:
    outlooks = np.zeros(count, OUTLOOK)
    outlooks["level"] = LEVELS / 2
    return outlooks


class Lateness(NamedTuple):
    """The rule accepts being late by `seconds_a_price` times the price, and pays at most `most_price` a second."""

    seconds_a_price: float
    most_price: float
    sooner_s: float = 0.0  # errors count from this long before the planned arrival


@kernel
def _price_of_a_second(model: Vehicle, cells: Records, first: int, speed: float) -> float:
    """J/kg, for traction at the end of cell `first`. It is at least that of holding the speed against the air."""
    holding = speed**2 * (model.resistance_1 + 2 * model.resistance_2 * speed)
    saved_s, left = 0.0, 1.0  # for a unit of kinetic energy; `left` is what the resistance has not yet taken
    for cell in cells[first + 1 :]:
        square = speed**2 - 2 * cell.width_m * (cell.drag + running_resistance(model, cell.tunnel_resistance, speed))
        if square <= 0 or holding * saved_s > 2:
            return holding
        reached = math.sqrt(square)
        saving_s = left * cell.width_m * (2 / (speed + reached)) ** 3
        if reached >= cell.ceiling_mps:
            room = max(cells[first].ceiling_mps ** 2 - speed**2, 0.0)
            saved_s += saving_s * room / (room + square - cell.ceiling_mps**2 + 1e-9)
            break
        saved_s += saving_s
        left *= math.exp(-cell.width_m * (model.resistance_1 / reached + 2 * model.resistance_2))
        speed, first = reached, first + 1
    return max((1 + left) / max(saved_s, 1e-9), holding)


@kernel
def _floors(model: Vehicle, cells: Records) -> Floats:
    """By level and cell: the floor at the cell's end."""
    floors, levels = np.zeros((LEVELS, len(cells))), np.empty(SPEEDS)
    for index, cell in enumerate(cells[:-1]):
        speeds, highest = np.linspace(0, cell.ceiling_mps, SPEEDS), -float(LEVELS)
        for step in range(SPEEDS):
            price = _price_of_a_second(model, cells, index, max(speeds[step] - 1e-6, 1e-3))
            highest = levels[step] = max(math.log(price / LOWEST_PRICE + 1e-30) / _LOG_STEP, highest + 1e-6)
        floors[:, index] = np.interp(np.arange(LEVELS), levels, speeds)
    return floors


@kernel
def _floor(floors: Floats, level: float, cell: int) -> float:
    below = min(int(level), LEVELS - 2)
    return floors[below, cell] + (level - below) * (floors[below + 1, cell] - floors[below, cell])


@kernel
def _bounds_at(cells: Records, floors: Floats, level: float, index: int, position: float) -> tuple[float, float]:
    """The floor and the ceiling at a position in cell `index` or beyond it."""
    while index < len(cells) - 1 and cells[index].start_m + cells[index].width_m < position:
        index += 1
    share, before = min((position - cells[index].start_m) / cells[index].width_m, 1.0), max(index - 1, 0)
    floor = share * _floor(floors, level, index) + (1 - share) * _floor(floors, level, before)
    return floor, share * cells[index].ceiling_mps + (1 - share) * cells[before].ceiling_mps


@kernel
def _drive_on(
    shield: Shield, cells: Records, floors: Floats, first: int, start: Outlook, level: float
) -> tuple[float, float]:
    """Time and work to the mark."""
    time, work, speed = 0.0, 0.0, start.speed_mps
    for index in range(first, len(cells)):
        cell = cells[index]
        distance = min(cell.start_m + cell.width_m - start.position_m, cell.width_m)
        if distance > 0:
            speed, cell_time, cell_work = across(shield, cell, distance, speed, _floor(floors, level, index), math.inf)
            time, work = time + cell_time, work + cell_work
    return time, work


@kernel
def _begin(run: Run, pieces: Records, cells: Records, eases_off: bool, outlook: Outlook) -> tuple[int, float]:
    """Fill in where the rule takes over. Returns its cell, and the time from then to the planned arrival."""
    motion, model = run.motion, run.shield.model
    delay = model.traction_dead_ticks * TICK_S + model.traction_lag_s
    position, speed = taking_hold(model, motion, pieces, delay)
    first, beyond = 0, len(cells)
    while beyond - first > 1:
        middle = (first + beyond) // 2
        first, beyond = (middle, beyond) if cells[middle].start_m <= position else (first, middle)
    cell = cells[first]
    opposing = cell.drag + running_resistance(model, cell.tunnel_resistance, speed)
    most = delivered(model, model.max_traction, speed, opposing, cell.neutral)
    outlook.last_command_mps2 = min(run.shield.command, most)
    ending = max(outlook.last_command_mps2 - COMFORT_STEP_MPS2, 0.0) * eases_off
    steps = math.floor(ending / COMFORT_STEP_MPS2)
    speed += min((steps + 1) * (ending - steps * COMFORT_STEP_MPS2 / 2), max(cell.ceiling_mps - speed, 0.0))
    outlook.position_m, outlook.speed_mps, outlook.opposing_mps2 = position, speed, opposing
    pending = abs((speed**2 - motion.speed_mps**2) / 2 + opposing * (position - motion.position_m))
    outlook.energy_index = motion.traction_work + motion.braking_work + pending
    return first, run.planned_s - motion.time_s - delay


@kernel
def _look(
    run: Run, pieces: Records, cells: Records, floors: Floats, lateness: Lateness, eases_off: bool, outlook: Outlook
) -> None:
    """The secant method on the level, kept within a bracket."""
    first, left_s = _begin(run, pieces, cells, eases_off, outlook)
    left_s -= lateness.sooner_s
    time, work = _drive_on(run.shield, cells, floors, first, outlook, 0.0)
    outlook.coast_error_s = time - left_s
    low, high = 0.0, min(max(math.log(lateness.most_price / LOWEST_PRICE) / _LOG_STEP, 0.0), LEVELS - 1.0)
    level, top, last_level, last_miss = min(outlook.level, high), high, math.nan, math.nan
    if outlook.coast_error_s <= lateness.seconds_a_price * LOWEST_PRICE + SOLVED_S:
        level = 0.0
    else:
        for attempt in range(30):
            time, work = _drive_on(run.shield, cells, floors, first, outlook, level)
            miss = time - left_s - lateness.seconds_a_price * LOWEST_PRICE * math.exp(level * _LOG_STEP)
            low, high = (level, high) if miss > 0 else (low, level)
            if abs(miss) < SOLVED_S or high - low < 1e-4:
                break
            slope = (miss - last_miss) / (level - last_level) if attempt else -0.04 * left_s - 0.1
            last_level, last_miss, level = level, miss, level - miss / min(slope, -1e-9)
            if not low < level < high or attempt % 5 == 4:
                level = top if level > high == top and last_level != top else (low + high) / 2
    outlook.level, outlook.time_error_s = level, time - left_s
    outlook.energy_index += work
    # Halfway through the next second, and a few seconds on.
    outlook.floor_mps, outlook.ceiling_mps = _bounds_at(
        cells, floors, level, first, outlook.position_m + outlook.speed_mps / 2
    )
    outlook.floor_ahead_mps = _bounds_at(cells, floors, level, first, outlook.position_m + AHEAD_S * outlook.speed_mps)[
        0
    ]


@kernel
def _look_all(
    runs: Records,
    pieces: Records,
    cells: Records,
    floors: Floats,
    lateness: Lateness,
    eases_off: bool,
    outlooks: Records,
) -> None:
    for index, run in enumerate(runs):
        outlook, motion = outlooks[index], run.motion
        if run.arrived:
            outlook.coast_error_s = outlook.time_error_s = motion.time_s - run.planned_s + lateness.sooner_s
            outlook.energy_index = motion.traction_work + motion.braking_work
        else:
            _look(run, pieces, cells, floors, lateness, eases_off, outlook)


class FloorRule:
    def __init__(self, journey: Journey) -> None:
        self.journey = journey
        self.cells = replace(journey, course=eased_course(journey)).cells
        self.floors = _floors(journey.course.vehicle, self.cells)
        departure = new_outlooks(1)
        self.look(Fleet([journey]).runs, Lateness(0.0, HIGHEST_PRICE), departure)
        self.energy_index = float(departure["energy_index"][0])  # of a run on time
        self.usual_lateness = Lateness(1 / (2 * A_SECOND_LATE * (self.energy_index + 1)), HIGHEST_PRICE)

    def look(self, runs: Records, lateness: Lateness, outlooks: Records, eases_off: bool = True) -> None:
        """Update each train's `Outlook`. One that `eases_off` ends its traction within the comfort limit."""
        _look_all(runs, self.journey.course.pieces, self.cells, self.floors, lateness, eases_off, outlooks)


floor_rule = lru_cache(maxsize=4)(FloorRule)  # its table takes a second on a long line
