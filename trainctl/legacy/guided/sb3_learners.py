"""`ppo_guided`, `sac_guided` and `td3_guided`, from Stable-Baselines3."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any

import numpy as np

from trainctl.learning.best_policy import KeepBest
from trainctl.learning.callback import check_finite
from trainctl.learning.monitor import Monitor, Weights
from trainctl.learning.networks import weights_of
from trainctl.learning.saving import own_random_state
from trainctl.legacy.guided.learners import Guided
from trainctl.ranges import Count, Efficiency, Fraction, Positive, Range
from trainctl.tasks.base import LEARNING
from trainctl.tasks.cruise.problem import CruiseProblem
from trainctl.tasks.cruise.sb3_learner import PpoModel, Sb3Model


@dataclass(frozen=True, kw_only=True)
class Sb3Learner(Sb3Model, Guided):
    def learn(self, problem: CruiseProblem, reporter: Monitor) -> Weights:
        """Here an update is one step of all the environments. Episodes under way begin anew after a checkpoint."""
        policy, rng = self.policy(problem), problem.setup.rng(LEARNING)
        episodes, figures = self.new_episodes(problem, self.environments), self.evaluation(problem, policy)

        def evaluate() -> dict[str, float]:
            total = sum(part.detach().sum().item() for part in policy.parameters())
            check_finite({"the policy's weights": total}, counts.updates)
            return figures()

        def goes_on(ended: int) -> bool:
            counts.episodes, counts.updates = counts.episodes + ended, counts.updates + 1
            counts.decisions += self.environments
            if callback.is_done():
                callback.evaluate()
            callback.evaluate_if_due()
            reporter.checkpoint(lambda: {"networks": session.networks(), "progress": vars(counts)})
            return not callback.is_done()

        callback = KeepBest(self, policy.network, evaluate, episodes, rng, reporter)
        counts = callback.counts
        with own_random_state(problem.setup.seed):
            session = self.session(
                policy.network,
                self.vector_env(episodes, rng),
                reporter.resumed(),
                learning_rate=lambda _: self.learning_rate * (1 + callback.share_done() * (self.final_rate_scale - 1)),
                gamma=self.discount,
                batch_size=self.batch_size,
            )
            callback.evaluate_if_due()
            if not callback.is_done():
                session.run(goes_on)
        return weights_of(policy) | {f"network.{name}": values for name, values in counts.best_weights.items()}


@dataclass(frozen=True, kw_only=True)
class Ppo(PpoModel, Sb3Learner):
    pass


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


@dataclass(frozen=True, kw_only=True)
class Sac(Sb3OffPolicy):
    """Soft actor-critic (Haarnoja et al., 2018)."""

    greedy_layers = ("actor.latent_pi", "actor.mu")

    entropy_weight: Positive

    def model(self, **policy_settings: Any) -> Callable[..., Any]:
        from stable_baselines3 import SAC

        return self.with_replay(SAC, ent_coef=self.entropy_weight, policy_kwargs=policy_settings)


@dataclass(frozen=True, kw_only=True)
class Td3(Sb3OffPolicy):
    """Twin delayed DDPG (Fujimoto et al., 2018)."""

    greedy_layers = ("actor.mu",)

    exploration: Fraction  # the standard deviation of the noise on the action
    target_noise: Fraction

    def model(self, **policy_settings: Any) -> Callable[..., Any]:
        from stable_baselines3 import TD3
        from stable_baselines3.common.noise import NormalActionNoise

        noise = NormalActionNoise(np.zeros(1), np.full(1, self.exploration))
        return self.with_replay(
            TD3, action_noise=noise, target_policy_noise=self.target_noise, policy_kwargs=policy_settings
        )
