"""What went badly in a driven run."""

from collections.abc import Mapping

from trainctl.driving.indices import PUNCTUAL_S, STOP_WINDOW_M
from trainctl.errors import Concern

ON_TIME_S = 1.0
SHORTFALL_KMH = 1.0
WASTEFUL_PCT = 15.0
BELOW_BOUND_PCT = -1.0


def driving_concerns(
    metrics: Mapping[str, float],
    remedy: str = "Compare with algo=optimal.",
    is_exact: bool = False,
    shield: str = "full",
) -> list[Concern]:
    """`remedy` is what to try on the controller. Of several runs, the worst counts; of their gaps, the mean.

    A run `is_exact` if it was simulated without noise, so that the bound holds for it. `shield` is `task.shield`.
    """
    found = []
    margin = "Leave task.shield_margin at null, which covers task.disturbance, and check the train's data."
    if not metrics["safe"]:
        by_kmh = f" by {metrics['max_overspeed_kmh']:.3g} km/h" if "max_overspeed_kmh" in metrics else ""
        cause = margin if shield == "full" else f"task.shield={shield} allows that, and task.shield=full does not."
        found.append(Concern("unsafe", f"the train broke a speed limit{by_kmh}. {cause}"))
    if (miss_m := metrics.get("max_abs_stop_error_m", abs(metrics["stop_error_m"]))) > STOP_WINDOW_M:
        found.append(Concern("off_mark", f"the train stopped {miss_m:.2f} m from the mark. {margin}"))
    error_s = metrics["time_error_s"]
    if (worst_s := metrics.get("max_abs_time_error_s", abs(error_s))) > ON_TIME_S:
        how = f"{worst_s:.1f} s {'late' if error_s > 0 else 'early'}"
        how = how if worst_s == abs(error_s) else f"up to {worst_s:.1f} s off time"
        found.append(Concern("off_time", f"the train arrived {how}. {remedy}"))
    elif not metrics.get("punctual", 1):  # along a line, the sections' errors may cancel
        found.append(Concern("off_time", f"a section was over {PUNCTUAL_S:g} s off time; see sections.csv. {remedy}"))
    aiming = "Only algo=optimal and algo=mpc aim at them"
    if (miss_s := metrics.get("timing_error_s", 0.0)) > ON_TIME_S:
        missed = f"the train missed a timing window by {miss_s:.1f} s"
        found.append(Concern("off_time", f"{missed}. {aiming}, and on a line neither makes up for earlier sections."))
    if (short_kmh := metrics.get("speed_shortfall_kmh", 0.0)) > SHORTFALL_KMH:
        passed = f"the train passed {short_kmh:.1f} km/h under one of the timing points' lowest speeds"
        found.append(Concern("off_target", f"{passed}. {aiming}."))
    gap = metrics.get("drawn_optimality_gap_pct", metrics["optimality_gap_pct"])
    if gap > WASTEFUL_PCT:
        found.append(Concern("wasteful", f"the run used {gap:.0f}% more energy than the bound. {remedy}"))
    if gap < BELOW_BOUND_PCT and is_exact and metrics["safe"]:
        cause = "Unless it just missed a timing point, the run or the bound is wrong. Please report this run."
        if miss_m > STOP_WINDOW_M or miss_s > ON_TIME_S or short_kmh > SHORTFALL_KMH:
            cause = "It missed a timing point or the mark, which the bound keeps, so that is no saving."
        found.append(Concern("below_bound", f"the run used {-gap:.1f}% less energy than the bound. {cause}"))
    return found
