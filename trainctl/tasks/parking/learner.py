"""What SOSA, QLA and FQLA share: trials, and a sequence of strategies as their result."""

from dataclasses import dataclass

import numpy as np

from trainctl.errors import InputError
from trainctl.learning.monitor import Monitor, State, Weights
from trainctl.railway.arrays import Floats, Integers
from trainctl.ranges import Index
from trainctl.tasks.base import LEARNING
from trainctl.tasks.parking.approach import Controller
from trainctl.tasks.parking.problem import ParkingAlgorithm, ParkingProblem


def sequence_controller(problem: ParkingProblem, strategies: Integers) -> Controller:
    """`strategies` has an index for each balise."""
    return lambda sightings: problem.rates(sightings, strategies[sightings.shape[1] - 1])


@dataclass(frozen=True, kw_only=True)
class TrialLearner(ParkingAlgorithm):
    trials: Index

    def begin(self, problem: ParkingProblem) -> State:
        """What the learner keeps between trials, beside the `strategies` to evaluate."""
        raise NotImplementedError

    def trial(self, problem: ParkingProblem, learned: State, number: int, rng: np.random.Generator) -> Floats:
        """Make one stop at each trial speed, update `learned`, and return the errors."""
        raise NotImplementedError

    @property
    def needs_learning(self) -> bool:
        return self.trials > 0

    def check(self, problem: ParkingProblem, weights: Weights | None) -> None:
        if weights is not None and len(weights["strategies"]) != len(problem.platform.distances_m):
            raise InputError(
                f"task.balises_m has {len(problem.platform.distances_m)} balises before the mark, but the stored "
                f"policy learned {len(weights['strategies'])}. Keep their number, or train anew."
            )

    def learn(self, problem: ParkingProblem, reporter: Monitor) -> Weights:
        rng = problem.setup.rng(LEARNING)
        state = reporter.resumed() or {
            "learned": {"strategies": np.zeros(len(problem.platform.distances_m), int), **self.begin(problem)},
            "errors_cm": [],
            "random": rng.bit_generator.state,
        }
        rng.bit_generator.state, errors_cm = state["random"], state["errors_cm"]
        for number in range(len(errors_cm), self.trials):
            errors_cm.append(100 * float(np.abs(self.trial(problem, state["learned"], number, rng)).mean()))
            reporter.log(number + 1, {"trial/mean_abs_error_cm": errors_cm[-1]})
            reporter.progress("trials", number + 1, self.trials, {"mean_abs_error_cm": errors_cm[-1]})
            reporter.checkpoint(lambda: state | {"random": rng.bit_generator.state})
        return {"strategies": state["learned"]["strategies"], "trial_errors_cm": np.array(errors_cm)}

    def controller(self, problem: ParkingProblem, weights: Weights | None) -> Controller:
        assert weights is not None
        return sequence_controller(problem, weights["strategies"])
