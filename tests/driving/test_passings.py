"""Windows of time and bounds on speed along a way, as a run reports them."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest

from scripts.common import job
from scripts.results.driven import drive
from tests.driving.test_timetable import UNITS
from trainctl.driving.fleet import Fleet
from trainctl.driving.indices import fleet_indices, with_bound
from trainctl.errors import InputError
from trainctl.railway.optimum.planner import bound
from trainctl.railway.units import KMH
from trainctl.tasks.base import EVALUATION
from trainctl.tasks.cruise import state

pytestmark = pytest.mark.usefixtures("undrawn")
LINE = ("section=yizhuang", "section.to_stop=3", "task.stop_at_stations=true", "section.dwell_s=30")
SLOW_POINT = Path(__file__).parents[1] / "data/cases/ordinary/slow_point.json"


def column(path, name):
    return np.array([float(row[name]) for row in csv.DictReader(Path(path).read_text("utf-8-sig").splitlines())])


def journey(folder, *rows):
    """The words for these rows, on a level line of 2 km with a limit of 80 km/h."""
    (folder / "line.csv").write_text("position_m,speed_limit_kmh\n0,80\n2000,\n")
    (folder / "j.json").write_text(json.dumps({"timing points": {"units": UNITS, "values": [[0] * 5, *rows]}}))
    return "section=file", f"section.path={folder}/line.csv", f"section.timetable={folder}/j.json"


def point(folder, lowest, highest):
    return journey(folder, [1000, None, None, lowest, highest], [2000, 0, 190, 0, 0])


def test_a_window_is_missed_by_the_lateness_of_earlier_sections(trainctl):
    words = ("section.timing_points=[[5000,null,420]]", "task.retime_at_s=5", "task.retime_by_s=15")
    result = trainctl("eval", "algo=optimal", *LINE, *words, "output_dir=run")
    passed_s = np.interp(5000, column("run/trajectory.csv", "position_m"), column("run/trajectory.csv", "time_s")) + 60
    assert passed_s > 440 and "missed a timing window" in result.err
    assert trainctl.read("run", "metrics.json")["timing_error_s"] == pytest.approx(passed_s - 420, abs=0.01)


def test_every_run_has_its_own_clock_at_points_and_stops(trainctl):
    rows = [1000, 0, 110, 0, 0], [1500, 150, 151, None, None], [2000, 0, 215, 0, 0]
    words = (*journey(Path(), *rows), "algo=constant", "task.runs=4", "task.disturbance.traction_gain=[0.8,1.1]")
    trainctl.run("eval", *words)
    prepared, fleets = job(*words), []
    for leg, driven in enumerate(prepared.problem.journeys):
        fleets.append(fleet := Fleet([driven], 4))
        fleet.restart(np.random.default_rng([0, EVALUATION, leg]))
        state.drive(fleet, prepared.algo.driver(prepared.problem, driven, None))
    arrived_s = fleets[0].time_s
    passed_s, ended_s = arrived_s + fleets[1].passed_s[:, 0], arrived_s + fleets[1].time_s
    misses = np.max([arrived_s - 110, 150 - passed_s, passed_s - 151, ended_s - 215], axis=0)
    assert np.ptp(misses) > 1 and column("run/runs.csv", "timing_error_s") == pytest.approx(misses, abs=1e-3)


def test_a_stops_window_counts_though_the_run_was_retimed(trainctl):
    words = (*journey(Path(), [2000, 0, 150, 0, 0]), "task.retime_at_s=5", "task.retime_by_s=15")
    metrics = trainctl.run("eval", "algo=coasting", *words)
    assert metrics["timing_error_s"] == pytest.approx(metrics["trip_time_s"] - 150) and metrics["timing_error_s"] > 10


@pytest.mark.parametrize("algo", ["coasting", "mpc"])
def test_the_slow_point_is_passed_slowly_and_above_the_bound(trainctl, ttobench, algo):
    track = ("section=file", f"section.path={ttobench}/tracks/00_reference.json")
    metrics = trainctl.run("eval", f"algo={algo}", *track, f"section.timetable={SLOW_POINT}")
    speed = np.interp(4000, column("run/trajectory.csv", "position_m"), column("run/trajectory.csv", "speed_mps"))
    assert 29 < speed / KMH <= 30 and metrics["safe"] and 0 < metrics["optimality_gap_pct"] < 2


@pytest.mark.parametrize("highest", [5, 30, 79])
def test_no_train_steps_over_a_highest_speed(tmp_path, highest):
    (driven,) = job("algo=constant", *point(tmp_path, None, highest)).problem.journeys
    fleet = Fleet([driven], 40, record=True)
    fleet.restart(np.random.default_rng(0))
    fleet.trips["unshielded"][20:], commands = True, np.tile(np.linspace(0.6, 0.45, 20), 2)
    while (before := fleet.position_m < 1020).any():
        fleet.step(np.where(fleet.trips["unshielded"] & (fleet.speed_mps > 73 * KMH), 0.0, commands), before)
    rows = fleet.trajectory()
    assert np.interp(1000, rows["position_m"], rows["speed_mps"]) / KMH == pytest.approx(highest - 0.2, abs=0.2)
    assert fleet.trips["max_speed_mps"].max() < 80 * KMH
    assert fleet_indices(fleet)["safe"].tolist() == [1] * 20 + [highest == 79] * 20


@pytest.mark.parametrize(("highest", "safe"), [(30.3, 1), (29.8, 0)])
def test_a_recorded_drive_is_judged_at_the_point_itself_and_the_bound_holds_for_it(tmp_path, highest, safe):
    (driven,) = job("algo=optimal", "train=metro_60t", *point(tmp_path, None, 30)).problem.journeys
    plan = bound(driven.course, 170)
    rows = np.column_stack([plan.times_s, plan.positions_m, plan.speeds_mps])
    np.savetxt(tmp_path / "drive.csv", rows, delimiter=",", header="time_s,position_m,speed_mps", comments="")
    (run,) = drive(
        "algo=recorded", f"algo.path={tmp_path}/drive.csv", "train=metro_60t", *point(tmp_path, None, highest)
    )
    assert run["safe"] == safe == (run["optimality_gap_pct"] > -0.2)


def test_a_missed_lowest_speed_is_warned_of_and_so_is_the_gap_that_it_explains(trainctl):
    words = point(Path(), 70, None)
    result = trainctl("eval", "algo=coasting", *words, "output_dir=run")
    assert trainctl.read("run", "metrics.json")["speed_shortfall_kmh"] > 10
    assert "lowest speeds" in result.err and "that is no saving" in result.err
    noisy = trainctl("eval", "algo=coasting", *words, "task.disturbance.noise_mps2=0.01")
    recorded = trainctl("eval", "algo=recorded", "algo.path=run/trajectory.csv", *words)
    assert all("lowest speeds" in other.err and "than the bound" not in other.err for other in (noisy, recorded))


def test_one_exact_speed_is_kept_and_speeds_that_cannot_be_are_refused(trainctl):
    metrics = trainctl.run("eval", "algo=optimal", *point(Path(), 30, 30))
    assert metrics["safe"] and metrics["speed_shortfall_kmh"] < 1
    with pytest.raises(InputError, match="at least 5 km/h, or 0 for a stop"):
        job("algo=optimal", *point(Path(), None, 1))
    rows = [1000, None, None, 50, None], [1000, None, None, None, 30], [2000, 0, 190, 0, 0]
    with pytest.raises(InputError, match="at least 50 km/h, and for at most 30"):
        job("algo=optimal", *journey(Path(), *rows))


def test_passing_a_window_late_does_not_beat_the_bound():
    tight = "algo=optimal", "section=yizhuang", "section.trip_time_s=220"
    late = job(*tight, "section.timing_points=[[700,null,55.8]]")
    outcome = late.algo.outcome(late.problem, 0, None)
    course = job(*tight, "section.timing_points=[[700,null,55]]").problem.journeys[0].course
    assert with_bound(course, outcome.indices)["optimality_gap_pct"] < 0
    assert 0 <= with_bound(course, outcome.indices, None, outcome.passed_s)["optimality_gap_pct"] < 3
