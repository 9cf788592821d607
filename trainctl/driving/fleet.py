"""Many shielded trains, stepped together."""

from collections.abc import Callable, Sequence

import numpy as np

from trainctl.driving.journey import Journey
from trainctl.driving.stepping import SAMPLE, TRIP, drive_ticks, practise_second
from trainctl.errors import RunError
from trainctl.railway.arrays import Floats, Mask, Records
from trainctl.railway.units import TICKS_PER_S

MAX_CRAWLS = 20  # a train that takes this many times as long as at the shield's crawl is stuck
AS_BYTES = np.dtype((np.void, TRIP.itemsize))  # copying a run field by field is slow


def _padded(tables: Sequence[Records]) -> Records:
    padded = np.zeros((len(tables), max(map(len, tables))), tables[0].dtype)
    for row, table in zip(padded, tables, strict=True):
        row[: len(table)] = table
    return padded


class Fleet:
    """`copies` trains on each journey. With `record`, every tick of the first train is kept.

    `trips` holds the real trains' draws too. A controller keeps to the properties, and to forecasts.
    """

    def __init__(
        self, journeys: Sequence[Journey], copies: int = 1, decision_ticks: int = TICKS_PER_S, record: bool = False
    ) -> None:
        self.journeys = journeys
        self.pieces = _padded([journey.course.pieces for journey in journeys])
        self.cells = _padded([journey.cells for journey in journeys])
        departures: Records = np.zeros(len(journeys), TRIP)
        for index, (trip, journey) in enumerate(zip(departures, journeys, strict=True)):
            trip["journey"], trip["pieces"], trip["cells"] = (index, len(journey.course.pieces), len(journey.cells))
            trip["planned_s"], trip["noise_mps2"] = journey.trip_time_s, journey.disturbance.noise_mps2
            trip["retime_at_s"], trip["retime_by_s"] = journey.retime_at_s, journey.retime_by_s
            trip["real"], trip["shield"] = journey.course.vehicle, journey.shield
            if journey.retime_at_s == 0:
                trip["planned_s"], trip["retime_at_s"] = journey.trip_time_s + journey.retime_by_s, np.inf
        self._momentum_cells = self.cells if self.cells["least_mps"].any() else None
        self._departures, self.trips = departures, np.repeat(departures, copies)
        self.motions, self.shields = self.trips["motion"], self.trips["shield"]
        self.rows = np.zeros((len(self), decision_ticks), SAMPLE)  # of the last step
        self.length_m = np.repeat([journey.course.section.length_m for journey in journeys], copies)
        self._stuck_s = MAX_CRAWLS * self.length_m / self.shields["crawl_mps"] + 600
        self._points_m = [point.position_m for point in journeys[0].course.section.timing_points]
        self.passed_s = np.full((len(self), len(self._points_m)), np.nan)  # when each timing point was passed
        self._recorded: list[bytes] | None = [] if record else None

    def __len__(self) -> int:
        return len(self.trips)

    @property
    def time_s(self) -> Floats:
        return self.motions["time_s"]

    @property
    def position_m(self) -> Floats:
        return self.motions["position_m"]

    @property
    def speed_mps(self) -> Floats:
        return self.motions["speed_mps"]

    @property
    def planned_s(self) -> Floats:
        """The planned arrival, after any retiming so far."""
        return self.trips["planned_s"]

    @property
    def last_command_mps2(self) -> Floats:
        """After the shield."""
        return self.shields["command"]

    @property
    def energy_index(self) -> Floats:
        return self.motions["traction_work"] + self.motions["braking_work"]

    @property
    def arrived(self) -> Mask:
        return self.trips["arrived"]

    @property
    def deciding(self) -> Mask:
        """Where the policy still has a say: before the final braking."""
        return ~(self.shields["final"] | self.arrived)

    def restart(self, rng: np.random.Generator, which: Mask | None = None) -> None:
        """Put trains back at the start, each with a new draw of its disturbance."""
        for index in range(len(self)) if which is None else np.flatnonzero(which):
            self.trips.view(AS_BYTES)[index] = self._departures.view(AS_BYTES)[self.trips["journey"][index]]
            self.passed_s[index], trip = np.nan, self.trips[index : index + 1]
            trip["noise_seed"] = self.journeys[trip["journey"][0]].disturbance.draw(trip["real"], rng)

    def announce_braking(self, which: Mask | bool) -> None:
        """Until told otherwise, these trains' drivers brake for themselves, and the shield acts only when it must."""
        self.shields["announced"] = which

    def _checked(self, commands_mps2: Floats) -> Floats:
        commands = np.ascontiguousarray(commands_mps2, np.float64)
        if commands.shape != (len(self),) or np.isnan(commands).any():
            raise RunError(f"the policy gave {commands}. It must give one number for each of {len(self)} trains.")
        return commands

    def step(self, commands_mps2: Floats, which: Mask | None = None) -> None:
        """Hold each command for one decision's ticks, behind the shield."""
        self._advance(self._checked(commands_mps2), ~self.arrived if which is None else which, self.rows)

    def practise(self, commands_mps2: Floats, which: Mask) -> None:
        """For learning and rehearsing: nearly `step` and then `finish_braking`, but faster. Nothing is recorded."""
        practise_second(self.trips, self.pieces, self._momentum_cells, self._checked(commands_mps2), which)

    def modelled(self, index: int, copies: int) -> "Fleet":
        """Copies of one train as it is now, which go on as the model says and know of no later retiming."""
        journey = self.journeys[self.trips["journey"][index]]
        model = Fleet([journey], copies)
        model.trips.view(AS_BYTES)[:] = self.trips.view(AS_BYTES)[index]
        model.trips["journey"], model.trips["real"] = 0, journey.course.vehicle
        model.trips["noise_mps2"], model.trips["retime_at_s"] = 0, np.inf
        return model

    def _advance(self, commands: Floats, which: Mask, rows: Records) -> None:
        drive_ticks(self.trips, self.pieces, self._momentum_cells, commands, which, rows)
        if self._points_m:
            self._note_passings(rows)
        if self._recorded is not None:
            self._recorded.append(rows[0].tobytes())

    def _note_passings(self, rows: Records) -> None:
        for index, point in np.argwhere(np.isnan(self.passed_s) & (self.position_m[:, None] >= self._points_m)):
            driven = rows[index][rows[index]["time_s"] >= 0]
            positions, times = (np.append(driven[name], self.motions[name][index]) for name in ("position_m", "time_s"))
            self.passed_s[index, point] = np.interp(self._points_m[point], positions, times)

    def finish_braking(self) -> None:
        """Let every final braking that has begun run to its end."""
        while (braking := self.shields["final"] & ~self.arrived).any():
            self._advance(np.zeros(len(self)), braking, np.empty((len(self), 10 * TICKS_PER_S), SAMPLE))

    def check_progress(self) -> None:
        if (self.time_s > self._stuck_s).any():
            raise RunError("the disturbed train cannot reach the mark. Lessen task.disturbance.")

    def drive(self, driver: "Driver") -> None:
        """Drive every train to its mark."""
        while not self.arrived.all():
            self.step(driver(self) if self.deciding.any() else np.zeros(len(self)))
            self.check_progress()

    def trajectory(self) -> Records:
        """The first train's `SAMPLE`s, and one for where it is now."""
        assert self._recorded is not None
        rows, motion = np.frombuffer(b"".join(self._recorded), SAMPLE), self.motions[0]
        limit = self.pieces[0, motion["piece"]]["limit_mps"]
        state = (motion[name] for name in ("time_s", "position_m", "speed_mps"))
        last = np.array([(*state, self.last_command_mps2[0], motion["control"], limit, True)], SAMPLE)
        driven = rows[(rows["time_s"] >= 0) & (rows["time_s"] < motion["time_s"])]
        return np.concatenate([driven, last]).astype(SAMPLE)


Driver = Callable[[Fleet], Floats]  # a command in m/s² for each train, once a decision
