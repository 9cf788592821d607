"""What a driver, an input and a reward term are given."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from trainctl.driving.comfort import within_comfort
from trainctl.driving.fleet import Fleet
from trainctl.driving.journey import Journey
from trainctl.driving.tracks import Tracks
from trainctl.railway.arrays import Floats, Integers, Mask, Records

TRIAL_SPEEDS = (1.15, 1.3, 1.6)  # times the timetable's mean
TRIAL_JOURNEYS = 32  # at most


class _Column:
    """Makes one field of the readings an attribute of `State`."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, state: "State", owner: type | None = None) -> np.ndarray:
        return state._readings[self.name] if state is not None else self


@dataclass(frozen=True, eq=False, repr=False)
class State:
    """What trains measure or look up at one moment. Each value is a read-only array with an entry for each train."""

    _readings: Records
    _tracks: Tracks
    _model: Fleet | None = None  # a driver's trains as they know themselves

    time_s = _Column()  # since the departure
    position_m = _Column()
    speed_mps = _Column()
    last_command_mps2 = _Column()  # after the shield
    control_mps2 = _Column()  # what traction and brakes give now, by the model
    traction_work = _Column()  # so far, in J/kg, as is the next
    braking_work = _Column()
    comfort_index = _Column()
    overspeed_m = _Column()  # the speed above the limit, integrated over the time so far
    shielded_s = _Column()  # the time so far in which the shield changed the command, before the final braking
    length_m = _Column()  # the position of the mark
    planned_s = _Column()  # the planned arrival, after any retiming so far
    deciding = _Column()  # before the final braking
    arrived = _Column()

    def __post_init__(self) -> None:
        self._readings.flags.writeable = False

    def __len__(self) -> int:
        return len(self._readings)

    @property
    def energy_index(self) -> Floats:
        return _read_only(self.traction_work + self.braking_work)

    def _ahead(self, ahead_m: ArrayLike) -> tuple[Integers, Floats]:
        rows = (slice(None), *[None] * (np.ndim(ahead_m) - 1))
        return self._readings["journey"][rows], self.position_m[rows] + ahead_m

    def limit_mps(self, ahead_m: ArrayLike = 0) -> Floats:
        """Return the limit `ahead_m` further on. That is a number, or of shape (trains,), (trains, k) or (1, k)."""
        return _read_only(self._tracks.limit_mps(*self._ahead(ahead_m)))

    def gradient_permille(self, ahead_m: ArrayLike = 0) -> Floats:
        """Return the gradient `ahead_m` further on. It is positive uphill."""
        return _read_only(self._tracks.gradient_permille(*self._ahead(ahead_m)))

    def announce_braking(self, which: Mask | bool) -> None:
        """Until told otherwise, these trains' drivers brake for themselves, and the shield acts only when it must."""
        model_of(self).announce_braking(which)


Driver = Callable[[State], Floats]  # a command in m/s² for each train, once a second


def _read_only(values: Floats) -> Floats:
    values.flags.writeable = False
    return values


def readings_of(state: State) -> Records:
    return state._readings


def model_of(state: State) -> Fleet:
    """Return the trains as they know themselves, for the built-in drivers that predict."""
    if state._model is None:
        raise TypeError("only a driver can act on the trains. An input or a reward term just reads them.")
    return state._model


def state_of(model: Fleet) -> State:
    """Return the state of a fleet of models, which holds no draw of a disturbance and no coming retiming."""
    return State(model.readings(), model.tracks, model)


def on_the_model(control: Callable[[Fleet], Floats]) -> Driver:
    return lambda state: control(model_of(state))


def drive(fleet: Fleet, driver: Driver) -> None:
    """Drive a fleet on one journey to its mark. Only the driver's commands and announcements reach the real trains."""
    model = Fleet([fleet.journeys[0].as_modelled()], len(fleet))

    def decide(real: Fleet) -> Floats:
        model.mirror(real)
        commands = driver(state_of(model))
        real.announce_braking(model.shields["announced"])
        return commands

    fleet.drive(decide)


def trial_trips(journeys: Sequence[Journey]) -> tuple[State, State]:
    """Return the states before and after every second of a few plain trips, which pull gently up to one speed.

    A user's functions are tried on them. They teach nothing.
    """
    journeys = journeys[:TRIAL_JOURNEYS]
    fleet = Fleet([journey.as_modelled() for journey in journeys], len(TRIAL_SPEEDS))
    speeds = np.outer([journey.mean_speed_mps for journey in journeys], TRIAL_SPEEDS).ravel()
    seconds: list[Records] = []
    fleet.meter = seconds.append
    while not fleet.arrived.all():
        wanted = np.maximum((speeds - fleet.speed_mps) / 4, 0)
        fleet.practise(within_comfort(wanted, fleet.last_command_mps2), ~fleet.arrived)
        fleet.check_progress()
    before, after = np.concatenate(seconds).T
    return State(before, fleet.tracks), State(after, fleet.tracks)
