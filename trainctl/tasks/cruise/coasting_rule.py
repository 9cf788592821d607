"""A skilled driver's rule: take traction while the time that it saves is worth its energy, and otherwise coast.

More speed now saves time until the train next brakes, and is then braked away. One look ahead, at a train
that coasts, gives the energy that such a second costs. So for a price of a second, each place has a coasting
speed below which traction pays, and that speed falls before restrictions, descents and the stop. The price is
searched for, so that the train arrives on time. The rule knows nothing of later traction, or of comfort.

`algo=coasting` drives by it, and the guided learners' shaping prices a state by it.
"""

import math
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from trainctl.driving.comfort import COMFORT_STEP_MPS2
from trainctl.driving.fleet import Fleet
from trainctl.driving.forecast import across
from trainctl.driving.journey import Journey
from trainctl.driving.planning.guarded import eased_course
from trainctl.driving.shield.state import Shield
from trainctl.driving.stepping import Trip
from trainctl.railway.arrays import Floats, Record, Records, dtype_of
from trainctl.railway.forces import Vehicle, cell_resistance, delivered, resistance_slope
from trainctl.railway.kernel import inner_kernel, kernel
from trainctl.railway.prediction import cell_at, delay_s, square_after, taking_hold
from trainctl.railway.roots import narrowed, search_between

LEVELS = 64  # of the price, evenly spaced in its logarithm
LOWEST_PRICE, HIGHEST_PRICE = 1e-3, 1e4
_LOG_STEP = math.log(HIGHEST_PRICE / LOWEST_PRICE) / (LEVELS - 1)
SPEEDS = 128  # tried at each place
AHEAD_S = 3.0
SOLVED_S = 0.002
A_SECOND_LATE = 0.11  # costs this share of the run's energy; other errors in proportion to their square


class Advice(Record):
    """What the rule advises one train. It starts from the state in which the commands under way leave the train."""

    position_m: float
    speed_mps: float
    opposing_mps2: float
    last_command_mps2: float  # no more traction than the train can give
    coasting_mps: float
    coasting_ahead_mps: float
    ceiling_mps: float
    level: float  # of the price; the next search starts here
    coast_error_s: float  # on arrival, if the train coasted on
    time_error_s: float  # and if it drove by the rule
    energy_index: float  # of the whole run, by the rule


ADVICE = dtype_of(Advice)


def new_advices(count: int) -> Records:
    advices = np.zeros(count, ADVICE)
    advices["level"] = LEVELS / 2
    return advices


class Lateness(NamedTuple):
    """The rule accepts being late by `seconds_a_price` times the price, and pays at most `most_price` a second."""

    seconds_a_price: float
    most_price: float
    sooner_s: float = 0.0  # errors count from this long before the planned arrival


@inner_kernel
def _price_of_a_second(model: Vehicle, cells: Records, first: int, speed: float) -> float:
    """Return the J/kg that saving a second costs by traction at the end of cell `first`, or by holding the speed."""
    holding = speed**2 * resistance_slope(model, cells[first], speed)
    saved_s, left = 0.0, 1.0  # for a unit of kinetic energy; `left` is what the resistance has not yet taken
    for cell in cells[first + 1 :]:
        square = square_after(model, cell, speed, 0.0, cell.width_m, speed)
        if square <= 0 or holding * saved_s > 2:
            return holding
        reached = math.sqrt(square)
        saving_s = left * cell.width_m * (2 / (speed + reached)) ** 3
        if reached >= cell.ceiling_mps:
            room = max(cells[first].ceiling_mps ** 2 - speed**2, 0.0)
            saved_s += saving_s * room / (room + square - cell.ceiling_mps**2 + 1e-9)
            break
        saved_s += saving_s
        left *= math.exp(-cell.width_m * resistance_slope(model, cell, reached) / reached)
        speed, first = reached, first + 1
    return max((1 + left) / max(saved_s, 1e-9), holding)


@kernel
def _coasting_speeds(model: Vehicle, cells: Records) -> Floats:
    """Return the coasting speed at each cell's end, by price level and cell."""
    table, levels = np.zeros((LEVELS, len(cells))), np.empty(SPEEDS)
    for index, cell in enumerate(cells[:-1]):
        speeds, highest = np.linspace(0, cell.ceiling_mps, SPEEDS), -float(LEVELS)
        for step in range(SPEEDS):
            price = _price_of_a_second(model, cells, index, max(speeds[step] - 1e-6, 1e-3))
            highest = levels[step] = max(math.log(price / LOWEST_PRICE + 1e-30) / _LOG_STEP, highest + 1e-6)
        table[:, index] = np.interp(np.arange(LEVELS), levels, speeds)
    return table


@inner_kernel
def _coasting_speed(table: Floats, level: float, cell: int) -> float:
    below = min(int(level), LEVELS - 2)
    return table[below, cell] + (level - below) * (table[below + 1, cell] - table[below, cell])


@inner_kernel
def _bounds_at(cells: Records, table: Floats, level: float, index: int, position: float) -> tuple[float, float]:
    """Return the coasting speed and the braking curve at a position in cell `index` or beyond it."""
    while index < len(cells) - 1 and cells[index].start_m + cells[index].width_m < position:
        index += 1
    share, before = min((position - cells[index].start_m) / cells[index].width_m, 1.0), max(index - 1, 0)
    coasting = share * _coasting_speed(table, level, index) + (1 - share) * _coasting_speed(table, level, before)
    return coasting, share * cells[index].ceiling_mps + (1 - share) * cells[before].ceiling_mps


