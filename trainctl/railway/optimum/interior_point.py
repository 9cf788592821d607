"""The least-cost run over a grid of cells, by a primal-dual interior-point method.

The unknowns are the kinetic energy E = v²/2 at each edge and a cost per metre z in each cell. A cell's
control u, acceleration a and pace p = 1/v̄ depend only on E at its two edges, and every constraint is a
row that is linear in (u, p, a, z). The trip time and the timing points bound the clock at an edge. With
the clock as a second state beside E, Riccati's recursion solves Newton's system in one pass back and one
forward. An iteration therefore costs in proportion to the cells, however many windows there are.
"""

import math

import numpy as np

from trainctl.railway.arrays import Floats, Record, Records, dtype_of
from trainctl.railway.force_curves import Knots, force_at
from trainctl.railway.forces import Vehicle, cell_resistance, resistance_slope
from trainctl.railway.kernel import inner_kernel, kernel
from trainctl.railway.optimum.rows import BRAKING_CURVE, TRACTION_CURVE, Constraint


class TimeBound(Record):
    """sign·(the time at an edge − time_s) ≤ miss, where each second of miss costs `penalty`."""

    edge: int
    sign: float  # 1 for a latest time, −1 for an earliest
    time_s: float
    penalty: float
    dual: float  # the solver's own from here on; this is what a second more would be worth
    unspent: float  # penalty − dual, which rounding would lose
    slack: float
    miss: float
    weight: float
    pull: float
    dual_step: float
    slack_step: float
    miss_step: float


TIME_BOUND = dtype_of(TimeBound)


class _Local(Record):
    """A cell's quantities at the iterate, and their derivatives by E at its start (0) and end (1)."""

    control: float
    control_0: float
    control_1: float
    pace: float
    pace_0: float
    pace_1: float
    acceleration: float
    over: float  # E at the end less its ceiling
    under: float
    per_m: float  # 1/width
    anchor_mps: float  # the speed at which force curves are taken as straight
    cost: float
    cost_step: float
    # How z's step follows from E's, once z is eliminated from Newton's system.
    cost_free: float
    cost_0: float
    cost_1: float


_LOCAL = dtype_of(_Local)


class _Pair(Record):
    slack: float
    dual: float
    value: float
    by_0: float
    by_1: float
    weight: float  # of the value's step in the dual's
    slack_step: float
    dual_step: float


_PAIR = dtype_of(_Pair)


class _Edge(Record):
    energy: float
    speed: float
    time: float
    price: float  # of a second spent before this edge
    # Newton's quadratic: in E here, between it and the next edge's, and in the clock here.
    diagonal: float
    upper: float
    gradient: float
    time_weight: float
    time_pull: float
    # E's step, and how it follows from the steps of E and the clock at the edge before.
    step: float
    by_energy: float
    by_time: float
    time_step: float


_EDGE = dtype_of(_Edge)

LEAST_ENERGY = 1e-5  # the pace has no derivative at a standstill
MAX_ITERATIONS = 500
TO_BOUNDARY = 0.995
FIRST_BARRIER, LATE_BARRIER = 0.02, 1e-6
SOFTNESS = 1e-11  # bounds a row's weight, which keeps Newton's system within what floats resolve
VIOLATION, LAST_VIOLATION = 1e-6, 2e-4  # as a share of the trip time, and in units of 100 m/s²
ABOVE_ROUNDING = 1 + 1e-14  # keeps a diagonal positive where eliminating z cancels nearly all of it
MAX_DAMPING = 1e4
PATIENCE = 25  # iterations; those after it trade the last of the optimum for coming to rest
SLOPE_SPAN_MPS = 0.25  # a table's slope jumps at every point, so it is taken over this much to either side


@inner_kernel
def _linearise(vehicle: Vehicle, cells: Records, edges: Records, locals_: Records, anchored: bool) -> None:
    """Fill in each cell's quantities and derivatives, and the clock."""
    for edge in edges:
        edge.speed = math.sqrt(2 * edge.energy)
    for k in range(len(cells)):
        cell, local, start, end = cells[k], locals_[k], edges[k], edges[k + 1]
        mean = (start.speed + end.speed) / 2
        mean_0 = 0.5 / start.speed if k > 0 else 0.0  # the first and last edges are fixed
        mean_1 = 0.5 / end.speed if k < len(cells) - 1 else 0.0
        slope = resistance_slope(vehicle, cell, mean)
        local.per_m = 1 / cell.width_m
        local.acceleration = (end.energy - start.energy) * local.per_m
        local.control = local.acceleration + cell_resistance(vehicle, cell, mean)
        local.control_0 = slope * mean_0 - local.per_m
        local.control_1 = slope * mean_1 + local.per_m
        local.pace, local.anchor_mps = 1 / mean, local.anchor_mps if anchored else mean
        local.pace_0, local.pace_1 = -mean_0 * local.pace**2, -mean_1 * local.pace**2
        at_mark = k == len(cells) - 1  # where E is fixed, and needs no bounds
        local.over = -1.0 if at_mark else end.energy - cell.ceiling_mps**2 / 2
        local.under = -1.0 if at_mark else max(LEAST_ENERGY, cell.least_mps**2 / 2) - end.energy
        end.time = start.time + cell.width_m * local.pace


