import csv
from pathlib import Path

import numpy as np
import pytest

from scripts import plain_model
from scripts.results.lines import DISTURBED, drive, yizhuang
from trainctl.errors import InputWarning

CSV = "position_m,speed_limit_kmh,gradient_permille\n0,70,12\n1500,,\n"


def column(runs, name):
    return np.array([run[name] for run in runs])


def assert_good(runs, within_s, gap_pct):
    assert column(runs, "safe").all()
    assert np.abs(column(runs, "stop_error_m")).max() <= 0.3
    assert np.abs(column(runs, "time_error_s")).max() <= within_s
    assert -0.2 <= column(runs, "optimality_gap_pct").min() <= column(runs, "optimality_gap_pct").max() <= gap_pct


def test_ston_learns_what_the_untrained_policy_cannot_do():
    (untrained,), learned = drive("algo=ston", "algo.episodes=0"), drive("algo=ston")
    assert not untrained["punctual"]
    assert_good(learned, 1, 6)
    assert learned[0]["comfort_index"] <= 0.5


@pytest.mark.parametrize("algo", ["stod", "itor"])
def test_the_other_learners_keep_the_timetable_early_on(algo):
    assert_good(drive(f"algo={algo}", "algo.episodes=200"), 3, 40)


@pytest.mark.parametrize("words", [["algo=optimal", "section=jiugong_xiaohongmen"], ["algo=constant"]])
def test_an_independent_integration_replays_the_trajectory(trainctl, rongjing, words):
    metrics = trainctl.run("eval", *words)
    rows = np.genfromtxt("run/trajectory.csv", delimiter=",", names=True)
    gradients = rongjing.section.gradients_permille
    if len(words) > 1:
        gradients = [[0, 0], [222, 3.2], [472, 2], [1072, 0], [1472, 24], [2072, 20.4], [2332, -2]]
    positions, speeds = np.array(plain_model.replay(rows["command_mps2"][:-1].tolist(), gradients, 20)).T
    assert positions == pytest.approx(rows["position_m"][1:], abs=0.1)
    assert speeds == pytest.approx(rows["speed_mps"][1:], abs=0.01)

    jerks = np.abs(np.diff(rows["control_mps2"][:-1:10]))
    assert metrics["comfort_index"] == pytest.approx(jerks[jerks > 0.3].sum())
    power = np.abs(rows["control_mps2"]) * rows["speed_mps"]
    assert metrics["energy_index"] == pytest.approx(np.trapezoid(power, rows["time_s"]), rel=1e-3)


def test_optimal_is_near_its_bound_on_the_whole_line(ttobench):
    assert_good(yizhuang("algo=optimal"), 0.5, 2)


def test_the_generalist_drives_a_line_that_it_never_saw(ttobench):
    runs = yizhuang("algo=generalist")
    assert_good(runs, 1, 10)
    assert np.median(column(runs, "comfort_index")) <= 0.5


@pytest.mark.parametrize("algo", ["optimal", "coasting"])
def test_a_main_line_with_curves_and_a_long_train(ttobench, algo):
    files = (
        f"section.path={ttobench}/tracks/CH_StGallen_Wil.json",
        f"train.path={ttobench}/trains/CH_Stadler_FLIRT_TPF.json",
    )
    assert_good(drive(f"algo={algo}", "section=file", "train=file", *files), 1, 2 if algo == "optimal" else 50)


def test_a_weak_train_slows_down_uphill(trainctl):
    hill = [
        "section.length_m=6000",
        "section.gradients_permille=[[0,0],[3000,30],[5000,0]]",
        "section.speed_limits_kmh=[[0,80]]",
    ]
    trainctl.run("eval", "algo=constant", *hill, "section.trip_time_s=null", "train.max_traction_power_kw=1000")
    rows = np.genfromtxt("run/trajectory.csv", delimiter=",", names=True)
    foot, top = np.interp([3000, 5000], rows["position_m"], rows["speed_mps"])
    assert top < foot - 3


@pytest.mark.parametrize("algo", ["optimal", "coasting", "pid", "generalist"])
@pytest.mark.parametrize("by_s", [-3, 10])
def test_a_retimed_run_meets_the_new_plan(algo, by_s):
    (run,) = drive(f"algo={algo}", "task.retime_at_s=20", f"task.retime_by_s={by_s}")
    assert run["trip_time_s"] == pytest.approx(101 + by_s, abs=1)
    assert run["time_error_s"] == pytest.approx(run["trip_time_s"] - 101 - by_s)


def test_feedback_copes_with_disturbances_that_an_open_loop_does_not():
    closed, replayed = (
        drive(*algo, *DISTURBED, "task.runs=40")
        for algo in (["algo=generalist"], ["algo=optimal", "algo.open_loop=true"])
    )
    assert column(closed, "punctual").all() and column(closed, "safe").all()
    assert column(replayed, "punctual").mean() < 0.7


def test_the_generalist_warns_outside_what_it_learned():
    with pytest.warns(InputWarning, match="slack of 71 %.*train metro_60t"):
        drive("algo=generalist", "train=metro_60t", "section.trip_time_s=null", "section.slack_pct=71")


def test_a_slack_timetable_is_met_without_hunting(trainctl):
    assert abs(trainctl.run("eval", "algo=optimal", "section.trip_time_s=264")["time_error_s"]) < 0.5
    commands = np.genfromtxt("run/trajectory.csv", delimiter=",", names=True)["command_mps2"]
    assert np.count_nonzero(np.diff(np.sign(commands[commands != 0]))) == 1


def test_a_slope_costs_more_uphill(tmp_path):
    (tmp_path / "slope.csv").write_text(CSV)
    words = ["algo=optimal", "section=file", f"section.path={tmp_path}/slope.csv", "section.trip_time_s=130"]
    (up,), (down,) = drive(*words), drive(*words, "section.from_stop=1", "section.to_stop=0")
    assert up["traction_kwh"] > 2 * down["traction_kwh"]


def test_a_recorded_drive_scores_as_the_run_that_it_records(trainctl):
    driven = trainctl.run("eval", "algo=coasting")
    scored = trainctl.run("eval", "algo=recorded", "algo.path=run/trajectory.csv", into="scored")
    for name in ("trip_time_s", "energy_index", "net_kwh", "max_speed_mps", "safe"):
        assert scored[name] == pytest.approx(driven[name], rel=2e-3)


def test_a_whole_line_adds_up(trainctl, ttobench):
    line = ["section=file", f"section.path={ttobench}/tracks/CN_Songjiazhuang_Yizhuang.json", "section.to_stop=3"]
    total = trainctl.run("eval", "algo=pid", *line, "task.stop_at_stations=true", "section.trip_time_s=450")
    *legs, last = csv.DictReader(Path("run/sections.csv").read_text().splitlines())
    assert [leg["section"][-3:] for leg in legs] == ["0-1", "1-2", "2-3"]
    assert sum(float(leg["energy_index"]) for leg in legs) == pytest.approx(total["energy_index"])
    assert float(last["trip_time_s"]) == pytest.approx(450, abs=1)
