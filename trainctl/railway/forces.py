"""The forces on a train, each per unit of effective mass, in m/s²."""

import math

import numpy as np

from trainctl.railway.arrays import Floats, Record, dtype_of
from trainctl.railway.force_curves import Knots, force_at
from trainctl.railway.kernel import inlined_kernel, inner_kernel
from trainctl.railway.units import GRAVITY


class Vehicle(Record):
    """A train as kernels see it. Gains and scale are 1 unless a disturbance or a safety margin changes them."""

    max_traction: float
    traction_power: float  # W/kg
    max_braking: float
    regenerative_braking: float
    regenerative_power: float  # W/kg
    friction_braking: float
    max_acceleration: float
    max_deceleration: float
    resistance_0: float
    resistance_1: float
    resistance_2: float
    coupler_sin: float
    coupler_cos: float
    traction_lag_s: float
    braking_lag_s: float
    traction_decay: float  # of the lag, over half a tick
    braking_decay: float
    traction_gain: float
    brake_gain: float
    resistance_scale: float
    traction_dead_ticks: int
    braking_dead_ticks: int
    traction_curve: Knots
    braking_curve: Knots
    regeneration_curve: Knots


VEHICLE = dtype_of(Vehicle)


class Piece(Record):
    """A stretch of track with one limit, over which the drag of gradient and curves is linear in position."""

    start_m: float
    end_m: float
    drag: float
    drag_per_m: float
    tunnel_resistance: float
    limit_mps: float
    neutral: bool  # no traction and no regeneration


PIECE = dtype_of(Piece)


class Cell(Record):
    """A short stretch with one drag, for plans and forecasts.

    `ceiling_mps` is the highest speed, at the cell's end, from which braking meets every limit and the stop.
    `least_mps` is the lowest there from which traction carries the train over what lies ahead.
    """

    start_m: float
    width_m: float
    drag: float
    tunnel_resistance: float
    limit_mps: float
    ceiling_mps: float
    least_mps: float
    neutral: bool


CELL = dtype_of(Cell)


def gradient_force(gradient_permille: Floats) -> Floats:
    """N/kg of static mass, positive uphill."""
    return GRAVITY * gradient_permille / 1000


def curve_force(curvature: Floats) -> Floats:
    """Röckl's formula in N/kg of static mass: 6.3/(r − 55) from 300 m, 4.91/(r − 30) below."""
    bend = np.abs(curvature)
    return np.where(bend <= 1 / 300, 6.3 * bend / (1 - 55 * bend), 4.91 * bend / (1 - 30 * bend))


@inner_kernel
def running_resistance(vehicle: Vehicle, tunnel_resistance: float, speed: float) -> float:
    """Davis's quadratic, and a tunnel's share of the air. Every simulation, plan and forecast takes it from here.

    Python calls it with whole arrays too.
    """
    quadratic = vehicle.resistance_2 + tunnel_resistance
    return vehicle.resistance_scale * (vehicle.resistance_0 + speed * (vehicle.resistance_1 + speed * quadratic))


@inner_kernel
def resistance(vehicle: Vehicle, piece: Piece, position: float, speed: float) -> float:
    """All that opposes the motion: gradient, curves and running resistance."""
    drag = piece.drag + piece.drag_per_m * (position - piece.start_m)
    return drag + running_resistance(vehicle, piece.tunnel_resistance, speed)


@inner_kernel
def cell_resistance(vehicle: Vehicle, cell: Cell, speed: float) -> float:
    """The same in a cell, whose drag is constant."""
    return cell.drag + running_resistance(vehicle, cell.tunnel_resistance, speed)


@inner_kernel
def resistance_slope(vehicle: Vehicle, cell: Cell, speed: float) -> float:
    """Its derivative by a speed above 0. A central difference is exact for a quadratic, and follows any formula."""
    above, below = cell_resistance(vehicle, cell, 1.01 * speed), cell_resistance(vehicle, cell, 0.99 * speed)
    return (above - below) / (0.02 * speed)


@inner_kernel
def _within(force: float, power: float, speed: float) -> float:
    return power / speed if speed > 0 and force * speed > power else force


@inlined_kernel
def traction_limit(vehicle: Vehicle, speed: float) -> float:
    """The most traction at a speed, by force, power and curve; before the gain and the limit on dv/dt."""
    most = _within(vehicle.max_traction, vehicle.traction_power, speed)
    return min(most, force_at(vehicle.traction_curve, speed)) if vehicle.traction_curve.count else most


@inlined_kernel
def braking_limit(vehicle: Vehicle, speed: float) -> float:
    """The same for all brakes together, as a positive number."""
    most = _within(vehicle.regenerative_braking, vehicle.regenerative_power, speed) + vehicle.friction_braking
    return min(most, force_at(vehicle.braking_curve, speed)) if vehicle.braking_curve.count else most


@inlined_kernel
def regenerative_limit(vehicle: Vehicle, speed: float) -> float:
    """The most braking that gives energy back. Friction makes up for what the curve takes away."""
    most = _within(vehicle.regenerative_braking, vehicle.regenerative_power, speed)
    return min(most, force_at(vehicle.regeneration_curve, speed)) if vehicle.regeneration_curve.count else most


@inlined_kernel
def delivered(vehicle: Vehicle, demand: float, speed: float, opposing: float, neutral: bool) -> float:
    """The control u that the train gives for a demand, within its forces and its limits on dv/dt."""
    if demand >= 0:
        available = 0.0 if neutral else traction_limit(vehicle, speed)
        return vehicle.traction_gain * min(demand, available, max(vehicle.max_acceleration + opposing, 0.0))
    available = braking_limit(vehicle, speed)
    return -vehicle.brake_gain * min(-demand, available, max(vehicle.max_deceleration - opposing, 0.0))


@inner_kernel
def lag_decay(lag_s: float, duration_s: float) -> float:
    """The share of a first-order lag's error that is left after a time."""
    return math.exp(-duration_s / lag_s) if lag_s > 0 else 0.0
