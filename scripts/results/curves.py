"""Speed curves."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from scripts.common import job, restricted
from scripts.results.tools import Metrics, count, spread, table
from trainctl.railway.course import Course
from trainctl.railway.motion import MOTION, tick
from trainctl.railway.units import KWH
from trainctl.readers.drives import Drive
from trainctl.tasks.curves.algorithms.grid import Grid
from trainctl.tasks.curves.screening import screen
from trainctl.tasks.curves.task import yardstick

FEEDBACK = 1.0, 0.4  # on the errors of speed, per s, and of position, per s²


class Driven(NamedTuple):
    time_s: float
    energy_kj: float
    stop_error_m: float
    safe: bool


def driven(course: Course, curve: Drive) -> Driven:
    """The train model's run along a curve, without the shield. Like the curve, it has no lag once it is under way."""
    train = replace(course.train, traction_dead_time_s=0, traction_lag_s=0, braking_dead_time_s=0, braking_lag_s=0)
    course, motion, safe = Course(course.section, train), np.zeros(1, MOTION)[0], True
    slopes = np.diff(curve.speeds_mps) / np.diff(curve.times_s)
    middles = [(values[1:] + values[:-1]) / 2 for values in (curve.positions_m, curve.speeds_mps)]
    commands, index = slopes + course.resistance_mps2(*middles), 0
    while index < len(commands) - 10 or motion["speed_mps"] > 0:
        now = min(index, len(commands) - 1)
        errors = curve.speeds_mps[now] - motion["speed_mps"], curve.positions_m[now] - motion["position_m"]
        command = commands[now] + np.dot(FEEDBACK, errors) * (now == index) if middles[1][now] > 0 else -1.0
        tick(motion, course.vehicle, course.pieces, command, 0.0, index >= len(commands) - 10)
        safe, index = safe and motion["speed_mps"] <= course.pieces["limit_mps"][motion["piece"]], index + 1
    energy_kj = motion["traction_work"] * course.train.effective_mass_kg / 1000
    return Driven(motion["time_s"], energy_kj, motion["position_m"] - course.section.length_m, bool(safe))


def best_curve(*words: str) -> Metrics:
    """The gap of the best curve, and how far the train model's run along it differs."""
    prepared = job("task=curves", *words)
    assert isinstance(prepared.algo, Grid)
    family = prepared.algo.family(prepared.problem)
    best = screen(family, prepared.algo.criteria(prepared.problem, family)).selected[0]
    run = driven(family.course, family.sampled(best["number"]))
    return {
        "gap": 100 * (1000 * best["energy_kj"] / KWH / yardstick(family, best["time_s"]).traction_kwh - 1),
        "off": 100 * max(abs(run.time_s / best["time_s"] - 1), abs(run.energy_kj / best["energy_kj"] - 1)),
        "safe": run.safe,
    }


def real_sections() -> str:
    rows = []
    for words in ("algo.mode=energy", "algo.mode=balanced"):
        common = "section=rongjing_wanyuan", "train=dkz32", *words.split()
        runs = [best_curve(*common, *section) for section in restricted().values()]
        rows.append([f"`{words}`", spread(runs, "gap", 1), count(run["safe"] and run["off"] < 1 for run in runs)])
    return table(("", "Gap, %", "Confirmed"), rows)


def tables() -> dict[str, str]:
    return {"curves_real": real_sections()}
