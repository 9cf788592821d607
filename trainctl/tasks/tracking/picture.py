"""The 80×80 picture that the network sees, drawn from a frame of a few numbers.

A frame holds the speed at the bottom row, the target's height above it, and for each of eight columns
the train's height, or −1 where it is not drawn; all in km/h. It may end with the height of a gauge of force.
Replay keeps frames, not pictures.
"""

import numpy as np
from numpy.typing import NDArray

from trainctl.railway.arrays import Floats
from trainctl.railway.kernel import kernel

SIZE = 80
KMH_A_PIXEL = 0.05
BAND_KMH = 0.3
COLUMNS = 8
BOTTOM, TARGET, MARKS = 0, 1, 2  # places in a frame
GAUGE = MARKS + COLUMNS
GAUGE_PIXELS = 4, 8  # between the train and the first dash
BAND, TRAIN = 0, 255
GREYS = np.arange(256, dtype=np.uint8)


def frames(bottom_kmh: Floats, target_kmh: float, marks_kmh: Floats, gauge_kmh: Floats | None = None) -> Floats:
    """A row for each of `marks_kmh`, with up to eight columns; they stop at the edges."""
    result = np.full((len(marks_kmh), GAUGE + (gauge_kmh is not None)), -1, np.float32)
    result[:, BOTTOM], result[:, TARGET] = bottom_kmh, target_kmh
    result[:, MARKS : MARKS + marks_kmh.shape[1]] = marks_kmh.clip(0, SIZE * KMH_A_PIXEL)
    if gauge_kmh is not None:
        result[:, GAUGE] = gauge_kmh.clip(0, SIZE * KMH_A_PIXEL)
    return result


@kernel
def _draw(stacks: Floats, palette: NDArray[np.number], pictures: NDArray[np.number]) -> None:
    width = SIZE // COLUMNS
    for index in range(stacks.shape[0]):
        for age in range(stacks.shape[1]):
            frame, picture = stacks[index, age], pictures[index, age]
            for row in range(SIZE):
                height = (SIZE - row - 0.5) * KMH_A_PIXEL
                shade = int(min(max(40 + frame[BOTTOM] + height, 32), 200))
                colour = palette[BAND if abs(height - frame[TARGET]) < BAND_KMH else shade]
                for column in range(SIZE):
                    picture[row, column] = colour
            for place in range(len(frame) - MARKS):
                if frame[MARKS + place] >= 0:
                    top = min(max(SIZE - 1 - round(frame[MARKS + place] / KMH_A_PIXEL), 0), SIZE - 2)
                    left, right = place * width, place * width + (width if place else 2)
                    left, right = GAUGE_PIXELS if place == COLUMNS else (left, right)
                    picture[top : top + 2, left:right] = palette[TRAIN]


def draw(observations: Floats, frames: int, palette: NDArray[np.number] = GREYS) -> NDArray[np.number]:
    """Rows of consecutive frames become (count, frames, 80, 80), the oldest frame first."""
    stacks = np.ascontiguousarray(observations, np.float32).reshape(len(observations), frames, -1)
    pictures = np.empty((*stacks.shape[:2], SIZE, SIZE), palette.dtype)
    _draw(stacks, palette, pictures)
    return pictures
