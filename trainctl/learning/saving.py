"""What a checkpoint has to hold of a user's learner: its tensors, and the global random generators."""

import contextlib
import random
from collections.abc import Iterator
from typing import Any

import numpy as np
import torch

from trainctl.learning.monitor import Checkpoint

_SEQUENCES = {"<list>": list, "<tuple>": tuple}


def packed(value: Any) -> Any:
    """Turn tensors, lists and tuples into what a checkpoint can hold: dicts of arrays and of JSON's values."""
    if isinstance(value, torch.Tensor):
        return {"<tensor>": value.detach().cpu().numpy()}
    if isinstance(value, dict):
        if all(isinstance(key, str) and key for key in value):
            return {key: packed(entry) for key, entry in value.items()}
        return {"<items>": packed(list(value.items()))}
    if isinstance(value, list | tuple):
        kind = "<list>" if isinstance(value, list) else "<tuple>"
        return {kind: {str(index): packed(entry) for index, entry in enumerate(value)}}
    if not isinstance(value, np.ndarray | np.generic | int | float | str | None):
        raise TypeError(f"a checkpoint cannot hold a {type(value).__name__}. Give its state_dict(), or arrays.")
    return value.item() if isinstance(value, np.generic) else value


def unpacked(value: Any) -> Any:
    """Undo `packed`."""
    if not isinstance(value, dict):
        return value
    kind, content = next(iter(value.items()), ("", {}))
    if kind == "<tensor>":
        return torch.tensor(content)
    if kind == "<items>":
        return dict(unpacked(content))
    if kind in _SEQUENCES:
        return _SEQUENCES[kind](map(unpacked, content.values()))
    return {key: unpacked(entry) for key, entry in value.items()}


def random_state() -> Checkpoint:
    version, words, gauss = random.getstate()
    return packed(
        {"python": (version, np.array(words), gauss), "numpy": np.random.get_state(), "torch": torch.get_rng_state()}
    )


def restore_random_state(saved: Checkpoint) -> None:
    state = unpacked(saved)
    version, words, gauss = state["python"]
    random.setstate((version, tuple(words.tolist()), gauss))
    np.random.set_state(state["numpy"])
    torch.set_rng_state(state["torch"])


@contextlib.contextmanager
def own_random_state(seed: int) -> Iterator[None]:
    """Python's, NumPy's and torch's global generators follow from the seed within, and are as they were after."""
    before = random_state()
    random.seed(seed)
    np.random.seed(seed % 2**32)
    torch.manual_seed(seed)
    try:
        yield
    finally:
        restore_random_state(before)
