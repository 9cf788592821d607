"""What the learners from Stable-Baselines3 share. Only learning needs that library: the kept policy is ours."""

import importlib.util
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any, ClassVar

import numpy as np
import torch
from gymnasium.vector import VectorEnv
from torch import nn

from trainctl.errors import InputError, warn
from trainctl.learning.monitor import Checkpoint, Weights
from trainctl.learning.networks import ACTIVATIONS, Activation, Actor, dense
from trainctl.ranges import Count, Positive, Range, Width
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem

if TYPE_CHECKING:
    from trainctl.learning.sb3 import Session


@dataclass(frozen=True, kw_only=True)
class Sb3Model(CruiseAlgorithm):
    """The base of the learners that run one of Stable-Baselines3's algorithms, guided or not."""

    greedy_layers: ClassVar[tuple[str, ...]]  # of the library's policy, in the order of `greedy_network`'s

    hidden_units: tuple[Width, ...]
    activation: Activation

    def model(self, **policy_settings: Any) -> Callable[..., Any]:
        """Return the constructor of the library's algorithm, with this learner's keys filled in."""
        raise NotImplementedError

    def greedy_network(self, inputs: int) -> nn.Module:
        return Actor(dense(self.hidden_units, self.activation), inputs)

    def check(self, problem: CruiseProblem, weights: Weights | None) -> None:
        if weights is None and importlib.util.find_spec("stable_baselines3") is None:
            raise InputError(f"algo={self.name} needs the sb3 extra. In trainctl's checkout: pip install '.[sb3]'")
        super().check(problem, weights)

    def session(self, policy: nn.Module, env: VectorEnv, saved: Checkpoint | None, **settings: Any) -> "Session":
        """Set up the algorithm with these further `settings`, and with a checkpoint's networks if there is one."""
        from trainctl.learning.sb3 import Session

        if saved:
            warn(f"algo={self.name} goes on from its networks alone, so it will not end as an unbroken run would.")
        model = self.model(net_arch=list(self.hidden_units), activation_fn=ACTIVATIONS[self.activation])
        return Session(partial(model, **settings), self.greedy_layers, policy, env, saved and saved["networks"])


class _ClippedActor(Actor):
    def forward(self, observations: torch.Tensor) -> torch.Tensor:
        return self.layers(observations).squeeze(1).clip(-1, 1)


@dataclass(frozen=True, kw_only=True)
class PpoModel(Sb3Model):
    """Proximal policy optimisation (Schulman et al., 2017)."""

    greedy_layers = ("mlp_extractor.policy_net", "action_net")

    batch_size: Annotated[int, Range(2, 65_536)]
    rollout_steps: Annotated[int, Range(2, 100_000)]  # of each environment
    epochs: Count
    exploration: Positive  # the action's first standard deviation, which is then learned

    def greedy_network(self, inputs: int) -> nn.Module:
        return _ClippedActor(dense(self.hidden_units, self.activation), inputs)

    def model(self, **policy_settings: Any) -> Callable[..., Any]:
        from stable_baselines3 import PPO

        policy_settings["log_std_init"] = float(np.log(self.exploration))
        return partial(PPO, n_steps=self.rollout_steps, n_epochs=self.epochs, policy_kwargs=policy_settings)
