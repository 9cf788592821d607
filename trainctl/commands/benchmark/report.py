"""What a finished benchmark writes, prints and logs."""

import itertools
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas

from trainctl.commands.benchmark import papers, tables
from trainctl.commands.benchmark.folder import BenchmarkFolder
from trainctl.errors import ResultWarning, counted, warn
from trainctl.runs.console import print_table, say, shortened, ui_command
from trainctl.runs.folder import as_filename
from trainctl.runs.latex import latex
from trainctl.runs.storage import write_atomically, write_table
from trainctl.runs.store import Store

FILES = ("cases.csv", "summary.csv", "pairs.csv", "summary.md", "summary.tex", "profile.png", "profile.pdf")
SHOWN = ("Algorithm", "Guided", "Success, %", "Score", "95% interval", "Comfort")  # what fits a terminal


def _caption(record: Mapping[str, Any], cases: pandas.DataFrame) -> list[str]:
    count, version = counted(cases["case"].nunique(), "case"), record["packages"]["trainctl"]
    return [
        f"Suite {record['suite']} ({count}), trainctl {version}.",
        "The score is the mean of the middle half of the runs. 100 is the least energy possible, and a failure is 0.",
        "Comfort, jerk and CPU time are medians.",
        *([f"Every entrant has {' '.join(record['overrides'])}."] if record["overrides"] else []),
        *papers.failures(cases),
    ]


def _metrics(summary: pandas.DataFrame) -> dict[str, float]:
    """Entrants whose names differ only in their signs are numbered."""
    prefixes: dict[str, str] = {}
    for algo in sorted(summary["algo"], key=lambda algo: as_filename(algo) != algo):
        numbered = (as_filename(algo) + f"_{number}" * (number > 1) for number in itertools.count(1))
        prefixes[algo] = next(prefix for prefix in numbered if prefix not in prefixes.values())
    figures = summary.set_index("algo").select_dtypes("number").stack()
    return {f"{prefixes[algo]}/{name}": value for (algo, name), value in figures.items() if math.isfinite(value)}


def _warn_of_errors(cases: pandas.DataFrame) -> None:
    for entrant, runs in cases.dropna(subset="error").groupby("algo", sort=False):
        what = "crashed" if papers.have_crashed(runs).all() else "has an error"
        warn(
            f"{entrant} {what}, and scores 0, on {papers.listed(runs['case'])}. "
            f"cases.csv has each error; the first is: {runs['error'].iloc[0]}",
            ResultWarning,
        )


def report(folder: BenchmarkFolder, store: Store) -> bool:
    """Whether all of it is now in the store."""
    record, trials = folder.record(), folder.trials()
    cases = tables.cases_table(trials, folder.results())
    scores = tables.scores_by_entrant(cases)
    summary = tables.summary_table(cases, scores, trials)
    files: dict[str, Path] = {name: folder.path / name for name in FILES}
    for name, table in {"cases": cases, "summary": summary, "pairs": tables.pairs_table(scores)}.items():
        write_table(files[f"{name}.csv"], table.to_dict("list"))
    cells, caption = papers.cells(summary), _caption(record, cases)
    if changed := ", ".join(folder.changed_modules()):
        caption.append(f"The trials ran different code, since {changed} changed on the way.")
        warn(f"{caption[-1]} A score may mix two settings, so run the benchmark anew.", ResultWarning)
    write_atomically(files["summary.md"], papers.markdown(cells, caption))
    write_atomically(files["summary.tex"], latex(cells, caption))
    tables.plot_profile(files["profile.png"], caption[0], scores)

    print_table({header: cells[header] for header in SHOWN}, caption[0])
    for sentence in papers.failures(cases):
        say(sentence)
    say(f"Folder   {shortened(folder.path)}")
    if run_id := folder.close(store, "finished", list(files.values()), _metrics(summary)):
        say(f"MLflow   run {run_id}; to open it: {ui_command(folder.path)}")
    _warn_of_errors(cases)
    return run_id is not None
