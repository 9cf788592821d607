"""Plans that the real train can drive, and the controller that drives them."""

import math

import numpy as np

from trainctl.driving.journey import Journey
from trainctl.railway.arrays import Floats, Records
from trainctl.railway.optimum.planner import GAP_MPS2, Objective, Plan, Planner
from trainctl.railway.roots import root_between

COASTING_MPS2 = 1e-3  # a planned control below this is the solver's rounding
FEEDBACK = 0.7  # of the speed error, corrected within a decision
STRAYED_MPS = 0.15  # nearer the plan than this, a coasting train is left alone
ON_TIME_S = 0.05


def plan_for(
    planner: Planner,
    time_s: float,
    objective: Objective,
    journey: Journey,
    gap_mps2: float = GAP_MPS2,
    tolerance_mps: float = 1e-3,
    early_s: float = ON_TIME_S,
) -> Plan:
    """The optimum that takes `time_s`, or up to `early_s` less, and keeps the least speeds of the journey's shield.

    Downhill the cheapest run may take less. A top speed then uses up the rest.
    """
    crawl_mps = journey.shield["crawl_mps"]

    def solved(top_speed_mps: float, hurried: Plan | None = None) -> Plan:
        return planner.between(crawl_mps, top_speed_mps, journey.weakest, hurried).solve(time_s, objective, gap_mps2)

    plans = [solved(math.inf)]
    if plans[0].times_s[-1] > time_s - early_s:
        return plans[0]

    def earliness(top_speed_mps: float) -> float:
        plans.append(solved(top_speed_mps, plans[0]))
        error_s = time_s - early_s - plans[-1].times_s[-1]
        return 0.0 if -tolerance_mps < error_s < 0 else error_s

    root_between(earliness, crawl_mps, float(plans[0].speeds_mps.max()), tolerance_mps)
    return min(reversed(plans), key=lambda plan: max(abs(plan.times_s[-1] - time_s), early_s))


class Follower:
    """Gives the plan's mean control over the coming second, corrected toward its speed there."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        # Braking down to the ceiling is left to the shield, which does it to the centimetre.
        on_ceiling = plan.speeds_mps[1:] > plan.cells["ceiling_mps"] - 0.01
        controls = np.where(on_ceiling, np.maximum(plan.controls_mps2, 0), plan.controls_mps2)
        self.impulses = np.append(0.0, np.cumsum(controls * np.diff(plan.times_s)))
        self.ceiling_time = np.append(0.0, np.cumsum(on_ceiling * np.diff(plan.times_s)))

    def __call__(self, states: Records) -> Floats:
        plan = self.plan
        speeds = np.sqrt(np.interp(states["position_m"], plan.positions_m, plan.speeds_mps**2))
        cell = np.clip(np.searchsorted(plan.positions_m, states["position_m"]) - 1, 0, len(plan.cells) - 1)
        into_cell = np.maximum(states["position_m"] - plan.positions_m[cell], 0)
        now = plan.times_s[cell] + 2 * into_cell / np.maximum(speeds + plan.speeds_mps[cell], 1e-9)
        planned = np.interp(now + 1, plan.times_s, self.impulses) - np.interp(now, plan.times_s, self.impulses)
        # Where a limit ends within the second, the shield holds the traction back until just then.
        closing = np.interp(now + 1, plan.times_s, self.impulses) - np.interp(now + 0.8, plan.times_s, self.impulses)
        held = plan.speeds_mps[cell + 1] > plan.cells["limit_mps"][cell] - 0.01
        planned = np.where(held & (closing > 0), np.maximum(planned, closing / 0.2), planned)
        error = speeds - states["speed_mps"]
        corrected = planned + FEEDBACK * error
        # A correction never turns traction into braking or back: that would be hunting.
        commands = np.where(corrected * planned > 0, corrected, 0.0)
        braking_soon = np.interp(now + 3, plan.times_s, self.ceiling_time) > np.interp(
            now, plan.times_s, self.ceiling_time
        )
        strayed = (np.abs(error) > STRAYED_MPS) & ~braking_soon
        commands = np.where(
            np.abs(planned) < COASTING_MPS2,
            np.where(strayed, FEEDBACK * (error - np.sign(error) * STRAYED_MPS / 2), 0.0),
            commands,
        )
        return commands.clip(-plan.course.vehicle["max_braking"], plan.course.vehicle["max_traction"])
