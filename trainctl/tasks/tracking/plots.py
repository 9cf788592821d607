"""The tracking task's plots."""

from pathlib import Path
from typing import Any

import numpy as np

from trainctl.railway.arrays import Floats, Mask
from trainctl.railway.units import KMH
from trainctl.tasks.figures import BLUE, GREEN, figure, shade_shield
from trainctl.tasks.tracking.picture import BAND_KMH, draw


def plot_band(path: Path, title: str, times_s: Floats, speeds_mps: Floats, targets_mps: Floats, shielded: Mask) -> None:
    speeds, targets = speeds_mps / KMH, targets_mps / KMH
    band: Any = {"color": GREEN, "alpha": 0.2, "linewidth": 0}
    with figure(path, title, (3, 2.5)) as (speed, error):
        speed.fill_between(times_s, targets - BAND_KMH, targets + BAND_KMH, **band)
        speed.plot(times_s, speeds, color=BLUE, label="speed")
        speed.plot(times_s, targets, "--", color=GREEN, label="target")
        speed.set_ylabel("km/h")
        speed.legend()
        error.axhspan(-BAND_KMH, BAND_KMH, label=f"±{BAND_KMH} km/h", **band)
        error.plot(times_s, speeds - targets, color=BLUE)
        shade_shield(error, times_s, shielded)
        error.set(xlabel="time, s", ylabel="error, km/h")
        error.legend()


def plot_pictures(path: Path, observations: Floats, frames: int, step_s: float) -> None:
    steps = (np.array([0, 0.02, 0.33, 0.7]) * len(observations)).astype(int)
    with figure(path, "What the network sees: the newest frame", (2.7,), columns=len(steps)) as panels:
        for axes, step, stack in zip(panels, steps, draw(observations[steps], frames), strict=True):
            axes.imshow(stack[-1], cmap="gray", vmin=0, vmax=255)
            axes.set_title(f"at {step * step_s:g} s", fontsize=10)
            axes.set_axis_off()
