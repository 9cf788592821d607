"""What DDPG, NAF and DQN share: settings, target networks, exploration and the one-step target."""

import copy
from dataclasses import dataclass
from typing import Annotated

import numpy as np
import torch
from torch import nn

from trainctl.learning.adam import Adam, flatten
from trainctl.learning.monitor import State
from trainctl.learning.replay import Batch
from trainctl.learning.schedule import Schedule
from trainctl.ranges import Count, Efficiency, Fraction, Range


@dataclass(frozen=True, kw_only=True)
class OffPolicySettings(Schedule):
    updates_per_step: Count  # after each step of all the environments
    replay_size: Annotated[int, Range(1, 10_000_000)]
    target_rate: Efficiency  # τ
    exploration: Fraction  # the noise's standard deviation, or ε for discrete actions
    final_exploration: Fraction
    attempts: Count = 1  # learning that stops short of acceptable figures begins anew
    noise_memory: Fraction = 0.85  # the share of a continuous action's noise that lasts to the next step


def bootstrapped(batch: Batch, next_values: torch.Tensor, discount: float) -> torch.Tensor:
    """y = r + γ·V'(x'), and y = r at a terminal state. All (batch,)."""
    return torch.addcmul(batch.rewards, batch.continues, next_values, value=discount)


class Learner:
    """A network, its optimiser, and a copy that follows it slowly."""

    def __init__(self, network: nn.Module, learning_rate: float, target_rate: float) -> None:
        self.network, self.target_rate = network, target_rate
        self.target = copy.deepcopy(network).requires_grad_(False)
        self._target_flat = flatten(self.target.parameters())
        self.optimiser = Adam(network.parameters(), learning_rate)

    def minimise(self, loss: torch.Tensor, rate_scale: float) -> float:
        self.optimiser.minimise(loss, rate_scale)
        self._target_flat.lerp_(self.optimiser.flat, self.target_rate)  # θ' ← θ' + τ·(θ − θ')
        return loss.item()

    def state(self) -> State:
        return {"optimiser": self.optimiser.state(), "target": self._target_flat.cpu().numpy()}

    def restore(self, state: State) -> None:
        self.optimiser.restore(state["optimiser"])
        self._target_flat.copy_(torch.tensor(state["target"]))


class Agent:
    """An off-policy learner of one action. By default that is a number from −1 to 1, with correlated noise."""

    def __init__(self, settings: OffPolicySettings, policy: nn.Module, learners: dict[str, Learner]) -> None:
        self.settings, self.policy, self.learners = settings, policy, learners
        self.device = next(policy.parameters()).device
        self.noise = np.zeros(settings.environments)

    def greedy(self, observations: np.ndarray) -> np.ndarray:
        with torch.no_grad():
            return self.policy(torch.from_numpy(observations).to(self.device)).cpu().numpy()

    def explore(self, observations: np.ndarray, amount: float, rng: np.random.Generator) -> np.ndarray:
        fresh = rng.standard_normal(len(self.noise))
        self.noise = self.settings.noise_memory * self.noise + (1 - self.settings.noise_memory**2) ** 0.5 * fresh
        return np.clip(self.greedy(observations) + amount * self.noise, -1, 1)

    def update(self, batch: Batch, rate_scale: float) -> dict[str, float]:
        """One gradient step. Returns the losses by name."""
        raise NotImplementedError

    def state(self) -> State:
        return {"noise": self.noise, **{name: learner.state() for name, learner in self.learners.items()}}

    def restore(self, state: State) -> None:
        self.noise = state["noise"]
        for name, learner in self.learners.items():
            learner.restore(state[name])
