"""When a run succeeds, what it scores, and the statistics of scores (Agarwal et al., 2021).

An entrant's scores are an array with a row for each case and draw, and a column for each seed.
"""

from collections.abc import Sequence

import numpy as np

from trainctl.driving.indices import LEAST_BOUND, MARGINS, STOP_WINDOW_M, Indices, along_line
from trainctl.railway.arrays import Floats, Mask

ON_TIME_S = 1.0  # frozen with the suites, so not shared with the warnings of a run
FAILED = {"success": 0, "score": 0.0}
RESAMPLES = 2000
MAX_RESAMPLED_SCORES = 1_000_000  # at once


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


def scored_runs(sections: list[Indices]) -> list[dict[str, float]]:
    """Each draw's success, score and metrics. On a line with stops, every section has to succeed."""
    total, success = along_line(sections), np.all([*map(_succeeded, sections)], axis=0)
    least, energy = (np.maximum(total[name], LEAST_BOUND) for name in ("drawn_optimal_energy_index", "energy_index"))
    columns = {"success": success.astype(int), "score": np.where(success, 100 * least / energy, 0.0)}
    columns |= {name: values for name, values in total.items() if name not in MARGINS}
    return [{name: values[draw].item() for name, values in columns.items()} for draw in range(len(success))]


def middle_half_mean(scores: Floats, axis: int | None = None) -> Floats:
    from scipy.stats import trim_mean  # slow to import, and a batch has no need of it

    return trim_mean(scores, 0.25, axis=axis)


def interval(scores: Floats) -> Sequence[float]:
    """The 95% interval of the middle-half mean, from resampling the seeds within each case. NaN with one seed."""
    cases, seeds = scores.shape
    if seeds == 1:
        return np.nan, np.nan
    rng, means = np.random.default_rng(0), []
    for part in np.array_split(range(RESAMPLES), 1 + RESAMPLES * scores.size // MAX_RESAMPLED_SCORES):
        picks = rng.integers(seeds, size=(len(part), cases, seeds))
        resampled = scores[np.arange(cases)[:, None], picks]
        means.append(middle_half_mean(resampled.reshape(len(part), scores.size), axis=1))
    return np.percentile(np.concatenate(means), [2.5, 97.5]).tolist()


def chance_of_beating(scores: Floats, others: Floats) -> float:
    """On a case, a seed and a rival's seed that are all picked at random. A tie counts half."""
    return float(np.mean(np.sign(scores[:, :, None] - others[:, None, :]) + 1) / 2)
