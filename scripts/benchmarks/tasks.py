"""Parking, curves and the tracking task's pictures."""

import time
from typing import Any

import numpy as np

from scripts.benchmarks.timing import seconds
from scripts.common import Quiet, job
from trainctl.tasks.curves.family import Family
from trainctl.tasks.curves.screening import screen
from trainctl.tasks.parking.approach import stop_errors_m
from trainctl.tasks.tracking import network


def parking() -> None:
    prepared = job("algo=fqla")
    problem, algo, rng = prepared.problem, prepared.algo, np.random.default_rng(0)

    def work() -> None:
        controller = algo.controller(problem, algo.learn(problem, Quiet()))
        stop_errors_m(problem.platform, controller, rng.uniform(9, 11.5, 10_000), rng)

    print(f"Parking, 50 trials of 100 speeds and 10,000 stops: {seconds(work):.2f} s")


def sampled_energy(family: Family, number: int) -> float:
    """The way that a loop would: walk along one curve at 0.1 s."""
    corners = family.corners(number)
    times, speeds = corners.times_s.tolist(), corners.speeds_mps.tolist()
    now = speed = energy = 0.0
    for start, end, before, after in zip(times, times[1:], speeds, speeds[1:], strict=False):
        while now < end:
            new = before + (after - before) * (now - start) / (end - start)
            energy, speed, now = energy + max(new**2 - speed**2, 0) / 2, new, now + 0.1
    return energy


def curves() -> None:
    jobs = [
        job("task=curves", f"section={size}_{parts}") for size in ("short", "medium", "long") for parts in (3, 4, 5)
    ]

    def work() -> None:
        for prepared in jobs:
            family = prepared.algo.family(prepared.problem)
            screen(family, prepared.algo.criteria(prepared.problem, family))

    families = [prepared.algo.family(prepared.problem) for prepared in jobs]
    took, total = seconds(work), sum(family.size for family in families)
    loop = seconds(lambda: [sampled_energy(family, 7919 * step) for family in families for step in range(20)]) / 180
    print(
        f"Curves, all nine sections ({total:,}): {took:.2f} s, "
        f"{loop * total / took:,.0f} times as fast as sampling each"
    )


def pictures() -> None:
    original = network.draw
    for plant in ("fitted", "train"):
        prepared, spent = job("algo=cnn_dqn", f"task.plant={plant}", "algo.episodes=250"), [0.0]
        warm_up = job("algo=cnn_dqn", f"task.plant={plant}", "algo.episodes=1")
        warm_up.algo.learn(warm_up.problem, Quiet())

        def timed(*arguments: Any, spent: list[float] = spent) -> np.ndarray:
            start = time.perf_counter()
            drawn = original(*arguments)
            spent[0] += time.perf_counter() - start
            return drawn

        network.draw, start = timed, time.perf_counter()
        prepared.algo.learn(prepared.problem, Quiet())
        network.draw = original
        print(f"Drawing pictures, plant={plant}: {100 * spent[0] / (time.perf_counter() - start):.1f}% of learning")


def main() -> None:
    parking()
    curves()
    pictures()
