"""Finding where a rising function passes zero, between two bounds.

Python calls `root_between`, which is SciPy's. A kernel cannot call that, nor be handed a function and still be cached.
So it keeps the loop itself, and `narrowed` tells it where to try next. That also serves two searches in Python whose
first guess is nearly right: they need two to four tries, where SciPy spends two on the bounds and 0.26 s on its import.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from trainctl.railway.kernel import inlined_kernel


def root_between(error: Callable[[float], float], low: float, high: float, tolerance: float) -> float:
    """By Brent's method; the nearer bound if the root lies outside. An error of exactly 0 ends the search."""
    from scipy.optimize import brentq  # slow to import

    error = cache(error)
    if error(high) <= 0:
        return high
    return low if error(low) >= 0 else brentq(error, low, high, xtol=tolerance, disp=False)


class Search(NamedTuple):
    low: float
    high: float
    guess: float
    last_guess: float
    last_error: float
    low_is_tried: bool
    high_is_tried: bool
    steps: int


@inlined_kernel
def _middle(low: float, high: float) -> float:
    """Zero is tried first: as a command, that is exact coasting."""
    return 0.0 if low < 0 < high else (low + high) / 2


@inlined_kernel
def search_between(low: float, high: float, guess: float) -> Search:
    """Without a first guess, give NaN."""
    return Search(low, high, _middle(low, high) if math.isnan(guess) else guess, math.nan, math.nan, False, False, 0)


@inlined_kernel
def narrowed(search: Search, error: float, first_slope: float) -> Search:
    """The secant method, given the error at `search.guess`. Where that is slow or strays, the range is halved."""
    low, high = (search.low, search.guess) if error > 0 else (search.guess, search.high)
    low_is_tried, high_is_tried = search.low_is_tried or not error > 0, search.high_is_tried or error > 0
    slope = (error - search.last_error) / (search.guess - search.last_guess) if search.steps else first_slope
    guess = search.guess - error / max(slope, 1e-9) if math.isfinite(error) else math.nan
    if guess <= low and not low_is_tried:
        guess = low
    elif guess >= high and not high_is_tried:
        guess = high
    elif not low < guess < high or search.steps % 5 == 4:
        guess = _middle(low, high)
    return Search(low, high, guess, search.guess, error, low_is_tried, high_is_tried, search.steps + 1)


@inlined_kernel
def halved(search: Search, is_too_high: bool) -> Search:
    """For an error of which only the sign is known."""
    return narrowed(search, math.inf if is_too_high else -math.inf, 1.0)
