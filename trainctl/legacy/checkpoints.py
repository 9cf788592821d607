"""Checkpoints of earlier formats, as today's learners read them."""

from typing import Any

import numpy as np

from trainctl.learning.monitor import State
from trainctl.railway.motion import HISTORY_TICKS

RENAMED = {"edition": "guide", "outlooks": "advices"}


def _upgraded_episodes(state: Any) -> Any:
    if not isinstance(state, dict):
        return state
    state = {RENAMED.get(name, name): _upgraded_episodes(value) for name, value in state.items()}
    if "commands" in state:  # format 1 has a shorter ring; repeated, it has every tick in its new place
        state["commands"] = np.tile(state["commands"], HISTORY_TICKS // state["commands"].shape[-1])
    return state


def _in_a_lesson(learning: State) -> State:
    """In format 3 an unguided learner saved its episodes itself. Now `Lesson` does, around the learner's own state."""
    if "own" in learning or not {"runs", "levels", "range", "time_out"} <= set(learning.get("environments", ())):
        return learning
    counts = [learning["progress"][name] for name in ("decisions", "episodes")]
    return learning | {"own": learning, "counts": counts}


def upgraded(checkpoint: State) -> State:
    state = _with_upgraded_episodes(checkpoint)
    learning = state.get("learning")
    is_built_in = isinstance(learning, dict) and isinstance(learning.get("environments"), dict)
    return state | {"learning": _in_a_lesson(state["learning"])} if is_built_in else state


def _with_upgraded_episodes(state: Any) -> Any:
    """Only the episodes, known by their trains' records, change. The rest may be a user's own."""
    if not isinstance(state, dict):
        return state
    if isinstance(trips := state.get("runs"), dict) and {"motion", "shield", "planned_s"} <= trips.keys():
        return _upgraded_episodes(state)
    return {name: _with_upgraded_episodes(value) for name, value in state.items()}
