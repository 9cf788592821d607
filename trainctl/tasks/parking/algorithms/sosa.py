"""SOSA: random sequences of strategies, until one is good enough."""

from dataclasses import dataclass

import numpy as np

from trainctl.learning.monitor import Checkpoint
from trainctl.railway.arrays import Floats
from trainctl.ranges import Positive
from trainctl.tasks.parking.approach import stop_errors_m
from trainctl.tasks.parking.learner import TrialLearner, sequence_controller
from trainctl.tasks.parking.problem import ParkingProblem
from trainctl.tasks.parking.strategies import STRATEGIES


@dataclass(frozen=True, kw_only=True)
class Sosa(TrialLearner):
    """The search ends when every stop of a trial is within the threshold. Failing that, the best is kept."""

    threshold_cm: Positive

    def begin(self, problem: ParkingProblem) -> Checkpoint:
        return {"error_m": np.inf, "found": False}

    def trial(self, problem: ParkingProblem, learned: Checkpoint, number: int, rng: np.random.Generator) -> Floats:
        kept = learned["strategies"]
        sequence = kept if learned["found"] else rng.integers(len(STRATEGIES), size=kept.shape)
        errors = stop_errors_m(problem.platform, sequence_controller(problem, sequence), problem.trial_speeds_mps, rng)
        mean, found = float(np.abs(errors).mean()), bool(100 * np.abs(errors).max() <= self.threshold_cm)
        if not learned["found"] and (found or mean < learned["error_m"]):
            learned.update(strategies=sequence, error_m=mean, found=found)
        return errors
