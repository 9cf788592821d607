"""The unlearned twin of `cnn_dqn`: it reads the error off the same pictures, and rounds it to an action."""

from dataclasses import dataclass

import numpy as np

from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats
from trainctl.tasks.tracking.episodes import TrackingEpisodes
from trainctl.tasks.tracking.picture import KMH_A_PIXEL, MARKS, TARGET
from trainctl.tasks.tracking.problem import Tracker, TrackingAlgorithm, TrackingProblem

# Units of force for each km/h of error, and for each km/h by which it grew since the last picture.
TUNED_FITTED = (70.0, 150.0)
TUNED_TRAIN = (15.0, 0.0)
TRAIN_COLUMN = 4  # the model's prediction for 2 s ahead; the fitted plant's picture has only the present


@dataclass(frozen=True, kw_only=True)
class Rounding(TrackingAlgorithm):
    def tracker(self, problem: TrackingProblem, weights: Weights | None) -> Tracker:
        (gain, growth_gain), column = (TUNED_FITTED, 0) if problem.real is None else (TUNED_TRAIN, TRAIN_COLUMN)

        def track(episodes: TrackingEpisodes) -> Floats:
            frames = episodes.observations.reshape(len(episodes.observations), episodes.frames, -1)[:, -2:]
            errors = np.round(frames[..., MARKS + column] / KMH_A_PIXEL) * KMH_A_PIXEL - frames[..., TARGET]
            wanted = -gain * errors[:, -1] - growth_gain * (errors[:, -1] - errors[:, 0])
            return episodes.increments[np.abs(wanted[:, None] - episodes.increments).argmin(1)]

        return track
