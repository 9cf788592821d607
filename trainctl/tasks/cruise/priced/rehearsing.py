"""Keeping time with a controller that knows no timetable: its settings are searched by driving it on the model."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from trainctl.driving.fleet import Fleet
from trainctl.driving.journey import Journey
from trainctl.driving.planning.estimation import Estimator
from trainctl.railway.arrays import Floats
from trainctl.tasks.cruise.episodes import TIME_OUT
from trainctl.tasks.cruise.reward import FORGIVEN_S, Meter, Reward
from trainctl.tasks.cruise.state import State, model_of, state_of

Control = Callable[[State, Floats], Floats]  # a command for each train, given a row of settings for each

POINTS, NARROWINGS = 13, 4
DRIFT_S = 0.3  # by which a train may be expected to leave its rehearsal's arrival
SEARCHES = 25  # at most so many in a run, but for a retiming


class Rehearsal(NamedTuple):
    """Trips simulated on the train model before they are driven. Each field has an entry for each, or is one trip's."""

    settings: Floats
    arrived: Floats  # 1, or 0 if it timed out
    time_error_s: Floats
    energy_index: Floats
    comfort_index: Floats
    term_costs: Floats
    cost: Floats  # the reward's running cost
    score: Floats
    positions_m: Floats  # at each second, as are the speeds
    speeds_mps: Floats

    def best(self) -> "Rehearsal":
        return Rehearsal(*(column[self.score.argmax()] for column in self))


Rehearse = Callable[[Floats], Rehearsal]  # from a row of settings for each run


def best_of(runs: list[Rehearsal]) -> Rehearsal:
    return max(runs, key=lambda run: run.score)


def rehearse(
    known: Fleet, index: int, control: Control, reward: Reward, settings: Floats, factors: Floats | None = None
) -> Rehearsal:
    """Drive one train's model on from where it is, with each row of settings, and with the `Estimator`'s factors.

    A run that times out is taken to keep its mean speed, and to cost no less than any other.
    """
    model, places = Fleet(known.journeys, len(settings)), []
    model.mirror(known, index)
    if factors is not None:
        real = model.trips["real"]
        real["brake_gain"], real["traction_gain"], real["resistance_scale"] = factors
    meter = Meter(reward, model)
    until_s = model.time_s[0] + TIME_OUT * max(model.planned_s[0] - model.time_s[0], 0.5 * model.planned_s[0])
    while (running := ~model.arrived & (model.time_s < until_s)).any():
        state = state_of(model)
        places.append([state.position_m, state.speed_mps])
        model.practise(control(state, settings), running)
    arrived, comfort = model.arrived, model.trips["comfort_index"]
    energies = np.where(arrived, model.energy_index, model.energy_index.max())
    terms = np.where(arrived[:, None], meter.sums, meter.sums.max(0))
    errors_s = model.time_error_at_mean_speed_s
    cost = reward.running_cost(energies, comfort, terms, model.trips["overspeed_m"])
    figures = errors_s, energies, comfort, terms, cost, reward.score(cost, errors_s)
    return Rehearsal(settings, arrived.astype(float), *figures, *np.transpose(places, (1, 2, 0)))


def narrow(
    rehearse: Rehearse, settings_for: Callable[[Floats], tuple[Floats | float, ...]], ends: Floats
) -> tuple[Rehearsal, Floats]:
    """Search one setting for the arrival on time, in several families of settings at once.

    This is no job for `roots`: the arrival jumps and turns back, and many trains rehearse nearly as fast as one.

    `ends` has a row for each family, with the two ends of its range, and `settings_for` makes all the settings
    from a row of values for each family.
    Returns the run with the best score, and the ends of the last range in which each family's error changed its sign.
    """
    found, families = [], np.arange(len(ends))
    for _ in range(NARROWINGS):
        values = np.linspace(ends[:, 0], ends[:, 1], POINTS, axis=1)
        runs = rehearse(np.column_stack([column.ravel() for column in np.broadcast_arrays(*settings_for(values))]))
        found.append(runs.best())
        errors, scores = runs.time_error_s.reshape(values.shape), runs.score.reshape(values.shape)
        crosses = errors[:, 1:] * errors[:, :-1] <= 0
        first = np.where(crosses, np.maximum(scores[:, 1:], scores[:, :-1]), -np.inf).argmax(1)
        narrowed = np.column_stack([values[families, first], values[families, first + 1]])
        ends = np.where(crosses.any(1, keepdims=True), narrowed, ends)
        if (~crosses.any(1) | (np.abs(errors).min(1) <= FORGIVEN_S)).all():
            break
    return best_of(found), ends


class RehearsingDriver:
    """A driver that searches its settings at departure, after a retiming, and when it has drifted from its rehearsal.

    Where the train may differ from its data, it rehearses with what the train's own speeds have shown so far.
    """

    def __init__(self, control: Control, reward: Reward, search: Callable[[Rehearse], Rehearsal]) -> None:
        self.control, self.reward, self.search = control, reward, search
        self._plans: list[tuple[Rehearsal, float, float]] = []  # with the time of the search, and the arrival aimed at
        self._estimator: Estimator | None = None

    def _plan(self, fleet: Fleet, index: int, factors: Floats | None = None) -> tuple[Rehearsal, float, float]:
        best = self.search(lambda settings: rehearse(fleet, index, self.control, self.reward, settings, factors))
        return best, fleet.time_s[index], fleet.planned_s[index]

    def settings_at_departure(self, journey: Journey) -> Floats:
        return self._plan(Fleet([journey]), 0)[0].settings

    def _is_outdated(self, fleet: Fleet, index: int) -> bool:
        rehearsal, searched_s, planned_s = self._plans[index]
        if planned_s != fleet.planned_s[index]:
            return True
        now_s = fleet.time_s[index]
        if now_s - searched_s < planned_s / SEARCHES:
            return False
        second = min(round(now_s - searched_s), len(rehearsal.positions_m) - 1)
        ahead_m = fleet.position_m[index] - rehearsal.positions_m[second]
        ahead_m += (fleet.speed_mps[index] - rehearsal.speeds_mps[second]) * max(planned_s - now_s, 0)
        return abs(ahead_m) > DRIFT_S * fleet.length_m[index] / planned_s

    def __call__(self, state: State) -> Floats:
        fleet = model_of(state)
        if not self._plans:
            self._plans = [self._plan(fleet, 0)] * len(fleet)  # at departure all are alike
            self._estimator = Estimator(fleet) if fleet.journeys[0].guarded_against else None
        factors = self._estimator.update(fleet) if self._estimator else [None] * len(fleet)
        for index in np.flatnonzero(fleet.deciding).tolist():
            if self._is_outdated(fleet, index):
                self._plans[index] = self._plan(fleet, index, factors[index])
        return self.control(state, np.array([rehearsal.settings for rehearsal, _, _ in self._plans]))
