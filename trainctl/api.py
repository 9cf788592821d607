"""The Python interface. Each call takes the command line's words, and runs the command line's code."""

from os import PathLike, fspath
from typing import TYPE_CHECKING

from trainctl.commands.process import as_guest, keeping_surroundings

if TYPE_CHECKING:
    from trainctl.runs.result import Run

Place = str | PathLike[str]


def train(*words: str, config_dir: Place | None = None) -> "Run":
    """`trainctl train`: learn, evaluate and log. For example `train("algo=ston", "seed=3")`."""
    with as_guest():
        from trainctl.commands.train import result_of, train

        return result_of(train, words, config_dir)


def evaluate(*words: str, config_dir: Place | None = None) -> "Run":
    """`trainctl eval`. For example `evaluate(f"run={run.folder}", "section.trip_time_s=105")`."""
    with as_guest():
        from trainctl.commands.train import evaluate, result_of

        return result_of(evaluate, words, config_dir)


def benchmark(*words: str, config_dir: Place | None = None) -> "Run":
    """`trainctl benchmark`. For example `benchmark("algo=mpc,pid", "suite=metro_v1").table("summary")`."""
    with as_guest():
        from trainctl.commands.benchmark.verb import benchmark
        from trainctl.commands.train import result_of

        return result_of(benchmark, words, config_dir)


def load(run: Place) -> "Run":
    """A stored run, sweep or benchmark, by its folder or its MLflow run id."""
    with keeping_surroundings():
        from trainctl.runs.lookup import find
        from trainctl.runs.result import Run

        return Run(find(fspath(run)))
