"""The summary as people read it: its cells, the sentences on failures, and both in Markdown."""

import math
from collections.abc import Iterable, Sequence

import pandas

from trainctl.commands.benchmark.scores import faults
from trainctl.runs.descriptions import as_markdown

MAX_NAMED_CASES = 12
Cells = dict[str, list[str]]  # by header


def _rounded(values: Iterable[float], digits: int) -> list[str]:
    return ["" if math.isnan(value) else f"{round(value, digits) + 0.0:.{digits}f}" for value in values]


def cells(summary: pandas.DataFrame) -> Cells:
    ends = zip(_rounded(summary["iqm_low"], 1), _rounded(summary["iqm_high"], 1), strict=True)
    return {
        "Algorithm": [
            algo if shield == "full" else f"{algo} (shield: {shield})"
            for algo, shield in zip(summary["algo"], summary.get("shield", ["full"] * len(summary)), strict=True)
        ],
        "Guided": ["yes" if guided else "no" for guided in summary["guided"]],
        "Runs": [*map(str, summary["runs"])],
        "Success, %": _rounded(summary["success_pct"], 1),
        "Score": _rounded(summary["iqm_score"], 1),
        "95% interval": [low and f"{low} to {high}" for low, high in ends],
        "Median gap, %": _rounded(summary["median_gap_pct"], 1),
        "Worst gap, %": _rounded(summary["worst_gap_pct"], 1),
        "Comfort": _rounded(summary["comfort_index"], 2),
        "Jerk, m/s³": _rounded(summary["max_jerk_mps3"], 1),
        "CPU, s": _rounded(summary["cpu_s"], 2),
    }


def listed(cases: Iterable[str]) -> str:
    names = list(dict.fromkeys(cases))
    rest = len(names) - MAX_NAMED_CASES
    return ", ".join(names[:MAX_NAMED_CASES]) + f" and {rest} more" * (rest > 0)


def have_crashed(runs: pandas.DataFrame) -> "pandas.Series[bool]":
    """The others with an error were driven to the end."""
    return runs["error"].notna() & runs.reindex(columns=["energy_index"])["energy_index"].isna()


def _causes(failed: pandas.DataFrame) -> str:
    driven = failed[failed["error"].isna()]
    beyond = int((failed["error"].notna() & ~have_crashed(failed)).sum())
    counts = {"crashed": len(failed) - len(driven) - beyond, "beyond the bound": beyond}
    if len(driven):
        metrics = {str(name): column.to_numpy() for name, column in driven.items()}
        counts |= {fault: int(runs.sum()) for fault, runs in faults(metrics).items()}
    # The faults of a line's sections may cancel in its totals.
    return ", ".join(f"{count} {cause}" for cause, count in counts.items() if count) or "in a section on the way"


def failures(cases: pandas.DataFrame) -> list[str]:
    """A sentence for each entrant that did not always succeed."""
    failed = cases[cases["success"] == 0].groupby("algo", sort=False)
    return [f"With {entrant}, runs failed on {listed(runs['case'])} ({_causes(runs)})." for entrant, runs in failed]


def _rows(table: Cells) -> list[Sequence[str]]:
    return [list(table), *zip(*table.values(), strict=True)]


def markdown(table: Cells, sentences: Sequence[str]) -> str:
    header, *rows = (f"| {' | '.join(map(as_markdown, row))} |" for row in _rows(table))
    rule = "| --- |" + " ---: |" * (len(table) - 1)
    return "\n".join([header, rule, *rows, "", *map(as_markdown, sentences), ""])
