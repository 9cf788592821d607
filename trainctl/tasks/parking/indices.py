"""The parking task's metrics."""

import math

import numpy as np

from trainctl.railway.arrays import Floats

WINDOW_CM = 30.0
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
