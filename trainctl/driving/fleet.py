"""Many shielded trains, stepped together."""

from collections.abc import Callable, Sequence

import numpy as np

from trainctl.driving.journey import Journey
from trainctl.driving.stepping import READING, SAMPLE, TRIP, drive_ticks, practise_second, read_trips
from trainctl.driving.tracks import Tracks
from trainctl.errors import RunError
from trainctl.railway.arrays import Floats, Integers, Mask, Records
from trainctl.railway.units import TICKS_PER_S

MAX_CRAWLS = 20  # a train that takes this many times as long as at the shield's crawl is stuck
AS_BYTES = np.dtype((np.void, TRIP.itemsize))  # copying a run field by field is slow
BRAKING_ROWS = 512  # seconds of final brakings that one call of the practice kernel has room for


def _padded(tables: Sequence[Records]) -> Records:
    padded = np.zeros((len(tables), max(map(len, tables))), tables[0].dtype)
    for row, table in zip(padded, tables, strict=True):
        row[: len(table)] = table
    return padded


def _departures(journeys: Sequence[Journey]) -> Records:
    departures: Records = np.zeros(len(journeys), TRIP)
    for index, (trip, journey) in enumerate(zip(departures, journeys, strict=True)):
        trip["journey"], trip["pieces"], trip["cells"] = (index, len(journey.course.pieces), len(journey.cells))
        trip["planned_s"], trip["noise_mps2"] = journey.trip_time_s, journey.disturbance.noise_mps2
        trip["retime_at_s"], trip["retime_by_s"] = journey.retime_at_s, journey.retime_by_s
        trip["real"], trip["shield"] = journey.course.vehicle, journey.shield
        trip["retimed_crawl_mps"] = journey.retimed_crawl_mps
        if journey.retime_at_s == 0:
            trip["planned_s"], trip["retime_at_s"] = journey.trip_time_s + journey.retime_by_s, np.inf
            trip["shield"]["crawl_mps"] = journey.retimed_crawl_mps
    return departures


class Fleet:
    """`copies` trains on each journey, or as many as a list says. With `record`, every tick of the first is kept.

    `trips` holds the real trains' draws and the coming retiming, so a controller gets only a `mirror` of it.
    """

    def __init__(
        self,
        journeys: Sequence[Journey],
        copies: int | Sequence[int] = 1,
        decision_ticks: int = TICKS_PER_S,
        record: bool = False,
    ) -> None:
        self.journeys, self.tracks = journeys, Tracks([journey.course for journey in journeys])
        self.pieces = _padded([journey.course.pieces for journey in journeys])
        self.cells = _padded([journey.cells for journey in journeys])
        self._momentum_cells = self.cells if self.cells["least_mps"].any() else None
        self._departures = _departures(journeys)
        self.trips = np.repeat(self._departures, copies)
        self.rows = np.zeros((len(self), decision_ticks), SAMPLE)  # of the last step
        self.meter: Callable[[Records], None] | None = None  # is given the readings before and after each second
        self._lengths_m = np.array([journey.course.section.length_m for journey in journeys])
        self._points_m = [point.position_m for point in journeys[0].course.section.timing_points]
        self.passed_s = np.full((len(self), len(self._points_m)), np.nan)  # when each timing point was passed
        self._recorded: list[bytes] | None = [] if record else None

    def __len__(self) -> int:
        return len(self.trips)

    # These are views, and are not stored: a pickle or a deep copy would part them from `trips`.
    @property
    def motions(self) -> Records:
        return self.trips["motion"]

    @property
    def shields(self) -> Records:
        return self.trips["shield"]

    @property
    def length_m(self) -> Floats:
        return self._lengths_m[self.trips["journey"]]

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
    def demand_mps2(self) -> Floats:
        """What the lags of traction and brakes put out now."""
        return self.motions["traction"] + self.motions["braking"]

    @property
    def energy_index(self) -> Floats:
        return self.motions["traction_work"] + self.motions["braking_work"]

    @property
    def shield_share(self) -> Floats:
        """Of the ticks before the final braking, those on which the shield changed the command."""
        return self.trips["shielded_ticks"] / np.maximum(self.trips["free_ticks"], 1)

    @property
    def time_error_at_mean_speed_s(self) -> Floats:
        """Of the arrival, if a train that is still on its way kept its mean speed so far."""
        whole = np.where(self.arrived, 1, self.length_m / np.maximum(self.position_m, 1))
        return self.time_s * whole - self.planned_s

    @property
    def arrived(self) -> Mask:
        return self.trips["arrived"]

    @property
    def deciding(self) -> Mask:
        """Where the policy still has a say: before the final braking."""
        return ~(self.shields["final"] | self.arrived)

    def readings(self) -> Records:
        readings = np.empty(len(self), READING)
        read_trips(self.trips, self.pieces, readings)
        return readings

    def restart(self, rng: np.random.Generator, which: Mask | None = None, journeys: Integers | None = None) -> None:
        """Put trains back at the start, of their own journeys or of these, each with a new draw of its disturbance."""
        indices = np.arange(len(self)) if which is None else np.flatnonzero(which)
        journeys = self.trips["journey"][indices] if journeys is None else journeys
        self.trips.view(AS_BYTES)[indices], self.passed_s[indices] = self._departures.view(AS_BYTES)[journeys], np.nan
        for index, journey in zip(indices.tolist(), journeys.tolist(), strict=True):
            trip = self.trips[index : index + 1]
            trip["noise_seed"] = self.journeys[journey].disturbance.draw(trip["real"], rng)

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
        commands, going = self._checked(commands_mps2), which & ~self.arrived
        while going.any():
            seconds = np.empty((len(self) + BRAKING_ROWS, 2), READING)
            count = practise_second(self.trips, self.pieces, self._momentum_cells, commands, going, seconds)
            if self.meter:
                self.meter(seconds[:count])

    def mirror(self, real: "Fleet", index: int | slice = slice(None)) -> None:
        """Become these trains of a fleet on the same journey, as they know themselves: without draws or future."""
        trips = self.trips
        trips.view(AS_BYTES)[:], self.rows[:] = real.trips.view(AS_BYTES)[index], real.rows[index]
        trips["journey"], trips["real"] = 0, self.journeys[0].course.vehicle
        trips["noise_mps2"] = trips["noise_seed"] = trips["motion"]["push"] = trips["retime_by_s"] = 0
        trips["retime_at_s"], trips["retimed_crawl_mps"] = np.inf, trips["shield"]["crawl_mps"]

    def _advance(self, commands: Floats, which: Mask, rows: Records) -> None:
        before = self.readings() if self.meter else None
        drive_ticks(self.trips, self.pieces, self._momentum_cells, commands, which, rows)
        if self.meter and before is not None:
            self.meter(np.stack([before, self.readings()], axis=1)[rows["time_s"][:, 0] >= 0])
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
        ticks = TICKS_PER_S * (1 if self.meter else 10)
        while (braking := self.shields["final"] & ~self.arrived).any():
            self._advance(np.zeros(len(self)), braking, np.empty((len(self), ticks), SAMPLE))

    def check_progress(self) -> None:
        if (self.time_s > MAX_CRAWLS * self.length_m / self.shields["crawl_mps"] + 600).any():
            raise RunError("the disturbed train cannot reach the mark. Lessen task.disturbance.")

    def drive(self, driver: Callable[["Fleet"], Floats]) -> None:
        """Drive every train to its mark, by a command in m/s² for each at every decision."""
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
