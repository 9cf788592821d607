"""`algo=td3_guided`. Twin delayed DDPG (Fujimoto et al., 2018), from Stable-Baselines3."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from trainctl.ranges import Fraction
from trainctl.tasks.cruise.guided.sb3_learner import Sb3OffPolicy


@dataclass(frozen=True, kw_only=True)
class Td3(Sb3OffPolicy):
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
