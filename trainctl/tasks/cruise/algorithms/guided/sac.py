"""`algo=sac_guided`. Soft actor-critic (Haarnoja et al., 2018), from Stable-Baselines3."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from trainctl.ranges import Positive
from trainctl.tasks.cruise.guided.sb3_learner import Sb3OffPolicy


@dataclass(frozen=True, kw_only=True)
class Sac(Sb3OffPolicy):
    greedy_layers = ("actor.latent_pi", "actor.mu")

    entropy_weight: Positive

    def model(self, **policy_settings: Any) -> Callable[..., Any]:
        from stable_baselines3 import SAC

        return self.with_replay(SAC, ent_coef=self.entropy_weight, policy_kwargs=policy_settings)
