"""The compiled train model against plain Python, and a decision of the generalist and of the MPC."""

import time

import numba
import numpy as np

from scripts import plain_model
from scripts.benchmarks.timing import seconds
from scripts.common import Quiet, job
from trainctl.driving.fleet import Fleet
from trainctl.railway.arrays import Floats, Records
from trainctl.railway.forces import Vehicle
from trainctl.railway.motion import MOTION, tick
from trainctl.railway.optimum.planner import bound
from trainctl.tasks.cruise.state import State, drive, state_of

TRAINS = 256


@numba.njit
def replay(motions: Records, vehicle: Vehicle, pieces: Records, commands: Floats) -> None:
    """Drive many trains without noise or shield; `commands` has a row for each and a column for each tick."""
    for index in range(len(motions)):
        for command in commands[index]:
            tick(motions[index], vehicle, pieces, command, 0.0, False)


def main() -> None:
    generalist = job("algo=generalist")
    journey = generalist.problem.journeys[0]
    course, commands = journey.course, np.repeat([0.6, 0.0, -0.9], [300, 520, 180])
    many = np.tile(commands, (TRAINS, 1))
    compiled = seconds(lambda: replay(np.zeros(TRAINS, MOTION), course.vehicle, course.pieces, many)) / many.size
    plain = seconds(lambda: plain_model.replay(commands.tolist(), course.section.gradients_permille, 1)) / len(commands)
    print(
        f"A tick: {1e9 * compiled:.0f} ns compiled, {1e9 * plain:,.0f} ns in plain Python: "
        f"{plain / compiled:.0f} times as fast"
    )

    weights = generalist.algo.untrained(generalist.problem, Quiet())
    driver, fleet = generalist.algo.driver(generalist.problem, journey, weights), Fleet([journey])
    decision = seconds(lambda: [driver(state_of(fleet)) for _ in range(200)]) / 200
    print(f"A decision of the generalist, with its features: {1e3 * decision:.2f} ms")

    mpc, took = job("algo=mpc"), []

    def timed_run() -> None:
        decide = mpc.algo.driver(mpc.problem, journey, None)
        took.clear()

        def timed(state: State) -> np.ndarray:
            start = time.perf_counter()
            commands = decide(state)
            took.append(time.perf_counter() - start)
            return commands

        drive(Fleet([journey]), timed)

    seconds(timed_run)
    solve = seconds(lambda: bound(course, journey.trip_time_s))
    print(f"A decision of mpc: {np.mean(took) / solve:.2f} solves of the bound, and {max(took) / solve:.1f} at most")
