"""A policy that keeps time by itself, as one network from what a train measures to its command. That is exported.

The section is part of the network, so it needs nothing of trainctl. A test compares its inputs with those of `Inputs`.
"""

from types import SimpleNamespace

import numpy as np
import torch
from torch import nn

from trainctl.railway.course import Course
from trainctl.railway.forces import Vehicle, running_resistance, traction_limit
from trainctl.railway.prediction import delay_s
from trainctl.tasks.cruise.inputs import section, track_ahead
from trainctl.tasks.cruise.inputs.clock import clock_columns
from trainctl.tasks.cruise.inputs.joined import Inputs

STATE = {
    "position_m": "from the departure",
    "speed_mps": "the speed",
    "time_left_s": "the planned arrival less the time now",
    "last_command_mps2": "the last command that the train was given, after any protection",
    "control_mps2": "the force that traction and brakes give now, per effective mass; braking is negative",
}
SPEED_STEP_MPS, SPEED_STEPS = 0.01, 15_000  # of the table of the most traction


def _row_at(starts_m: torch.Tensor, positions_m: torch.Tensor) -> torch.Tensor:
    """Return the index of the last of `starts_m` that each position has reached."""
    return (positions_m.unsqueeze(1) >= starts_m[1:]).sum(1)


class _Section(nn.Module):
    """The inputs `section`, with 0 for the price."""

    def __init__(self, course: Course, mean_mps: float) -> None:
        super().__init__()
        self.table = nn.Buffer(torch.tensor(section.track_table(course, mean_mps**2 / 2)).double())
        self.length_m, self.mean_mps = course.section.length_m, mean_mps

    def forward(self, state: torch.Tensor, limit: torch.Tensor) -> list[torch.Tensor]:
        position, speed, _, last, control = state.unbind(1)
        track = self.table[(position * section.CELLS / self.length_m).clip(0, section.CELLS - 1).long()]
        moving = section.moving_columns(torch, position, speed, last, control, limit, 0 * speed, track, self.mean_mps)
        return [*moving, *track[:, section.LOOKED_UP :].unbind(1)]


