"""The parking task's metrics."""

import math
from collections.abc import Mapping

import numpy as np

from trainctl.errors import Concern
from trainctl.railway.arrays import Floats

WINDOW_CM = 30.0
REQUIRED_PCT = 99.8  # within the window, on Beijing's metro as the paper reports it
SETTLED_TRIALS = 10
SETTLED_FACTOR = 1.5


def trial_indices(errors_cm: Floats) -> dict[str, float]:
    """The paper's indices (its Eqs. 19 to 24), from each trial's mean absolute error.

    Nc is the first trial from which none is above 1.5 times the median of the last ten. It is one more than
    the number of trials if even the last is.
    """
    if len(errors_cm) == 0:
        return {}
    unsettled = np.flatnonzero(errors_cm > SETTLED_FACTOR * np.median(errors_cm[-SETTLED_TRIALS:]))
    mean, spread = float(errors_cm.mean()), float(errors_cm.std(ddof=1)) if len(errors_cm) > 1 else 0.0
    return {
        "convergence_trial": int(unsettled[-1]) + 2 if len(unsettled) else 1,
        "trial_mean_error_cm": mean,
        "trial_min_error_cm": float(errors_cm.min()),
        "trial_std_cm": spread,
        "normal_probability_pct": 100 * max(math.erf((WINDOW_CM - mean) / max(spread, 1e-9) / math.sqrt(2)), 0.0),
    }


def stop_indices(errors_m: Floats) -> dict[str, float]:
    sizes = 100 * np.abs(errors_m)
    return {
        "mean_abs_error_cm": float(sizes.mean()),
        "max_abs_error_cm": float(sizes.max()),
        "within_30cm_pct": 100 * float(np.mean(sizes <= WINDOW_CM)),
    }


def stop_concerns(metrics: Mapping[str, float], remedy: str) -> list[Concern]:
    if metrics["within_30cm_pct"] >= REQUIRED_PCT:
        return []
    figures = (
        f"the mean error is {metrics['mean_abs_error_cm']:.1f} cm and the worst {metrics['max_abs_error_cm']:.0f} cm"
    )
    missed = f"{100 - metrics['within_30cm_pct']:.2f}% of the stops are over {WINDOW_CM:g} cm from the mark"
    return [Concern("off_mark", f"{missed}; {figures}. {remedy}")]
