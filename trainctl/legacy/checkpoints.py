"""Checkpoints of earlier formats, as today's learners read them."""

from typing import Any

import numpy as np

from trainctl.railway.motion import HISTORY_TICKS

RENAMED = {"edition": "guide", "outlooks": "advices"}


def _upgraded_episodes(state: Any) -> Any:
    if not isinstance(state, dict):
        return state
    state = {RENAMED.get(name, name): _upgraded_episodes(value) for name, value in state.items()}
    if "commands" in state:  # format 1 has a shorter ring; repeated, it has every tick in its new place
        state["commands"] = np.tile(state["commands"], HISTORY_TICKS // state["commands"].shape[-1])
    return state


def upgraded(state: Any) -> Any:
    """Only the episodes, known by their trains' records, change. The rest may be a user's own."""
    if not isinstance(state, dict):
        return state
    if isinstance(trips := state.get("runs"), dict) and {"motion", "shield", "planned_s"} <= trips.keys():
        return _upgraded_episodes(state)
    return {name: upgraded(value) for name, value in state.items()}