class _TrackAhead(nn.Module):
    """The inputs `track_ahead`, with 0 for the prices. The compiled code that makes them cannot be exported."""

    def __init__(self, course: Course, mean_mps: float) -> None:
        super().__init__()
        stretches, model = track_ahead.stretches_of(course), course.model
        self.starts, self.limits, self.drags, self.climbed, self.next_drops, self.next_rises = (
            nn.Buffer(torch.tensor(stretches[name].copy())) for name in track_ahead.STRETCH.names or ()
        )
        self.drops = nn.Buffer(self.next_drops.unique())
        speeds = SPEED_STEP_MPS * np.arange(SPEED_STEPS)
        self.tractions = nn.Buffer(torch.tensor([traction_limit(model, speed) for speed in speeds]).double())
        self.vehicle = SimpleNamespace(**{name: course.vehicle[name].tolist() for name in Vehicle.__annotations__})
        self.delay_s, self.length_m, self.mean_mps = float(delay_s(model, False)), course.section.length_m, mean_mps

    def _resistance(self, speed: torch.Tensor) -> torch.Tensor:
        return running_resistance(self.vehicle, 0.0, speed)  # type: ignore[arg-type, return-value]

    def _climbed_at(self, position: torch.Tensor) -> torch.Tensor:
        row = _row_at(self.starts, position)
        return self.climbed[row] + self.drags[row] * (position - self.starts[row])

    def _deceleration(self, target: torch.Tensor, position: torch.Tensor, energy: torch.Tensor) -> torch.Tensor:
        """`energy` is the train's kinetic energy plus what it has climbed."""
        spare = energy - self.limits[target] ** 2 / 2 - self.climbed[target]
        return spare / (self.starts[target] - position).clip(5, None)

    def forward(self, state: torch.Tensor, limit: torch.Tensor) -> list[torch.Tensor]:
        position, speed, _, last, control = state.unbind(1)
        mean, unit, one = self.mean_mps, self.mean_mps**2 / 2, torch.ones_like(speed)
        here, climbed, resistance = _row_at(self.starts, position), self._climbed_at(position), self._resistance(speed)
        rise, first, energy = self.next_rises[here], self.next_drops[here], speed**2 / 2 + climbed
        columns = [
            last / section.COMMAND_SCALE_MPS2,
            control / section.COMMAND_SCALE_MPS2,
            5 * (speed / mean - 1.15),
            (6 * (limit - speed) / mean).tanh(),
            ((limit - speed) / 0.7).tanh(),
            3 * (limit / mean - 1.4),
            one * (mean / 4 - 3.5),
            self.drags[here] / section.DRAG_SCALE_MPS2,
            resistance / 0.04 - 1,
            (self._resistance(1.3 * mean * one) - self._resistance(0.5 * mean * one)) / 0.02 - 1,
            3 * (self.tractions[(speed / SPEED_STEP_MPS + 0.5).clip(0, SPEED_STEPS - 1).long()] - 0.7),
            one * 2.5 * (self.vehicle.max_traction - 0.8),
            one * 3 * (self.vehicle.max_braking - 1),
            one * (self.delay_s - 0.8),
            ((self.starts[rise] - position).clip(0, None) / unit).log1p() - 1.5,
            2 * (self.climbed[rise] - climbed) / unit,
            2 * (self.limits[rise] / mean - 1.4),
        ]
        mark = len(self.starts) - 1
        needed = self._deceleration(self.drops, position.unsqueeze(1), energy.unsqueeze(1))
        lies_ahead = (self.drops >= first.unsqueeze(1)) & (self.drops < mark)
        pressing = self.drops[needed.masked_fill(~lies_ahead, -1e9).argmax(1)].maximum(first)
        for target in (first, self.next_drops[first], pressing, 0 * first + mark):
            needed = self._deceleration(target, position, energy)
            columns += [
                ((self.starts[target] - position).clip(0, None) / unit).log1p() - 1.5,
                2 * (self.limits[target] / mean - 0.7),
                (speed**2 - self.limits[target] ** 2) / mean**2,
                2 * (self.climbed[target] - climbed) / unit,
                (needed / 0.4).tanh(),
                ((needed - resistance) / 0.08).tanh(),
            ]
        for reach in track_ahead.REACHES:
            there = (position + reach * unit).clip(None, self.length_m)
            columns.append((self._climbed_at(there) - climbed) / (0.15 * unit * reach**0.7))
        return [*columns, 0 * one, 0 * one]


class StandalonePolicy(nn.Module):
    """Takes (batch, 5) values of `STATE`, and gives them to `policy` as the built-in `inputs` would."""

    def __init__(self, policy: nn.Module, inputs: Inputs, course: Course, mean_mps: float) -> None:
        super().__init__()
        kinds = {"section": _Section, "track_ahead": _TrackAhead}
        self.sets = nn.ModuleList(kinds[name](course, mean_mps) for name in inputs.names)
        self.starts, self.limits = (
            nn.Buffer(torch.tensor(course.pieces[name].copy())) for name in ("start_m", "limit_mps")
        )
        self.policy, self.kept = policy, inputs.columns_without_prices
        self.length_m, self.mean_mps = course.section.length_m, mean_mps

    def observations(self, state: torch.Tensor) -> torch.Tensor:
        state = state.double()  # so that every runtime rounds them alike
        position, speed, left_s = state[:, :3].unbind(1)
        limit = self.limits[_row_at(self.starts, position)]
        columns = [column for part in self.sets for column in part(state, limit)]
        clock = clock_columns(torch, self.length_m - position, left_s, speed, self.mean_mps, self.length_m)
        return torch.stack([*(columns[index] for index in self.kept), *clock], 1).float()

    def forward(self, state: torch.Tensor) -> torch.Tensor:
        return self.policy(self.observations(state))
