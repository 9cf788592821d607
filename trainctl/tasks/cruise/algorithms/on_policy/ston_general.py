"""`ston_on_policy` for any metro section and train, with weights that ship."""

from dataclasses import dataclass
from importlib.resources import files

import safetensors.numpy

from trainctl.errors import InputError
from trainctl.learning.monitor import Monitor, Weights
from trainctl.tasks.cruise.algorithms.on_policy.ston_on_policy import StonOnPolicy
from trainctl.tasks.cruise.problem import CruiseProblem

SHIPPED = "ston_general.safetensors"


@dataclass(frozen=True, kw_only=True)
class StonGeneral(StonOnPolicy):
    is_random = False  # as it ships
    remedy = "Compare with algo=mpc, or learn this one section with algo=ston."

    @property
    def needs_learning(self) -> bool:
        return False

    def untrained(self, problem: CruiseProblem, reporter: Monitor) -> Weights:
        if self.episodes == 0:
            return self.learn(problem, reporter)
        if self.timekeeping == "learned":
            raise InputError(
                "the shipped weights of algo=ston_general need a rehearsal. Drop algo.timekeeping, or train it."
            )
        return safetensors.numpy.load(files(__package__).joinpath(SHIPPED).read_bytes())
