import numpy as np
import pandas
import pyarrow.parquet
import pytest

from scripts.common import job
from trainctl.tasks.curves import family as family_module
from trainctl.tasks.curves.screening import indices, screen

pytestmark = pytest.mark.usefixtures("undrawn")

# Feasible curves, and the closed form's range of times under before_limit and at_limit.
EXPECTED = {
    "short_3": (823_543, 131.14, 199.46, 128.66, 196.35),
    "short_4": (799_500, 131.61, 193.18, 129.13, 190.07),
    "short_5": (746_496, 155.41, 251.00, 151.52, 242.59),
    "medium_3": (823_543, 235.07, 415.46, 205.52, 397.95),
    "medium_4": (797_000, 193.35, 253.37, 187.99, 248.02),
    "medium_5": (746_496, 201.29, 284.61, 185.76, 274.42),
    "long_3": (823_543, 231.91, 306.11, 223.72, 303.88),
    "long_4": (800_000, 286.81, 423.56, 281.38, 412.95),
    "long_5": (746_496, 296.82, 413.67, 281.29, 403.48),
}


def screened(*overrides):
    prepared = job("task=curves", *overrides)
    family = prepared.algo.family(prepared.problem)
    criteria = prepared.algo.criteria(prepared.problem, family)
    return family, criteria, screen(family, criteria)


def everything(family):
    return np.concatenate([curves.copy() for _, curves in family.chunks()])


@pytest.mark.parametrize("section", EXPECTED)
def test_the_papers_sections(section):
    family, criteria, result = screened(f"section={section}")
    late = job("experiment=curves_paper", f"section={section}")
    assert (result.feasible, *family.time_range_s, *late.algo.family(late.problem).time_range_s) == pytest.approx(
        EXPECTED[section], abs=0.01
    )
    after = {name: values.mean() for name, values in indices(result.selected, criteria.trip_time_s).items()}
    assert after["energy_kj"] < result.before["energy_kj"] and after["comfort_mps2"] < result.before["comfort_mps2"]
    assert after["stop_accuracy_pct"] >= 98.5 > result.before["stop_accuracy_pct"]
    assert after["punctuality_pct"] >= 91 > result.before["punctuality_pct"]

    for curve in result.selected[:20]:
        drive = family.sampled(curve["number"])
        assert drive.times_s[-1] == pytest.approx(curve["time_s"], abs=1e-6)
        assert np.trapezoid(drive.speeds_mps, drive.times_s) == pytest.approx(family.edges_m[-1], abs=0.02)
        assert 30 * np.diff(drive.speeds_mps**2).clip(0).sum() == pytest.approx(curve["energy_kj"], rel=1e-3)
        segments = np.searchsorted(family.edges_m[1:-1], drive.positions_m)
        assert np.all(drive.speeds_mps <= family.speeds_mps[segments, -1] + 1e-6)


def test_the_mean_kinetic_energy_of_short_3():
    assert everything(screened()[0])["energy_kj"].mean() == pytest.approx(11_445, abs=1)


def test_physical_energy_is_the_traction_work_along_the_curve():
    family, _, result = screened(
        "section=jiugong_xiaohongmen", "train=dkz32", "algo.coasting=false", "algo.speed_levels=7"
    )
    for curve in result.front[::7]:
        drive = family.sampled(curve["number"])
        middles = [(values[1:] + values[:-1]) / 2 for values in (drive.positions_m, drive.speeds_mps)]
        control = np.diff(drive.speeds_mps) / np.diff(drive.times_s) + family.course.resistance_mps2(*middles)
        assert 199 * 1.06 * control.clip(0) @ np.diff(drive.positions_m) == pytest.approx(curve["energy_kj"], rel=3e-3)
        assert control.max() <= 0.6 + 1e-3
        assert np.all(drive.speeds_mps <= family.course.limit_mps(drive.positions_m) + 1e-6)


