"""The kernels that move shielded trains, and the records that they keep."""

import numpy as np

from trainctl.driving.shield.ceiling import breaks_ceiling
from trainctl.driving.shield.protection import by_the_rules, protect
from trainctl.driving.shield.state import ARRIVAL_M, Shield
from trainctl.driving.shield.stop import remember
from trainctl.railway.arrays import Floats, Mask, Record, Records, dtype_of
from trainctl.railway.disturbance import white_noise
from trainctl.railway.forces import Vehicle
from trainctl.railway.kernel import kernel
from trainctl.railway.motion import Motion, tick
from trainctl.railway.units import TICK_S, TICKS_PER_S

COMFORT_LIMIT_MPS3 = 0.3


class Run(Record):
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


RUN = dtype_of(Run)


class Row(Record):
    """A tick's start. A row that was not driven has a time of −1."""

    time_s: float
    position_m: float
    speed_mps: float
    command_mps2: float
    control_mps2: float
    limit_mps: float
    shielded: bool


ROW = dtype_of(Row)
TRAJECTORY = ("time_s", "position_m", "speed_mps", "command_mps2", "control_mps2", "limit_mps")


@kernel
def _move(run: Run, pieces: Records, command: float) -> None:
    """One tick of the real train, and its indices."""
    motion, control = run.motion, run.motion.control
    noise = run.noise_mps2 * white_noise(run.noise_seed, motion.ticks) if run.noise_mps2 > 0 else 0.0
    at_platform = motion.position_m >= pieces[-1].start_m - ARRIVAL_M
    tick(motion, run.real, pieces, command, noise, at_platform)
    run.arrived = at_platform and motion.speed_mps == 0
    run.max_speed_mps = max(run.max_speed_mps, motion.speed_mps)
    run.unsafe |= motion.speed_mps > pieces[motion.piece].limit_mps
    if motion.speed_mps > 0:
        run.max_jerk_mps3 = max(run.max_jerk_mps3, abs(motion.control - control) / TICK_S)
    if motion.ticks % TICKS_PER_S == 0 and not run.arrived:
        jerk = abs(motion.control - run.sampled_control)
        run.comfort_index += jerk if jerk > COMFORT_LIMIT_MPS3 + 1e-9 else 0.0
        run.sampled_control = motion.control
    if motion.time_s >= run.retime_at_s - 1e-9 and not run.arrived:
        run.planned_s, run.retime_at_s = run.planned_s + run.retime_by_s, np.inf


@kernel
def _shielded_tick(run: Run, pieces: Records, cells: Records | None, wanted: float, row: Row) -> None:
    motion, shield = run.motion, run.shield
    command = wanted if run.unshielded else protect(shield, motion, pieces, cells, wanted)
    changed = abs(command - wanted) > 1e-6
    if not shield.final:
        run.free_ticks += 1
        run.shielded_ticks += changed
    row.time_s, row.position_m, row.speed_mps = motion.time_s, motion.position_m, motion.speed_mps
    row.command_mps2, row.control_mps2 = command, motion.control
    row.limit_mps, row.shielded = pieces[motion.piece].limit_mps, changed or shield.final
    _move(run, pieces, command)


@kernel
def drive_ticks(
    runs: Records, pieces: Records, cells: Records | None, commands: Floats, active: Mask, rows: Records
) -> None:
    """Hold each train's command for as many ticks as it has `rows`."""
    for index, run in enumerate(runs):
        own_pieces = pieces[run.journey, : run.pieces]
        own_cells = None if cells is None else cells[run.journey, : run.cells]
        for row in rows[index]:
            row.time_s = -1.0
            if active[index] and not run.arrived:
                _shielded_tick(run, own_pieces, own_cells, commands[index], row)


@kernel
def _rough_second(run: Run, pieces: Records, cells: Records | None, wanted: float) -> bool:
    """Ask the ceiling, which is most of the shield's work, only on the last tick. Whether it had no objection."""
    motion, shield = run.motion, run.shield
    for count in range(1, TICKS_PER_S + 1):
        command = by_the_rules(shield, motion, pieces, cells, wanted, np.bool_(count == 1))
        if count == TICKS_PER_S and breaks_ceiling(shield, motion, pieces, command):
            return False
        remember(shield, motion, pieces, command)
        _move(run, pieces, command)
        if run.arrived:
            break
    return True


@kernel
def practise_second(runs: Records, pieces: Records, cells: Records | None, commands: Floats, active: Mask) -> None:
    """One second, and the whole of a final braking that begins in it. No run that is scored uses this.

    A second that ends above the ceiling is driven again, behind the whole shield.
    """
    before, row = np.empty(1, RUN), np.empty(1, ROW)[0]
    for index, run in enumerate(runs):
        own_pieces, wanted = pieces[run.journey, : run.pieces], commands[index]
        own_cells = None if cells is None else cells[run.journey, : run.cells]
        going = active[index]
        while going and not run.arrived:
            before[0] = run
            if not _rough_second(run, own_pieces, own_cells, wanted):
                runs[index] = before[0]
                for _ in range(TICKS_PER_S):
                    if not run.arrived:
                        _shielded_tick(run, own_pieces, own_cells, wanted, row)
            going = run.shield.final
