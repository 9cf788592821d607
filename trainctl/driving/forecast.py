"""When a train would arrive under a simple way of driving on. Forecasts use the model, never the draws."""

import math

import numpy as np

from trainctl.driving.fleet import Fleet
from trainctl.driving.shield.state import Shield
from trainctl.railway.arrays import Floats, Mask, Record, Records, dtype_of
from trainctl.railway.forces import Cell
from trainctl.railway.kernel import inner_kernel, kernel
from trainctl.railway.prediction import ROUGH_MPS, delay_s, speed_after, square_after, taking_hold
from trainctl.railway.roots import halved, search_between


class Committed(Record):
    time_s: float
    position_m: float
    speed_mps: float
    pending_work: float


COMMITTED = dtype_of(Committed)
SPEED_TOLERANCE_MPS = 0.002


@kernel
def _commit(trips: Records, pieces: Records, braking: bool, states: Records) -> None:
    for index in range(len(trips)):
        trip, state = trips[index], states[index]
        motion, model = trip.motion, trip.shield.model
        state.position_m, state.speed_mps = taking_hold(model, motion, pieces[trip.journey, : trip.pieces], braking)
        state.time_s = motion.time_s + delay_s(model, braking)
        state.pending_work = abs(state.speed_mps**2 - motion.speed_mps**2) / 2


def committed(fleet: Fleet, braking: bool = False) -> Records:
    """Where the commands under way will leave each train, for the next traction or `braking` to take hold."""
    states = np.zeros(len(fleet), COMMITTED)
    _commit(fleet.trips, fleet.pieces, braking, states)
    return states


@inner_kernel
def across(
    shield: Shield, cell: Cell, distance: float, speed: float, lowest: float, highest: float
) -> tuple[float, float, float]:
    """The speed after `distance` in a cell, and the time and work that took.

    The train takes traction below `lowest`, brakes above `highest` or the ceiling, and otherwise coasts.
    """
    model, lowest = shield.model, max(lowest, shield.crawl_mps, cell.least_mps)
    coasted = square_after(model, cell, speed, 0.0, distance, speed)
    reached = math.sqrt(max(coasted, 0.0))
    if reached < lowest:
        holds = lowest == speed and square_after(model, cell, speed, model.max_traction, distance, speed) > speed**2
        reached = (
            lowest if holds else min(lowest, speed_after(model, cell, speed, model.max_traction, distance, ROUGH_MPS))
        )
    elif reached > highest:
        reached = max(highest, cell.least_mps, speed_after(model, cell, speed, -model.max_braking, distance, ROUGH_MPS))
    reached = min(reached, cell.ceiling_mps)
    return reached, 2 * distance / max(speed + reached, shield.crawl_mps), abs(reached**2 - coasted) / 2


@inner_kernel
def _onward(
    shield: Shield, cells: Records, position: float, speed: float, lowest: float, highest: float
) -> tuple[float, float]:
    """Time and work to the mark."""
    time = work = 0.0
    for cell in cells:
        distance = min(cell.start_m + cell.width_m - position, cell.width_m)
        if distance > 0:
            speed, cell_time, cell_work = across(shield, cell, distance, speed, lowest, highest)
            time, work = time + cell_time, work + cell_work
    return time, work


@kernel
def _forecast(trips: Records, cells: Records, states: Records, lows: Floats, highs: Floats) -> tuple[Floats, Floats]:
    errors, works = np.zeros(len(trips)), np.zeros(len(trips))
    for index, trip in enumerate(trips):
        state, own_cells = states[index], cells[trip.journey, : trip.cells]
        errors[index] = trip.motion.time_s - trip.planned_s
        if not trip.arrived:
            time, work = _onward(trip.shield, own_cells, state.position_m, state.speed_mps, lows[index], highs[index])
            errors[index], works[index] = state.time_s + time - trip.planned_s, state.pending_work + work
    return errors, works


def forecast(
    fleet: Fleet, states: Records, lowest_mps: Floats | float = 0.0, highest_mps: Floats | float = math.inf
) -> tuple[Floats, Floats]:
    """The arrival-time error and the energy index still to come, from the `committed` states.

    The train keeps its speed between these two, and brakes as late as the shield allows. So by default
    it coasts; with both at one speed it holds that; with an infinite lowest speed it runs flat out.
    """
    lows, highs = np.empty(len(fleet)), np.empty(len(fleet))
    lows[:], highs[:] = lowest_mps, highest_mps
    return _forecast(fleet.trips, fleet.cells, states, lows, highs)


@kernel
def _on_time_speeds(trips: Records, cells: Records, states: Records, hold: bool, which: Mask, speeds: Floats) -> None:
    """Lower each of `speeds` as far as the timetable allows."""
    for index in range(len(trips)):
        trip, state = trips[index], states[index]
        search = search_between(trip.shield.crawl_mps, speeds[index], math.nan)
        while which[index] and search.high - search.low > SPEED_TOLERANCE_MPS:
            own_cells, speed = cells[trip.journey, : trip.cells], search.guess
            time = _onward(trip.shield, own_cells, state.position_m, state.speed_mps, speed * hold, speed)[0]
            search = halved(search, state.time_s + time <= trip.planned_s)
        speeds[index] = search.high


def on_time_speed(fleet: Fleet, states: Records, hold: bool, which: Mask | None = None) -> Floats:
    """The speed that arrives on time if it is held, or, without `hold`, if the train coasts no faster."""
    which = ~fleet.arrived if which is None else which
    speeds = np.full(len(fleet), fleet.pieces["limit_mps"].max())
    _on_time_speeds(fleet.trips, fleet.cells, states, hold, which, speeds)
    return speeds
