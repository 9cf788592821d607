"""PID with feed-forward. It sets the force freely, and reads numbers, not pictures."""

from dataclasses import dataclass

import numpy as np

from trainctl.driving.pid import PidGains, PidLoop
from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats
from trainctl.tasks.tracking.episodes import TrackingEpisodes
from trainctl.tasks.tracking.picture import BAND_KMH
from trainctl.tasks.tracking.problem import Tracker, TrackingAlgorithm, TrackingProblem

# In units of force per km/h. On the train the error is the one ahead of the dead time, as in a Smith predictor.
TUNED_FITTED = (190.0, 10.0, 0.0)
TUNED_TRAIN = (20.0, 3.0, 0.0)


@dataclass(frozen=True, kw_only=True)
class Pid(TrackingAlgorithm, PidGains):
    remedy = "Leave the gains at null, and check that the train can follow task.reference."

    def tracker(self, problem: TrackingProblem, weights: Weights | None) -> Tracker:
        gains = self.gains(TUNED_FITTED if problem.real is None else TUNED_TRAIN)
        loop = PidLoop(gains, problem.plant(1).step_s, BAND_KMH)
        integral = wanted = loop.integral

        def track(episodes: TrackingEpisodes) -> Floats:
            nonlocal integral, wanted
            force, behind_kmh = episodes.plant.feed_forward()
            if problem.real and problem.real_plant.undoes_windup:  # what the train could not give must not wind up
                loop.integral = np.where(np.abs(wanted - episodes.plant.force) > 1, integral, loop.integral)
            integral, wanted = loop.integral, force + loop(behind_kmh)
            return wanted - episodes.plant.force

        return track
