"""The one reward: Zhou et al.'s, and a user's own terms. Learning, rehearsals and metrics all take it from here."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from trainctl.driving.fleet import Fleet
from trainctl.driving.indices import Indices
from trainctl.driving.journey import Journey
from trainctl.errors import InputError
from trainctl.own_code import OwnFunction
from trainctl.railway.arrays import Floats, Mask, Records
from trainctl.ranges import OTHER_KEYS, NonNegative
from trainctl.tasks.cruise.state import State, trial_trips
from trainctl.values import TERM

FORGIVEN_S = 0.15
LEAST_ENERGY_WEIGHT = 1e-9  # the other weights are divided by it


@dataclass(frozen=True)
class Term:
    """A user's cost of one second: `function(before, after, **arguments)`."""

    function: str
    weight: float
    arguments: Mapping[str, Any] = field(default_factory=dict, metadata=OTHER_KEYS)


@dataclass(frozen=True)
class Reward:
    """The top-level keys `reward.*`. A trip earns minus its `running_cost`, its `timing_cost` and `arrival`."""

    energy: NonNegative
    late: NonNegative
    comfort: NonNegative
    arrival: NonNegative
    time_error: NonNegative
    overspeed: NonNegative = 1.0
    terms: Mapping[str, Term] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name in self.terms:
            if not re.fullmatch(r"\w[\w -]{0,99}", name):
                raise InputError(f"reward.terms.{name} cannot name a metric. Use letters, digits and underscores.")

    @cached_property
    def _functions(self) -> list[OwnFunction]:
        return [OwnFunction(f"reward.terms.{name}.function", term.function) for name, term in self.terms.items()]

    @cached_property
    def term_weights(self) -> Floats:
        return np.array([term.weight for term in self.terms.values()])

    def term_costs(self, before: State, after: State) -> Floats:
        """Return one second's cost by each of the user's terms, without its weight. The shape is (trains, terms)."""
        costs = np.empty((len(before), len(self.terms)))
        for column, function, term in zip(costs.T, self._functions, self.terms.values(), strict=True):
            column[:] = function.numbers(function(before, after, **term.arguments), len(before))
        return costs

    def running_cost(
        self,
        energy_index: Floats,
        comfort_index: Floats,
        term_costs: Floats | None = None,
        overspeed_m: Floats | float = 0.0,
    ) -> Floats:
        """Return the part of a trip's cost that does not depend on the timetable."""
        cost = self.energy * energy_index + self.comfort * comfort_index + self.overspeed * overspeed_m
        return cost if term_costs is None or not self.terms else cost + term_costs @ self.term_weights

    def timing_cost(self, time_error_s: Floats, arrived: Mask | bool = True) -> Floats:
        """Return the cost of a time error. A train that has not arrived pays only for its seconds after the plan."""
        return self.late * np.maximum(time_error_s, 0) + arrived * self.time_error * np.abs(time_error_s)

    def score(self, running_cost: Floats, time_error_s: Floats, forgiven_s: float = FORGIVEN_S) -> Floats:
        """Return a trip's reward with a small time error forgiven. The best rehearsal or policy is chosen by it.

        Otherwise the luck of arriving a twentieth of a second nearer the plan would outweigh 10% of energy.
        """
        beyond = time_error_s - np.clip(time_error_s, -forgiven_s, forgiven_s)
        return -running_cost - self.timing_cost(beyond) - self.arrival

    def unit(self, journeys: Sequence[Journey]) -> float:
        """Return the cost that counts as 1 J/kg. Prices of time have that unit, so only the weights' ratios matter.

        It is the weight of energy. If that is 0, the terms take its place: it is then the weight at which a plain
        trip's energy would cost as much as they do.
        """
        if self.energy or not self.term_weights.any():
            return max(self.energy, LEAST_ENERGY_WEIGHT)
        before, after = trial_trips(journeys)
        terms = np.abs(self.term_costs(before, after) @ self.term_weights).sum()
        if not (unit := terms / (after.energy_index - before.energy_index).sum()):
            raise InputError(
                "reward.energy is 0, and reward.terms charge nothing on a plain trip, so time has no price to be "
                "weighed against. Give reward.energy a weight above 0."
            )
        return float(unit)


class Meter:
    """Adds up the user's terms for each train of a fleet, over every second up to its standstill."""

    def __init__(self, reward: Reward, fleet: Fleet) -> None:
        self.reward, self._tracks = reward, fleet.tracks
        self.sums = np.zeros((len(fleet), len(reward.terms)))
        fleet.meter = self._charge if reward.terms else None

    def _charge(self, seconds: Records) -> None:
        if len(seconds):
            before, after = (State(readings, self._tracks) for readings in seconds.T)
            np.add.at(self.sums, seconds["train"][:, 0], self.reward.term_costs(before, after))

    def metrics(self) -> Indices:
        return {TERM + name: sums.copy() for name, sums in zip(self.reward.terms, self.sums.T, strict=True)}
