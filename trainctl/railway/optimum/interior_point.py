"""The least-cost run over a grid of cells, by a primal-dual interior-point method.

The unknowns are the kinetic energy E = v²/2 at each edge and a cost per metre z in each cell. A cell's
control u, acceleration a and pace p = 1/v̄ depend only on E at its two edges, and every constraint is a
row that is linear in (u, p, a, z). Newton's system is then tridiagonal but for the trip time, which adds
one rank-one term. An iteration therefore costs time and memory in proportion to the number of cells.
"""

import math

import numpy as np

from trainctl.railway.arrays import Floats, Record, Records, dtype_of
from trainctl.railway.force_curves import Knots, force_at
from trainctl.railway.forces import Vehicle, running_resistance
from trainctl.railway.kernel import kernel
from trainctl.railway.optimum.envelope import Cell


class Row(Record):
    """control·u + pace·p + acceleration·a + cost·z + ceiling·(E − E_max) + floor·(E_min − E) + constant ≤ 0,
    with E at the cell's end. A row with a `curve` also has the term −curve_weight·force(v̄).
    """

    control: float
    pace: float
    acceleration: float
    cost: float
    ceiling: float
    floor: float
    constant: float
    curve_weight: float
    curve: int


TRACTION_CURVE, BRAKING_CURVE, REGENERATION_CURVE = 1, 2, 3

ROW = dtype_of(Row)


class _Local(Record):
    """A cell's quantities at the iterate, and their derivatives by E at its start (0) and end (1)."""

    control: float
    control_0: float
    control_1: float
    pace: float
    pace_0: float
    pace_1: float
    acceleration: float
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
    slack_step: float
    dual_step: float


_PAIR = dtype_of(_Pair)


class _Edge(Record):
    energy: float
    speed: float
    diagonal: float
    upper: float
    step: float
    time_gradient: float
    time_step: float


_EDGE = dtype_of(_Edge)

LEAST_ENERGY = 1e-5  # the pace has no derivative at a standstill
MAX_ITERATIONS = 500
TO_BOUNDARY = 0.995
SLOPE_SPAN_MPS = 0.25  # a table's slope jumps at every point, so it is taken over this much to either side


@kernel
def _linearise(vehicle: Vehicle, cells: Records, edges: Records, locals_: Records) -> float:
    """Fill in each cell's quantities and derivatives, and return the trip time."""
    time = 0.0
    for edge in edges:
        edge.speed = math.sqrt(2 * edge.energy)
    for k in range(len(cells)):
        cell, local, start, end = cells[k], locals_[k], edges[k], edges[k + 1]
        mean = (start.speed + end.speed) / 2
        mean_0 = 0.5 / start.speed if k > 0 else 0.0  # the first and last edges are fixed
        mean_1 = 0.5 / end.speed if k < len(cells) - 1 else 0.0
        quadratic = vehicle.resistance_2 + cell.tunnel_resistance
        slope = vehicle.resistance_scale * (vehicle.resistance_1 + 2 * quadratic * mean)
        local.acceleration = (end.energy - start.energy) / cell.width_m
        local.control = local.acceleration + cell.drag + running_resistance(vehicle, cell.tunnel_resistance, mean)
        local.control_0 = slope * mean_0 - 1 / cell.width_m
        local.control_1 = slope * mean_1 + 1 / cell.width_m
        local.pace = 1 / mean
        local.pace_0, local.pace_1 = -mean_0 * local.pace**2, -mean_1 * local.pace**2
        time += cell.width_m * local.pace
    return time


@kernel
def _evaluate(row: Row, cell: Cell, local: _Local, end_energy: float, pair: _Pair) -> None:
    at_mark = cell.ceiling_mps == 0  # where E is fixed, and needs no bounds
    over = -1.0 if at_mark else end_energy - cell.ceiling_mps**2 / 2
    under = -1.0 if at_mark else max(LEAST_ENERGY, cell.floor_mps**2 / 2) - end_energy
    pair.value = (
        row.control * local.control
        + row.pace * local.pace
        + row.acceleration * local.acceleration
        + row.cost * local.cost
        + row.ceiling * over
        + row.floor * under
        + row.constant
    )
    by_acceleration = row.acceleration / cell.width_m
    pair.by_0 = row.control * local.control_0 + row.pace * local.pace_0 - by_acceleration
    pair.by_1 = row.control * local.control_1 + row.pace * local.pace_1 + by_acceleration + row.ceiling - row.floor


