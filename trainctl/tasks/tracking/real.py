"""The train of the shared model as a plant, behind the cruise shield."""

import numpy as np

from trainctl.driving.fleet import Fleet
from trainctl.driving.forecast import committed
from trainctl.driving.indices import fleet_indices
from trainctl.driving.journey import Journey
from trainctl.learning.monitor import State
from trainctl.railway.arrays import Floats, Integers, Mask, Records, restore_records
from trainctl.railway.kernel import kernel
from trainctl.railway.motion import tick
from trainctl.railway.units import KMH, TICK_S
from trainctl.tasks.tracking.picture import COLUMNS, frames
from trainctl.tasks.tracking.reference import Reference

DECISION_TICKS = 5
MPS2_A_UNIT = 0.02  # so an action of 5 is 0.1 m/s²
TARGET_HEIGHT_KMH = 2.0
NOTCH = 5  # a run starts on a multiple of this force, so that actions can reach exact coasting
PRACTICE_SPEED_KMH = 0.6
OVERTIME_S = 30.0  # without the shield, nothing else ends a run that stops short


@kernel
def _speeds_ahead(runs: Records, pieces: Records, commands: Floats) -> Floats:
    """By the model, at this and the next decisions, if each command is held."""
    speeds = np.zeros((len(runs), COLUMNS))
    for index, run in enumerate(runs):
        run.shield.scratch = run.motion
        ahead = run.shield.scratch
        for column in range(COLUMNS):
            for _ in range(DECISION_TICKS if column else 0):
                tick(ahead, run.shield.model, pieces[run.journey], commands[index], 0.0, False)
            speeds[index, column] = ahead.speed_mps
    return speeds


class RealPlant:
    """A run goes from start to stop, and begins with the force that the reference needs.

    With `practice` it begins anywhere along the reference, a little off it, as the paper's episodes do.
    Practice is without the shield, or the tracker would never see the braking.
    """

    step_s = DECISION_TICKS * TICK_S
    ends_outside_band = False

    def __init__(
        self, journey: Journey, reference: Reference, count: int, practice: bool = False, shielded: bool = True
    ) -> None:
        self.fleet = Fleet([journey], count, DECISION_TICKS, record=not practice)
        self.reference, self.practice, self.shielded = reference, practice, shielded and not practice
        self.force: Floats = np.zeros(count)
        vehicle = journey.course.vehicle
        self._range = -vehicle["max_braking"] / MPS2_A_UNIT, vehicle["max_traction"] / MPS2_A_UNIT

    @property
    def error_kmh(self) -> Floats:
        return (self.fleet.speed_mps - self.reference.speed_mps(self.fleet.time_s)) / KMH

    @property
    def finished(self) -> Mask:
        if self.shielded:
            return self.fleet.arrived.copy()
        over = self.fleet.time_s - self.reference.duration_s
        return self.fleet.arrived | ((over > 0) & (self.fleet.speed_mps == 0)) | (over > OVERTIME_S)

    def _place(self, which: Mask, rng: np.random.Generator) -> None:
        count, reference, motions = int(which.sum()), self.reference, self.fleet.motions
        last = len(reference.drive.times_s) - 1
        ticks = rng.integers(-last // 30, last, count).clip(0)  # a few begin at departure
        times, moving = ticks * TICK_S, ticks > 0
        off_kmh = PRACTICE_SPEED_KMH * rng.triangular(-1, 0, 1, count) * moving
        positions = reference.position_m(times).clip(0, reference.course.section.length_m - 1)
        motions["ticks"][which], motions["time_s"][which], motions["position_m"][which] = (ticks, times, positions)
        motions["speed_mps"][which] = np.maximum(reference.speed_mps(times) + off_kmh * KMH, 0)
        motions["piece"][which] = reference.course.piece_index(positions)
        self.force[which] = self._holding_force(times - self.step_s * moving, rng.integers(-1, 2, count) * moving)
        under_way = self.force[which] * MPS2_A_UNIT * moving
        motions["commands"][which] = under_way[:, None]
        motions["traction"][which], motions["braking"][which] = under_way.clip(0), under_way.clip(None, 0)

    def _holding_force(self, times_s: Floats, notches_off: Integers | int = 0) -> Floats:
        notches = np.round(self.reference.command_mps2(times_s, self.step_s) / MPS2_A_UNIT / NOTCH)
        return ((notches + notches_off) * NOTCH).clip(*self._range)

    def restart(self, which: Mask, rng: np.random.Generator) -> Floats:
        self.fleet.restart(rng, which)
        self.fleet.runs["unshielded"] = not self.shielded
        self.force[which] = self._holding_force(np.zeros(1))
        if self.practice:
            self._place(which, rng)
        return self.frames()  # the train stood, or was placed; either way there is no earlier picture

    def step(self, increments: Floats) -> None:
        self.force[:] = (self.force + increments).clip(*self._range)
        # Off a notch after touching a cap, a force this small is meant as coasting.
        self.force[np.abs(self.force) < 0.25] = 0
        self.fleet.step(self.force * MPS2_A_UNIT, ~self.finished)

    def frames(self) -> Floats:
        """Heights are relative to the target at each column's time: a target that ramps would leave the picture."""
        fleet = self.fleet
        targets = self.reference.speed_mps(fleet.time_s[:, None] + self.step_s * np.arange(COLUMNS))
        errors = (_speeds_ahead(fleet.runs, fleet.pieces, self.force * MPS2_A_UNIT) - targets) / KMH
        return frames(targets[:, 0] / KMH - TARGET_HEIGHT_KMH, TARGET_HEIGHT_KMH, TARGET_HEIGHT_KMH + errors)

    def feed_forward(self) -> tuple[Floats, Floats]:
        reference, train = self.reference, self.reference.course.train
        # Brakes take hold sooner than traction, so a braking train looks that much less far ahead.
        sooner_s = (train.traction_delay_s - train.braking_dead_time_s - train.braking_lag_s) * (self.force < 0)
        states, now = committed(self.fleet), self.fleet.time_s - sooner_s
        speeds = states["speed_mps"] + sooner_s * reference.course.resistance_mps2(
            states["position_m"], states["speed_mps"]
        )
        return reference.command_mps2(now, self.step_s) / MPS2_A_UNIT, (reference.committed_mps(now) - speeds) / KMH

    def results(self) -> dict[str, Floats]:
        return fleet_indices(self.fleet)

    def state(self) -> State:
        return {"runs": self.fleet.runs, "force": self.force}

    def restore(self, state: State) -> None:
        restore_records(self.fleet.runs, state["runs"])
        self.force[:] = state["force"]
