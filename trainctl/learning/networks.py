"""Network builders, and their weights as plain arrays."""

import contextlib
import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Literal, TypeVar

import numpy as np
import torch
from torch import nn

from trainctl.errors import InputError
from trainctl.learning.monitor import Weights
from trainctl.learning.saving import own_random_state

Activation = Literal["relu", "tanh"]
Built = TypeVar("Built")
Module = TypeVar("Module", bound=nn.Module)
Body = Callable[[int, int, Sequence[float]], nn.Module]  # from its inputs, its outputs, and where the first ones begin


def mlp(
    inputs: int, hidden: Sequence[int], outputs: int, activation: Activation, start: Sequence[float] = ()
) -> nn.Sequential:
    """The outputs begin near 0 (Lillicrap et al., 2016), or near `start`."""
    layers: list[nn.Module] = []
    for before, after in itertools.pairwise([inputs, *hidden]):
        layers += [nn.Linear(before, after), nn.ReLU() if activation == "relu" else nn.Tanh()]
    last = nn.Linear([inputs, *hidden][-1], outputs)
    for parameter in last.parameters():
        nn.init.uniform_(parameter, -3e-3, 3e-3)
    last.bias.data[: len(start)] += torch.tensor(start)
    return nn.Sequential(*layers, last)


def dense(hidden: Sequence[int], activation: Activation) -> Body:
    return lambda inputs, outputs, start: mlp(inputs, hidden, outputs, activation, start)


@contextlib.contextmanager
def evaluating(module: nn.Module) -> Iterator[None]:
    """Without dropout and the like, and without a trace in torch's random state."""
    modes = {part: part.training for part in module.modules()}
    module.eval()
    try:
        with torch.random.fork_rng(devices=[]):
            yield
    finally:
        for part, mode in modes.items():
            part.training = mode


def seeded(seed: int, build: Callable[[], Built]) -> Built:
    """Build with weights that follow from the seed, leaving the global generators as they were."""
    with own_random_state(seed):
        return build()


def prepare_device(name: str) -> torch.device:
    """One thread is the fastest for small networks, lets jobs share a machine, and repeats exactly."""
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
    """On the device, and with a stored run's weights if there are any."""
    if weights is not None:
        load_weights(module, weights)
    return module.to(prepare_device(device))
