"""What `trainctl benchmark` costs beside a bare loop, how it scales, and how often its intervals hold."""

import contextlib
import io
import itertools
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import yaml

import trainctl
from scripts.common import Quiet
from trainctl.commands.benchmark.folder import BenchmarkFolder
from trainctl.commands.benchmark.scores import interval, middle_half_mean, scored_runs
from trainctl.commands.process import tune_own_process
from trainctl.config.job import Job
from trainctl.config.options import Options

ALGOS = "algo=mpc,coasting,pid"
TWO_WORKERS = ("hydra/launcher=joblib", "hydra.launcher.n_jobs=2")
EXPERIMENTS = 1000
# A fresh interpreter starts the command, since a child's peak memory begins at its parent's.
PEAK_MEMORY = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
"""


def write_suites() -> None:
    """`one` case measures the start-up. `tenfold` has each case ten times, with trip times that differ a little."""
    metro = yaml.safe_load(Options().paths["suite"]["metro_v1"].read_text(encoding="utf-8"))
    tenfold = {
        f"{name}_{copy}": [*words[:-1], f"{words[-1]}{copy}"]  # one more decimal
        for copy in range(10)
        for name, words in metro["cases"].items()
    }
    Path("suite").mkdir()
    for name, cases in {"one": dict([next(iter(metro["cases"].items()))]), "tenfold": tenfold}.items():
        Path(f"suite/{name}.yaml").write_text(yaml.safe_dump(metro | {"cases": cases}), encoding="utf-8")


def timed(suite: str, *words: str) -> tuple[np.ndarray, Path]:
    """The seconds of this process's CPU and of the clock, and the benchmark's folder."""
    began = np.array([time.process_time(), time.perf_counter()])
    with contextlib.redirect_stdout(io.StringIO()):
        folder = trainctl.benchmark(ALGOS, f"suite={suite}", *words, config_dir=".").folder
    return np.array([time.process_time(), time.perf_counter()]) - began, folder


def without_start_up(suite: str, *words: str) -> tuple[np.ndarray, Path]:
    """Less what one case takes, which overstates the speed by that case: 1.3% for metro_v1."""
    start_up = np.min([timed("one", *words)[0] for _ in range(3)], axis=0)
    seconds, folder = timed(suite, *words)
    return seconds - start_up, folder


def bare_loop_s(folder: Path) -> float:
    """Only driving and scoring: the problems are prepared beforehand."""
    jobs = [Job.prepare(trial.config, Options()) for trial in BenchmarkFolder(folder).trials()]
    began = time.process_time()
    for job in jobs:
        scored_runs(job.task.drive(job.problem, job.algo, None, Quiet())[1])
    return time.process_time() - began


def costs() -> None:
    write_suites()
    command = [sys.executable, "-m", "trainctl", "benchmark", ALGOS, "suite=metro_v1"]
    peak_mb = float(subprocess.check_output([sys.executable, "-c", PEAK_MEMORY, *command]))
    (cpu_s, clock_s), folder = without_start_up("metro_v1")
    bare_s = bare_loop_s(folder)
    print(f"metro_v1, {ALGOS}: {cpu_s:.1f} s of CPU, {cpu_s / bare_s:.2f} times a bare loop; {peak_mb:.0f} MB at most")
    for _ in range(2):  # the first time, the workers load their kernels
        (_, parallel_s), _ = without_start_up("metro_v1", *TWO_WORKERS)
    print(f"Two workers: {clock_s / parallel_s:.2f} times as fast")
    print(f"Ten times the cases: {without_start_up('tenfold')[0][0] / cpu_s:.1f} times the CPU time")


def simulated_scores(rng: np.random.Generator, cases: int, seeds: int, one_policy: bool) -> np.ndarray:
    """Cases of unlike difficulty, with gaps skewed as a learner's are, and one run in twenty failing.

    Where `one_policy` drives all cases, a seed's luck is shared by them.
    """
    luck = rng.lognormal(0, 0.4, (cases, seeds)) * rng.lognormal(0, 0.4 * one_policy, seeds)
    gaps_pct = np.linspace(1, 8, cases)[:, None] * luck
    return np.where(rng.random(gaps_pct.shape) < 0.05, 0, 100 / (1 + gaps_pct / 100))


def coverage_pct(seeds: int, cases: int, one_policy: bool, experiments: int = EXPERIMENTS) -> float:
    """The true value is that of 20,000 seeds."""
    rng = np.random.default_rng(1)
    truth = middle_half_mean(simulated_scores(rng, cases, 20_000, one_policy))
    lows, highs = np.transpose([interval(simulated_scores(rng, cases, seeds, one_policy)) for _ in range(experiments)])
    return 100 * float(np.mean((lows <= truth) & (truth <= highs)))


def main() -> None:
    tune_own_process()
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        costs()
    for seeds, cases, one_policy in itertools.product((3, 5, 10), (8, 78), (False, True)):
        setting = f"{seeds} seeds, {cases} cases and {'one policy a seed' if one_policy else 'independent runs'}"
        print(f"With {setting}, {coverage_pct(seeds, cases, one_policy):.1f}% of intervals hold the true score")
