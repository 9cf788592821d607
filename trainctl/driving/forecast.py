"""When a train would arrive under a simple way of driving on. Forecasts use the model, never the draws."""

import math

import numpy as np

from trainctl.driving.fleet import Fleet
from trainctl.driving.shield.approach import taking_hold
from trainctl.driving.shield.rules import committed_speed
from trainctl.driving.shield.state import Shield
from trainctl.railway.arrays import Floats, Mask, Record, Records, dtype_of
from trainctl.railway.forces import running_resistance, traction_limit
from trainctl.railway.kernel import kernel
from trainctl.railway.optimum.envelope import Cell, speed_after
from trainctl.railway.units import TICK_S


class Committed(Record):
    time_s: float
    position_m: float
    speed_mps: float
    pending_work: float


COMMITTED = dtype_of(Committed)


@kernel
def _commit(runs: Records, pieces: Records, over_hills: bool) -> Records:
    states = np.zeros(len(runs), COMMITTED)
    for index, run in enumerate(runs):
        state, motion, model = states[index], run.motion, run.shield.model
        delay = model.traction_dead_ticks * TICK_S + model.traction_lag_s
        if over_hills:
            position, speed = taking_hold(model, motion, pieces[run.journey, : run.pieces], delay)
        else:
            speed = committed_speed(model, motion, pieces[run.journey])
            position = motion.position_m + delay * (motion.speed_mps + speed) / 2
        state.time_s, state.position_m, state.speed_mps = motion.time_s + delay, position, speed
        state.pending_work = abs(speed**2 - motion.speed_mps**2) / 2
    return states


def committed(fleet: Fleet, over_hills: bool = False) -> Records:
    """Where the commands under way will leave each train. From there on it acts as one without delay.

    Unless `over_hills`, the present gradient is taken to last that long, as policies of format 1 learned it.
    """
    return _commit(fleet.runs, fleet.pieces, over_hills)


@kernel
def across(
    shield: Shield, cell: Cell, distance: float, speed: float, floor: float, cap: float
) -> tuple[float, float, float]:
    """The speed after `distance` in a cell, and the time and work that took.

    The train takes traction below `floor`, brakes above `cap` or the ceiling, and otherwise coasts.
    """
    model, floor = shield.model, max(floor, shield.crawl_mps, cell.floor_mps)
    opposing = cell.drag + running_resistance(model, cell.tunnel_resistance, speed)
    coasted = speed**2 - 2 * opposing * distance
    reached = math.sqrt(max(coasted, 0.0))
    if reached < floor:
        holding = floor == speed and not cell.neutral and opposing < traction_limit(model, speed)
        reached = floor if holding else min(floor, speed_after(model, cell, speed, model.max_traction, distance))
    elif reached > cap:
        reached = max(cap, cell.floor_mps, speed_after(model, cell, speed, -model.max_braking, distance))
    reached = min(reached, cell.ceiling_mps)
    return reached, 2 * distance / max(speed + reached, shield.crawl_mps), abs(reached**2 - coasted) / 2


@kernel
def _onward(
    shield: Shield, cells: Records, position: float, speed: float, floor: float, cap: float
) -> tuple[float, float]:
    """Time and work to the mark."""
    time = work = 0.0
    for cell in cells:
        distance = min(cell.start_m + cell.width_m - position, cell.width_m)
        if distance > 0:
            speed, cell_time, cell_work = across(shield, cell, distance, speed, floor, cap)
            time, work = time + cell_time, work + cell_work
    return time, work


@kernel
def _forecast(runs: Records, cells: Records, states: Records, floors: Floats, caps: Floats) -> tuple[Floats, Floats]:
    errors, works = np.zeros(len(runs)), np.zeros(len(runs))
    for index, run in enumerate(runs):
        state, own_cells = states[index], cells[run.journey, : run.cells]
        errors[index] = run.motion.time_s - run.planned_s
        if not run.arrived:
            time, work = _onward(run.shield, own_cells, state.position_m, state.speed_mps, floors[index], caps[index])
            errors[index], works[index] = state.time_s + time - run.planned_s, state.pending_work + work
    return errors, works


def forecast(
    fleet: Fleet, states: Records, floor_mps: Floats | float = 0.0, cap_mps: Floats | float = math.inf
) -> tuple[Floats, Floats]:
    """The arrival-time error and the energy index still to come, from the `committed` states.

    The train keeps its speed between floor and cap, and brakes as late as the shield allows. So by default
    it coasts; with both at one speed it holds that; with an infinite floor it runs flat out.
    """
    floors, caps = np.empty(len(fleet)), np.empty(len(fleet))
    floors[:], caps[:] = floor_mps, cap_mps
    return _forecast(fleet.runs, fleet.cells, states, floors, caps)


@kernel
def _on_time_speeds(runs: Records, cells: Records, states: Records, hold: bool, which: Mask, highest: float) -> Floats:
    speeds = np.full(len(runs), highest)
    for index in np.flatnonzero(which):
        run, state = runs[index], states[index]
        low, high = run.shield.crawl_mps, highest
        for _ in range(14):
            middle = (low + high) / 2
            own_cells = cells[run.journey, : run.cells]
            time = _onward(run.shield, own_cells, state.position_m, state.speed_mps, middle * hold, middle)[0]
            low, high = (middle, high) if state.time_s + time > run.planned_s else (low, middle)
        speeds[index] = high
    return speeds


def on_time_speed(fleet: Fleet, states: Records, hold: bool, which: Mask | None = None) -> Floats:
    """The speed that arrives on time if it is held, or, without `hold`, if the train coasts no faster."""
    which = ~fleet.arrived if which is None else which
    return _on_time_speeds(fleet.runs, fleet.cells, states, hold, which, fleet.pieces["limit_mps"].max())
