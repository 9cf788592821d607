"""Estimates the brake gain from the balises passed, and solves the train model for the rate that stops on the mark."""

from dataclasses import dataclass

import numpy as np

from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats, Records
from trainctl.railway.forces import lag_decay
from trainctl.railway.kernel import inner_kernel, kernel
from trainctl.railway.roots import narrowed, search_between
from trainctl.railway.units import TICK_S
from trainctl.ranges import Fraction, NonNegative, Positive
from trainctl.tasks.parking.approach import SIGHTING, STOPPING_TRAIN, Controller, StoppingTrain, roll
from trainctl.tasks.parking.problem import ParkingAlgorithm, ParkingProblem

MODEL_STEP_S = 0.4
TOLERANCE = 2e-5  # of the miss, per square metre of the distance left: later balises correct the rest


@inner_kernel
def _miss(model: StoppingTrain, pieces: Records, seen: Records, balise: int, from_m: float, until_m: float) -> float:
    """From a balise by the model: v²/2 at `until_m`, or the negative distance by which the train stops short."""
    motion, vehicle = model.motion, model.vehicle
    motion.time_s, motion.position_m, motion.speed_mps = seen[balise].time_s, from_m, seen[balise].speed_mps
    motion.piece, motion.braking, before = 0, 0.0, 0.0
    while pieces[motion.piece].end_m <= from_m:
        motion.piece += 1
    for sighting in seen[:balise]:  # the lag's output follows from the rates that were set
        acting_s = motion.time_s - sighting.time_s - vehicle.braking_dead_ticks * TICK_S
        if acting_s > 0:
            motion.braking += (sighting.rate_mps2 - before) * (1 - lag_decay(vehicle.braking_lag_s, acting_s))
        before = sighting.rate_mps2
    roll(model, pieces, seen[: balise + 1], MODEL_STEP_S, until_m)
    return motion.position_m - until_m + motion.speed_mps**2 / 2


@inner_kernel
def _update_gain(
    model: StoppingTrain, pieces: Records, seen: Records, positions: Floats, belief: Floats, noise: float
) -> None:
    """A Kalman step on (gain, its variance), from the kinetic energy with which the last balise was reached."""
    last = len(seen) - 1
    model.vehicle.brake_gain = belief[0] - 0.01
    weaker = _miss(model, pieces, seen, last - 1, positions[last - 1], positions[last])
    model.vehicle.brake_gain = belief[0]
    expected = _miss(model, pieces, seen, last - 1, positions[last - 1], positions[last])
    slope = (expected - weaker) / 0.01
    speed = (seen[last].speed_mps + seen[last - 1].speed_mps) / 2
    variance = (noise * speed) ** 2 * TICK_S * (seen[last].time_s - seen[last - 1].time_s)
    weight = belief[1] * slope / (belief[1] * slope**2 + variance)
    belief[0] = min(max(belief[0] + weight * (seen[last].speed_mps ** 2 / 2 - expected), 0.3), 2.0)
    belief[1] *= 1 - weight * slope


@inner_kernel
def _planned_miss(
    model: StoppingTrain, pieces: Records, plan: Records, balise: int, positions: Floats, last_rate: float
) -> float:
    """The miss if the rate set here holds to the end, or from the last balise but one, until `last_rate` follows."""
    mark = pieces[-1].start_m
    if balise != len(positions) - 2:
        return _miss(model, pieces, plan, balise, positions[balise], mark)
    if _miss(model, pieces, plan, balise, positions[balise], positions[-1]) <= 0:
        return model.motion.position_m - mark
    plan[-1].time_s, plan[-1].speed_mps, plan[-1].rate_mps2 = (model.motion.time_s, model.motion.speed_mps, last_rate)
    return _miss(model, pieces, plan, balise + 1, positions[-1], mark)


@inner_kernel
def _solve_rate(
    model: StoppingTrain, pieces: Records, plan: Records, balise: int, positions: Floats, last_rate: float
) -> float:
    """The first guess and its slope are those of v²/2 = −rate·distance."""
    full, left = -model.vehicle.max_braking, pieces[-1].start_m - positions[balise]
    search = search_between(full, 0.0, max(-(plan[balise].speed_mps ** 2) / (2 * left), full))
    while search.high - search.low > 1e-6:
        plan[balise].rate_mps2 = search.guess
        miss = _planned_miss(model, pieces, plan, balise, positions, last_rate)
        if abs(miss) < TOLERANCE * left**2:
            break
        search = narrowed(search, miss, left)
    return search.guess


@kernel
def _rates(
    model: StoppingTrain,
    pieces: Records,
    plans: Records,
    balise: int,
    positions: Floats,
    beliefs: Floats,
    noise: float,
    last_rate: float,
) -> Floats:
    rates = np.zeros(len(plans))
    for index, plan in enumerate(plans):
        if plan[balise].speed_mps > 0:
            if balise > 0:
                _update_gain(model, pieces, plan[: balise + 1], positions, beliefs[index], noise)
            model.vehicle.brake_gain = beliefs[index, 0]
            rates[index] = _solve_rate(model, pieces, plan, balise, positions, last_rate)
    return rates


@dataclass(frozen=True, kw_only=True)
class Predictive(ParkingAlgorithm):
    """Its assumptions about gain and noise are its own settings; it never reads `task.disturbance`."""

    assumed_gain_spread: NonNegative
    assumed_noise_mps2: Positive
    last_braking_share: Fraction  # noise after the last balise goes uncorrected, so that stretch is kept short

    def controller(self, problem: ParkingProblem, weights: Weights | None) -> Controller:
        course, positions = problem.platform.course, problem.platform.positions_m
        model, beliefs = np.zeros(1, STOPPING_TRAIN)[0], np.zeros((0, 2))
        model["vehicle"] = course.vehicle
        model["vehicle"]["coupler_sin"] = model["vehicle"]["coupler_cos"] = 0
        pieces = course.pieces[course.piece_index(positions[:1])[0] :]

        def control(sightings: Records) -> Floats:
            nonlocal beliefs
            if sightings.shape[1] == 1:
                beliefs = np.tile([1.0, self.assumed_gain_spread**2], (len(sightings), 1))
            plans = np.zeros((len(sightings), len(positions)), SIGHTING)
            plans[:, : sightings.shape[1]] = sightings
            balise, last_rate = (sightings.shape[1] - 1, -self.last_braking_share * course.vehicle["max_braking"])
            return _rates(model, pieces, plans, balise, positions, beliefs, self.assumed_noise_mps2, last_rate)

        return control