@inner_kernel
def _drive_on(
    shield: Shield, cells: Records, table: Floats, first: int, start: Advice, level: float
) -> tuple[float, float]:
    """Return the time and the work from `start` to the mark, by the rule."""
    time, work, speed = 0.0, 0.0, start.speed_mps
    for index in range(first, len(cells)):
        cell = cells[index]
        distance = min(cell.start_m + cell.width_m - start.position_m, cell.width_m)
        if distance > 0:
            speed, cell_time, cell_work = across(
                shield, cell, distance, speed, _coasting_speed(table, level, index), math.inf
            )
            time, work = time + cell_time, work + cell_work
    return time, work


@inner_kernel
def _begin(trip: Trip, pieces: Records, cells: Records, eases_off: bool, advice: Advice) -> tuple[int, float]:
    """Fill in where the rule takes over. Returns its cell, and the time from then to the planned arrival."""
    motion, model = trip.motion, trip.shield.model
    position, speed = taking_hold(model, motion, pieces, False)
    first = cell_at(cells, position)
    cell = cells[first]
    opposing = cell_resistance(model, cell, speed)
    most = delivered(model, model.max_traction, speed, opposing, cell.neutral)
    advice.last_command_mps2 = min(trip.shield.command, most)
    ending = max(advice.last_command_mps2 - COMFORT_STEP_MPS2, 0.0) * eases_off
    steps = math.floor(ending / COMFORT_STEP_MPS2)
    speed += min((steps + 1) * (ending - steps * COMFORT_STEP_MPS2 / 2), max(cell.ceiling_mps - speed, 0.0))
    advice.position_m, advice.speed_mps, advice.opposing_mps2 = position, speed, opposing
    pending = abs((speed**2 - motion.speed_mps**2) / 2 + opposing * (position - motion.position_m))
    advice.energy_index = motion.traction_work + motion.braking_work + pending
    return first, trip.planned_s - motion.time_s - delay_s(model, False)


@inner_kernel
def _look(
    trip: Trip, pieces: Records, cells: Records, table: Floats, lateness: Lateness, eases_off: bool, advice: Advice
) -> None:
    """Search the price that arrives on time."""
    first, left_s = _begin(trip, pieces, cells, eases_off, advice)
    left_s -= lateness.sooner_s
    time, work = _drive_on(trip.shield, cells, table, first, advice, 0.0)
    advice.coast_error_s = time - left_s
    level = 0.0
    if advice.coast_error_s > lateness.seconds_a_price * LOWEST_PRICE + SOLVED_S:
        top = min(max(math.log(lateness.most_price / LOWEST_PRICE) / _LOG_STEP, 0.0), LEVELS - 1.0)
        search = search_between(0.0, top, min(advice.level, top))
        while True:
            level = search.guess
            time, work = _drive_on(trip.shield, cells, table, first, advice, level)
            spare_s = left_s + lateness.seconds_a_price * LOWEST_PRICE * math.exp(level * _LOG_STEP) - time
            search = narrowed(search, spare_s, 0.04 * left_s + 0.1)
            if abs(spare_s) < SOLVED_S or search.high - search.low < 1e-4:
                break
    advice.level, advice.time_error_s = level, time - left_s
    advice.energy_index += work
    position, speed = advice.position_m, advice.speed_mps
    advice.coasting_mps, advice.ceiling_mps = _bounds_at(cells, table, level, first, position + speed / 2)  # mid-second
    advice.coasting_ahead_mps = _bounds_at(cells, table, level, first, position + AHEAD_S * speed)[0]


@kernel
def _look_all(
    trips: Records,
    pieces: Records,
    cells: Records,
    table: Floats,
    lateness: Lateness,
    eases_off: bool,
    advices: Records,
) -> None:
    for index, trip in enumerate(trips):
        advice, motion = advices[index], trip.motion
        if trip.arrived:
            advice.coast_error_s = advice.time_error_s = motion.time_s - trip.planned_s + lateness.sooner_s
            advice.energy_index = motion.traction_work + motion.braking_work
        else:
            _look(trip, pieces, cells, table, lateness, eases_off, advice)


class CoastingRule:
    """The rule's coasting speeds for one journey."""

    def __init__(self, journey: Journey) -> None:
        self.journey = journey
        self.cells = replace(journey, course=eased_course(journey)).cells
        self.table = _coasting_speeds(journey.course.vehicle, self.cells)
        departure = new_advices(1)
        self.look(Fleet([journey]).trips, Lateness(0.0, HIGHEST_PRICE), departure)
        self.energy_index = float(departure["energy_index"][0])  # of a run on time
        self.usual_lateness = Lateness(1 / (2 * A_SECOND_LATE * (self.energy_index + 1)), HIGHEST_PRICE)

    def look(self, trips: Records, lateness: Lateness, advices: Records, eases_off: bool = True) -> None:
        """Update each train's `Advice`. One that `eases_off` ends its traction within the comfort limit."""
        _look_all(trips, self.journey.course.pieces, self.cells, self.table, lateness, eases_off, advices)


coasting_rule = lru_cache(maxsize=4)(CoastingRule)  # its table takes a second on a long line
