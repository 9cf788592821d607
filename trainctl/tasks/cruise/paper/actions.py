"""The paper's action."""

from dataclasses import dataclass

import numpy as np

from trainctl.railway.arrays import Floats
from trainctl.tasks.cruise.actions import Actions, Array


@dataclass(frozen=True)
class PaperActions(Actions):
    """The action of STON and STOD is the command itself, in m/s² (Eq. 19). ITOR has notches instead."""

    def commands(self, actions: Array, last: Array, caps: Array, shares: Array = None) -> Array:
        return actions


def nearest_actions(actions: Actions, commands: Floats, caps: tuple[float, float]) -> np.ndarray:
    """Return the paper's actions that come nearest to asking for these commands."""
    if actions.shares is None:
        return commands.clip(-1, 1)
    choices = actions.commands(np.arange(len(actions.shares)), None, caps)
    return np.abs(commands[:, None] - choices).argmin(1)
