"""The train of the shared model as a plant, behind the cruise shield."""

from collections.abc import Sequence

import numpy as np

from trainctl.driving.fleet import Fleet
from trainctl.driving.indices import fleet_indices
from trainctl.driving.shield.prediction import start_rollout
from trainctl.learning.monitor import Checkpoint
from trainctl.railway.arrays import Floats, Integers, Mask, Records, restore_records
from trainctl.railway.forces import delivered, resistance
from trainctl.railway.kernel import kernel
from trainctl.railway.motion import tick
from trainctl.railway.units import KMH, TICK_S
from trainctl.tasks.tracking.picture import BAND_KMH, COLUMNS, KMH_A_PIXEL, frames
from trainctl.tasks.tracking.reference import Way
from trainctl.tasks.tracking.targets import Targets

DECISION_TICKS = 5
MPS2_A_UNIT = 0.02  # so an action of 5 is 0.1 m/s²
TARGET_HEIGHT_KMH = 2.0
PRACTICE_SPEED_KMH = 0.6
OVERTIME_S = 30.0  # without the shield, nothing else ends a run that stops short
GAUGE_KMH_A_UNIT = 0.8 * KMH_A_PIXEL
CATCH_UP_PER_S = 0.04  # small errors of speed add up to metres, and those to seconds at the stop
MOST_CATCH_UP_KMH = 0.2
SLIP_M = 1.0  # behind the reference, from which it is followed by position
ERROR_PENALTY = 5.0  # for each km/h; the paper's reward is flat from 0.1 km/h on
WASTE_PENALTY, MOST_WASTE = 0.6, 15  # for each unit of force that the reference does not call for
STRAY_PENALTY = 20.0  # for each km/h of moving off outside the band, where the paper's reward shows no way back
ASTRAY_SHARE, ASTRAY_FACTOR = 0.25, 10  # of practice starts, and how much farther off they are


@kernel
def _speeds_ahead(trips: Records, pieces: Records, commands: Floats) -> Floats:
    """By the model, at this and the next decisions, if each command is held."""
    speeds = np.zeros((len(trips), COLUMNS))
    for index, trip in enumerate(trips):
        ahead = start_rollout(trip.shield, trip.motion, commands[index])
        for column in range(COLUMNS):
            for _ in range(DECISION_TICKS if column else 0):
                tick(ahead, trip.shield.model, pieces[trip.journey], commands[index], 0.0, False)
            speeds[index, column] = ahead.speed_mps
    return speeds


@kernel
def _available(trips: Records, pieces: Records) -> Floats:
    """Rows: the most braking, which is negative, and the most traction."""
    most = np.zeros((2, len(trips)))
    for index, trip in enumerate(trips):
        model, motion = trip.shield.model, trip.motion
        opposing = resistance(model, pieces[trip.journey, motion.piece], motion.position_m, motion.speed_mps)
        most[0, index] = delivered(model, -np.inf, motion.speed_mps, opposing, False) / model.brake_gain
        most[1, index] = delivered(model, np.inf, motion.speed_mps, opposing, False)
    return most