@inner_kernel
def _evaluate(row: Constraint, local: _Local, pair: _Pair) -> None:
    pair.value = (
        row.control * local.control
        + row.pace * local.pace
        + row.acceleration * local.acceleration
        + row.cost * local.cost
        + row.ceiling * local.over
        + row.least * local.under
        + row.constant
    )
    by_acceleration = row.acceleration * local.per_m
    pair.by_0 = row.control * local.control_0 + row.pace * local.pace_0 - by_acceleration
    pair.by_1 = row.control * local.control_1 + row.pace * local.pace_1 + by_acceleration + row.ceiling - row.least


@inner_kernel
def _add_curve(vehicle: Vehicle, row: Constraint, local: _Local, pair: _Pair) -> None:
    knots: Knots = vehicle.traction_curve
    if row.curve != TRACTION_CURVE:
        knots = vehicle.braking_curve if row.curve == BRAKING_CURVE else vehicle.regeneration_curve
    speed, anchor = 1 / local.pace, local.anchor_mps
    slope = (force_at(knots, anchor + SLOPE_SPAN_MPS) - force_at(knots, anchor - SLOPE_SPAN_MPS)) / (2 * SLOPE_SPAN_MPS)
    pair.value -= row.curve_weight * (force_at(knots, anchor) + slope * (speed - anchor))
    pair.by_0 += row.curve_weight * slope * speed**2 * local.pace_0
    pair.by_1 += row.curve_weight * slope * speed**2 * local.pace_1


@inner_kernel
def _start_windows(windows: Records, edges: Records, width: float) -> float:
    """Returns the first barrier. Where the first guess misses a window, it is of the size of the penalty."""
    barrier = FIRST_BARRIER
    for window in windows:
        window.miss = window.sign * (edges[window.edge].time - window.time_s)
        barrier = max(barrier, window.penalty * window.miss / width)
    for window in windows:
        window.slack = max(-window.miss, 0.01 * edges[-1].time, 2 * barrier * width / window.penalty)
        window.dual = barrier * width / window.slack
        window.unspent = window.penalty - window.dual
        window.miss = barrier * width / window.unspent
    return barrier


@inner_kernel
def _add_windows(windows: Records, edges: Records, target: float, damping: float) -> None:
    """Begin Newton's system with the windows, their slacks, misses and duals eliminated."""
    for edge in edges:
        edge.diagonal = edge.gradient = edge.time_weight = edge.time_pull = edge.price = 0.0
    for window in windows:
        edge, unspent = edges[window.edge], window.unspent
        window.weight = 1 / (window.slack / window.dual + window.miss / unspent + 1e-9)
        window.pull = window.sign * (edge.time - window.time_s) + target / window.dual - target / unspent
        edge.time_weight += window.weight
        edge.time_pull += window.sign * (window.dual + window.weight * window.pull)
        edge.price += window.sign * window.dual
    price = 0.0
    for k in range(len(edges) - 1, 0, -1):
        price += edges[k].price
        edges[k].price = abs(price) + damping  # before an earliest time it is negative, and the problem not convex


