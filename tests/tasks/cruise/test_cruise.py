import csv
from pathlib import Path

import numpy as np
import pytest

from scripts import plain_model
from scripts.common import job, restricted
from scripts.results.driven import drive
from scripts.results.lines import DISTURBED
from trainctl.errors import InputWarning

CSV = "position_m,speed_limit_kmh,gradient_permille\n0,70,12\n1500,,\n"


def ways(*overrides):
    """The whole Yizhuang line, there and back."""
    line = ["section=yizhuang", "task.stop_at_stations=true", *overrides]
    return [[*line, f"section.from_stop={first}", f"section.to_stop={13 - first}"] for first in (0, 13)]


def yizhuang(*overrides):
    return [run for words in ways(*overrides) for run in drive(*words)]


def on_the_eight(*overrides):
    return [run for words in restricted().values() for run in drive(*overrides, *words)]


def column(runs, name):
    return np.array([run[name] for run in runs])


def assert_good(runs, within_s, gap_pct):
    assert column(runs, "safe").all()
    assert np.abs(column(runs, "stop_error_m")).max() <= 0.3
    assert np.abs(column(runs, "time_error_s")).max() <= within_s
    assert -0.2 <= column(runs, "optimality_gap_pct").min() <= column(runs, "optimality_gap_pct").max() <= gap_pct


