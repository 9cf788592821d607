"""When a run succeeds, what it scores, and the statistics of scores (Agarwal et al., 2021).

An entrant's scores are an array with a row for each case and draw, and a column for each seed.
"""

from collections.abc import Sequence

import numpy as np

from trainctl.driving.indices import LEAST_BOUND, MARGINS, STOP_WINDOW_M, Indices, along_line
from trainctl.railway.arrays import Floats, Mask

ON_TIME_S = 1.0  # frozen with the suites, so not shared with the warnings of a run
FAILED = {"success": 0, "score": 0.0}
MAX_SCORE = 100.5  # the bound is no more exact than this
BEYOND_THE_BOUND = "a score of {:.1f} is beyond the bound, so the entrant or trainctl has an error"


def faults(runs: Indices) -> dict[str, Mask]:
    """For each way to fail, the runs that did."""
    return {
        "unsafe": runs["safe"] == 0,
        "off the mark": np.abs(runs["stop_error_m"]) > STOP_WINDOW_M,
        "late": runs["time_error_s"] > ON_TIME_S,
        "early": runs["time_error_s"] < -ON_TIME_S,
        "outside a timing window": runs.get("timing_error_s", np.zeros_like(runs["safe"])) > ON_TIME_S,
    }


def _succeeded(section: Indices) -> Mask:
    is_measured = np.isfinite(section["energy_index"] + section["time_error_s"] + section["stop_error_m"])
    return is_measured & ~np.any([*faults(section).values()], axis=0)


def scored_runs(sections: list[Indices]) -> list[dict[str, float | str]]:
    """Each draw's success, score and metrics. On a line with stops, every section has to succeed."""
    total, success = along_line(sections), np.all([*map(_succeeded, sections)], axis=0)
    least, energy = (np.maximum(total[name], LEAST_BOUND) for name in ("drawn_optimal_energy_index", "energy_index"))
    columns = {"success": success.astype(int), "score": np.where(success, 100 * least / energy, 0.0)}
    columns |= {name: values for name, values in total.items() if name not in MARGINS}
    rows = [{name: values[draw].item() for name, values in columns.items()} for draw in range(len(success))]
    return [
        row | FAILED | {"error": BEYOND_THE_BOUND.format(row["score"])} if row["score"] > MAX_SCORE else row
        for row in rows
    ]


def middle_half_mean(scores: Floats, axis: int | None = None) -> Floats:
    from scipy.stats import trim_mean  # slow to import, and a batch has no need of it

    return trim_mean(scores, 0.25, axis=axis)


def interval(scores: Floats) -> Sequence[float]:
    """The 95% interval of the middle-half mean, by Student's t over each seed's own. NaN unless the seeds differ.

    A bootstrap within each case would take the cases for independent, which they are not if one policy drives all.
    """
    from scipy.special import stdtrit

    by_seed = middle_half_mean(scores, axis=0)
    if np.ptp(by_seed) < 1e-9:
        return np.nan, np.nan
    half = stdtrit(len(by_seed) - 1, 0.975) * by_seed.std(ddof=1) / len(by_seed) ** 0.5
    return np.clip(middle_half_mean(scores) + np.array([-half, half]), 0, MAX_SCORE).tolist()


def chance_of_beating(scores: Floats, others: Floats) -> float:
    """On a case, a seed and a rival's seed that are all picked at random. A tie counts half."""
    return float(np.mean(np.sign(scores[:, :, None] - others[:, None, :]) + 1) / 2)
