"""The kernels that move shielded trains, and the records that they keep."""

import numpy as np

from trainctl.driving.shield.ceiling import breaks_ceiling
from trainctl.driving.shield.protection import by_the_rules, protect
from trainctl.driving.shield.rules import COMFORT_LIMIT_MPS3
from trainctl.driving.shield.state import ARRIVAL_M, Shield
from trainctl.driving.shield.stop import remember
from trainctl.railway.arrays import Floats, Mask, Record, Records, dtype_of
from trainctl.railway.disturbance import white_noise
from trainctl.railway.forces import Vehicle
from trainctl.railway.kernel import inner_kernel, kernel
from trainctl.railway.motion import Motion, tick
from trainctl.railway.units import TICK_S, TICKS_PER_S


class Trip(Record):
    planned_s: float
    retime_at_s: float
    retime_by_s: float
    noise_mps2: float
    comfort_index: float
    sampled_control: float  # u at the last whole second
    max_speed_mps: float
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


@inner_kernel
def _move(trip: Trip, pieces: Records, command: float) -> None:
    """One tick of the real train, and its indices."""
    motion, control = trip.motion, trip.motion.control
    noise = trip.noise_mps2 * white_noise(trip.noise_seed, motion.ticks) if trip.noise_mps2 > 0 else 0.0
    at_platform = motion.position_m >= pieces[-1].start_m - ARRIVAL_M
    tick(motion, trip.real, pieces, command, noise, at_platform)
    trip.arrived = at_platform and motion.speed_mps == 0
    trip.max_speed_mps = max(trip.max_speed_mps, motion.speed_mps)
    trip.unsafe |= motion.speed_mps > pieces[motion.piece].limit_mps
    if motion.speed_mps > 0:
        trip.max_jerk_mps3 = max(trip.max_jerk_mps3, abs(motion.control - control) / TICK_S)
    if motion.ticks % TICKS_PER_S == 0 and not trip.arrived:
        jerk = abs(motion.control - trip.sampled_control)
        trip.comfort_index += jerk if jerk > COMFORT_LIMIT_MPS3 + 1e-9 else 0.0
        trip.sampled_control = motion.control
    if motion.time_s >= trip.retime_at_s - 1e-9 and not trip.arrived:
        trip.planned_s, trip.retime_at_s = trip.planned_s + trip.retime_by_s, np.inf


@inner_kernel
def _shielded_tick(trip: Trip, pieces: Records, cells: Records | None, wanted: float, sample: Sample) -> None:
    motion, shield = trip.motion, trip.shield
    command = wanted if trip.unshielded else protect(shield, motion, pieces, cells, wanted)
    changed = abs(command - wanted) > 1e-6
    if not shield.final:
        trip.free_ticks += 1
        trip.shielded_ticks += changed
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
        _move(trip, pieces, command)
        if trip.arrived:
            break
    return True


@kernel
def practise_second(trips: Records, pieces: Records, cells: Records | None, commands: Floats, active: Mask) -> None:
    """One second, and the whole of a final braking that begins in it. No run that is scored uses this.

    A second that ends above the ceiling is driven again, behind the whole shield.
    """
    before, sample = np.empty(1, TRIP), np.empty(1, SAMPLE)[0]
    for index, trip in enumerate(trips):
        own_pieces, wanted = pieces[trip.journey, : trip.pieces], commands[index]
        own_cells = None if cells is None else cells[trip.journey, : trip.cells]
        going = active[index]
        while going and not trip.arrived:
            before[0] = trip
            if not _rough_second(trip, own_pieces, own_cells, wanted):
                trips[index] = before[0]
                for _ in range(TICKS_PER_S):
                    if not trip.arrived:
                        _shielded_tick(trip, own_pieces, own_cells, wanted, sample)
            going = trip.shield.final
