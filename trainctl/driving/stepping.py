"""The kernels that move shielded trains, and the records that they keep."""

import numpy as np

from trainctl.driving.shield.ceiling import breaks_ceiling
from trainctl.driving.shield.protection import by_the_rules, protect
from trainctl.driving.shield.rules import COMFORT_LIMIT_MPS3
from trainctl.driving.shield.state import ARRIVAL_M, Shield
from trainctl.driving.shield.stop import remember
from trainctl.railway.arrays import Floats, Mask, Record, Records, dtype_of
from trainctl.railway.disturbance import white_noise
from trainctl.railway.forces import Vehicle, delivered, resistance
from trainctl.railway.kernel import inner_kernel, kernel
from trainctl.railway.motion import Motion, tick
from trainctl.railway.units import TICK_S, TICKS_PER_S


class Trip(Record):
    planned_s: float
    retime_at_s: float
    retime_by_s: float
    retimed_crawl_mps: float  # the shield's, from the retiming on
    noise_mps2: float
    comfort_index: float
    sampled_control: float  # u at the last whole second
    max_speed_mps: float
    max_overspeed_mps: float
    overspeed_m: float  # the integral of the speed above the limit
    max_jerk_mps3: float
    journey: int
    pieces: int  # how many of the padded rows are this journey's
    cells: int
    noise_seed: int
    free_ticks: int  # before the final braking
    shielded_ticks: int
    unshielded: bool  # only to measure what a tracker does alone
    unsafe: bool
    arrived: bool
    motion: Motion
    real: Vehicle
    shield: Shield


TRIP = dtype_of(Trip)


class Sample(Record):
    """A tick's start. A row that was not driven has a time of −1."""

    time_s: float
    position_m: float
    speed_mps: float
    command_mps2: float
    control_mps2: float
    limit_mps: float
    shielded: bool


SAMPLE = dtype_of(Sample)
TRAJECTORY = ("time_s", "position_m", "speed_mps", "command_mps2", "control_mps2", "limit_mps")


class Reading(Record):
    """What a train measures or looks up at one moment. No draw of a disturbance is among it."""

    time_s: float
    position_m: float
    speed_mps: float
    length_m: float
    planned_s: float
    limit_mps: float
    last_command_mps2: float
    demand_mps2: float  # the lags' outputs, before the train's limits
    control_mps2: float  # within them, by the model
    traction_work: float
    braking_work: float
    comfort_index: float
    overspeed_m: float
    shielded_s: float
    train: int  # its place in the fleet
    journey: int
    piece: int
    deciding: bool
    arrived: bool


READING = dtype_of(Reading)


@inner_kernel
def _read(trip: Trip, index: int, pieces: Records, reading: Reading) -> None:
    motion, model, piece = trip.motion, trip.shield.model, pieces[trip.motion.piece]
    reading.time_s, reading.position_m, reading.speed_mps = motion.time_s, motion.position_m, motion.speed_mps
    reading.length_m, reading.planned_s, reading.limit_mps = pieces[-1].start_m, trip.planned_s, piece.limit_mps
    reading.last_command_mps2, reading.demand_mps2 = trip.shield.command, motion.traction + motion.braking
    opposing = resistance(model, piece, motion.position_m, motion.speed_mps)
    control = delivered(model, reading.demand_mps2, motion.speed_mps, opposing, piece.neutral)
    reading.control_mps2 = control / (model.brake_gain if control < 0 else 1.0)  # which the shield has estimated
    reading.traction_work, reading.braking_work = motion.traction_work, motion.braking_work
    reading.comfort_index, reading.train, reading.journey = trip.comfort_index, index, trip.journey
    reading.piece, reading.overspeed_m = motion.piece, trip.overspeed_m
    reading.shielded_s = trip.shielded_ticks * TICK_S
    reading.deciding, reading.arrived = not (trip.shield.final or trip.arrived), trip.arrived


@kernel
def read_trips(trips: Records, pieces: Records, readings: Records) -> None:
    for index, trip in enumerate(trips):
        _read(trip, index, pieces[trip.journey, : trip.pieces], readings[index])


