"""The bound's cost, and the methods that it was chosen over."""

import importlib.util
import time
import tracemalloc
from dataclasses import replace

import numpy as np

from scripts.benchmarks.timing import seconds
from scripts.common import TTOBENCH, job
from trainctl.railway.course import Course
from trainctl.railway.optimum.planner import Planner, bound
from trainctl.railway.optimum.timing_points import check_timing_points
from trainctl.railway.section import TimingPoint

TIME_S = 99.6  # 101 s, less the delay of traction


def cost(course: Course, time_s: float) -> tuple[float, int]:
    """Seconds, and peak bytes."""
    took = seconds(lambda: bound(course, time_s, "net_kwh"))
    tracemalloc.start()
    bound(course, time_s, "net_kwh")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return took, peak


def with_timing_points(course: Course, time_s: float, count: int) -> Course:
    """Windows of 2 s, in turn 2 s before and after a run with evenly spread slack passes."""
    fastest = Planner(course).fastest()
    positions = np.linspace(0, course.section.length_m, count + 2)[1:-1]
    even = np.interp(positions, fastest.positions_m, fastest.times_s) * time_s / fastest.times_s[-1]
    middles = even + 2 * (-1) ** np.arange(count)
    points = tuple(TimingPoint(at, middle - 1, middle + 1) for at, middle in zip(positions, middles, strict=True))
    return Course(replace(course.section, timing_points=points), course.train)


def dynamic_programming(course: Course, stages: int = 64, levels: int = 600) -> float:
    """Over a grid of kinetic energies, with the price of time found by bisection."""
    width, speeds = course.section.length_m / stages, 20 * np.sqrt(np.linspace(0, 1, levels))
    mean = np.maximum((speeds[:, None] + speeds) / 2, 1e-3)
    works, durations = [], width / mean
    for position in width * (np.arange(stages) + 0.5):
        control = (speeds**2 - speeds[:, None] ** 2) / (2 * width) + course.resistance_mps2(np.array(position), mean)
        allowed = (control <= 0.6) & (control >= -1) & (speeds <= course.limit_mps(np.array(position)))
        works.append(np.where(allowed, np.abs(control) * width, np.inf))
    low, high, best, rows = 0.0, 100.0, np.inf, np.arange(levels)
    for _ in range(12):
        price, energy, spent = (low + high) / 2, np.where(speeds == 0, 0, np.inf), np.zeros(levels)
        for work in reversed(works):
            choice = (work + price * (durations + spent) + energy).argmin(1)
            energy, spent = work[rows, choice] + energy[choice], durations[rows, choice] + spent[choice]
        low, high, best = (price, high, best) if spent[0] > TIME_S else (low, price, energy[0])
    return best


def ipopt(course: Course) -> float:
    """The same cells, handed to a general solver through CasADi."""
    import casadi

    planner, vehicle, problem = Planner(course), course.vehicle, casadi.Opti()
    cells, widths = planner.cells, casadi.DM(planner.cells["width_m"])
    inner, size = problem.variable(len(cells) - 1), problem.variable(len(cells))
    speeds = casadi.vertcat(0, inner, 0)
    mean = (speeds[1:] + speeds[:-1]) / 2
    running = vehicle["resistance_0"] + mean * (vehicle["resistance_1"] + mean * vehicle["resistance_2"])
    control = (speeds[1:] ** 2 - speeds[:-1] ** 2) / 2 / widths + casadi.DM(cells["drag"]) + running
    problem.minimize(casadi.dot(size, widths))
    problem.subject_to([size >= control, size >= -control, problem.bounded(-1, control, 0.6)])
    problem.subject_to([problem.bounded(1e-3, inner, cells["ceiling_mps"][:-1]), casadi.sum1(widths / mean) <= TIME_S])
    problem.set_initial(inner, 0.85 * planner.fastest_mps[1:-1])
    problem.solver("ipopt", {"print_time": False, "expand": True}, {"print_level": 0, "sb": "yes"})
    return problem.solve().value(casadi.dot(size, widths))


def main() -> None:
    metro = job("algo=optimal").problem.journeys[0].course
    ours, exact = seconds(lambda: bound(metro, 101)), bound(metro, 101).energy_index
    print(f"The bound, Rongjing to Wanyuan: {1e3 * ours:.1f} ms")
    rivals = [dynamic_programming, *([ipopt] if importlib.util.find_spec("casadi") else [])]
    for rival in rivals:
        start = time.perf_counter()
        excess = 100 * (rival(metro) / exact - 1)
        ratio = (time.perf_counter() - start) / ours
        print(f"  by {rival.__name__.replace('_', ' ')}: {ratio:,.0f} times as long, {excess:+.3f}% in energy")
    if not TTOBENCH.is_dir():
        print("The 48.5 km track is skipped: set TTOBENCH to a folder with TTOBench's tracks/ and trains/.")
        return
    files = (
        f"section.path={TTOBENCH}/tracks/00_var_speed_limit_100.json",
        f"train.path={TTOBENCH}/trains/NL_Intercity_VIRM6.json",
    )
    short = job("algo=optimal", "section=file", "train=file", *files).problem.journeys[0].course
    length, limits = short.section.length_m, short.section.speed_limits_mps
    repeated = tuple((lap * length + start, limit) for lap in range(10) for start, limit in limits)
    long = Course(replace(short.section, length_m=10 * length, speed_limits_mps=repeated), short.train)
    (short_s, short_bytes), (long_s, long_bytes) = cost(short, 1541), cost(long, 14_500)
    print(f"The bound, 48.5 km: {1e3 * short_s:.0f} ms and {short_bytes / 1e6:.1f} MB")
    print(
        f"  ten times the length: {long_s / short_s:.1f} times the time, "
        f"{long_bytes / short_bytes:.1f} times the memory"
    )
    timed = with_timing_points(short, 1700, 20)
    check_timing_points(timed, 1700)
    print(f"  with twenty timing points: {cost(timed, 1700)[0] / cost(short, 1700)[0]:.1f} times the time")
