"""What the learners from Stable-Baselines3 share. Only learning needs that library: the kept policy is ours."""

import importlib.util
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any, ClassVar

from torch import nn

from trainctl.errors import InputError, InputWarning
from trainctl.learning.ddpg import Actor
from trainctl.learning.monitor import Monitor, Weights
from trainctl.learning.networks import Activation, weights_of
from trainctl.learning.schedule import Schedule
from trainctl.ranges import Count, Efficiency, Range, Width
from trainctl.tasks.base import LEARNING
from trainctl.tasks.cruise.episodes import CruiseEpisodes
from trainctl.tasks.cruise.learner import NeuralDriver, evaluation, warn_if_short_sighted
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem


@dataclass(frozen=True, kw_only=True)
class Sb3Model(CruiseAlgorithm):
    """One of the library's algorithms, guided or not."""

    greedy_layers: ClassVar[tuple[str, ...]]  # of the library's policy, in the order of `network`'s

    hidden_units: tuple[Width, ...]
    activation: Activation

    def model(self, **policy_settings: Any) -> Callable[..., Any]:
        """The library's algorithm, with this one's own settings."""
        raise NotImplementedError

    def network(self, inputs: int) -> nn.Module:
        return Actor(inputs, self.hidden_units, self.activation)

    def check(self, problem: CruiseProblem, weights: Weights | None) -> None:
        if weights is None and importlib.util.find_spec("stable_baselines3") is None:
            raise InputError(f"algo={self.name} needs the sb3 extra. In trainctl's checkout: pip install '.[sb3]'")
        super().check(problem, weights)

    def learning(self, monitor: Monitor, **settings: Any) -> Callable[..., None]:
        """`sb3.learn` with this algorithm, and with more of its `settings`."""
        from trainctl.learning import sb3

        if monitor.resumed():
            message = f"algo={self.name} goes on from its networks alone, so it will not end as an unbroken run would."
            warnings.warn(message, InputWarning, stacklevel=2)
        model = self.model(
            net_arch=list(self.hidden_units), activation_fn=nn.ReLU if self.activation == "relu" else nn.Tanh
        )
        return partial(sb3.learn, partial(model, **settings), self.greedy_layers, monitor=monitor)


@dataclass(frozen=True, kw_only=True)
class Sb3Learner(Sb3Model, NeuralDriver, Schedule):
    """Guided."""

    def learn(self, problem: CruiseProblem, reporter: Monitor) -> Weights:
        warn_if_short_sighted(problem, self)
        policy, episodes = self.policy(problem), CruiseEpisodes(problem, self.environments)
        self.learning(reporter)(
            policy.network, episodes, self, evaluation(problem, policy), problem.setup.rng(LEARNING)
        )
        return weights_of(policy)


@dataclass(frozen=True, kw_only=True)
class Sb3OffPolicy(Sb3Learner):
    updates_per_step: Count
    replay_size: Annotated[int, Range(1, 10_000_000)]
    target_rate: Efficiency  # τ

    def with_replay(self, model: Callable[..., Any], **settings: Any) -> Callable[..., Any]:
        return partial(
            model,
            gradient_steps=self.updates_per_step,
            buffer_size=self.replay_size,
            tau=self.target_rate,
            learning_starts=self.batch_size,
            **settings,
        )