@inner_kernel
def _move(trip: Trip, pieces: Records, command: float) -> None:
    """One tick of the real train, and its indices."""
    motion, control = trip.motion, trip.motion.control
    noise = trip.noise_mps2 * white_noise(trip.noise_seed, motion.ticks) if trip.noise_mps2 > 0 else 0.0
    at_platform = motion.position_m >= pieces[-1].start_m - ARRIVAL_M
    tick(motion, trip.real, pieces, command, noise, at_platform)
    trip.arrived = at_platform and motion.speed_mps == 0
    trip.max_speed_mps = max(trip.max_speed_mps, motion.speed_mps)
    overspeed = motion.speed_mps - pieces[motion.piece].limit_mps
    if overspeed > 0:
        trip.unsafe, trip.max_overspeed_mps = True, max(trip.max_overspeed_mps, overspeed)
        trip.overspeed_m += overspeed * TICK_S
    if motion.speed_mps > 0:
        trip.max_jerk_mps3 = max(trip.max_jerk_mps3, abs(motion.control - control) / TICK_S)
    if motion.ticks % TICKS_PER_S == 0 and not trip.arrived:
        jerk = abs(motion.control - trip.sampled_control)
        trip.comfort_index += jerk if jerk > COMFORT_LIMIT_MPS3 + 1e-9 else 0.0
        trip.sampled_control = motion.control
    if motion.time_s >= trip.retime_at_s - 1e-9 and not trip.arrived:
        trip.planned_s, trip.retime_at_s = trip.planned_s + trip.retime_by_s, np.inf
        trip.shield.crawl_mps = trip.retimed_crawl_mps


@inner_kernel
def _count_intervention(trip: Trip, command: float, wanted: float) -> bool:
    """Whether the shield has changed the command on this tick. Before the final braking, that is counted."""
    changed = abs(command - wanted) > 1e-6
    if not trip.shield.final:
        trip.free_ticks += 1
        trip.shielded_ticks += changed
    return changed


@inner_kernel
def _shielded_tick(trip: Trip, pieces: Records, cells: Records | None, wanted: float, sample: Sample) -> None:
    motion, shield = trip.motion, trip.shield
    command = wanted if trip.unshielded else protect(shield, motion, pieces, cells, wanted)
    changed = _count_intervention(trip, command, wanted)
    sample.time_s, sample.position_m, sample.speed_mps = motion.time_s, motion.position_m, motion.speed_mps
    sample.command_mps2, sample.control_mps2 = command, motion.control
    sample.limit_mps, sample.shielded = pieces[motion.piece].limit_mps, changed or shield.final
    _move(trip, pieces, command)


@kernel
def drive_ticks(
    trips: Records, pieces: Records, cells: Records | None, commands: Floats, active: Mask, samples: Records
) -> None:
    """Hold each train's command for as many ticks as it has `samples`."""
    for index, trip in enumerate(trips):
        own_pieces = pieces[trip.journey, : trip.pieces]
        own_cells = None if cells is None else cells[trip.journey, : trip.cells]
        for sample in samples[index]:
            sample.time_s = -1.0
            if active[index] and not trip.arrived:
                _shielded_tick(trip, own_pieces, own_cells, commands[index], sample)


@inner_kernel
def _rough_second(trip: Trip, pieces: Records, cells: Records | None, wanted: float) -> bool:
    """Ask the ceiling, which is most of the shield's work, only on the last tick. Whether it had no objection."""
    motion, shield = trip.motion, trip.shield
    for count in range(1, TICKS_PER_S + 1):
        command = by_the_rules(shield, motion, pieces, cells, wanted, count == 1)
        if count == TICKS_PER_S and breaks_ceiling(shield, motion, pieces, command):
            return False
        remember(shield, motion, pieces, command)
        _count_intervention(trip, command, wanted)
        _move(trip, pieces, command)
        if trip.arrived:
            break
    return True


@kernel
def practise_second(
    trips: Records, pieces: Records, cells: Records | None, commands: Floats, going: Mask, seconds: Records
) -> int:
    """One second, and the whole of a final braking that begins in it. No run that is scored uses this.

    A second that ends above the ceiling is driven again, behind the whole shield.
    Each second fills a row of `seconds` with the readings before and after it, and their count is returned.
    If the rows run out, the trains that have more to drive are left `going`.
    """
    before, sample, count = np.empty(1, TRIP), np.empty(1, SAMPLE)[0], 0
    for index, trip in enumerate(trips):
        own_pieces, wanted = pieces[trip.journey, : trip.pieces], commands[index]
        own_cells = None if cells is None else cells[trip.journey, : trip.cells]
        while going[index] and count < len(seconds):
            before[0] = trip
            _read(trip, index, own_pieces, seconds[count, 0])
            if not _rough_second(trip, own_pieces, own_cells, wanted):
                trips[index] = before[0]
                for _ in range(TICKS_PER_S):
                    if not trip.arrived:
                        _shielded_tick(trip, own_pieces, own_cells, wanted, sample)
            _read(trip, index, own_pieces, seconds[count, 1])
            going[index], count = trip.shield.final and not trip.arrived, count + 1
    return count
