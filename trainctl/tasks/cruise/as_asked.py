"""Telling a trade that the reward asks for from a poor run."""

from collections.abc import Mapping

import numpy as np

from trainctl.driving.concerns import ON_TIME_S, WASTEFUL_PCT
from trainctl.railway.optimum.planner import bound, minimum_time_s
from trainctl.tasks.cruise.algorithms.coasting import Coasting
from trainctl.tasks.cruise.problem import CruiseProblem
from trainctl.tasks.cruise.reward import Reward
from trainctl.values import TERM

TIMES_TRIED = np.geomspace(0.5, 4, 25)  # in shares of the plan


def _running_cost(reward: Reward, figures: Mapping[str, float]) -> float:
    terms = np.array([figures[TERM + name] for name in reward.terms])
    return float(reward.running_cost(np.array(figures["energy_index"]), np.array(figures["comfort_index"]), terms))


def _weights_ask_for_its_time(problem: CruiseProblem, metrics: Mapping[str, float]) -> bool:
    """Whether an ideal train would rather arrive then than on time, and at no other time do much better."""
    reward, planned_s = problem.setup.reward, metrics["trip_time_s"] - metrics["time_error_s"]
    legs = problem.journeys
    shares = np.array([leg.trip_time_s for leg in legs]) / sum(leg.trip_time_s for leg in legs)
    shortest_s = max(minimum_time_s(leg.course) / share for leg, share in zip(legs, shares, strict=True))

    def least_cost(time_s: float) -> float:
        energy = sum(bound(leg.course, share * time_s).energy_index for leg, share in zip(legs, shares, strict=True))
        return float(reward.energy * energy + reward.timing_cost(np.array(time_s - planned_s)))

    if (own := least_cost(metrics["trip_time_s"])) >= least_cost(planned_s):
        return False
    return own <= (1 + WASTEFUL_PCT / 100) * min(map(least_cost, np.maximum(planned_s * TIMES_TRIED, shortest_s)))


def _terms_pay_for_it(problem: CruiseProblem, metrics: Mapping[str, float]) -> bool:
    """Whether the reward prefers this run to a thrifty, punctual drive that pays no heed to the user's terms."""
    reward, plain = problem.setup.reward, Coasting(name="coasting_smooth", smooth=True)
    if not (reward.term_weights.any() and all(TERM + name in metrics for name in reward.terms)):
        return False
    drives = [plain.outcome(problem, leg, None).indices for leg in range(len(problem.journeys))]
    usual = {name: sum(float(np.mean(drive[name])) for drive in drives) for name in drives[0]}
    timing = float(reward.timing_cost(np.array(metrics["time_error_s"])))
    is_on_time = abs(metrics["time_error_s"]) <= ON_TIME_S
    return _running_cost(reward, metrics) + timing * (not is_on_time) < _running_cost(reward, usual)


def as_asked(problem: CruiseProblem, metrics: Mapping[str, float]) -> dict[str, str]:
    """Return a plain line for each kind of concern that is only the price of what the reward asks for."""
    error_s, gap = metrics["time_error_s"], metrics.get("drawn_optimality_gap_pct", metrics["optimality_gap_pct"])
    is_off_time, is_wasteful, lines = abs(error_s) > ON_TIME_S, gap > WASTEFUL_PCT, {}
    terms_pay = (is_off_time or is_wasteful) and _terms_pay_for_it(problem, metrics)
    if is_off_time and (terms_pay or _weights_ask_for_its_time(problem, metrics)):
        how = f"{abs(error_s):.1f} s {'late' if error_s > 0 else 'early'}"
        lines["off_time"] = f"the train arrived {how}, which your reward makes cheaper than being on time."
    if is_wasteful and terms_pay:
        names = " and ".join(TERM + name for name, term in problem.setup.reward.terms.items() if term.weight)
        lines["wasteful"] = f"the run used {gap:.0f}% more energy than the bound, which pays for itself in {names}."
    return lines
