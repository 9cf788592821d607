"""The guided learners from Stable-Baselines3."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any

from trainctl.learning.monitor import Monitor, Weights
from trainctl.learning.networks import weights_of
from trainctl.learning.schedule import Schedule
from trainctl.ranges import Count, Efficiency, Range
from trainctl.tasks.base import LEARNING
from trainctl.tasks.cruise.guided.episodes import GuidedEpisodes
from trainctl.tasks.cruise.guided.learner import GuidedLearner, evaluation, warn_if_short_sighted
from trainctl.tasks.cruise.problem import CruiseProblem
from trainctl.tasks.cruise.sb3_learner import Sb3Model


@dataclass(frozen=True, kw_only=True)
class Sb3Learner(Sb3Model, GuidedLearner, Schedule):
    def learn(self, problem: CruiseProblem, reporter: Monitor) -> Weights:
        warn_if_short_sighted(problem, self)
        policy, episodes = self.policy(problem), GuidedEpisodes(problem, self.environments)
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