@kernel
def _add_curve(vehicle: Vehicle, row: Row, local: _Local, pair: _Pair) -> None:
    knots: Knots = vehicle.traction_curve
    if row.curve != TRACTION_CURVE:
        knots = vehicle.braking_curve if row.curve == BRAKING_CURVE else vehicle.regeneration_curve
    speed = 1 / local.pace
    slope = (force_at(knots, speed + SLOPE_SPAN_MPS) - force_at(knots, speed - SLOPE_SPAN_MPS)) / (2 * SLOPE_SPAN_MPS)
    pair.value -= row.curve_weight * force_at(knots, speed)
    pair.by_0 += row.curve_weight * slope * speed**2 * local.pace_0
    pair.by_1 += row.curve_weight * slope * speed**2 * local.pace_1


@kernel
def _assemble(
    vehicle: Vehicle,
    cells: Records,
    rows: Records,
    edges: Records,
    locals_: Records,
    pairs: Records,
    price: float,
    barrier: float,
) -> None:
    """Newton's system in E, with slacks, duals and z eliminated. `price` is the trip time's dual."""
    for edge in edges:
        edge.diagonal = edge.upper = edge.step = edge.time_gradient = 0.0
    for k in range(len(cells)):
        cell, local, start, end = cells[k], locals_[k], edges[k], edges[k + 1]
        h00 = h01 = h11 = h0z = h1z = hzz = g0 = g1 = 0.0
        gz, pace_weight = cell.width_m, price * cell.width_m
        for j in range(rows.shape[1]):
            row, pair = rows[int(cell.neutral), j], pairs[k, j]
            _evaluate(row, cell, local, end.energy, pair)
            if row.curve:
                _add_curve(vehicle, row, local, pair)
            weight = pair.dual / pair.slack
            pull = barrier * cell.width_m / pair.slack + weight * (pair.value + pair.slack)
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
        start.diagonal += h00 + h0z * local.cost_0
        end.diagonal += h11 + h1z * local.cost_1
        start.upper = h01 + h0z * local.cost_1
        start.step -= g0 + h0z * local.cost_free
        end.step -= g1 + h1z * local.cost_free
        start.time_gradient += cell.width_m * local.pace_0
        end.time_gradient += cell.width_m * local.pace_1


@kernel
def _solve_tridiagonal(edges: Records) -> None:
    """Thomas's algorithm on the inner edges, for `step` and for `time_gradient` (into `time_step`)."""
    for edge in edges:
        edge.time_step = edge.time_gradient
    for k in range(2, len(edges) - 1):
        edge, before = edges[k], edges[k - 1]
        factor = before.upper / before.diagonal
        edge.diagonal = max(edge.diagonal - factor * before.upper, 1e-14 * edge.diagonal)
        edge.step -= factor * before.step
        edge.time_step -= factor * before.time_step
    edges[0].step = edges[0].time_step = edges[-1].step = edges[-1].time_step = 0.0
    for k in range(len(edges) - 2, 0, -1):
        edge, after = edges[k], edges[k + 1]
        edge.step = (edge.step - edge.upper * after.step) / edge.diagonal
        edge.time_step = (edge.time_step - edge.upper * after.time_step) / edge.diagonal


@kernel
def _longest_step(length: float, value: float, step: float, share: float) -> float:
    """`length`, shortened so that `value` loses at most `share` of itself."""
    return -share * value / step if length * step < -share * value else length


