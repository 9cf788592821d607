"""`algo.inputs`: one list of built-in sets and a user's functions, from which every policy's inputs are made."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from trainctl.driving.journey import Journey
from trainctl.errors import InputError, suggest
from trainctl.own_code import OwnCodeError, OwnFunction
from trainctl.railway.arrays import Floats
from trainctl.tasks.cruise.inputs.section import COMMAND_SCALE_MPS2, MEANINGS, MIDDLE_LEVEL, SectionInputs
from trainctl.tasks.cruise.inputs.track_ahead import TrackAhead
from trainctl.tasks.cruise.state import State, readings_of, trial_trips

# Each of these holds the price and the last command.
SETS: dict[str, type[SectionInputs | TrackAhead]] = {"section": SectionInputs, "track_ahead": TrackAhead}
DEFAULT = ("section",)
APPENDED = ("price", "last_command")  # to a list that has none of those sets
LARGE = 3.0  # an input beyond this would drown the others


def check_names(names: Sequence[str]) -> None:
    for name in names:
        if name not in SETS and not {".", ":"} & set(name):
            remedy = f"{suggest(name, SETS)} Write a function of your own as module.name."
            raise InputError(f"algo.inputs has {name}, which is no built-in set. {remedy}")
    if not names or len(set(names)) < len(names):
        raise InputError(f"algo.inputs=[{','.join(names)}] is empty or has a name twice. Name each input once.")


class _OwnInput:
    def __init__(self, name: str) -> None:
        self.function, self.width = OwnFunction("algo.inputs", name), 0

    def __call__(self, state: State) -> Floats:
        values = self.function.numbers(self.function(state), len(state), in_rows=True).reshape(len(state), -1)
        self.width = self.width or values.shape[1]
        if values.shape[1] != self.width:
            changed = f"{self.function.label} gave {self.width} numbers for a train, and then {values.shape[1]}"
            raise OwnCodeError(f"{changed}. Return the shape (trains,) or (trains, k), always with the same k.")
        return values


class Inputs:
    """Computes a policy's inputs for trains on these journeys.

    The built-in sets are scaled by each timetable's mean speed, or by `speeds_mps`.
    """

    def __init__(self, names: Sequence[str], journeys: Sequence[Journey], speeds_mps: Floats | None = None) -> None:
        check_names(names)
        courses = [journey.course for journey in journeys]
        speeds = np.array([journey.mean_speed_mps for journey in journeys]) if speeds_mps is None else speeds_mps
        self._parts = [SETS[name](courses, speeds) if name in SETS else _OwnInput(name) for name in names]
        self.names, self._journeys = tuple(names), journeys
        self._appends = SETS.keys().isdisjoint(names)

    @property
    def are_built_in(self) -> bool:
        return SETS.keys() >= set(self.names)

    @cached_property
    def trial(self) -> Floats:
        """The inputs along a few plain trips. Computing them tries the user's functions."""
        state = trial_trips(self._journeys)[0]
        return self(state, np.full(len(state), MIDDLE_LEVEL))

    @cached_property
    def meanings(self) -> list[tuple[str, str]]:
        """Each column's name and meaning."""
        if not self.are_built_in:
            _ = self.trial  # which shows how many columns each function gives
        meanings: list[tuple[str, str]] = []
        for name, part in zip(self.names, self._parts, strict=True):
            if isinstance(part, _OwnInput):
                meanings += [(name, f"its column {index}, as the function gives it") for index in range(part.width)]
            else:
                meanings += part.meanings.items()
        return meanings + [(name, MEANINGS[name]) for name in APPENDED if self._appends]

    @cached_property
    def scaling(self) -> Floats | None:
        """Each column's centre and spread, which bring a user's large ones to about ±1. None if all are built in."""
        if self.are_built_in:
            return None
        largest, is_own = np.abs(self.trial).max(0), np.array([name in self.names for name, _ in self.meanings])
        spreads = np.maximum(self.trial.std(0), 0.1 * largest)
        return np.where(is_own & (largest > LARGE), [self.trial.mean(0), spreads], [[0], [1]]).astype(np.float32)

    def column(self, name: str) -> int:
        return [own for own, _ in self.meanings].index(name)

    def __call__(self, state: State, levels: Floats) -> Floats:
        """Return the inputs at these price levels, with the shape (trains, inputs)."""
        readings = readings_of(state)
        blocks = [part(state) if isinstance(part, _OwnInput) else part(readings, levels) for part in self._parts]
        if self._appends:
            blocks.append(np.column_stack([levels - MIDDLE_LEVEL, state.last_command_mps2 / COMMAND_SCALE_MPS2]))
        return blocks[0] if len(blocks) == 1 else np.concatenate(blocks, axis=1, dtype=np.float32)
