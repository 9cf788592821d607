"""A benchmark's figures as tables, and its plot."""

import itertools
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas

from trainctl.commands.benchmark.folder import Row
from trainctl.commands.benchmark.scores import chance_of_beating, interval, middle_half_mean
from trainctl.commands.benchmark.trials import Trial
from trainctl.railway.arrays import Floats
from trainctl.tasks.figures import figure_with_pdf

LAST_COLUMNS = ("cpu_s", "decisions", "error")
GAP = "drawn_optimality_gap_pct"
LINE_STYLES = ("-", "--", ":")  # each goes through the colours
COLOURS = 10


def cases_table(trials: Sequence[Trial], results: Mapping[int, list[Row]]) -> pandas.DataFrame:
    """In the order of the trials, whichever finished first."""
    rows = []
    for number, trial in enumerate(trials):
        names = {"algo": trial.entrant, "case": trial.case, "seed": trial.config["seed"]}
        rows += [names | {"draw": draw} | row for draw, row in enumerate(results[number])]
    table = pandas.DataFrame(rows)
    return table.reindex(columns=[*(name for name in table if name not in LAST_COLUMNS), *LAST_COLUMNS])


def scores_by_entrant(cases: pandas.DataFrame) -> dict[str, Floats]:
    """Every entrant meets the same draws, so each draw counts as a case, and only seeds vary."""
    scores = {}
    for entrant, runs in cases.groupby("algo", sort=False):
        repeat = runs.groupby(["case", "draw"]).cumcount()  # stored policies may have the same seed
        grid = runs.assign(repeat=repeat).pivot(index=["case", "draw"], columns="repeat", values="score")
        scores[entrant] = grid.ffill(axis=1).to_numpy()  # a case that ran once would have repeated itself
    return scores


def summary_table(cases: pandas.DataFrame, scores: Mapping[str, Floats], trials: Sequence[Trial]) -> pandas.DataFrame:
    """A run that crashed counts in the success and the scores, but has no other figures."""
    guided, rows = {trial.entrant: trial.guided for trial in trials}, []
    for entrant, runs in cases.groupby("algo", sort=False):
        low, high = interval(scores[entrant])
        figures = runs.reindex(columns=[GAP, "comfort_index", "max_jerk_mps3", "cpu_s"])
        medians = figures.median()
        rows.append(
            {
                "algo": entrant,
                "guided": guided[entrant],
                "runs": len(runs),
                "success_pct": 100 * runs["success"].mean(),
                "iqm_score": float(middle_half_mean(scores[entrant])),
                "iqm_low": low,
                "iqm_high": high,
                "median_gap_pct": medians[GAP],
                "worst_gap_pct": figures[GAP].max(),
                **medians.drop(GAP),
                "worst_case": runs["case"][runs["score"].idxmin()],
                "shield": ", ".join(dict.fromkeys(trial.shield for trial in trials if trial.entrant == entrant)),
            }
        )
    return pandas.DataFrame(rows)


def pairs_table(scores: Mapping[str, Floats]) -> pandas.DataFrame:
    rows = [(a, b, chance_of_beating(scores[a], scores[b])) for a, b in itertools.permutations(scores, 2)]
    return pandas.DataFrame(rows, columns=["algo", "other", "probability"])


def plot_profile(path: Path, title: str, scores: Mapping[str, Floats]) -> None:
    """The axis begins under the lowest successful run, where each line stands at its entrant's share of successes."""
    every = np.concatenate([own.ravel() for own in scores.values()])
    left = max(every[every > 0].min(initial=100) - 2, 0)
    right = max(every.max(), 100) + 0.5
    with figure_with_pdf(path, title) as (axes,):
        lines = []
        for index, own in enumerate(scores.values()):
            ordered = np.sort(own, axis=None)
            levels = np.array([left, *ordered[ordered > left], right])
            above_pct = 100 * (1 - np.searchsorted(ordered, levels, side="right") / len(ordered))
            style = LINE_STYLES[index // COLOURS % len(LINE_STYLES)]
            lines += axes.step(levels, above_pct, where="post", linestyle=style)
        axes.set(xlim=(left, right), ylim=(-2, 102), ylabel="runs above that score, %")
        axes.set_xlabel("score; 100 is the least energy possible, and a run that failed has 0")
        axes.legend(lines, list(scores), loc="center left", bbox_to_anchor=(1, 0.5))