@inner_kernel
def _add_cells(
    vehicle: Vehicle, cells: Records, rows: Records, edges: Records, locals_: Records, pairs: Records, barrier: float
) -> None:
    """Add the rows to Newton's system in E, with slacks, duals and z eliminated."""
    for k in range(len(cells)):
        cell, local, start, end = cells[k], locals_[k], edges[k], edges[k + 1]
        h00 = h01 = h11 = h0z = h1z = hzz = g0 = g1 = 0.0
        gz, pace_weight, softness = cell.width_m, end.price * cell.width_m, SOFTNESS * local.per_m
        for j in range(rows.shape[1]):
            row, pair = rows[int(cell.neutral), j], pairs[k, j]
            _evaluate(row, local, pair)
            if row.curve:
                _add_curve(vehicle, row, local, pair)
            inverse = 1 / (pair.slack + softness * pair.dual)
            pair.weight = weight = pair.dual * inverse
            pair.dual_step = weight * pair.value + barrier * cell.width_m * inverse  # if the value stays
            pull = pair.dual + pair.dual_step
            h00 += weight * pair.by_0**2
            h01 += weight * pair.by_0 * pair.by_1
            h11 += weight * pair.by_1**2
            h0z += weight * pair.by_0 * row.cost
            h1z += weight * pair.by_1 * row.cost
            hzz += weight * row.cost**2
            g0, g1, gz = g0 + pull * pair.by_0, g1 + pull * pair.by_1, gz + pull * row.cost
            pace_weight += pair.dual * row.pace
        # The pace's curvature. Power limits make it negative; leaving that out keeps the system definite.
        curvature = 2 * max(pace_weight, 0.0) / local.pace
        h00 += curvature * local.pace_0**2 * (1 + 1 / (local.pace * max(start.speed, 1e-9)))
        h11 += curvature * local.pace_1**2 * (1 + 1 / (local.pace * max(end.speed, 1e-9)))
        h01 += curvature * local.pace_0 * local.pace_1
        local.cost_free, local.cost_0, local.cost_1 = -gz / hzz, -h0z / hzz, -h1z / hzz
        start.diagonal += ABOVE_ROUNDING * h00 + h0z * local.cost_0
        end.diagonal += ABOVE_ROUNDING * h11 + h1z * local.cost_1
        start.upper = h01 + h0z * local.cost_1
        start.gradient += g0 + h0z * local.cost_free
        end.gradient += g1 + h1z * local.cost_free


@inner_kernel
def _solve(cells: Records, edges: Records, locals_: Records) -> None:
    """Riccati's recursion. What is still to come costs ½·ee·E² + et·E·t + ½·tt·t² + e·E + t·t in the steps."""
    last, local = edges[-1], locals_[-1]
    by_0 = cells[-1].width_m * local.pace_0
    tt, t = last.time_weight, last.time_pull
    ee, et, e = by_0**2 * tt, by_0 * tt, by_0 * t
    for k in range(len(cells) - 2, -1, -1):
        start, end, width = edges[k], edges[k + 1], cells[k].width_m
        by_0, by_1 = width * locals_[k].pace_0, width * locals_[k].pace_1
        tt, t = tt + end.time_weight, t + end.time_pull
        with_time = et + by_1 * tt
        with_start = start.upper + by_0 * with_time
        gain = -1 / max(end.diagonal + ee + by_1 * (et + with_time), 1e-14 * end.diagonal)
        end.step = gain * (end.gradient + e + by_1 * t)
        end.by_energy, end.by_time = gain * with_start, gain * with_time
        ee, et = by_0**2 * tt + with_start * end.by_energy, by_0 * tt + with_start * end.by_time
        e, t = by_0 * t + with_start * end.step, t + with_time * end.step
        tt = max(tt + with_time * end.by_time, 0.0)
    for k in range(len(cells)):
        start, end, local = edges[k], edges[k + 1], locals_[k]
        end.step += end.by_energy * start.step + end.by_time * start.time_step
        end.time_step = start.time_step + cells[k].width_m * (local.pace_0 * start.step + local.pace_1 * end.step)


@inner_kernel
def _longest_step(length: float, value: float, step: float, share: float) -> float:
    """`length`, shortened so that `value` loses at most `share` of itself."""
    return -share * value / step if length * step < -share * value else length


@inner_kernel
def _step_windows(windows: Records, edges: Records, target: float) -> tuple[float, float]:
    """Fill in the windows' steps, and return the longest primal and dual steps that they allow."""
    primal = dual = 1.0
    for window in windows:
        window.dual_step = window.weight * (window.pull + window.sign * edges[window.edge].time_step)
        window.slack_step = (target - window.slack * window.dual_step) / window.dual - window.slack
        window.miss_step = (target + window.miss * window.dual_step) / window.unspent - window.miss
        primal = _longest_step(primal, window.slack, window.slack_step, TO_BOUNDARY)
        primal = _longest_step(primal, window.miss, window.miss_step, TO_BOUNDARY)
        dual = _longest_step(dual, window.dual, window.dual_step, TO_BOUNDARY)
        dual = _longest_step(dual, window.unspent, -window.dual_step, TO_BOUNDARY)
    return primal, dual


