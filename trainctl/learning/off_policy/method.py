"""What the five methods share: target networks, the one-step target, and noise on a continuous action."""

import copy
from dataclasses import dataclass
from typing import Annotated, Generic

import numpy as np
import torch
from torch import nn

from trainctl.learning.monitor import Checkpoint
from trainctl.learning.networks import ACTIVATIONS, Module
from trainctl.learning.off_policy.replay import Batch
from trainctl.learning.optimisers import Adam, OptimiserName, Soap, flatten
from trainctl.learning.saving import packed, unpacked
from trainctl.ranges import Fraction, Index, Positive, Range

NEW_AXES_EVERY = 30  # steps of SOAP. Batches from a buffer change slowly, and finding the axes takes long


@dataclass(frozen=True, kw_only=True)
class MethodSettings:
    """The keys that every method has. The last three are our additions, and their defaults turn them off."""

    gamma: Fraction  # the discount
    tau: Annotated[float, Range(0, 1, exclude_low=True)]  # how far a target network follows at each update
    learning_rate: Positive
    optimiser: OptimiserName = "adam"
    value_warmup: Index = 0  # updates in which only the value learns
    noise_correlation: Fraction = 0.0  # between one step's noise on the action and the next's


def one_step_targets(batch: Batch, next_values: torch.Tensor, gamma: float) -> torch.Tensor:
    """y = r + γ·V(x'), and y = r if x' is terminal. `next_values` are V(x'), with the shape (batch,)."""
    return torch.addcmul(batch.rewards, batch.continues, next_values, value=gamma)


class WithTarget(Generic[Module]):
    """A network with its optimiser, and with its target network: a copy that follows it slowly."""

    def __init__(self, network: Module, settings: MethodSettings, learning_rate: float | None = None) -> None:
        self.network, self.target, self._tau = network.eval(), copy.deepcopy(network), settings.tau
        self._target_flat = flatten(part for part in self.target.parameters() if part.requires_grad)
        self.target.requires_grad_(False)
        self._buffers = list(zip(self.target.buffers(), network.buffers(), strict=True))
        parameters, rate = network.parameters(), learning_rate or settings.learning_rate
        is_soap = settings.optimiser == "soap"
        self.optimiser = Soap(parameters, rate, NEW_AXES_EVERY) if is_soap else Adam(parameters, rate)

    def update_target(self) -> None:
        """θ' ← θ' + τ·(θ − θ'). What is not learned by gradient, such as batch statistics, is copied."""
        self._target_flat.lerp_(self.optimiser.flat, self._tau)
        for own, original in self._buffers:
            own.copy_(original)

    def state(self) -> Checkpoint:
        buffers = packed([[buffer.clone() for buffer in pair] for pair in self._buffers])
        return {"optimiser": self.optimiser.state(), "target": self._target_flat.cpu().numpy(), "buffers": buffers}

    def restore(self, state: Checkpoint) -> None:
        self.optimiser.restore(state["optimiser"])
        self._target_flat.copy_(torch.tensor(state["target"]))
        for (own, original), saved in zip(self._buffers, unpacked(state.get("buffers", [])), strict=False):
            own.copy_(saved[0])
            original.copy_(saved[1])


def _is_plain(network: nn.Module) -> bool:
    """Whether it acts alike in training and in evaluation. Switching its mode at each step would then be lost time."""
    kinds = {type(layer) for layer in network.modules() if not type(layer).__module__.startswith("trainctl.")}
    return kinds <= {nn.Sequential, nn.Linear, nn.Identity, *ACTIVATIONS.values()}


class Method:
    """An off-policy method. `policy` maps observations to greedy actions, and is all that is kept after learning."""

    def __init__(self, settings: MethodSettings, policy: nn.Module, **networks: WithTarget) -> None:
        self.settings, self.policy, self._networks = settings, policy, networks
        self.device = next(policy.parameters()).device
        self._noise = np.zeros(1)
        self._with_modes = [part.network for part in networks.values() if not _is_plain(part.network)]

    def explore(self, observations: torch.Tensor, exploration: float, rng: np.random.Generator) -> np.ndarray:
        """Return the actions to try: the greedy ones, plus Gaussian noise of the standard deviation `exploration`."""
        kept = self.settings.noise_correlation
        self._noise = kept * self._noise + (1 - kept**2) ** 0.5 * rng.standard_normal(len(observations))
        return (self.policy(observations).cpu().numpy() + exploration * self._noise).clip(-1, 1)

    def update(self, batch: Batch, rate_scale: float) -> dict[str, float]:
        """Take one gradient step, at `rate_scale` times the learning rate. Return the losses by their curves' names."""
        raise NotImplementedError

    def set_training(self, mode: bool) -> None:
        """Turn dropout and the like, which a user's network may have, on for an update or off for acting."""
        for network in self._with_modes:
            network.train(mode)

    def state(self) -> Checkpoint:
        return {"noise": self._noise, **{name: part.state() for name, part in self._networks.items()}}

    def restore(self, state: Checkpoint) -> None:
        self._noise = state["noise"]
        for name, part in self._networks.items():
            part.restore(state[name])
