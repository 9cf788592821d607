"""What went badly in a driven run."""

from collections.abc import Mapping

from trainctl.driving.indices import PUNCTUAL_S, STOP_WINDOW_M
from trainctl.errors import Concern

ON_TIME_S = 1.0
WASTEFUL_PCT = 15.0


def driving_concerns(metrics: Mapping[str, float], remedy: str = "Compare with algo=optimal.") -> list[Concern]:
    """`remedy` is what to try on the controller. Of several runs, the worst counts; of their gaps, the mean."""
    found = []
    margin = "Leave task.shield_margin at null, which covers task.disturbance, and check the train's data."
    if not metrics["safe"]:
        found.append(Concern("unsafe", f"the train broke a speed limit. {margin}"))
    if (miss_m := metrics.get("max_abs_stop_error_m", abs(metrics["stop_error_m"]))) > STOP_WINDOW_M:
        found.append(Concern("off_mark", f"the train stopped {miss_m:.2f} m from the mark. {margin}"))
    error_s = metrics["time_error_s"]
    if (worst_s := metrics.get("max_abs_time_error_s", abs(error_s))) > ON_TIME_S:
        how = f"{worst_s:.1f} s {'late' if error_s > 0 else 'early'}"
        how = how if worst_s == abs(error_s) else f"up to {worst_s:.1f} s off time"
        found.append(Concern("off_time", f"the train arrived {how}. {remedy}"))
    elif not metrics.get("punctual", 1):  # along a line, the sections' errors may cancel
        found.append(Concern("off_time", f"a section was over {PUNCTUAL_S:g} s off time; see sections.csv. {remedy}"))
    if (miss_s := metrics.get("timing_error_s", 0.0)) > ON_TIME_S:
        found.append(
            Concern(
                "off_time",
                f"the train missed a timing window by {miss_s:.1f} s. Only algo=optimal and algo=mpc aim at them.",
            )
        )
    gap = metrics.get("drawn_optimality_gap_pct", metrics["optimality_gap_pct"])
    if gap > WASTEFUL_PCT:
        found.append(Concern("wasteful", f"the run used {gap:.0f}% more energy than the bound. {remedy}"))
    return found