@kernel
def minimise(
    vehicle: Vehicle, cells: Records, rows: Records, windows: Records, speeds: Floats, tolerance: float
) -> tuple[Floats, int]:
    """Improve `speeds` in place to the optimum. Returns the controls, and the iterations; 0 if it did not converge.

    `tolerance` bounds the duality gap per metre, in m/s².
    """
    edges: Records = np.zeros(len(speeds), _EDGE)
    locals_ = np.zeros(len(cells), _LOCAL)
    pairs = np.zeros((len(cells), rows.shape[1]), _PAIR)
    length = cells[-1].start_m + cells[-1].width_m - cells[0].start_m
    for k in range(len(speeds)):
        edges[k].energy = speeds[k] ** 2 / 2
    anchored = False
    _linearise(vehicle, cells, edges, locals_, anchored)
    # Slack·dual aims at barrier·width, so that wide and narrow cells converge together.
    window_width = 0.05 * length / len(windows)
    barrier = _start_windows(windows, edges, window_width)
    for k in range(len(cells)):
        locals_[k].cost = 2 * abs(locals_[k].control) + 0.06 + 2 * barrier
        for j in range(rows.shape[1]):
            row, pair = rows[int(cells[k].neutral), j], pairs[k, j]
            _evaluate(row, locals_[k], pair)
            if row.curve:
                _add_curve(vehicle, row, locals_[k], pair)
            pair.slack = max(-pair.value, 0.05)
            pair.dual = barrier * cells[k].width_m / pair.slack

    iterations, damping, allowed, last_violation = 0, 0.0, VIOLATION, math.inf
    for iteration in range(1, MAX_ITERATIONS + 1):
        # Toward the end the windows' barrier falls faster, so that a run uses its time even where that is worth little.
        target = barrier * window_width * min(max(barrier / LATE_BARRIER, 0.02), 1.0)
        _add_windows(windows, edges, target, damping)
        _add_cells(vehicle, cells, rows, edges, locals_, pairs, barrier)
        _solve(cells, edges, locals_)
        primal, dual = _step_windows(windows, edges, target)
        for edge in edges:
            primal = _longest_step(primal, edge.energy, edge.step, 0.6)  # the pace is far from linear in E

        violation = 0.0
        for k in range(len(cells)):
            local, step_0, step_1 = locals_[k], edges[k].step, edges[k + 1].step
            softness = SOFTNESS * local.per_m
            local.cost_step = local.cost_free + local.cost_0 * step_0 + local.cost_1 * step_1
            for j in range(rows.shape[1]):
                pair = pairs[k, j]
                change = pair.by_0 * step_0 + pair.by_1 * step_1 + rows[0, j].cost * local.cost_step
                pair.dual_step += pair.weight * change
                pair.slack_step = softness * pair.dual_step - (pair.value + pair.slack) - change
                primal = _longest_step(primal, pair.slack, pair.slack_step, TO_BOUNDARY)
                dual = _longest_step(dual, pair.dual, pair.dual_step, TO_BOUNDARY)
                violation = max(violation, 0.01 * pair.value)

        gap = 0.0
        for edge in edges:
            edge.energy += primal * edge.step
        for k in range(len(cells)):
            locals_[k].cost += primal * locals_[k].cost_step
            for j in range(rows.shape[1]):
                pair = pairs[k, j]
                pair.slack += primal * pair.slack_step
                pair.dual += dual * pair.dual_step
                gap += pair.slack * pair.dual
        _linearise(vehicle, cells, edges, locals_, anchored)
        for window in windows:
            window.slack += primal * window.slack_step
            window.miss += primal * window.miss_step
            window.dual += dual * window.dual_step
            window.unspent -= dual * window.dual_step
            gap += window.slack * window.dual + window.miss * window.unspent
            late = window.sign * (edges[window.edge].time - window.time_s) - window.miss
            violation = max(violation, late / edges[-1].time)
        if gap < tolerance * length and violation < allowed:
            iterations = iteration
            break
        if iteration > PATIENCE:
            # The corners of a force curve can keep the steps going round, and where time is free they are too long.
            anchored |= gap < 100 * tolerance * length or iteration > 4 * PATIENCE
            strays = violation > max((1 - primal / 2) * last_violation, allowed)
            if iteration > 4 * PATIENCE:
                damping, allowed = max(1.1 * damping, gap / edges[-1].time), min(1.05 * allowed, LAST_VIOLATION)
            else:
                damping = min(max(3 * damping, gap / edges[-1].time), MAX_DAMPING) if strays else damping / 2
        last_violation = violation
        shrink = 0.15 if min(primal, dual) > 0.6 else 0.6
        barrier = max(shrink * gap, 0.3 * tolerance * length) / (length * (rows.shape[1] + 0.1))

    controls = np.empty(len(cells))
    for k in range(len(cells)):
        speeds[k], controls[k] = edges[k].speed, locals_[k].control
    return controls, iterations
