"""What SOSA, QLA and FQLA share: trials, and a sequence of strategies as their result."""

from dataclasses import dataclass

import numpy as np

from trainctl.learning.monitor import Checkpoint, Monitor, Weights
from trainctl.railway.arrays import Floats, Integers
from trainctl.ranges import Index
from trainctl.tasks.base import LEARNING
from trainctl.tasks.parking.approach import Controller
from trainctl.tasks.parking.problem import ParkingAlgorithm, ParkingProblem
from trainctl.tasks.parking.tuning import check_stored, learned_figures, tuned, with_stored


def sequence_controller(problem: ParkingProblem, strategies: Integers) -> Controller:
    """`strategies` has an index for each balise."""
    return lambda sightings: problem.rates(sightings, strategies[sightings.shape[1] - 1])


@dataclass(frozen=True, kw_only=True)
class TrialLearner(ParkingAlgorithm):
    trials: Index

    def begin(self, problem: ParkingProblem) -> Checkpoint:
        """What the learner keeps between trials, beside the `strategies` to evaluate."""
        raise NotImplementedError

    def trial(self, problem: ParkingProblem, learned: Checkpoint, number: int, rng: np.random.Generator) -> Floats:
        """Make one stop at each trial speed, update `learned`, and return the errors."""
        raise NotImplementedError

    @property
    def needs_learning(self) -> bool:
        return self.trials > 0

    def check(self, problem: ParkingProblem, weights: Weights | None) -> None:
        check_stored(problem, weights)

    def learn(self, problem: ParkingProblem, reporter: Monitor) -> Weights:
        rng = problem.setup.rng(LEARNING)
        state = reporter.resumed() or {
            "figures": learned_figures(problem, tuned(problem, rng)),
            "learned": {"strategies": np.zeros(len(problem.platform.distances_m), int), **self.begin(problem)},
            "errors_cm": [],
            "random": rng.bit_generator.state,
        }
        rng.bit_generator.state, errors_cm = state["random"], state["errors_cm"]
        figures = state.get("figures", {})
        problem = with_stored(problem, figures)
        for number in range(len(errors_cm), self.trials):
            errors_cm.append(100 * float(np.abs(self.trial(problem, state["learned"], number, rng)).mean()))
            reporter.log(number + 1, {"trial/mean_abs_error_cm": errors_cm[-1]})
            reporter.progress("trials", number + 1, self.trials, {"mean_abs_error_cm": errors_cm[-1]})
            reporter.checkpoint(lambda: state | {"random": rng.bit_generator.state})
        return {"strategies": state["learned"]["strategies"], "trial_errors_cm": np.array(errors_cm), **figures}

    def controller(self, problem: ParkingProblem, weights: Weights | None) -> Controller:
        assert weights is not None
        return sequence_controller(with_stored(problem, weights), weights["strategies"])