class RealPlant:
    """A run goes from start to stop, and begins with the force that the reference needs.

    With `practice` it begins anywhere along the reference, a little off it, as the paper's episodes do.
    Practice is without the shield, or the tracker would never see the braking.
    There is one way for all `count` trains, or one for each. Force moves in steps of `notch`, so it can reach coasting.
    """

    step_s = DECISION_TICKS * TICK_S
    ends_outside_band = False
    lost_kmh = 10.0  # the picture ends at 2
    undoes_windup = True  # for a PID
    kmh_for_energy = 1.0  # in choosing among policies, 1% of energy weighs as 0.01 km/h

    def __init__(
        self,
        ways: Sequence[Way],
        count: int,
        practice: bool = False,
        shielded: bool = True,
        notch: float = 5,
    ) -> None:
        journeys, references = zip(*ways, strict=True)
        self.fleet = Fleet(journeys, count // len(ways), DECISION_TICKS, record=not practice)
        self.targets = Targets(references, self.fleet.trips["journey"], self.step_s)
        self.reference, self.practice, self.shielded = references[0], practice, shielded and not practice
        self._notch = notch
        self.force: Floats = np.zeros(count)

    @property
    def error_kmh(self) -> Floats:
        return (self.fleet.speed_mps - self.targets.speed_mps(self.fleet.time_s)) / KMH

    @property
    def finished(self) -> Mask:
        if self.shielded:
            return self.fleet.arrived.copy()
        over = self.fleet.time_s - self.targets.duration_s
        return self.fleet.arrived | ((over > 0) & (self.fleet.speed_mps == 0)) | (over > OVERTIME_S)

    def _within_reach(self, force: Floats) -> Floats:
        # On a notch, so that the way back leads to exact coasting.
        braking, traction = np.ceil(
            np.abs(_available(self.fleet.trips, self.fleet.pieces)) / MPS2_A_UNIT / self._notch - 1e-6
        )
        return force.clip(-braking * self._notch, traction * self._notch)

    def _holding_force(self, times_s: Floats, notches_off: Integers | int = 0) -> Floats:
        notches = np.round(self.targets.command_mps2(times_s) / MPS2_A_UNIT / self._notch)
        return self._within_reach((notches + notches_off) * self._notch)

    def _spreads(self, count: int, rng: np.random.Generator) -> Integers:
        return np.where(rng.random(count) < ASTRAY_SHARE, ASTRAY_FACTOR, 1)

    def _place(self, which: Mask, rng: np.random.Generator) -> None:
        count, targets, motions = int(which.sum()), self.targets, self.fleet.motions
        last = np.ceil(targets.duration_s[which] / TICK_S - 1e-5).astype(int)
        ticks, notches_off = np.zeros((2, len(which)), int)
        ticks[which] = rng.integers(-last // 30, last).clip(0)  # a few begin at departure
        times, moving = ticks * TICK_S, ticks[which] > 0
        spread = moving * self._spreads(count, rng)
        off_kmh = PRACTICE_SPEED_KMH * rng.triangular(-1, 0, 1, count) * spread
        positions = targets.position_m(times).clip(0, self.fleet.length_m - 1)[which]
        motions["ticks"][which], motions["time_s"][which] = ticks[which], times[which]
        motions["position_m"][which] = positions
        motions["speed_mps"][which] = np.maximum(targets.speed_mps(times)[which] + off_kmh * KMH, 0)
        for index, position in zip(np.flatnonzero(which), positions, strict=True):
            motions["piece"][index] = self.fleet.journeys[self.fleet.trips["journey"][index]].course.piece_index(
                position
            )
        notches_off[which] = rng.integers(-1, 2, count) * ((spread + 1) // 2)
        self.force[which] = self._holding_force(times - self.step_s, notches_off)[which]
        under_way = self.force[which] * MPS2_A_UNIT * moving
        motions["commands"][which] = under_way[:, None]
        motions["traction"][which], motions["braking"][which] = under_way.clip(0), under_way.clip(None, 0)

    def restart(self, which: Mask, rng: np.random.Generator) -> Floats:
        self.fleet.restart(rng, which)
        self.fleet.trips["unshielded"] = not self.shielded
        self.force[which] = self._holding_force(np.zeros(len(which)))[which]
        if self.practice:
            self._place(which, rng)
        return self.frames()  # the train stood, or was placed; either way there is no earlier picture

    def step(self, increments: Floats) -> None:
        self.force[:] = self._within_reach(self.force + increments)
        # Off a notch after touching a cap, a force this small is meant as coasting.
        self.force[np.abs(self.force) < 0.25] = 0
        self.fleet.step(self.force * MPS2_A_UNIT, ~self.finished)

    def _catch_up_kmh(self) -> Floats:
        """What is added to the target, for a train that is behind the reference."""
        behind_m = self.targets.position_m(self.fleet.time_s) - self.fleet.position_m
        wanted = (CATCH_UP_PER_S * behind_m / KMH).clip(-MOST_CATCH_UP_KMH, MOST_CATCH_UP_KMH)
        return wanted * (self.fleet.time_s < self.targets.duration_s)

    def _target_time_s(self) -> Floats:
        """A train that is well behind follows the reference by position. By time it would stop short, and crawl in."""
        now, ahead_m = self.fleet.time_s, self.fleet.position_m + SLIP_M
        return np.where(ahead_m < self.targets.position_m(now), self.targets.time_at(ahead_m), now)

    def _predicted_kmh(self, force: Floats) -> tuple[Floats, Floats]:
        """The target now, and for each column the error against the target at its time, if the force is held."""
        fleet = self.fleet
        targets = self.targets.speed_mps(self._target_time_s()[:, None] + self.step_s * np.arange(COLUMNS))
        errors = (_speeds_ahead(fleet.trips, fleet.pieces, force * MPS2_A_UNIT) - targets) / KMH
        return targets[:, 0] / KMH, errors - self._catch_up_kmh()[:, None]

    def frames(self) -> Floats:
        """Heights are relative to the target at each column's time: a target that ramps would leave the picture."""
        target, errors = self._predicted_kmh(self.force)
        gauge = TARGET_HEIGHT_KMH + GAUGE_KMH_A_UNIT * self.force
        return frames(target - TARGET_HEIGHT_KMH, TARGET_HEIGHT_KMH, TARGET_HEIGHT_KMH + errors, gauge)

    def judged_error_kmh(self) -> Floats:
        """The error that the commands so far have settled, one dead time ahead."""
        column = int(self.reference.course.train.traction_dead_time_s / self.step_s + 1e-6)
        return self._predicted_kmh(self.force)[1][:, min(column, COLUMNS - 1)]

    def penalty(self, error_kmh: Floats, last_error_kmh: Floats) -> Floats | float:
        wasted = np.abs(self.force) * ~self.targets.calls_for(self.force, self._target_time_s() - self.step_s)
        stray, last_stray = (np.maximum(np.abs(error) - BAND_KMH, 0) for error in (error_kmh, last_error_kmh))
        off = ERROR_PENALTY * np.minimum(np.abs(error_kmh), TARGET_HEIGHT_KMH)
        return off + WASTE_PENALTY * np.minimum(wasted, MOST_WASTE) + STRAY_PENALTY * (stray - last_stray)

    def _following_force(self) -> tuple[Floats, Floats]:
        """The force that follows the reference, and by how much sooner than traction it takes hold."""
        train = self.reference.course.train
        sooner_s = (train.traction_delay_s - train.braking_delay_s) * (self.force < 0)
        return self.reference.command_mps2(self._target_time_s() - sooner_s, self.step_s) / MPS2_A_UNIT, sooner_s

    def feed_forward(self) -> tuple[Floats, Floats]:
        force = self._following_force()[0]
        column = round(self.reference.course.train.traction_delay_s / self.step_s) + 1
        return force, -self._predicted_kmh(force)[1][:, min(column, COLUMNS - 1)]

    def results(self) -> dict[str, Floats]:
        return fleet_indices(self.fleet)

    def state(self) -> Checkpoint:
        return {"runs": self.fleet.trips, "force": self.force}

    def restore(self, state: Checkpoint) -> None:
        restore_records(self.fleet.trips, state["runs"])
        self.force[:] = state["force"]
