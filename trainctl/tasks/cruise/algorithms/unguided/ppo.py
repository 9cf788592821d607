"""Stable-Baselines3's PPO on the unguided environment."""

from dataclasses import dataclass

from torch import nn

from trainctl.learning.monitor import Monitor
from trainctl.learning.schedule import Evaluate, Schedule
from trainctl.ranges import Count, Fraction, Positive
from trainctl.tasks.base import LEARNING
from trainctl.tasks.cruise.problem import CruiseProblem
from trainctl.tasks.cruise.sb3_learner import PpoModel
from trainctl.tasks.cruise.unguided.episodes import Practice
from trainctl.tasks.cruise.unguided.learner import UnguidedLearner


@dataclass(frozen=True, kw_only=True)
class Ppo(PpoModel, UnguidedLearner):
    trace_decay: Fraction  # λ
    learning_rate: Positive
    final_rate_scale: Fraction
    evaluate_every: Count  # steps of all the environments

    def fit(
        self, problem: CruiseProblem, network: nn.Module, practice: Practice, evaluate: Evaluate, monitor: Monitor
    ) -> None:
        schedule = Schedule(
            episodes=self.episodes,
            environments=self.environments,
            batch_size=self.batch_size,
            learning_rate=self.learning_rate,
            final_rate_scale=self.final_rate_scale,
            discount=1.0,
            evaluate_every=self.evaluate_every,
        )
        learn = self.learning(monitor, gae_lambda=self.trace_decay)
        learn(network, practice, schedule, evaluate, problem.setup.rng(LEARNING), keeps_best=False)
