"""The networks that the methods share, and their weights as plain arrays."""

import contextlib
import itertools
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Literal, NamedTuple, TypeVar

import numpy as np
import torch
from torch import nn

from trainctl.errors import InputError
from trainctl.learning.monitor import Weights
from trainctl.learning.saving import own_random_state

Activation = Literal["relu", "silu", "tanh"]
ACTIVATIONS = {"relu": nn.ReLU, "silu": nn.SiLU, "tanh": nn.Tanh}
Built = TypeVar("Built")
Module = TypeVar("Module", bound=nn.Module)
# Makes a network, given the number of its inputs and of its outputs, and the values at which its first outputs begin.
Body = Callable[[int, int, Sequence[float]], nn.Module]


def mlp(
    inputs: int, hidden: Sequence[int], outputs: int, activation: Activation, start: Sequence[float] = ()
) -> nn.Sequential:
    """Make a multi-layer perceptron whose outputs begin near 0 (Lillicrap et al., 2016), or near `start`."""
    layers: list[nn.Module] = []
    for before, after in itertools.pairwise([inputs, *hidden]):
        layers += [nn.Linear(before, after), ACTIVATIONS[activation]()]
    last = nn.Linear([inputs, *hidden][-1], outputs)
    for parameter in last.parameters():
        nn.init.uniform_(parameter, -3e-3, 3e-3)
    last.bias.data[: len(start)] += torch.tensor(start)
    return nn.Sequential(*layers, last)


def dense(hidden: Sequence[int], activation: Activation) -> Body:
    """Return a function that makes multi-layer perceptrons with these hidden layers."""
    return lambda inputs, outputs, start: mlp(inputs, hidden, outputs, activation, start)


class Actor(nn.Module):
    """A policy that gives one action from −1 to 1. Untrained, it gives about `first_action`.

    The first output of its `layers` is the raw action: the action before its tanh. A method may ask for more outputs.
    """

    def __init__(self, body: Body, inputs: int, first_action: float = 0.0, more_outputs: Sequence[float] = ()) -> None:
        super().__init__()
        self.first_action = first_action
        self.layers = body(inputs, 1 + len(more_outputs), (math.atanh(first_action), *more_outputs))

    def forward(self, observations: torch.Tensor) -> torch.Tensor:
        return self.layers(observations)[:, 0].tanh()


class SaturationPenalty(NamedTuple):
    """Penalises actions that have drifted into tanh's flat ends, where no other gradient would bring them back."""

    weight: float = 0.0
    reach: float = 0.0  # raw actions within this distance of the `centre` are free
    centre: float = 0.0

    def __call__(self, raw_actions: torch.Tensor) -> torch.Tensor | float:
        """L = weight·mean(max(|raw − centre| − reach, 0)²). `raw_actions` are the actions before their tanh."""
        if not self.weight:
            return 0.0
        free = raw_actions.detach().clamp(self.centre - self.reach, self.centre + self.reach)
        return self.weight * nn.functional.mse_loss(raw_actions, free)


NO_PENALTY = SaturationPenalty()


class Critic(nn.Module):
    """Gives the value of an action in a state. It sees the action times `action_scale`, around `usual_action`."""

    def __init__(self, body: Body, inputs: int, usual_action: float = 0.0, action_scale: float = 1.0) -> None:
        super().__init__()
        self.usual_action, self.action_scale = usual_action, action_scale
        self.layers = body(inputs + 1, 1, ())

    def forward(self, observations: torch.Tensor, actions: torch.Tensor) -> torch.Tensor:
        scaled = self.action_scale * (actions - self.usual_action)
        return self.layers(torch.cat([observations, scaled.unsqueeze(1)], 1)).squeeze(1)


class BestAction(nn.Module):
    """A policy that gives the index of the action to which the network `values` gives the highest value."""

    def __init__(self, values: nn.Module) -> None:
        super().__init__()
        self.values = values

    def forward(self, observations: torch.Tensor) -> torch.Tensor:
        return self.values(observations).argmax(1)


@contextlib.contextmanager
def evaluating(module: nn.Module) -> Iterator[None]:
    """Turn off dropout and the like within, and leave no trace in torch's random state."""
    modes = {part: part.training for part in module.modules()}
    module.eval()
    try:
        with torch.random.fork_rng(devices=[]):
            yield
    finally:
        for part, mode in modes.items():
            part.training = mode


def seeded(seed: int, build: Callable[[], Built]) -> Built:
    """Call `build` so that its weights follow from the seed, leaving the global generators as they were."""
    with own_random_state(seed):
        return build()


def prepare_device(name: str) -> torch.device:
    """Check the device, and limit torch to one thread.

    One thread is the fastest for small networks, lets jobs share a machine, and repeats exactly.
    """
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)  # Adam's decaying moments would otherwise slow the CPU severalfold
    try:
        torch.zeros(1, device=name).cpu()
    except (RuntimeError, AssertionError, ImportError) as error:
        reason = str(error).partition("\n")[0][:100]
        raise InputError(f"device={name} cannot be used ({reason}). Use device=cpu.") from None
    return torch.device(name)


def weights_of(module: nn.Module) -> Weights:
    return {name: tensor.cpu().numpy().copy() for name, tensor in module.state_dict().items()}


def load_weights(module: nn.Module, weights: Mapping[str, np.ndarray]) -> None:
    try:
        module.load_state_dict({name: torch.tensor(array) for name, array in weights.items()})
    except RuntimeError:
        raise InputError(
            "the stored policy does not fit this config's network. "
            "Keep the run's network, actions and inputs, or train anew."
        ) from None


def with_weights(module: Module, weights: Weights | None, device: str) -> Module:
    """Return the module on the device, and with a stored run's weights if there are any."""
    if weights is not None:
        load_weights(module, weights)
    return module.to(prepare_device(device))
