"""Telling a trade that the reward asks for from a poor run."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from trainctl.driving.concerns import ON_TIME_S, WASTEFUL_PCT
from trainctl.railway.optimum.planner import bound, minimum_time_s
from trainctl.tasks.cruise.algorithms.coasting import Coasting
from trainctl.tasks.cruise.problem import CruiseProblem
from trainctl.values import TERM

Figures = Mapping[str, float]
TIMES_TRIED = 9  # from the planned arrival to the run's own
TOLERANCE = 1 + WASTEFUL_PCT / 100  # times the least cost


def _shares(problem: CruiseProblem) -> np.ndarray:
    """Return each section's share of the running time."""
    times_s = np.array([journey.trip_time_s for journey in problem.journeys])
    return times_s / times_s.sum()


def _plain_drive(problem: CruiseProblem, time_s: float | None = None) -> Figures:
    """Return the figures of a thrifty drive that pays no heed to the user's terms: on time, or taking `time_s`."""
    if time_s is not None:
        legs = zip(problem.as_planned().journeys, _shares(problem), strict=True)
        problem = replace(problem, journeys=tuple(replace(leg, trip_time_s=share * time_s) for leg, share in legs))
    plain = Coasting(name="coasting_smooth", smooth=True)
    drives = [plain.outcome(problem, leg, None).indices for leg in range(len(problem.journeys))]
    return {name: sum(float(np.mean(drive[name])) for drive in drives) for name in drives[0]}


def _savings(problem: CruiseProblem, run: Figures, plain: Figures) -> tuple[float, float]:
    """Return how much less the run costs than the plain drive: in the user's terms, and in energy and comfort."""
    reward = problem.setup.reward
    in_terms = sum(term.weight * (plain[TERM + name] - run[TERM + name]) for name, term in reward.terms.items())
    energy, comfort = (np.array(plain[name] - run[name]) for name in ("energy_index", "comfort_index"))
    return in_terms, float(reward.running_cost(energy, comfort))


def _terms_pay_for_its_energy(problem: CruiseProblem, run: Figures, gap_pct: float) -> bool:
    """Whether they save more than the run spends beyond a plain drive of its own time, and beyond the tolerance."""
    in_terms, in_the_rest = _savings(problem, run, _plain_drive(problem, run["trip_time_s"]))
    wasted = run["energy_index"] * (1 - TOLERANCE / (1 + gap_pct / 100))
    return in_terms > max(-in_the_rest, problem.setup.reward.energy * wasted)


def _terms_pay_for_its_time(problem: CruiseProblem, run: Figures, error_s: float) -> bool:
    """Whether they save something, and the reward prefers the run to a plain, punctual one."""
    in_terms, in_the_rest = _savings(problem, run, _plain_drive(problem))
    return in_terms > 0 and in_terms + in_the_rest > float(problem.setup.reward.timing_cost(np.array(error_s)))


def _weights_ask_for_its_time(problem: CruiseProblem, planned_s: float, error_s: float) -> bool:
    """Whether an ideal train would rather have this time error than none, and do little better with a smaller one."""
    reward, legs = problem.setup.reward, [*zip(problem.journeys, _shares(problem), strict=True)]

    def least_cost(off_s: float) -> float:
        energy = sum(bound(leg.course, share * (planned_s + off_s)).energy_index for leg, share in legs)
        return float(reward.energy * energy + reward.timing_cost(np.array(off_s)))

    own, between_s = least_cost(error_s), np.linspace(0, error_s, TIMES_TRIED)[1:-1]
    return own < least_cost(0.0) and all(own <= TOLERANCE * least_cost(off_s) for off_s in between_s)


def as_asked(problem: CruiseProblem, run: Figures) -> dict[str, str]:
    """Return a plain line for each kind of concern that is only the price of what the reward asks for.

    A run that is unsafe, or wastes energy for nothing, gets none.
    """
    if not run["safe"]:
        return {}
    mean_s, gap_pct = run["time_error_s"], run.get("drawn_optimality_gap_pct", run["optimality_gap_pct"])
    terms = [TERM + name for name, term in problem.setup.reward.terms.items() if term.weight and TERM + name in run]
    lines = {}
    if gap_pct > WASTEFUL_PCT:
        if not (terms and _terms_pay_for_its_energy(problem, run, gap_pct)):
            return {}
        used = f"the run used {gap_pct:.0f}% more energy than the bound"
        lines["wasteful"] = f"{used}, which pays for itself in {' and '.join(terms)}."

    planned_s, worst_s = run["trip_time_s"] - mean_s, math.copysign(run.get("max_abs_time_error_s", mean_s), mean_s)
    is_impossible = planned_s + ON_TIME_S < sum(minimum_time_s(journey.course) for journey in problem.journeys)
    if abs(mean_s) <= ON_TIME_S or is_impossible:
        return lines
    is_asked_for = _weights_ask_for_its_time(problem, planned_s, worst_s)
    if is_asked_for or (terms and _terms_pay_for_its_time(problem, run, worst_s)):
        how = f"{'up to ' * (worst_s != mean_s)}{abs(worst_s):.1f} s {'late' if mean_s > 0 else 'early'}"
        lines["off_time"] = f"the train arrived {how}, which your reward makes cheaper than being on time."
    return lines
