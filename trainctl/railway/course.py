"""A train on a section, laid out for the kernels."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from trainctl.errors import InputError
from trainctl.railway.arrays import Floats, Integers, Records, by_attribute
from trainctl.railway.disturbance import Disturbance
from trainctl.railway.force_curves import knots_of, least_forces_below
from trainctl.railway.forces import (
    PIECE,
    VEHICLE,
    Vehicle,
    braking_limit,
    curve_force,
    gradient_force,
    regenerative_limit,
    resistance,
    running_resistance,
    traction_limit,
)
from trainctl.railway.kernel import kernel
from trainctl.railway.passage import find_impasse
from trainctl.railway.section import Section, Steps
from trainctl.railway.train import Train, peak_n
from trainctl.railway.units import GRAVITY, KMH, TICK_S

TRANSITION_STEP_M = 25.0  # curve drag is not quite linear in curvature, so transitions are cut up
STALL_RESERVE = 0.01
NOISE_AS_DRAG = 0.25  # of its deviation: two and a half of the mean over ten seconds


class PointLimit(NamedTuple):
    """A timing point's highest speed, as a short limit on the train's front."""

    start_m: float
    end_m: float
    limit_mps: float


def step_values(steps: Steps, positions: Floats) -> Floats:
    """The value in force at each position; the first one also holds before its start."""
    starts, values = np.array(steps).T
    return values[np.maximum(np.searchsorted(starts, positions, side="right") - 1, 0)]


def _mean_under_train(steps: Steps, fronts: Floats, length_m: float) -> Floats:
    starts, values = np.array(steps).T
    areas = np.concatenate([[0], np.cumsum(np.diff(starts) * values[:-1])])

    def area(positions: Floats) -> Floats:
        index = np.maximum(np.searchsorted(starts, positions, side="right") - 1, 0)
        return areas[index] + values[index] * (positions - starts[index])

    return (area(fronts) - area(fronts - length_m)) / length_m


def _lowest_under_train(steps: Steps, fronts: Floats, length_m: float) -> Floats:
    starts, values = np.array(steps).T
    tails = np.maximum(np.searchsorted(starts, fronts - length_m, side="right") - 1, 0)
    heads = np.searchsorted(starts, fronts, side="right")
    padded = np.append(values, math.inf)
    return np.minimum.reduceat(padded, np.column_stack([tails, heads]).ravel())[::2]


def _breakpoints(section: Section, train: Train, point_limits: Sequence[PointLimit]) -> Floats:
    changes = np.array([start for start, _ in section.speed_limits_mps + section.gradients_permille])
    points = [np.array([0.0, section.length_m]), changes, changes + train.length_m]
    for curve in section.curves:
        bending = curve.start_curvature != curve.end_curvature
        parts = math.ceil((curve.end_m - curve.start_m) / TRANSITION_STEP_M) if bending else 1
        points.append(np.linspace(curve.start_m, curve.end_m, parts + 1))
    points += [np.array([tunnel.start_m, tunnel.end_m]) for tunnel in section.tunnels]
    points += [np.ravel(section.neutral_sections_m), np.array([point.position_m for point in section.timing_points])]
    points.append(np.array([limit.end_m for limit in point_limits]))
    edges = np.unique(np.round(np.concatenate(points), 6))
    inner = edges[(edges > 1e-4) & (edges < section.length_m - 1e-4)]
    return np.concatenate([[0.0], inner, [section.length_m]])


def _curve_drag(section: Section, middles: Floats, positions: Floats) -> Floats:
    """The drag at `positions` of the curve that each middle lies on."""
    if not section.curves:
        return np.zeros_like(middles)
    table = np.array(section.curves)
    start, end, first, last = table[np.maximum(np.searchsorted(table[:, 0], middles) - 1, 0)].T
    curvature = first + (last - first) * (positions - start) / (end - start)
    return curve_force(np.where((start < middles) & (middles < end), curvature, 0.0))


def _lay_pieces(section: Section, train: Train, point_limits: Sequence[PointLimit] = ()) -> Records:
    edges = _breakpoints(section, train, point_limits)
    starts, ends = edges[:-1], edges[1:]
    middles = (starts + ends) / 2

    def drag(positions: Floats) -> Floats:
        if train.length_m > 0:
            gradient = _mean_under_train(section.gradients_permille, positions, train.length_m)
        else:
            gradient = step_values(section.gradients_permille, middles)
        force = gradient_force(gradient) + _curve_drag(section, middles, positions)
        return force / (1 + train.rotating_mass_factor)

    pieces = np.zeros(len(edges), PIECE)
    track, beyond = pieces[:-1], pieces[-1:]
    track["start_m"], track["end_m"], track["drag"] = starts, ends, drag(starts)
    track["drag_per_m"] = (drag(ends) - drag(starts)) / (ends - starts)
    limits = _lowest_under_train(section.speed_limits_mps, middles, train.length_m)
    for start_m, end_m, limit_mps in point_limits:
        inside = slice(*np.searchsorted(middles, [start_m, end_m]))
        limits[inside] = np.minimum(limits[inside], limit_mps)
    track["limit_mps"] = np.minimum(limits, train.max_speed_mps)
    if train.tunnel_resistance:
        areas, coefficients = np.array(sorted(train.tunnel_resistance)).T
        for tunnel in section.tunnels:
            inside = slice(*np.searchsorted(middles, [tunnel.start_m, tunnel.end_m]))
            coefficient = np.interp(tunnel.cross_section_m2, areas, coefficients)
            track["tunnel_resistance"][inside] = coefficient / train.effective_mass_kg
    for neutral_section in section.neutral_sections_m:
        track["neutral"][slice(*np.searchsorted(middles, neutral_section))] = True
    # Past the mark the track goes on as it ended, so that an overrun can be measured.
    beyond[:] = track[-1]
    beyond["start_m"], beyond["end_m"] = section.length_m, math.inf
    beyond["drag"], beyond["drag_per_m"] = drag(ends)[-1], 0.0
    return pieces


def _piece_index(pieces: Records, positions_m: Floats) -> Integers:
    return np.maximum(np.searchsorted(pieces["start_m"], positions_m, side="right") - 1, 0)


def _limits_at(pieces: Records, positions_m: Floats) -> Floats:
    return pieces["limit_mps"][_piece_index(pieces, positions_m)]


@kernel
def _regenerative_limits(vehicle: Vehicle, speeds: Floats) -> Floats:
    limits = np.empty(len(speeds))
    for index in range(len(speeds)):
        limits[index] = regenerative_limit(vehicle, speeds[index])
    return limits


@dataclass(frozen=True, eq=False)
class Course:
    section: Section
    train: Train

    @cached_property
    def line_pieces(self) -> Records:
        """`pieces` with the line's own limits only, for those who keep a timing point's speed at the point itself."""
        return _lay_pieces(self.section, self.train)

    @cached_property
    def point_limits(self) -> list[PointLimit]:
        """Speed is judged once a tick, so each is as long as a tick at the line's limit, and no train steps over it."""
        points = self.section.timing_points
        limits = _limits_at(self.line_pieces, np.array([point.position_m for point in points])).tolist()
        return [
            PointLimit(point.position_m, point.position_m + TICK_S * limit, point.highest_mps)
            for point, limit in zip(points, limits, strict=True)
            if point.highest_mps < limit
        ]

    @cached_property
    def pieces(self) -> Records:
        """`PIECE`s from the start; the last begins at the mark and has no end."""
        return _lay_pieces(self.section, self.train, self.point_limits) if self.point_limits else self.line_pieces

    @cached_property
    def drag_range(self) -> tuple[Floats, Floats]:
        """The least and the greatest drag within each piece."""
        first = self.pieces["drag"]
        widths = np.append(np.diff(self.pieces["start_m"]), 0.0)
        last = first + self.pieces["drag_per_m"] * widths
        return np.minimum(first, last), np.maximum(first, last)

    @cached_property
    def vehicle(self) -> Vehicle:
        """The undisturbed train as a `VEHICLE`."""
        train, mass = self.train, self.train.effective_mass_kg
        least_drag, most_drag = self.drag_range
        traction_force = min(train.max_traction_force_n, peak_n(train.traction_curve))
        braking_force = min(train.max_regenerative_force_n + train.max_friction_force_n, peak_n(train.braking_curve))
        fields = {
            "max_traction": traction_force / mass,
            "max_braking": braking_force / mass,
            "traction_power": train.max_traction_power_w / mass,
            "regenerative_braking": train.max_regenerative_force_n / mass,
            "regenerative_power": train.max_regenerative_power_w / mass,
            "friction_braking": train.max_friction_force_n / mass,
            "max_acceleration": train.max_acceleration_mps2,
            "max_deceleration": train.max_deceleration_mps2,
            **{f"resistance_{power}": force / mass for power, force in enumerate(train.resistance_n)},
            "coupler_sin": train.coupler_force_n[0] / mass,
            "coupler_cos": train.coupler_force_n[1] / mass,
            "traction_lag_s": train.traction_lag_s,
            "braking_lag_s": train.braking_lag_s,
            "traction_decay": math.exp(-TICK_S / 2 / train.traction_lag_s) if train.traction_lag_s else 0,
            "braking_decay": math.exp(-TICK_S / 2 / train.braking_lag_s) if train.braking_lag_s else 0,
            "traction_gain": 1.0,
            "brake_gain": 1.0,
            "resistance_scale": 1.0,
            "traction_dead_ticks": round(train.traction_dead_time_s / TICK_S),
            "braking_dead_ticks": round(train.braking_dead_time_s / TICK_S),
            "traction_curve": knots_of(train.traction_curve, mass),
            "braking_curve": knots_of(train.braking_curve, mass),
            "regeneration_curve": knots_of(train.regeneration_curve, mass),
        }
        vehicle = np.array([tuple(fields[name] for name in VEHICLE.names or ())], VEHICLE)[0]
        # Full traction and full braking are no more than the limits on dv/dt can ever let through here.
        model, tunnel, top = by_attribute(vehicle), self.pieces["tunnel_resistance"], self.pieces["limit_mps"].max()
        climb = max(most_drag.max(), 0) + running_resistance(model, tunnel.max(), top)
        vehicle["max_traction"] = min(model.max_traction, train.max_acceleration_mps2 + climb)
        vehicle["max_braking"] = min(model.max_braking, train.max_deceleration_mps2 - min(least_drag.min(), 0))
        return vehicle

    @cached_property
    def model(self) -> Vehicle:
        """`vehicle`, for calling the laws in `forces` from Python."""
        return by_attribute(self.vehicle)

    def piece_index(self, positions_m: Floats) -> Integers:
        return _piece_index(self.pieces, positions_m)

    def limit_mps(self, positions_m: Floats) -> Floats:
        return _limits_at(self.pieces, positions_m)

    def overspeed_mps(self, positions_m: Floats, speeds_mps: Floats) -> float:
        """The most by which a drive exceeds the line's limits, or a timing point's highest speed at that point."""
        at_points = (np.interp(point.start_m, positions_m, speeds_mps) - point.limit_mps for point in self.point_limits)
        excess = max([(speeds_mps - _limits_at(self.line_pieces, positions_m)).max(), *at_points])
        return float(excess) if excess > 1e-9 else 0.0

    def allows(self, positions_m: Floats, speeds_mps: Floats) -> bool:
        """Whether a drive keeps the line's limits, and each timing point's highest speed at that point."""
        return not self.overspeed_mps(positions_m, speeds_mps)

    def resistance_mps2(self, positions_m: Any, speeds_mps: Any) -> Floats:
        """All that opposes the undisturbed train, over whole arrays."""
        pieces = by_attribute(self.pieces[self.piece_index(positions_m)])
        return np.asarray(resistance(self.model, pieces, positions_m, speeds_mps))

    def running_resistance_mps2(self, speed_mps: float) -> float:
        """Its mean along the way, tunnels included."""
        track = self.pieces[:-1]
        tunnel = np.average(track["tunnel_resistance"], weights=track["end_m"] - track["start_m"])
        return running_resistance(self.model, float(tunnel), speed_mps)

    def regenerated_mps2(self, positions_m: Floats, speeds_mps: Floats, controls_mps2: Floats) -> Floats:
        """The part of each control that gives energy back."""
        most = _regenerative_limits(self.vehicle, speeds_mps)
        return np.where(self.pieces["neutral"][self.piece_index(positions_m)], 0.0, np.clip(-controls_mps2, 0, most))

    @cached_property
    def least_braking_mps2(self) -> Floats:
        """For each piece, the least force of full braking at any allowed speed, before the limit on dv/dt."""
        limits, of_piece = np.unique(self.pieces["limit_mps"], return_inverse=True)
        return self.least_braking_below(limits)[of_piece]

    def least_braking_below(self, speeds_mps: Floats) -> Floats:
        """For each of these speeds, the least force of full braking up to there."""
        at_speeds = [min(braking_limit(self.model, speed), self.model.max_braking) for speed in speeds_mps]
        return np.minimum(at_speeds, least_forces_below(self.vehicle["braking_curve"], speeds_mps))

    def decelerations_mps2(self, brake_gain: float) -> Floats:
        """For each piece, the least deceleration that full braking gives, without the help of resistance."""
        drag = self.drag_range[0]
        return brake_gain * np.minimum(self.least_braking_mps2, self.vehicle["max_deceleration"] - drag) + drag

    @cached_property
    def least_deceleration_mps2(self) -> float:
        return float(self.decelerations_mps2(1.0).min())

    def weakened(self, disturbance: Disturbance) -> Vehicle:
        """The train that stalls most easily within a disturbance's ranges, with a little in reserve."""
        vehicle = np.array([self.vehicle])[0]
        vehicle["traction_gain"] = (1 - STALL_RESERVE) * min(disturbance.span("traction_gain")[0], 1)
        vehicle["brake_gain"] = max(disturbance.span("brake_gain")[1], 1)
        vehicle["resistance_scale"] = (1 + STALL_RESERVE) * max(disturbance.span("resistance_scale")[1], 1)
        vehicle["resistance_0"] += NOISE_AS_DRAG * disturbance.noise_mps2 / vehicle["resistance_scale"]
        return vehicle

    @cached_property
    def weakest(self) -> Vehicle:
        """Without a disturbance."""
        return self.weakened(Disturbance())

    def _check_start(self, weakest: Vehicle) -> None:
        traction, drag = weakest.traction_gain * traction_limit(weakest, 0.0), running_resistance(weakest, 0.0, 0.0)
        if 0 < traction <= drag:
            traction_kn, drag_kn = (force * self.train.effective_mass_kg / 1000 for force in (traction, drag))
            raise InputError(
                f"train {self.train.name} cannot move on the level: at rest its resistance is {drag_kn:,.3g} kN, and "
                f"its traction {traction_kn:,.3g} kN. Check both, and the unit of train.resistance_n_per_kn."
            )

    def check(
        self,
        braking: Vehicle | None = None,
        weakest: Vehicle | None = None,
        margin_mps: float = 0.0,
        jerk_mps3: float = math.inf,
    ) -> None:
        """Refuse a section on which the train would run away or stall, however it is driven. See `find_impasse`."""
        braking, weakest = self.vehicle if braking is None else braking, self.weakest if weakest is None else weakest
        impasse = find_impasse(self.pieces, braking, weakest, margin_mps, jerk_mps3)
        if impasse is None:
            return
        cells, first = impasse.stretch, impasse.stretch[0]
        drag = cells["drag"].min() if impasse.descent else cells["drag"].max()
        what = f"the {1000 * drag * (1 + self.train.rotating_mass_factor) / GRAVITY:.1f}‰"
        if not (impasse.descent or cells["neutral"].any()):
            self._check_start(by_attribute(weakest))
        if impasse.descent:
            cannot, remedy = f"be held by its brakes on {what}", "gradients, or choose a train with stronger brakes"
        elif cells["neutral"].any():
            cannot, remedy = "coast through the neutral section", "neutral sections, and the limits before them"
            first = cells[cells["neutral"]][0]
        else:
            cannot, remedy = f"climb {what}", "gradients, or choose a train with stronger traction"
        raise InputError(
            f"train {self.train.name} cannot {cannot} at {first['start_m']:.0f} m of section {self.section.name} "
            f"(limit {self.limit_mps(first['start_m']) / KMH:.0f} km/h): {impasse.reason}. Check the {remedy}."
        )
