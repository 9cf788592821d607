"""Proximal policy optimisation (Schulman et al., 2017), from Stable-Baselines3."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any

import numpy as np
import torch
from torch import nn

from trainctl.learning.ddpg import Actor
from trainctl.ranges import Count, Positive, Range
from trainctl.tasks.cruise.sb3_learner import Sb3Learner, Sb3Model


class _ClippedActor(Actor):
    def forward(self, observations: torch.Tensor) -> torch.Tensor:
        return self.layers(observations).squeeze(1).clip(-1, 1)


@dataclass(frozen=True, kw_only=True)
class PpoModel(Sb3Model):
    greedy_layers = ("mlp_extractor.policy_net", "action_net")

    batch_size: Annotated[int, Range(2, 65_536)]
    rollout_steps: Annotated[int, Range(2, 100_000)]  # of each environment
    epochs: Count
    exploration: Positive  # the action's first standard deviation, which is then learned

    def network(self, inputs: int) -> nn.Module:
        return _ClippedActor(inputs, self.hidden_units, self.activation)

    def model(self, **policy_settings: Any) -> Callable[..., Any]:
        from stable_baselines3 import PPO

        policy_settings["log_std_init"] = float(np.log(self.exploration))
        return partial(PPO, n_steps=self.rollout_steps, n_epochs=self.epochs, policy_kwargs=policy_settings)


@dataclass(frozen=True, kw_only=True)
class Ppo(PpoModel, Sb3Learner):
    """`algo=ppo_guided`."""