@pytest.mark.slow
def test_the_guided_ston_learns_what_the_untrained_policy_cannot_do():
    (untrained,), learned = drive("algo=ston_guided", "algo.episodes=0"), drive("algo=ston_guided")
    assert not untrained["punctual"]
    assert_good(learned, 1, 6)
    assert learned[0]["comfort_index"] <= 0.5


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
    peak = np.abs(np.diff(rows["control_mps2"]))[rows["speed_mps"][1:] > 0].max() / 0.1
    assert metrics["max_jerk_mps3"] == pytest.approx(peak)
    power = np.abs(rows["control_mps2"]) * rows["speed_mps"]
    assert metrics["energy_index"] == pytest.approx(np.trapezoid(power, rows["time_s"]), rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("algo", ["ston", "stod", "itor"])
def test_the_guided_learners_coast_into_a_restriction(algo):
    assert_good(
        drive(f"algo={algo}_guided", "algo.settling_updates=1000", "algo.patience=100", *restricted()["r1"]), 1, 15
    )


@pytest.mark.parametrize(
    ("algo", "within_s", "median_pct", "worst_pct"),
    [
        ("optimal", 0.5, 2, 4),
        ("coasting", 0.5, 2, 4),
        ("mpc", 0.5, 4, 8),
        ("generalist", 1, 4, 8),
        ("coasting_smooth", 0.5, 4, 8),
    ],
)
@pytest.mark.slow
def test_controllers_on_the_restricted_sections(algo, within_s, median_pct, worst_pct):
    """Without jerks, the ideal train's optimum is itself a median of 3.5% above the bound, and at most 5.4%."""
    runs = on_the_eight(f"algo={algo}")
    assert_good(runs, within_s, worst_pct)
    assert np.median(column(runs, "optimality_gap_pct")) <= median_pct
    assert (np.median(column(runs, "comfort_index")) <= 0.3) == (algo not in ("optimal", "coasting"))


@pytest.mark.parametrize(("train", "share_in_a_tick"), [("dkz32", 1 - np.exp(-0.1 / 0.4)), ("metro_60t", 1)])
def test_the_peak_jerk_shows_a_step_that_the_comfort_index_hides(train, share_in_a_tick):
    (run,) = drive("algo=hold_and_coast", f"train={train}")
    assert run["comfort_index"] == 0
    assert (
        0.297 * share_in_a_tick / 0.1 - 1e-6 <= run["max_jerk_mps3"] <= 0.3 * share_in_a_tick / 0.1 / (1 - np.exp(-2.5))
    )


def test_mpc_gives_up_comfort_for_energy_when_asked():
    (smooth,), (abrupt,) = drive("algo=mpc"), drive("algo=mpc", "algo.smooth=false")
    assert smooth["comfort_index"] == 0 < abrupt["comfort_index"]
    assert abrupt["optimality_gap_pct"] < smooth["optimality_gap_pct"] - 1


def test_mpc_is_punctual_under_disturbance_and_never_beats_its_drawn_bound():
    runs = drive("algo=mpc", "section=jiugong_xiaohongmen", *DISTURBED, "task.runs=20")
    assert column(runs, "safe").all() and np.abs(column(runs, "time_error_s")).max() <= 1
    assert 0 < column(runs, "drawn_optimality_gap_pct").min() <= column(runs, "drawn_optimality_gap_pct").max() < 10


def test_the_drawn_bound_is_that_of_a_train_with_those_figures():
    (drawn,) = drive("algo=pid", "task.disturbance.traction_gain=0.9", "task.disturbance.resistance_scale=2")
    words = ["train.max_traction_mps2=0.54", "train.resistance_n_per_kn=[2.488,0.029,0.000272]"]
    planned = job("algo=optimal", *words, f"section.trip_time_s={drawn['trip_time_s']}")
    expected = planned.algo.planned(planned.problem.journeys[0])["planned_energy_index"]
    assert drawn["drawn_optimal_energy_index"] == pytest.approx(expected, rel=1e-4)
    assert drawn["optimal_energy_index"] < 0.97 * expected


@pytest.mark.parametrize("points", ["[[1300,null,85]]", "[[1300,105,null]]", "[[700,60,null],[2000,null,135]]"])
def test_optimal_and_mpc_keep_windows_that_others_miss(points):
    words = ["section=yizhuang", "train=metro_60t", "section.trip_time_s=190", f"section.timing_points={points}"]
    for algo in ("optimal", "mpc"):
        runs = drive(f"algo={algo}", *words)
        assert_good(runs, 0.5, 15)  # after hurrying, the bound may arrive early, and the run may not
        assert runs[0]["timing_error_s"] <= 1
    assert drive("algo=pid", *words)[0]["timing_error_s"] > 1


def test_the_default_discount_is_warned_of_without_the_default_shaping():
    prepared = job("algo=ston_guided", "task.shaping=false", "algo.episodes=1")
    with pytest.warns(InputWarning, match="algo.discount=0.9"):
        prepared.algo.check(prepared.known, None)


def test_a_poor_run_says_so_and_a_good_one_does_not(trainctl):
    assert "early" in trainctl("eval", "algo=constant").err
    assert "more energy than the bound" in trainctl("eval", "algo=pid", *restricted()["r1"]).err
    assert trainctl("eval", "algo=mpc").err == ""


def test_optimal_is_near_its_bound_on_the_whole_line():
    assert_good(yizhuang("algo=optimal"), 0.5, 2)


@pytest.mark.slow
def test_the_generalist_drives_a_line_that_it_never_saw():
    runs = yizhuang("algo=generalist")
    assert_good(runs, 1, 10)
    assert np.median(column(runs, "comfort_index")) <= 0.5


@pytest.mark.parametrize("algo", ["optimal", "coasting"])
def test_a_main_line_with_curves_and_a_long_train(ttobench, algo):
    files = (
        f"section.path={ttobench}/tracks/CH_StGallen_Wil.json",
        f"train.path={ttobench}/trains/CH_Stadler_FLIRT_TPF.json",
    )
    assert_good(drive(f"algo={algo}", "section=file", "train=file", *files), 1, 2)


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


@pytest.mark.parametrize("algo", ["optimal", "coasting", "pid", "generalist", "mpc"])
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
    with pytest.warns(InputWarning, match="slack of 71 %.*traction of 0.3 m/s²"):
        drive("algo=generalist", "train.max_traction_mps2=0.3", "section.trip_time_s=null", "section.slack_pct=71")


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


def test_slack_beside_a_trip_time_is_warned_of(trainctl, undrawn):
    result = trainctl("eval", "algo=pid", "section.slack_pct=25")
    assert "slack_pct=25 has no effect: section.trip_time_s is 101" in result.err
