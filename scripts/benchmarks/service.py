"""The load flow against ngspice and against its own size, and what `synchronised` costs beside the main job."""

import resource
import shutil
import tempfile
import time
from collections.abc import Callable

import numpy as np

from scripts.benchmarks.race import SEEDS, command, compared
from scripts.common import job
from scripts.spice import spice_voltages
from trainctl.railway.supply.load_flow import Loads, load_flow
from trainctl.tasks.service.problem import ServiceProblem

COPIES = 10
JOINT_M = 1500  # between two copies of the line


def cpu_s(work: Callable[[], object], repeats: int) -> float:
    """The mean of several calls, after one that compiles."""
    work()
    start = time.process_time()
    for _ in range(repeats):
        work()
    return (time.process_time() - start) / repeats


def children_s() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def against_ngspice(problem: ServiceProblem) -> None:
    """Only ngspice's own process is timed, not the writing of its netlists."""
    _, loads, flow = problem.headway(problem.given)
    own_s = cpu_s(lambda: load_flow(problem.supply, problem.substations_m, loads), 200)
    print(f"Load flow, one headway of {problem.headway_s} steps: {1000 * own_s:.2f} ms")
    if not shutil.which("ngspice"):
        print("  ngspice is not installed, so there is nothing to set beside that.")
        return
    for settle, method in ((True, "settling with capacitors"), (False, "seeking operating points")):
        start = children_s()
        voltages_v = spice_voltages(problem.supply, problem.substations_m, loads, settle)
        spice_s = children_s() - start
        agreeing = np.all(np.abs(voltages_v - np.hstack([flow.train_v, flow.substation_v])) <= 0.1, axis=1).sum()
        print(f"  {spice_s / own_s:,.0f} times as fast as ngspice {method}, where {agreeing} steps agree within 0.1 V")


def longer_line(problem: ServiceProblem) -> None:
    """Copies of the line, joined end to end. Each is at another moment of the headway."""
    loads = Loads(*map(np.ascontiguousarray, problem.headway(problem.given).loads))  # as the copies will be
    starts_m = (problem.length_m + JOINT_M) * np.arange(COPIES)
    shifts = np.random.default_rng(0).integers(problem.headway_s, size=COPIES)
    positions_m, *others = (np.hstack([np.roll(table, shift, axis=0) for shift in shifts]) for table in loads)
    longer = Loads(positions_m + starts_m.repeat(problem.fleet), *others)
    substations_m = np.add.outer(starts_m, problem.substations_m).ravel()
    ratios = [
        cpu_s(lambda: load_flow(problem.supply, substations_m, longer), 10)
        / cpu_s(lambda: load_flow(problem.supply, problem.substations_m, loads), 100)
        for _ in range(9)
    ]
    spread = f"{min(ratios):.1f} to {max(ratios):.1f} in {len(ratios)} trials"
    print(f"  a line {COPIES} times as long costs {np.median(ratios):.1f} times as much ({spread})")


def whole_command() -> None:
    with tempfile.TemporaryDirectory() as folder:
        command("ston_on_policy", 0, folder)  # compiles, and creates the MLflow store
        commands = [[command(algo, seed, folder) for algo in ("synchronised", "ston_on_policy")] for seed in SEEDS]
    compared("synchronised against ston_on_policy, the whole command", [(own[0], main[0]) for own, main in commands])
    print(f"  synchronised takes {max(own[1] for own, _ in commands):.2f} GB at most")


def main() -> None:
    problem = job("algo=given").problem
    against_ngspice(problem)
    longer_line(problem)
    whole_command()
