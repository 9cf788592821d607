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
from trainctl.learning.networks import weights_of
from trainctl.learning.schedule import Schedule
from trainctl.ranges import Count, Efficiency, Range
from trainctl.tasks.base import LEARNING
from trainctl.tasks.cruise.episodes import CruiseEpisodes
from trainctl.tasks.cruise.learner import NeuralDriver, evaluation, warn_if_short_sighted
from trainctl.tasks.cruise.problem import CruiseProblem


@dataclass(frozen=True, kw_only=True)
class Sb3Learner(NeuralDriver, Schedule):
    greedy_layers: ClassVar[tuple[str, ...]]  # of the library's policy, in the order of `network`'s

    def model(self, **policy_settings: Any) -> Callable[..., Any]:
        """The library's algorithm, with this one's own settings."""
        raise NotImplementedError

    def network(self, inputs: int) -> nn.Module:
        return Actor(inputs, self.hidden_units, self.activation)

    def check(self, problem: CruiseProblem, weights: Weights | None) -> None:
        if weights is None and importlib.util.find_spec("stable_baselines3") is None:
            raise InputError(f"algo={self.name} needs the sb3 extra. In trainctl's checkout: pip install '.[sb3]'")
        super().check(problem, weights)

    def learn(self, problem: CruiseProblem, reporter: Monitor) -> Weights:
        from trainctl.learning import sb3

        warn_if_short_sighted(problem, self)
        if reporter.resumed():
            message = f"algo={self.name} goes on from its networks alone, so it will not end as an unbroken run would."
            warnings.warn(message, InputWarning, stacklevel=2)
        policy, activation = self.policy(problem), nn.ReLU if self.activation == "relu" else nn.Tanh
        sb3.learn(
            self.model(net_arch=list(self.hidden_units), activation_fn=activation),
            self.greedy_layers,
            policy.network,
            CruiseEpisodes(problem, self.environments),
            self,
            evaluation(problem, policy),
            problem.setup.rng(LEARNING),
            reporter,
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
