"""A recorded drive, scored by the same indices. The control is what the train model needs to explain it."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Literal

import numpy as np

from trainctl.driving.indices import indices, timing_indices
from trainctl.driving.shield.rules import COMFORT_LIMIT_MPS3
from trainctl.driving.stepping import SAMPLE
from trainctl.errors import InputError, warn
from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats
from trainctl.railway.course import Course
from trainctl.railway.units import TICK_S, TICKS_PER_S
from trainctl.ranges import Positive
from trainctl.readers.drives import Drive
from trainctl.readers.recordings import read_recording
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem, Outcome

MOVING_MPS = 0.5
POWERED_MPS2 = 0.03


@dataclass(frozen=True, kw_only=True)
class Recorded(CruiseAlgorithm):
    is_random = False
    is_simulated = False

    path: Path
    speed_unit: Literal["mps", "kmh", "mph"] | None = None
    max_gap_s: Positive | None = None

    @cached_property
    def drive(self) -> Drive:
        return read_recording(self.path, self.speed_unit, self.max_gap_s)

    def check(self, problem: CruiseProblem, weights: Weights | None) -> None:
        if len(problem.journeys) > 1 or problem.runs > 1:
            raise InputError("algo=recorded scores one drive of one section. Drop task.stop_at_stations and task.runs.")
        covered, length = self.drive.positions_m[-1], problem.journeys[0].course.section.length_m
        if abs(covered - length) > 0.1 * length:
            raise InputError(
                f"{self.path} covers {covered:.0f} m, but the section is {length:.0f} m long. "
                "Choose the section that was driven, or check the speed's unit."
            )
        if problem.setup.reward.terms:
            warn("reward.terms has no effect on algo=recorded, since a log lacks the states that a term is given.")
        if self.drive.speeds_mps[[0, -1]].max() > MOVING_MPS:
            warn(f"{self.path} does not run from standstill to standstill, so its gap to the bound means little.")

    def _warn_of_power_in_neutral_sections(self, course: Course, positions: Floats, controls: Floats) -> None:
        for start, end in course.section.neutral_sections_m:
            inside = controls[(start < positions) & (positions < end)]
            if inside.size and inside.mean() > POWERED_MPS2:
                warn(
                    f"{self.path} needs {inside.mean():.2f} m/s² of traction in the neutral section at {start:.0f} m, "
                    "and that counts in its energy. Check the positions, the gradients and the resistance."
                )
                return

    def outcome(self, problem: CruiseProblem, leg: int, weights: Weights | None) -> Outcome:
        drive, journey = self.drive, problem.journeys[leg]
        course, end_s = journey.course, drive.times_s[-1]
        times = np.append(np.arange(0, end_s - 1e-6, TICK_S), end_s)
        speeds, positions = (
            np.interp(times, drive.times_s, values) for values in (drive.speeds_mps, drive.positions_m)
        )
        middles, mean_speeds = (positions[1:] + positions[:-1]) / 2, (speeds[1:] + speeds[:-1]) / 2
        opposing = course.resistance_mps2(middles, mean_speeds)
        controls = np.where(mean_speeds > 0, np.diff(speeds) / np.diff(times) + opposing, 0.0)
        distances = mean_speeds * np.diff(times)
        self._warn_of_power_in_neutral_sections(course, middles, controls)

        rows = np.zeros(len(times), SAMPLE)
        rows["time_s"], rows["position_m"], rows["speed_mps"] = times, positions, speeds
        rows["command_mps2"], rows["control_mps2"] = (np.append(controls, controls[-1]), np.append(0.0, controls))
        rows["limit_mps"] = course.limit_mps(positions)
        jerks = np.abs(np.diff(rows["control_mps2"][:-1:TICKS_PER_S]))
        figures = {
            "length_m": course.section.length_m,
            "trip_time_s": end_s,
            "planned_s": journey.trip_time_s + (journey.retime_by_s if journey.retime_at_s < end_s else 0),
            "position_m": positions[-1],
            "safe": course.allows(positions, speeds),
            "traction_work": np.maximum(controls, 0) @ distances,
            "braking_work": np.maximum(-controls, 0) @ distances,
            "regenerated_work": course.regenerated_mps2(middles, mean_speeds, controls) @ distances,
            "comfort_index": jerks[jerks > COMFORT_LIMIT_MPS3].sum(),
            "max_jerk_mps3": np.abs(np.diff(rows["control_mps2"]))[speeds[1:] > 0].max(initial=0) / TICK_S,
            "max_speed_mps": drive.speeds_mps.max(),
            "max_overspeed_mps": course.overspeed_mps(positions, speeds),
            "shield_share": 0.0,
        }
        measured = indices(course, **{name: np.array([value]) for name, value in figures.items()})
        passed_s = np.interp([point.position_m for point in course.section.timing_points], positions, times)
        return Outcome(measured | timing_indices(course, passed_s[None]), rows, passed_s=passed_s[None])
