"""What the learners of one section share, guided or not."""

from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar

from torch import nn

from trainctl.learning.monitor import Weights
from trainctl.learning.networks import Activation, load_weights, prepare_device, seeded
from trainctl.ranges import Index, Width
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem

Module = TypeVar("Module", bound=nn.Module)


def with_weights(policy: Module, weights: Weights | None, problem: CruiseProblem) -> Module:
    """On the problem's device, and with a stored run's weights if there are any."""
    if weights is not None:
        load_weights(policy, weights)
    return policy.to(prepare_device(problem.setup.device))


@dataclass(frozen=True, kw_only=True)
class NeuralDriver(CruiseAlgorithm, Generic[Module]):
    """A network that drives the section that it learned."""

    episodes: Index
    hidden_units: tuple[Width, ...]
    activation: Activation

    def network(self, inputs: int) -> nn.Module:
        """From scaled observations to the greedy action."""
        raise NotImplementedError

    def new_policy(self, problem: CruiseProblem) -> Module:
        raise NotImplementedError

    @property
    def needs_learning(self) -> bool:
        return self.episodes > 0

    def policy(self, problem: CruiseProblem, weights: Weights | None = None) -> Module:
        return with_weights(seeded(problem.setup.seed, partial(self.new_policy, problem)), weights, problem)

    def check(self, problem: CruiseProblem, weights: Weights | None) -> None:
        if weights is None:
            problem.require_one_section(self.name)
        self.policy(problem, weights)
