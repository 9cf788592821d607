"""Driving generated journeys, to collect the teacher's labels and to judge the pupil."""

import math

import numpy as np

from trainctl.driving.fleet import Fleet
from trainctl.driving.forecast import committed
from trainctl.driving.indices import gap_pct
from trainctl.driving.journey import Journey
from trainctl.driving.shield.rules import JERK_MPS3
from trainctl.railway.arrays import Floats, Mask
from trainctl.railway.optimum.planner import bound
from trainctl.tasks.cruise.actions import COAST_BAND, FULL_FROM
from trainctl.tasks.cruise.generalist.lookahead import FEATURES, measure
from trainctl.tasks.cruise.generalist.teacher import Teacher
from trainctl.tasks.cruise.policy import Policy

GIVE_UP_S = 30.0  # after the planned arrival
COAST_ERROR = [feature.name for feature in FEATURES].index("coast_error_s")


def right_actions(shares: Floats) -> tuple[Floats, Floats]:
    """The lowest and highest action that give each share of full traction or braking."""
    exact = np.sign(shares) * COAST_BAND + shares * (FULL_FROM - COAST_BAND)
    slack = np.where(shares == 0, COAST_BAND / 2, 0.0)
    return np.where(shares == 1, FULL_FROM + 0.04, exact - slack), np.where(shares == 1, 1.0, exact + slack)


def _running(fleet: Fleet) -> Mask:
    return ~fleet.arrived & (fleet.time_s < fleet.planned_s + GIVE_UP_S)


def collect(
    policy: Policy, journeys: list[Journey], labelled_share: float, taught: bool, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """Drive the journeys. Returns the features and the teacher's commands of the states that it labelled."""
    fleet, teachers = Fleet(journeys), [Teacher(journey) for journey in journeys]
    fleet.restart(rng)
    features, labels = [], []
    while (running := _running(fleet)).any():
        measured, states = measure(fleet), committed(fleet)
        commands = policy.commands(measured).astype(float)
        # Most of a run is coasting; the moments that decide it are those near the end of traction.
        chance = labelled_share * np.where(fleet.last_command_mps2 == 0, 0.6, 1.4)
        for index in np.flatnonzero(running & fleet.deciding & (taught | (rng.random(len(fleet)) < chance))):
            last = fleet.last_command_mps2[index]
            label = teachers[index].command(states[index], fleet.planned_s[index], measured[index, COAST_ERROR], last)
            if not math.isnan(label):
                features.append(measured[index])
                labels.append(label)
                commands[index] = (
                    np.clip(label, last - JERK_MPS3, max(last, 0) + JERK_MPS3) if taught else commands[index]
                )
        fleet.step(commands, running)
        fleet.finish_braking()
    return np.array(features).reshape(-1, len(FEATURES)), np.array(labels)


def validate(policy: Policy, journeys: list[Journey]) -> dict[str, float]:
    fleet = Fleet(journeys)
    while (running := _running(fleet)).any():
        fleet.step(policy.commands(measure(fleet)), running)
        fleet.finish_braking()
    bounds = np.array([bound(j.course, time).energy_index for j, time in zip(journeys, fleet.time_s, strict=True)])
    return {
        "within_1s_pct": 100 * float(np.mean(np.abs(fleet.time_s - fleet.planned_s) <= 1)),
        "median_gap_pct": float(np.median(gap_pct(fleet.energy_index, bounds))),
        "p90_gap_pct": float(np.percentile(gap_pct(fleet.energy_index, bounds), 90)),
    }
