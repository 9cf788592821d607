"""How a network's action becomes a command. The formulas serve NumPy arrays and torch tensors alike."""

from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from gymnasium.spaces import Box, Discrete, Space

from trainctl.driving.comfort import COMFORT_STEP_MPS2, within_comfort
from trainctl.errors import InputError
from trainctl.ranges import Range

Array = Any  # a NumPy array or a torch tensor

COAST_BAND = 0.2  # actions this near 0 give exactly 0
FULL_FROM = 0.9  # and actions beyond this full traction or braking, which tanh could otherwise never reach
EASED_COAST_BAND, EASED_FULL_FROM = 0.2, 0.7
ABRUPT_FROM, ABRUPT_TO = 0.85, 0.95


def share_of_full(actions: Array, coast_band: float = COAST_BAND, full_from: float = FULL_FROM) -> Array:
    """Turn actions from −1 to 1 into shares of full traction or, where negative, of full braking."""
    width = full_from - coast_band
    return ((actions - coast_band) / width).clip(0, 1) + ((actions + coast_band) / width).clip(-1, 0)


@dataclass(frozen=True)
class Actions:
    """An action is a number from −1 to 1, or with `shares` an index into these shares of full braking or traction.

    If `eased`, the command has a rate limit: it moves toward the one asked for within the comfort limit. The ends of
    the range lift that rate limit, as do the last `abrupt` of the shares, so that comfort stays the policy's choice.
    """

    eased: bool = False
    shares: tuple[float, ...] | None = None
    abrupt: int = 0

    @property
    def space(self) -> Space:
        return Box(-1, 1, (1,)) if self.shares is None else Discrete(len(self.shares))

    @property
    def meaning(self) -> str:
        """The description of the action that an exported file holds."""
        if self.shares is not None:
            share = f"an index into the shares {list(self.shares)}, of which the last {self.abrupt} are abrupt"
        else:
            share = (
                f"a, from −1 to 1. It asks for the share ±((|a| − {EASED_COAST_BAND})/"
                f"{EASED_FULL_FROM - EASED_COAST_BAND:g})², with the bracket kept from 0 to 1. "
                f"From |a| = {ABRUPT_FROM} to {ABRUPT_TO} it becomes abrupt"
            )
        return (
            f"{share}. A share is of full traction, or if negative of full braking. "
            f"Unless it is abrupt, the command moves toward it by at most {COMFORT_STEP_MPS2} m/s² a second"
        )

    def abruptness(self, actions: Array) -> Array:
        """Return how far each action lifts the rate limit: 0 keeps it, and 1 lets the command change at once."""
        if self.shares is not None:
            return (actions >= len(self.shares) - self.abrupt) * 1.0
        return ((abs(actions) - ABRUPT_FROM) / (ABRUPT_TO - ABRUPT_FROM)).clip(0, 1)

    def commands(self, actions: Array, last: Array, caps: Array, shares: Array = None) -> Array:
        """Turn actions into commands in m/s². `last` is the last command, and `caps` are full traction and braking.

        For torch, give `shares` as a tensor.
        """
        shares = np.array(self.shares) if shares is None else shares
        bands = (EASED_COAST_BAND, EASED_FULL_FROM) if self.eased else (COAST_BAND, FULL_FROM)
        wanted = share_of_full(actions, *bands) if self.shares is None else shares[actions]
        if self.eased and self.shares is None:
            wanted = wanted * abs(wanted)  # fine steps near coasting, where the timing is decided
        commands = wanted.clip(0, 1) * caps[0] + wanted.clip(-1, 0) * caps[1]
        if not self.eased:
            return commands
        return within_comfort(commands, last, self.abruptness(actions) * (caps[0] + caps[1]))


COMMAND_OUTPUT = {"command_mps2": "force per effective mass, held for 1 s, before the shield"}
EASED = Actions(eased=True)
Notches = tuple[Annotated[float, Range(-1, 1)], ...]  # shares of full braking (negative) or traction


def notched(notches: Notches, abrupt_notches: Notches, eased: bool = True) -> Actions:
    """Return the actions of a learner that chooses among a few commands. The abrupt ones have no rate limit."""
    if len(notches) < 2:
        raise InputError(f"algo.notches={list(notches)} leaves no choice. Give at least two.")
    return Actions(eased, (*notches, *abrupt_notches), len(abrupt_notches))
