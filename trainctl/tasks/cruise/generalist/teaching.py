"""Driving generated journeys, to collect the smooth MPC's labels and to validate the student."""

import math
from collections.abc import Sequence

import numpy as np

from trainctl.driving.comfort import comfortable_range
from trainctl.driving.fleet import Fleet
from trainctl.driving.indices import gap_pct
from trainctl.driving.journey import Journey
from trainctl.driving.planning.replanning import Replanner
from trainctl.railway.arrays import Floats, Mask
from trainctl.railway.optimum.planner import bound
from trainctl.tasks.cruise.feature_policy import Measure, Policy

GIVE_UP_S = 30.0  # after the planned arrival
LONG_S = 250.0  # on a longer journey the labels thin out, or its holding of one speed would drown all else
AS_MODELLED = np.ones(3)  # the student cannot tell the real train's factors, so the teacher is not told them


class Student(Policy):
    """A policy that learns by imitating a teacher."""

    def inputs(self, journeys: Sequence[Journey]) -> Measure:
        """Return a new function that measures the features of a fleet on these journeys."""
        raise NotImplementedError

    def right_actions(self, measured: Floats, commands: Floats) -> tuple[Floats, Floats]:
        """Return the lowest and the highest output of the network that give each command."""
        raise NotImplementedError


def actions_for(shares: Floats, or_more: Mask, coast_band: float, full_from: float) -> tuple[Floats, Floats]:
    """Return the range of actions that `share_of_full` turns into each share."""
    exact = np.sign(shares) * coast_band + shares * (full_from - coast_band)
    slack = np.where(shares == 0, coast_band / 2, 0.0)
    return np.where(or_more, exact + 0.04, exact - slack), np.where(or_more, 1.0, exact + slack)


def _running(fleet: Fleet) -> Mask:
    return ~fleet.arrived & (fleet.time_s < fleet.planned_s + GIVE_UP_S)


def collect(
    student: Student, journeys: list[Journey], labelled_share: float, taught: bool, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """Drive the journeys, as the teacher would if `taught`. Returns the labelled states' features and commands."""
    fleet, measure = Fleet(journeys), student.inputs(journeys)
    teachers = [Replanner(journey, "energy_index", smooth=True) for journey in journeys]
    fleet.restart(rng)
    share = labelled_share * np.minimum(LONG_S / fleet.planned_s, 1) ** 0.5
    features, labels = [], []
    while (running := _running(fleet)).any():
        measured, last = measure(fleet), fleet.last_command_mps2
        commands = student.commands(measured).astype(float)
        # Most of a run is coasting; the moments that decide it are those at which the command changes.
        chance = share * np.where(np.abs(commands - last) > 0.02, 3.0, 0.7)
        for index in np.flatnonzero(running & fleet.deciding & (taught | (rng.random(len(fleet)) < chance))):
            label = teachers[index].wanted(fleet.trips[index], AS_MODELLED)
            if not math.isnan(label):
                features.append(measured[index])
                labels.append(label)
                if taught:
                    commands[index] = np.clip(
                        label, *comfortable_range(fleet.trips[index], journeys[index].course.pieces, 1.0)
                    )
        fleet.step(commands, running)
        fleet.finish_braking()
    return np.array(features).reshape(-1, len(student.features)), np.array(labels)


def validate(student: Student, journeys: list[Journey]) -> dict[str, float]:
    fleet, measure = Fleet(journeys), student.inputs(journeys)
    while (running := _running(fleet)).any():
        fleet.step(student.commands(measure(fleet)), running)
        fleet.finish_braking()
    bounds = np.array([bound(j.course, time).energy_index for j, time in zip(journeys, fleet.time_s, strict=True)])
    return {
        "within_1s_pct": 100 * float(np.mean(np.abs(fleet.time_s - fleet.planned_s) <= 1)),
        "median_gap_pct": float(np.median(gap_pct(fleet.energy_index, bounds))),
        "p90_gap_pct": float(np.percentile(gap_pct(fleet.energy_index, bounds), 90)),
    }