@pytest.mark.parametrize(
    "words",
    [
        ["algo.energy=kinetic"],
        ["algo.energy=physical", "algo.coasting=false"],
        ["algo.coasting=true", "algo.coast_levels=2"],
    ],
)
def test_front_and_bests_equal_brute_force_across_chunks(monkeypatch, words):
    monkeypatch.setattr(family_module, "CHUNK", 250)
    family, _, result = screened("algo.speed_levels=3", "algo.rate_levels=3", *words)
    curves, names = everything(family), ["time_s", "energy_kj", "comfort_mps2"]
    points = np.array(curves[names].tolist())
    beaten = ((points[:, None] <= points).all(2) & (points[:, None] < points).any(2)).any(0)
    assert sorted(result.front[names].tolist()) == sorted(set(map(tuple, points[~beaten])))
    assert (points[:, 0].min(), points[:, 0].max()) == pytest.approx(family.time_range_s)
    for second, best in zip(result.steps_s[result.counts > 0], result.best_by_time, strict=True):
        rivals = curves[np.floor(curves["time_s"] + 0.5) == second]
        assert best[0]["energy_kj"] == pytest.approx(rivals["energy_kj"].min(), rel=1e-5)
        assert best[1]["comfort_mps2"] == rivals["comfort_mps2"].min()


def test_a_real_section_reports_its_gap_and_exports(trainctl):
    words = [
        "section=rongjing_wanyuan",
        "train=dkz32",
        "algo.energy=physical",
        "algo.export_all=true",
        "algo.speed_levels=7",
        "algo.coast_levels=5",
    ]
    metrics = trainctl.run("train", "task=curves", *words)
    assert 0 < metrics["optimality_gap_pct"] < 20
    assert trainctl.read("run", "run.json")["concerns"] == []
    assert pyarrow.parquet.read_table("run/curves.parquet").num_rows == metrics["curves_feasible"]


def test_without_bands_the_stop_filter_keeps_the_good_curves():
    words = "section=rongjing_wanyuan", "algo.coasting=false", "algo.mode=energy", "algo.speed_levels=7"
    _, _, result = screened(*words)
    filtered = screened(*words, "algo.min_stop_accuracy_pct=98.5")[2]
    assert result.selected["energy_kj"].mean() < filtered.selected["energy_kj"].mean()
    assert result.selected["stop_error_m"].max() > 0.045 >= filtered.selected["stop_error_m"].max()


def test_a_poor_selection_says_what_to_try(trainctl):
    words = "section=jiugong_xiaohongmen", "train=dkz32", "algo.coasting=false", "algo.speed_levels=3"
    result = trainctl("train", "task=curves", *words)
    assert "more energy than the optimum. Try algo.coasting=true" in result.err


@pytest.mark.parametrize("step_s", [1, 0.1])
def test_the_papers_selection_is_the_best_curve_for_each_time(monkeypatch, step_s):
    monkeypatch.setattr(family_module, "CHUNK", 250)
    words = "experiment=curves_paper", "algo.speed_levels=3", "algo.rate_levels=3", f"algo.time_step_s={step_s}"
    family, _, result = screened(*words)
    curves = everything(family)
    scores = sum(curves[name] / curves[name].mean() for name in ("energy_kj", "comfort_mps2"))
    steps = np.floor(curves["time_s"] / step_s + 0.5)
    selected = np.isin(curves["number"], result.selected["number"])
    assert sorted(steps[selected]) == sorted(set(steps))
    assert scores[selected] == pytest.approx([scores[steps == step].min() for step in steps[selected]])


def test_a_selection_for_each_time_can_ask_for_an_exact_stop():
    result = screened("experiment=curves_paper", "algo.speed_levels=4", "algo.min_stop_accuracy_pct=90")[2]
    assert result.selected["stop_error_m"].max() <= 0.3


@pytest.mark.parametrize("selection", ["one_time", "each_time"])
def test_punctuality_by_time_counts_from_each_curves_own_step(trainctl, undrawn, selection):
    words = "algo.speed_levels=5", "algo.rate_levels=3", f"algo.selection={selection}"
    metrics = trainctl.run("train", "experiment=curves_paper", *words)
    by_time = pandas.read_csv("run/best_by_time.csv")
    late_s = (by_time["time_s"] - by_time["trip_time_s"]).abs()
    assert late_s.max() <= 0.5
    assert by_time["punctuality_pct"].to_numpy() == pytest.approx(100 - 10 * late_s)
    assert metrics["best_time_s"] == pytest.approx(metrics["planned_time_s"], abs=1)
