"""Running commands once, and setting their metrics in tables."""

import contextlib
import io
import multiprocessing
import os
import re
import zlib
from collections.abc import Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path

import numpy as np

from trainctl import cli
from trainctl.runs.folder import RunFolder

RUNS = Path("outputs/reproduce")
LONGEST_NAME = 240  # a file system takes 255 bytes
Metrics = dict[str, float]


def folder(command: str) -> Path:
    name = re.sub(r"[^\w.]+", "_", command.replace(f"{RUNS}/", ""))
    return RUNS / (name if len(name) <= LONGEST_NAME else f"{name[: LONGEST_NAME - 9]}_{zlib.crc32(name.encode()):08x}")


def _run(command: str) -> Metrics:
    """A finished run is kept, and a stopped one resumed. Delete outputs/reproduce after changing the code."""
    path = folder(command)
    if not (path / "metrics.json").exists():
        words = (
            ["train", f"resume={path}"] if (path / "run.json").exists() else [*command.split(), f"output_dir={path}"]
        )
        print(f"trainctl {command}", flush=True)
        with contextlib.redirect_stdout(io.StringIO()):
            if cli.run(words):
                raise RuntimeError(f"trainctl {command} failed")
    return RunFolder(path).metrics()


@cache
def pool() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(int(os.environ.get("JOBS", "2")), multiprocessing.get_context("spawn"))


def run_all(commands: Iterable[str]) -> list[Metrics]:
    return list(pool().map(_run, commands))


def over_seeds(command: str, seeds: int) -> list[Metrics]:
    return run_all(f"{command} seed={seed}" for seed in range(seeds))


def spread(runs: Sequence[Metrics], name: str, digits: int = 2) -> str:
    """The median, and the range if there is one."""
    values = [run[name] for run in runs]
    low, middle, high = (f"{round(value, digits) + 0.0:.{digits}f}" for value in np.percentile(values, [0, 50, 100]))
    return middle if low == high else f"{middle} ({low} to {high})"


def count(flags: Iterable[object]) -> str:
    truths = [bool(flag) for flag in flags]
    return f"{sum(truths)}/{len(truths)}"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in (header, ["---"] * len(header), *rows))
