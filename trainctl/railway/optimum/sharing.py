"""Sharing a running time over sections so that the energy is least: a second is then worth the same on each."""

import math
from collections.abc import Sequence

import numpy as np

from trainctl.railway.arrays import Floats
from trainctl.railway.course import Course
from trainctl.railway.optimum.planner import FLAT_OUT, MISS_PENALTY, Objective, Planner
from trainctl.railway.roots import narrowed, search_between

FIRST_PRICE = 3.0  # J/kg a second
LEAST_PRICE = 1e-4
SLACK_TOLERANCE = 2e-3  # as a share of the slack


def shared_times_s(courses: Sequence[Course], total_s: float, objective: Objective = "energy_index") -> list[float]:
    """Each course's trip time, for the least total of the objective in `total_s`. Timing points are kept.

    Each round solves every section at one price of time. The slack is nearly a power of that price, so the
    secant method on their logarithms needs about four rounds.
    """
    planners = [Planner.from_departure(course) for course in courses]
    shortest = np.array([planner.minimum_time_s for planner in planners])
    minima = shortest + [planner.start_s for planner in planners]
    slack_s = total_s - minima.sum()
    if len(courses) == 1 or slack_s <= FLAT_OUT * total_s:
        return (minima * (total_s / minima.sum())).tolist()

    def slacks_at(price: float, guesses: Floats) -> Floats:
        plans = (each.solve_at_price(price, objective, at) for each, at in zip(planners, guesses, strict=True))
        return np.maximum([plan.times_s[-1] for plan in plans] - shortest, 1e-9)

    slacks = slack_s * minima / minima.sum()
    too_little: Floats = np.zeros(len(courses))
    too_much: Floats | None = None
    search = search_between(math.log(LEAST_PRICE), math.log(MISS_PENALTY / 2), math.log(FIRST_PRICE))
    while search.high - search.low > 0.01:
        slacks = slacks_at(math.exp(search.guess), shortest + slacks)
        error = math.log(slack_s / slacks.sum())
        if abs(error) < SLACK_TOLERANCE:
            return (minima + slacks * (slack_s / slacks.sum())).tolist()
        too_little, too_much = (slacks, too_much) if error > 0 else (too_little, slacks)
        search = narrowed(search, error, 0.7)
    # The slack jumps at this price, or time is worth nothing any more.
    toward = minima if too_much is None else too_much - too_little
    return (minima + too_little + toward * ((slack_s - too_little.sum()) / toward.sum())).tolist()
