"""Running benchmarks once, and setting their figures in tables."""

import contextlib
import io
import os
from collections.abc import Mapping, Sequence

import yaml

import trainctl
from scripts.results.driven import row
from scripts.results.tools import RUNS, Metrics, folder
from trainctl.commands.benchmark.papers import cells
from trainctl.runs.lookup import record_of
from trainctl.runs.result import Run

CONF = RUNS / "conf"
SCORES = ("Success, %", "Score", "95% interval")


def suite(name: str, cases: Mapping[str, Sequence[str]]) -> str:
    """Write a suite's file for `benchmark`, and return its name."""
    (CONF / "suite").mkdir(parents=True, exist_ok=True)
    content = {"cases": {case: list(words) for case, words in cases.items()}}
    (CONF / f"suite/{name}.yaml").write_text(yaml.safe_dump(content, sort_keys=False), encoding="utf-8")
    return name


def _once(name: str, words: Sequence[str]) -> Run:
    """A finished benchmark is kept, and a stopped one resumed. Delete outputs/reproduce after changing the code."""
    path, jobs = folder(name), int(os.environ.get("JOBS", "2"))
    if (status := record_of(path).get("status")) != "finished":
        words = [f"resume={path}"] if status else [*words, f"output_dir={path}"]
        launcher = ["hydra/launcher=joblib", f"hydra.launcher.n_jobs={jobs}"] if jobs > 1 else ["hydra/launcher=basic"]
        print(f"trainctl benchmark {' '.join(words)}", flush=True)
        CONF.mkdir(parents=True, exist_ok=True)
        with contextlib.redirect_stdout(io.StringIO()):
            trainctl.benchmark(*words, *launcher, config_dir=CONF)
    return trainctl.load(path)


def benchmark(suite_name: str, entrant: str, seeds: int = 1, keep_runs: bool = False) -> Run:
    """`entrant` is an algorithm and its overrides, such as "mpc algo.smooth=false"."""
    words = [f"suite={suite_name}", *f"algo={entrant}".split(), f"seed={','.join(map(str, range(seeds)))}"]
    words += ["keep_runs=true"] * keep_runs
    return _once(" ".join(words), words)


def benchmark_stored(suite_name: str, policies: Sequence[Run]) -> Run:
    runs = ",".join(str(policy.folder) for policy in policies)
    return _once(f"suite={suite_name} stored", [f"suite={suite_name}", f"run={runs}"])


def runs_of(result: Run, case: str | None = None) -> list[Metrics]:
    """The rows of cases.csv."""
    return [run for run in result.table("cases").to_dict("records") if case in (None, run["case"])]


def runs_row(label: str, runs: Sequence[Metrics]) -> list[str]:
    return row(label, runs, "drawn_optimality_gap_pct")


def summary_cells(result: Run, headers: Sequence[str] = SCORES) -> list[str]:
    """Of its one entrant."""
    shown = cells(result.table("summary"))
    return [shown[header][0] for header in headers]
