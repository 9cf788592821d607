"""Plans that the real train can drive, and the controller that drives them."""

import math

import numpy as np

from trainctl.driving.fleet import Fleet
from trainctl.driving.forecast import committed
from trainctl.driving.planning.restrictions import Restrictions
from trainctl.driving.shield.state import Shield
from trainctl.railway.arrays import Floats, Mask, Records
from trainctl.railway.optimum.planner import GAP_MPS2, Objective, Plan, Planner
from trainctl.railway.roots import root_between

COASTING_MPS2 = 1e-3  # a planned control below this is the solver's rounding
STRAYED_MPS = 0.15  # nearer the plan than this, a coasting train is left alone
ON_TIME_S = 0.05


def plan_for(
    planner: Planner,
    time_s: float,
    objective: Objective,
    shield: Shield,
    gap_mps2: float = GAP_MPS2,
    tolerance_mps: float = 1e-3,
    early_s: float = ON_TIME_S,
) -> Plan:
    """The optimum that takes `time_s`, or up to `early_s` less, and keeps the shield's least speeds.

    Downhill the cheapest run may take less. A top speed then uses up the rest.
    """
    crawl_mps = shield["crawl_mps"]

    def solved(top_speed_mps: float, hurried: Plan | None = None) -> Plan:
        return planner.between(crawl_mps, top_speed_mps, shield["weakest"], hurried).solve(time_s, objective, gap_mps2)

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
    """Gives the plan's mean control over the coming second, corrected toward its speed there.

    The final braking is left to the shield, which does it to the centimetre. A `gentle` follower also leaves it the
    braking for each restriction, which is then comfortable but takes up to a second longer.
    """

    def __init__(self, plan: Plan, gentle: bool = True) -> None:
        self.plan, durations = plan, np.diff(plan.times_s)
        on_ceiling = plan.speeds_mps[1:] > plan.cells["ceiling_mps"] - 0.01
        controls = np.where(on_ceiling, np.maximum(plan.controls_mps2, 0), plan.controls_mps2)
        self.impulses = np.append(0.0, np.cumsum(controls * durations))
        self.ceiling_time = np.append(0.0, np.cumsum(on_ceiling * durations))
        self._restrictions = None if gentle else Restrictions(plan)

    def _commands(self, states: Records) -> Floats:
        plan, positions = self.plan, states["position_m"]
        speeds = np.sqrt(np.interp(positions, plan.positions_m, plan.speeds_mps**2))
        cell = np.clip(np.searchsorted(plan.positions_m, positions) - 1, 0, len(plan.cells) - 1)
        into_cell = np.maximum(positions - plan.positions_m[cell], 0)
        now = plan.times_s[cell] + 2 * into_cell / np.maximum(speeds + plan.speeds_mps[cell], 1e-9)

        def gained(totals: Floats, from_s: float, to_s: float) -> Floats:
            return np.interp(now + to_s, plan.times_s, totals) - np.interp(now + from_s, plan.times_s, totals)

        planned, closing = gained(self.impulses, 0, 1), gained(self.impulses, 0.8, 1)
        # Where a limit ends within the second, the shield holds the traction back until just then.
        held = plan.speeds_mps[cell + 1] > plan.cells["limit_mps"][cell] - 0.01
        planned = np.where(held & (closing > 0), np.maximum(planned, closing / 0.2), planned)
        error = speeds - states["speed_mps"]
        corrected = planned + error
        strayed = (np.abs(error) > STRAYED_MPS) & (gained(self.ceiling_time, 0, 3) == 0)
        return np.where(
            np.abs(planned) < COASTING_MPS2,
            np.where(strayed, error - np.sign(error) * STRAYED_MPS / 2, 0.0),
            np.where(corrected * planned > 0, corrected, 0.0),  # turning traction into braking would be hunting
        )

    def intent(self, fleet: Fleet) -> tuple[Floats, Mask]:
        """The commands, and the trains that announce their braking."""
        states, vehicle = committed(fleet), self.plan.course.vehicle
        commands, announced = self._commands(states), np.zeros(len(fleet), bool)
        if self._restrictions:
            commands, announced = self._restrictions.entering(fleet, self._restrictions.leaving(states, commands))
        return commands.clip(-vehicle["max_braking"], vehicle["max_traction"]), announced

    def __call__(self, fleet: Fleet) -> Floats:
        commands, announced = self.intent(fleet)
        fleet.announce_braking(announced)
        return commands
