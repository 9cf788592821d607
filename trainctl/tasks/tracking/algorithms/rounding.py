"""The unlearned twin of `cnn_dqn`: it reads the error off the same pictures, and rounds it to an action."""

from dataclasses import dataclass

import numpy as np

from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats
from trainctl.tasks.tracking.episodes import TrackingEpisodes
from trainctl.tasks.tracking.picture import COLUMNS, KMH_A_PIXEL, MARKS, TARGET
from trainctl.tasks.tracking.problem import Tracker, TrackingAlgorithm, TrackingProblem

# The force for each km/h of error, and for each km/h by which the error has just grown.
TUNED_FITTED = (60.0, 150.0)
TUNED_TRAIN = (10.0, 0.0)
TRAIN_COLUMN = 5  # of the model's prediction


@dataclass(frozen=True, kw_only=True)
class Rounding(TrackingAlgorithm):
    def tracker(self, problem: TrackingProblem, weights: Weights | None) -> Tracker:
        def track(episodes: TrackingEpisodes) -> Floats:
            frames = episodes.observations.reshape(len(episodes.observations), episodes.frames, -1)
            drawn_kmh = np.round(frames[..., MARKS : MARKS + COLUMNS] / KMH_A_PIXEL) * KMH_A_PIXEL
            errors = drawn_kmh - frames[..., TARGET, None]
            if problem.real is None:
                gains, error, before = TUNED_FITTED, errors[:, -1, 0], errors[:, -min(2, episodes.frames), 0]
            else:
                gains, error, before = TUNED_TRAIN, errors[:, -1, TRAIN_COLUMN], errors[:, -1, TRAIN_COLUMN - 2]
            wanted = -gains[0] * error - gains[1] * (error - before)
            return episodes.increments[np.abs(wanted[:, None] - episodes.increments).argmin(1)]

        return track
