"""`task=curves`."""

import contextlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from trainctl.driving.timetable import trip_times_s
from trainctl.errors import Concern, counted, warn, warn_of_no_effect
from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats, Records
from trainctl.railway.course import Course
from trainctl.railway.optimum.planner import Plan, Planner, bound
from trainctl.railway.units import KWH
from trainctl.tasks.base import Reporter, Setup, Task
from trainctl.tasks.curves.algorithms.grid import Grid
from trainctl.tasks.curves.coasting.family import CoastingFamily
from trainctl.tasks.curves.family import SPEED_CURVE, Family
from trainctl.tasks.curves.plots import plot_fan, plot_front, plot_times
from trainctl.tasks.curves.problem import CurvesProblem
from trainctl.tasks.curves.screening import MODES, Criteria, indices, screen

WASTEFUL_PCT = 25.0
NOTABLE_J_PER_KG = 5.0  # down a hill the optimum needs next to nothing, and any curve many times that


def described(family: Family, curves: Records, due_s: float | Floats) -> dict[str, Floats]:
    return {
        "curve": curves["number"],
        "time_s": curves["time_s"],
        "stop_error_m": curves["stop_error_m"],
        **indices(curves, due_s),
        **family.columns(curves["number"]),
    }


def yardstick(family: Family, time_s: float) -> Plan:
    """The least traction work. Only coasting curves wait for traction to take hold, and so does their optimum."""
    if isinstance(family, CoastingFamily):
        return bound(family.course, time_s, "traction_kwh")
    return Planner(family.course).solve(time_s, "traction_kwh")


def _thriftier(algo: Grid, family: Family) -> str:
    if not isinstance(family, CoastingFamily):
        return "Try algo.coasting=true."
    ways = ["algo.mode=energy"] * (algo.mode != "energy") + ["higher algo.rates_mps2"] * bool(algo.rates_mps2)
    ways += ["lower speeds in section.bands_kmh"] * bool(family.course.section.bands)
    return f"Try {', or '.join(ways) or 'more algo.speed_levels and algo.coast_levels'}."


@contextlib.contextmanager
def _parquet(path: Path, family: Family, criteria: Criteria) -> Iterator[Callable[[Records], None]]:
    import pyarrow
    import pyarrow.parquet

    schema = pyarrow.table(described(family, np.zeros(0, SPEED_CURVE), 0.0)).schema
    with pyarrow.parquet.ParquetWriter(path, schema, compression="zstd") as writer:
        yield lambda curves: writer.write_table(pyarrow.table(described(family, curves, criteria.due_s(curves))))


@dataclass(frozen=True, kw_only=True)
class Curves(Task[CurvesProblem]):
    def prepare(self, setup: Setup) -> CurvesProblem:
        course, time_s = Course(setup.section.sections()[0], setup.train.train()), setup.section.trip_time_s
        course.check()
        if course.section.timing_points:
            warn("task=curves does not keep the windows of section.timing_points.")
        if time_s is None and not course.section.bands:
            time_s = trip_times_s(setup.section, [course])[0]
        else:
            message = "section.slack_pct has no effect: section.trip_time_s or the section's bands give the time."
            warn_of_no_effect("section.slack_pct", False, message)
        return CurvesProblem(course, time_s)

    def evaluate(
        self, problem: CurvesProblem, algo: Grid, weights: Weights | None, reporter: Reporter
    ) -> dict[str, float]:
        family = algo.family(problem)
        criteria, folder = algo.criteria(problem, family), reporter.folder
        time_s = criteria.trip_time_s
        exporting = (
            _parquet(folder / "curves.parquet", family, criteria)
            if algo.export_all
            else contextlib.nullcontext(lambda _: None)
        )
        with exporting as export:
            screened = screen(
                family, criteria, lambda label, done: reporter.progress(label, done, family.size, {}), export
            )
        if not screened.met_criteria:
            warn("no curve meets all the criteria, so the nearest is selected. Raise algo.speed_levels.")

        best = screened.selected[0]
        metrics: dict[str, float] = {
            "curves_generated": family.size,
            "curves_feasible": screened.feasible,
            "curves_selected": len(screened.selected),
            "min_time_s": family.time_range_s[0],
            "max_time_s": family.time_range_s[1],
            "planned_time_s": time_s,
        }
        for name, values in indices(screened.selected, criteria.due_s(screened.selected)).items():
            metrics |= {f"{name}_before": screened.before[name], f"{name}_after": float(values.mean())}
        metrics |= {"best_time_s": float(best["time_s"]), "best_energy_kj": float(best["energy_kj"])}
        optimum = None
        if family.energy == "physical":
            optimum = yardstick(family, metrics["best_time_s"])
            metrics["optimal_energy_kj"] = optimum.traction_kwh * KWH / 1000
            metrics["optimality_gap_pct"] = 100 * (
                metrics["best_energy_kj"] / max(metrics["optimal_energy_kj"], 1e-3) - 1
            )

        for name, curves in (("selected.csv", screened.selected), ("pareto.csv", screened.front)):
            reporter.table(name, described(family, curves, criteria.due_s(curves)))
        by_time, drive = screened.best_by_time.ravel(), family.sampled(best["number"])
        steps_s = criteria.nearest_step_s(by_time).round(6)
        labels = steps_s if algo.time_step_s % 1 else steps_s.astype(int)
        modes = MODES * len(screened.best_by_time)
        reporter.table(
            "best_by_time.csv", {"trip_time_s": labels, "mode": modes, **described(family, by_time, steps_s)}
        )
        reporter.table(
            "best_curve.csv", {"time_s": drive.times_s, "position_m": drive.positions_m, "speed_mps": drive.speeds_mps}
        )
        title = f"{counted(screened.feasible, 'curve')} on {problem.course.section.name}"
        plot_fan(folder / "fan.png", title, family, screened, optimum)
        plot_times(folder / "times.png", title, screened, criteria)
        plot_front(folder / "front.png", title, screened)
        return metrics

    def concerns(self, problem: CurvesProblem, algo: Grid, metrics: Mapping[str, float]) -> list[Concern]:
        family, found = algo.family(problem), []
        criteria, finer = algo.criteria(problem, family), "Raise algo.speed_levels."
        late_s = metrics["best_time_s"] - metrics["planned_time_s"]
        if metrics["punctuality_pct_after"] < criteria.min_punctuality_pct - 1e-6:
            how = f"{abs(late_s):.1f} s {'late' if late_s > 0 else 'early'}"
            found.append(Concern("off_time", f"the best curve is {how}. {finer} Or allow another time."))
        if 0 < criteria.min_stop_accuracy_pct > (accuracy := metrics["stop_accuracy_pct_after"]) + 1e-6:
            message = f"the selection's stop accuracy is {accuracy:.1f}%. {finer} Or lower algo.min_stop_accuracy_pct."
            found.append(Concern("off_mark", message))
        gap = metrics.get("optimality_gap_pct", 0.0)
        excess_kj = metrics["best_energy_kj"] - metrics.get("optimal_energy_kj", 0.0)
        notable = 1000 * excess_kj / problem.course.train.effective_mass_kg > NOTABLE_J_PER_KG
        if algo.mode != "comfort" and gap > WASTEFUL_PCT and notable:
            remedy = _thriftier(algo, family)
            found.append(Concern("wasteful", f"the best curve uses {gap:.0f}% more energy than the optimum. {remedy}"))
        return found
