"""Following the target to the end, and the metrics of that."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from trainctl.railway.arrays import Floats, Mask
from trainctl.railway.units import KMH
from trainctl.tasks.tracking.episodes import TrackingEpisodes
from trainctl.tasks.tracking.picture import BAND_KMH
from trainctl.tasks.tracking.problem import Tracker
from trainctl.tasks.tracking.real import RealPlant


@dataclass(frozen=True)
class Followed:
    """Errors are (samples, runs), NaN after a run's end: a sample a step, or on the train a sample a tick."""

    errors_kmh: Floats
    shielded: Mask  # for each error, whether the shield drove
    samples_a_step: int
    observations: Floats  # of the first run, as is the next
    forces: Floats


def _tick_errors(plant: RealPlant) -> tuple[Floats, Floats]:
    rows = plant.fleet.rows.T
    errors = (rows["speed_mps"] - plant.targets.speed_mps(rows["time_s"].T).T) / KMH
    return np.where(rows["time_s"] >= 0, errors, np.nan), rows["shielded"].copy()


def follow(
    episodes: TrackingEpisodes,
    tracker: Tracker,
    rng: np.random.Generator,
    most_steps: float = math.inf,
    on_step: Callable[[int], None] = lambda _: None,
) -> Followed:
    """Leaving the band does not end these runs, so that the errors count all that follows."""
    plant = episodes.plant
    episodes.restart(np.ones(len(episodes.steps), bool), rng)
    samples: list[tuple[Floats, Floats]] = []
    observations, forces = [], []
    while not plant.finished.all() and len(samples) < most_steps:
        observations.append(episodes.observations[0])
        episodes.apply(tracker(episodes))
        forces.append(plant.force[0])
        if isinstance(plant, RealPlant):
            samples.append(_tick_errors(plant))
            plant.fleet.check_progress()
        else:
            samples.append((plant.error_kmh[None], np.zeros((1, len(plant.force)), bool)))
        on_step(len(samples))
    errors, shielded = map(np.concatenate, zip(*samples, strict=True))
    return Followed(errors, shielded, len(samples[0][0]), np.array(observations), np.array(forces))


def tracking_metrics(followed: Followed) -> dict[str, float]:
    errors = np.abs(followed.errors_kmh)
    in_band = np.logical_and.accumulate(errors <= BAND_KMH).sum(0)
    return {
        "mean_steps_in_band": float(np.mean(in_band // followed.samples_a_step)),
        "mean_abs_error_kmh": float(np.nanmean(errors)),
        "max_abs_error_kmh": float(np.nanmax(errors)),
    }


def shield_metrics(followed: Followed) -> dict[str, float]:
    driven = ~np.isnan(followed.errors_kmh)
    own = np.abs(followed.errors_kmh[driven & ~followed.shielded])
    metrics = {"shield_driven_share": float(followed.shielded[driven].mean())}
    return metrics | ({"own_mean_abs_error_kmh": float(own.mean())} if len(own) else {})
