"""Checkpoints of earlier formats, as today's learners read them."""

from typing import Any

import numpy as np

from trainctl.learning.monitor import Checkpoint
from trainctl.railway.motion import HISTORY_TICKS

RENAMED = {"edition": "guide", "outlooks": "advices"}


def _upgraded_episodes(state: Any) -> Any:
    if not isinstance(state, dict):
        return state
    state = {RENAMED.get(name, name): _upgraded_episodes(value) for name, value in state.items()}
    if "commands" in state:  # format 1 has a shorter ring; repeated, it has every tick in its new place
        state["commands"] = np.tile(state["commands"], HISTORY_TICKS // state["commands"].shape[-1])
    return state


def _with_counts(learning: Checkpoint) -> Checkpoint:
    """In format 3 an unguided learner saved its episodes itself. Now its callback does, around the learner's own part.

    Up to format 4 the counts lack the updates.
    """
    environments = learning["environments"]
    if not {"runs", "levels", "range", "time_out"} <= environments.keys():
        return learning
    if "own" not in learning:
        counts = [learning["progress"][name] for name in ("decisions", "episodes")]
        learning = learning | {"own": learning, "counts": counts}
    if len(counts := learning["counts"]) > 2:
        return learning
    optimiser = learning["own"].get("optimiser")
    is_built_in = isinstance(optimiser, dict) and {"flat", "steps"} <= optimiser.keys()
    updates = optimiser["steps"] if is_built_in else counts[0] // len(environments["levels"])
    return learning | {"counts": [*counts, updates]}


def upgraded(checkpoint: Checkpoint) -> Checkpoint:
    state = _with_upgraded_episodes(checkpoint)
    learning = state.get("learning")
    is_built_in = isinstance(learning, dict) and isinstance(learning.get("environments"), dict)
    return state | {"learning": _with_counts(state["learning"])} if is_built_in else state


def _with_upgraded_episodes(state: Any) -> Any:
    """Only the episodes, known by their trains' records, change. The rest may be a user's own."""
    if not isinstance(state, dict):
        return state
    if isinstance(trips := state.get("runs"), dict) and {"motion", "shield", "planned_s"} <= trips.keys():
        return _upgraded_episodes(state)
    return {name: _with_upgraded_episodes(value) for name, value in state.items()}
