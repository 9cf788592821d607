"""`algo.inputs`: one list of built-in sets and a user's functions, from which every policy's inputs are made."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from trainctl.driving.journey import Journey
from trainctl.errors import InputError, suggest
from trainctl.own_code import OwnCodeError, OwnFunction
from trainctl.railway.arrays import Floats
from trainctl.tasks.cruise.inputs import clock
from trainctl.tasks.cruise.inputs.section import COMMAND_SCALE_MPS2, MEANINGS, MIDDLE_LEVEL, SectionInputs
from trainctl.tasks.cruise.inputs.track_ahead import TrackAhead
from trainctl.tasks.cruise.state import State, readings_of, trial_trips

# Each of these holds the price and the last command.
SETS: dict[str, type[SectionInputs | TrackAhead]] = {"section": SectionInputs, "track_ahead": TrackAhead}
DEFAULT = ("section",)
APPENDED = ("price", "last_command")  # to a list that has none of those sets
PRICES = ("price", "price_by_speed")  # the columns that a policy does not see if it keeps time by itself
CONTROL = f"what traction and brakes give now, over {COMMAND_SCALE_MPS2} m/s²"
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

    The built-in sets are scaled by each timetable's mean speed, or by `speeds_mps`. With `shows_time_left`, the prices
    of time are left out, and the inputs of `clock.py` come last.
    """

    def __init__(
        self,
        names: Sequence[str],
        journeys: Sequence[Journey],
        speeds_mps: Floats | None = None,
        shows_time_left: bool = False,
        earlier: "Inputs | None" = None,
    ) -> None:
        """The user's functions are imported, or taken from `earlier` inputs of the same names."""
        check_names(names)
        self._own: dict[str, _OwnInput] = (
            earlier._own if earlier else {name: _OwnInput(name) for name in names if name not in SETS}
        )
        courses = [journey.course for journey in journeys]
        speeds = np.array([journey.mean_speed_mps for journey in journeys]) if speeds_mps is None else speeds_mps
        self._parts = [SETS[name](courses, speeds) if name in SETS else self._own[name] for name in names]
        self.names, self._journeys = tuple(names), journeys
        self.shows_time_left, self._speeds = shows_time_left, speeds
        self._appends = SETS.keys().isdisjoint(names)

    @property
    def are_built_in(self) -> bool:
        return SETS.keys() >= set(self.names)

    @cached_property
    def trial(self) -> Floats:
        """The inputs along a few plain trips. Computing them tries the user's functions."""
        return self(trial_trips(self._journeys)[0])

    @cached_property
    def meanings(self) -> list[tuple[str, str]]:
        """Each column's name and meaning."""
        if not self.are_built_in:
            _ = self.trial  # which shows how many columns each function gives
        meanings = self._meanings_with_prices()
        if not self.shows_time_left:
            return meanings
        kept = [meanings[index] for index in self.columns_without_prices]
        return [*((name, CONTROL if name == "control" else text) for name, text in kept), *clock.MEANINGS.items()]

    @cached_property
    def columns_without_prices(self) -> list[int]:
        return [index for index, (name, _) in enumerate(self._meanings_with_prices()) if name not in PRICES]

    def _meanings_with_prices(self) -> list[tuple[str, str]]:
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

    def __call__(self, state: State, levels: Floats | None = None) -> Floats:
        """Return the inputs, with the shape (trains, inputs). The price `levels` are by default the middle one."""
        levels = np.full(len(state), MIDDLE_LEVEL) if levels is None else levels
        readings = readings_of(state)
        if self.shows_time_left:  # another simulator can tell such a policy the force, but not what our lags hold
            readings = readings.copy()
            readings["demand_mps2"] = readings["control_mps2"]
        blocks = [part(state) if isinstance(part, _OwnInput) else part(readings, levels) for part in self._parts]
        if self._appends:
            blocks.append(np.column_stack([levels - MIDDLE_LEVEL, state.last_command_mps2 / COMMAND_SCALE_MPS2]))
        joined = blocks[0] if len(blocks) == 1 else np.concatenate(blocks, axis=1, dtype=np.float32)
        if not self.shows_time_left:
            return joined
        left = state.length_m - state.position_m, state.planned_s - state.time_s
        times = clock.clock_columns(np, *left, state.speed_mps, self._speeds[readings["journey"]], state.length_m)
        return np.concatenate([joined[:, self.columns_without_prices], np.transpose(times)], axis=1, dtype=np.float32)