@kernel
def minimise(
    vehicle: Vehicle, cells: Records, rows: Records, time_s: float, speeds: Floats, tolerance: float
) -> tuple[Floats, bool]:
    """Improve `speeds` in place to the optimum within `time_s`. Returns the controls, and if it converged.

    `tolerance` bounds the duality gap per metre, in m/s².
    """
    edges: Records = np.zeros(len(speeds), _EDGE)
    locals_ = np.zeros(len(cells), _LOCAL)
    pairs = np.zeros((len(cells), rows.shape[1]), _PAIR)
    length = cells[-1].start_m + cells[-1].width_m - cells[0].start_m
    for k in range(len(speeds)):
        edges[k].energy = speeds[k] ** 2 / 2
    time = _linearise(vehicle, cells, edges, locals_)
    barrier = 0.02  # slack·dual aims at barrier·width, so that wide and narrow cells converge together
    for k in range(len(cells)):
        locals_[k].cost = 2 * abs(locals_[k].control) + 0.1
        for j in range(rows.shape[1]):
            row, pair = rows[int(cells[k].neutral), j], pairs[k, j]
            _evaluate(row, cells[k], locals_[k], edges[k + 1].energy, pair)
            if row.curve:
                _add_curve(vehicle, row, locals_[k], pair)
            pair.slack = max(-pair.value, 0.05)
            pair.dual = barrier * cells[k].width_m / pair.slack
    time_width = 0.05 * length
    spare = max(time_s - time, 0.01 * time_s)
    price = barrier * time_width / spare

    converged = False
    for _ in range(MAX_ITERATIONS):
        _assemble(vehicle, cells, rows, edges, locals_, pairs, price, barrier)
        _solve_tridiagonal(edges)
        free_change = response = 0.0
        for edge in edges:
            free_change += edge.time_gradient * edge.step
            response += edge.time_gradient * edge.time_step
        new_price = (barrier * time_width / price + time - time_s + spare + free_change) / (spare / price + response)
        spare_step = time_s - time - spare - free_change + new_price * response
        primal = _longest_step(1.0, spare, spare_step, TO_BOUNDARY)
        dual = _longest_step(1.0, price, new_price - price, TO_BOUNDARY)
        for edge in edges:
            edge.step -= new_price * edge.time_step
            primal = _longest_step(primal, edge.energy, edge.step, 0.6)  # the pace is far from linear in E

        violation = 0.0
        for k in range(len(cells)):
            local, step_0, step_1 = locals_[k], edges[k].step, edges[k + 1].step
            local.cost_step = local.cost_free + local.cost_0 * step_0 + local.cost_1 * step_1
            for j in range(rows.shape[1]):
                pair = pairs[k, j]
                change = pair.by_0 * step_0 + pair.by_1 * step_1 + rows[0, j].cost * local.cost_step
                pair.slack_step = -(pair.value + pair.slack) - change
                target = barrier * cells[k].width_m
                pair.dual_step = (target - pair.dual * pair.slack_step) / pair.slack - pair.dual
                primal = _longest_step(primal, pair.slack, pair.slack_step, TO_BOUNDARY)
                dual = _longest_step(dual, pair.dual, pair.dual_step, TO_BOUNDARY)
                violation = max(violation, 0.01 * pair.value)

        spare, price = spare + primal * spare_step, price + dual * (new_price - price)
        gap = spare * price
        for edge in edges:
            edge.energy += primal * edge.step
        for k in range(len(cells)):
            locals_[k].cost += primal * locals_[k].cost_step
            for pair in pairs[k]:
                pair.slack += primal * pair.slack_step
                pair.dual += dual * pair.dual_step
                gap += pair.slack * pair.dual
        time = _linearise(vehicle, cells, edges, locals_)
        if gap < tolerance * length and max(violation, time / time_s - 1) < 1e-6:
            converged = True
            break
        shrink = 0.15 if min(primal, dual) > 0.6 else 0.6
        barrier = max(shrink * gap, 0.3 * tolerance * length) / (length * rows.shape[1] + time_width)

    controls = np.empty(len(cells))
    for k in range(len(cells)):
        speeds[k], controls[k] = edges[k].speed, locals_[k].control
    return controls, converged
