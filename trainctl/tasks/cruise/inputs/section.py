"""The inputs `section`: the train's own state, the track ahead, its position, and the price of time."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from trainctl.railway.arrays import Floats, Records
from trainctl.railway.course import Course
from trainctl.tasks.cruise.actions import Array
from trainctl.tasks.cruise.scales import LINEAR_PRICE

CELLS = 1024  # on which the track is looked up
WAVES = (1, 2, 4, 8)  # of the position, with which a small network can tell near places apart
COMMAND_SCALE_MPS2 = 0.4
DRAG_SCALE_MPS2 = 0.15
MIDDLE_LEVEL = 3.0
LOOKED_UP = 3  # the first columns of `track_table`, which are no inputs themselves

# In their order. Speeds are magnified, since a few percent of speed decide between traction and coasting.
SYMBOLS = "s is the position, L the length, v the speed, V the timetable's mean speed, and D = V²/(2 m/s²)"
NEXT_LOWER_LIMIT = "is the limit that begins where the limit next drops. It need not be lower than the present one"
MEANINGS = {
    "last_command": f"the last command after the shield, over {COMMAND_SCALE_MPS2} m/s²",
    "control": f"what the traction and brake lags put out now, over {COMMAND_SCALE_MPS2} m/s²",
    "speed": "5·(v/V − 1.15)",
    "price": f"asinh(the price of time/({LINEAR_PRICE}·a typical run's energy/the trip time)) − {MIDDLE_LEVEL:g}",
    "under_limit": "tanh(6·(limit − v)/V)",
    "under_limit_ahead": "the same for the limit D/2 ahead",
    "over_next_limit": "3·(v − the next lower limit)/V; the mark is a limit of 0",
    "to_next_limit": "ln(1 + the distance to that limit/D) − 1.5",
    "to_mark": "the same for the distance to the mark",
    "gradient": f"the drag of gradient and curves here, over {DRAG_SCALE_MPS2} m/s²",
    "gradient_near": "its mean over the next 2·D",
    "gradient_far": "its mean over the next 8·D",
    **{f"{wave}_{count}": f"{wave}({count}·π·s/L)" for count in WAVES for wave in ("sin", "cos")},
}


@lru_cache(256)
def track_table(course: Course, braking_m: float) -> Floats:
    """Tabulate for each cell the limit ahead, the next lower one and its start, and the inputs from `to_mark` on."""
    length, pieces = course.section.length_m, course.pieces
    positions = (np.arange(CELLS) + 0.5) * length / CELLS
    limits = np.append(pieces["limit_mps"][:-1], 0.0)
    drops = np.flatnonzero(np.diff(limits) < 0) + 1
    lower = drops[np.searchsorted(pieces["start_m"][drops], positions)]
    drags = np.mean(course.drag_range, axis=0)
    climbed = np.append(0.0, np.cumsum(drags[:-1] * np.diff(pieces["start_m"])))

    def mean_drag(distance: float) -> Floats:
        near, far = np.interp([positions, positions + distance], pieces["start_m"], climbed)
        return (far - near) / distance

    columns = [
        course.limit_mps(positions + braking_m / 2),
        limits[lower],
        pieces["start_m"][lower],
        np.log1p((length - positions) / braking_m) - 1.5,
        drags[course.piece_index(positions)] / DRAG_SCALE_MPS2,
        *(mean_drag(reach * braking_m) / DRAG_SCALE_MPS2 for reach in (2, 8)),
        *(wave(count * np.pi * positions / length) for count in WAVES for wave in (np.sin, np.cos)),
    ]
    return np.array(columns, np.float32).T


def moving_columns(
    xp: Any,
    position: Array,
    speed: Array,
    last: Array,
    control: Array,
    limit: Array,
    price: Array,
    track: Array,
    mean: Array,
) -> list[Array]:
    """Return the inputs up to `to_next_limit`. `track` has each train's row of `track_table`. `xp` is np or torch."""
    limit_ahead, lower_limit, lower_from_m = (track[:, column] for column in range(LOOKED_UP))
    return [
        last / COMMAND_SCALE_MPS2,
        control / COMMAND_SCALE_MPS2,
        5 * (speed / mean - 1.15),
        price,
        xp.tanh(6 * (limit - speed) / mean),
        xp.tanh(6 * (limit_ahead - speed) / mean),
        3 * (speed - lower_limit) / mean,
        xp.log1p(2 * (lower_from_m - position).clip(0, None) / mean**2) - 1.5,
    ]


class SectionInputs:
    """Computes the inputs `section` for trains on these courses, whose timetables have these mean speeds."""

    meanings = MEANINGS

    def __init__(self, courses: Sequence[Course], speeds_mps: Floats) -> None:
        self._speeds = speeds_mps
        self._tables = np.array([track_table(c, v**2 / 2) for c, v in zip(courses, speeds_mps, strict=True)])

    def __call__(self, readings: Records, levels: Floats) -> Floats:
        # Copies are contiguous, and faster to use.
        journeys, position, speed = (readings[name].copy() for name in ("journey", "position_m", "speed_mps"))
        track = self._tables[journeys, np.minimum(position * CELLS / readings["length_m"], CELLS - 1).astype(int)]
        last, control, limit = (readings[name] for name in ("last_command_mps2", "demand_mps2", "limit_mps"))
        price, mean = levels - MIDDLE_LEVEL, self._speeds[journeys]
        own = moving_columns(np, position, speed, last, control, limit, price, track, mean)
        return np.concatenate([np.array(own, np.float32).T, track[:, LOOKED_UP:]], axis=1)
