"""A recorder's log, without what the train did not drive: dropouts, spikes, and standing before and after."""

import math
from pathlib import Path

import numpy as np

from trainctl.errors import counted, warn
from trainctl.railway.arrays import Floats, Mask, stretches
from trainctl.readers.drives import MAX_SPEED_MPS, SPEED, Drive, Log, read_log

MAX_CHANGE_MPS2 = 2.0  # more than any service brake gives
NOISE_MPS = 1.0  # allowed beside that, between two samples
MAX_REVERSAL_MPS2 = 1.5  # no train brakes this hard and at once accelerates as hard
MAX_GLITCH_S = 30.0
MAX_BRIDGED_SHARE = 0.1
JITTER_MPS = 0.5  # what a receiver may show at a standstill
UNDER_WAY_MPS = 1.5
RESPONSE_S = 1.5  # a shorter wait at the start is traction's dead time
LEAST_CREEP_M = 1.0
MAX_GAP_S, MAX_GAP_INTERVALS = 10.0, 5  # a gap is longer than both, the second in the log's usual intervals
LEAST_MOVE_M = 20.0  # beyond a receiver's drift


def _dropouts(times: Floats, speeds: Floats) -> Mask:
    """Zeros that the speed falls to and returns from at once."""
    found = np.zeros(len(speeds), bool)
    sudden = np.abs(np.diff(speeds)) > np.maximum(MAX_REVERSAL_MPS2 * np.diff(times), NOISE_MPS)
    for first, after in stretches(speeds == 0):
        found[first:after] = first > 0 and after < len(speeds) and sudden[first - 1] and sudden[after - 1]
    return found


def _spikes(times: Floats, speeds: Floats) -> Mask:
    """Single samples far above or below both neighbours."""
    changes = np.diff(speeds)
    sudden = np.sign(changes) * (np.abs(changes) > np.maximum(MAX_REVERSAL_MPS2 * np.diff(times), NOISE_MPS))
    return np.concatenate([[False], sudden[:-1] * sudden[1:] < 0, [False]])


def _jumps(times: Floats, speeds: Floats) -> Mask:
    """From a jump up to the jump back, or else until the train could have reached the speed."""
    found = np.zeros(len(speeds), bool)

    def reachable(good: int, later: slice) -> Mask:
        return np.abs(speeds[later] - speeds[good]) <= MAX_CHANGE_MPS2 * (times[later] - times[good]) + NOISE_MPS

    lands = np.append(False, np.abs(np.diff(speeds)) > MAX_CHANGE_MPS2 * np.diff(times) + NOISE_MPS)
    resumed = 0
    for first in np.flatnonzero(lands).tolist():
        if first <= resumed:
            continue
        if first == 1 and speeds[0] > speeds[1]:
            found[0] = True
            continue
        later = slice(first, int(np.searchsorted(times, times[first] + MAX_GLITCH_S)))
        could = reachable(first - 1, later)
        if (ends := np.flatnonzero(could & lands[later])).size or (ends := np.flatnonzero(could)).size:
            resumed = first + int(ends[0])
            found[first:resumed] = True
        elif speeds[first] > speeds[first - 1]:  # a log that ends in a glitch; one that falls to 0 just ends
            resumed = later.stop
            found[later] = True
    return found


def _driven(log: Log) -> Mask:
    """The samples that a train could have driven."""
    good = (log.speeds_mps > -JITTER_MPS) & (log.speeds_mps <= MAX_SPEED_MPS)
    for faults in (_dropouts, _spikes, _jumps):
        if good.sum() > 1:
            good[good] = ~faults(log.times_s[good], log.speeds_mps[good].clip(0))
    return good


def _samples_to_rest(times: Floats, speeds: Floats) -> int:
    """How many of the samples after the last one under way are still part of the drive."""
    if not speeds.size:
        return 0
    changes = np.sign(np.diff(speeds))
    foot = int(np.argmax(np.append(changes >= 0, True)))  # where the speed first ceases to fall
    rest, turns = speeds[foot:], np.count_nonzero(np.diff(changes[changes != 0]))
    creeps = turns <= 2 and rest[0] > rest[-1] == 0 and abs(rest[:-1] @ np.diff(times[foot:])) > LEAST_CREEP_M
    if creeps:
        return int(np.flatnonzero(speeds)[-1]) + 2
    return int(np.argmax(speeds <= rest[rest <= JITTER_MPS].max(initial=rest[0]))) + 1


def _under_way(times: Floats, speeds: Floats) -> slice:
    """From the last sample at rest to the first at rest again."""
    least = min(UNDER_WAY_MPS, speeds.max())
    moving = [run for run in stretches(speeds > JITTER_MPS) if speeds[slice(*run)].max() >= least] or [(0, len(speeds))]
    first, after = moving[0][0], moving[-1][1]
    start = first - _samples_to_rest(times[:first][::-1], speeds[:first][::-1])
    waits = times[start] - times[0] > RESPONSE_S or speeds[:start].any()
    return slice(start if waits else 0, after + _samples_to_rest(times[after:], speeds[after:]))


def _check_gaps(log: Log, first: int, last: int, max_gap_s: float | None) -> None:
    """Between these samples. A straight line across a gap would hide all that the train did there."""
    intervals = np.diff(log.times_s[first : last + 1])
    allowed_s = max_gap_s or max(MAX_GAP_S, MAX_GAP_INTERVALS * float(np.median(intervals)))
    for sample in first + np.flatnonzero(intervals > allowed_s + 1e-6):
        pair = slice(sample, sample + 2)
        has_moved = log.positions_m is not None and abs(np.diff(log.positions_m[pair])[0]) > LEAST_MOVE_M
        if has_moved or (log.speeds_mps[pair] > JITTER_MPS).any():
            start_s, end_s = log.times_s[pair]
            raise log.error(
                sample + 1,
                f"the log has a gap from {start_s:.10g} to {end_s:.10g} s, while the train moves. "
                f"To bridge it with an even change of speed, which may understate the energy, "
                f"set algo.max_gap_s={math.ceil(end_s - start_s)}",
            )


def read_recording(path: Path, speed_unit: str | None = None, max_gap_s: float | None = None) -> Drive:
    log = read_log(path, speed_unit, ", or set algo.speed_unit")
    if speed_unit and log.table.stated_unit(SPEED):
        warn(f"algo.speed_unit has no effect: {path} states its own.")
    if log.is_simulated:
        return log.drive().until_standstill()
    rows = np.flatnonzero(good := _driven(log))
    if len(rows) > 1 and (speeds := log.speeds_mps[rows].clip(0)).any():
        kept = rows[_under_way(log.times_s[rows], speeds)]
        # Faults while the train stands do no harm, but those at the log's ends may hide a part of the drive.
        first = 0 if kept[0] == rows[0] and speeds[0] else kept[0]
        span = np.arange(first, len(good) if kept[-1] == rows[-1] and speeds[-1] else kept[-1] + 1)
    else:
        kept, span = rows, np.arange(len(good))
    if (bad := span[~good[span]]).size:
        what = f"{counted(bad.size, 'sample')} of {span.size:,}"
        why = "whose speed is missing or could not have been driven"
        if bad.size > MAX_BRIDGED_SHARE * span.size:
            remedy = "That is too many to bridge. Mend the log, and check the units of its times and speeds"
            raise log.error(bad[0], f"from here on there are {what} {why}. {remedy}")
        warn(f"{log.place(bad[0])}: bridged {what}, from here on, {why}.")
    if len(kept) > 1:
        _check_gaps(log, kept[0], kept[-1], max_gap_s)
    return log.drive(kept)
