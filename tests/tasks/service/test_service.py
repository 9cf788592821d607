import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from scripts.common import job
from tests.readers.helpers import write_tables
from tests.tasks.service.lines import SMALL, assert_balance
from trainctl.driving.indices import fleet_indices
from trainctl.driving.journey import Journey
from trainctl.driving.planning.rehearsal import timed_plan
from trainctl.errors import InputError, InputWarning
from trainctl.railway.optimum.planner import minimum_time_s
from trainctl.railway.units import KWH
from trainctl.tasks.service.indices import min_separation_s, service_indices
from trainctl.tasks.service.times import Times

ROUND_TRIP = "station,arrival,departure\nA,,0\nB,95,115\nC,240,265\nD,360,510\nB,700,733\nA,830,\n"


def measured(problem):
    metrics = service_indices(problem, problem.given)
    assert_balance(metrics)
    return metrics


def given(*words):
    return job("algo=given", *SMALL, *words).problem


def timetable(tmp_path, text):
    (path := tmp_path / "times.csv").write_text(text)
    return f"section.timetable={path}"


def test_the_default_agrees_with_a_separate_program():
    metrics = measured(job("algo=given").problem)
    expected = {"traction_kwh_at_line": 305.8, "offered_kwh": 118.2, "substation_kwh": 218.8, "min_voltage_v": 760}
    assert {name: metrics[name] for name in expected} == pytest.approx(expected, rel=0.015)
    assert (metrics["fleet"], metrics["min_separation_s"]) == (17, 254 - 30)


def test_a_round_trip_asks_for_what_the_simulator_counts(small):
    problem, net_kwh = small.problem, 0.0
    for course, running_s in zip(problem.route.courses, problem.given.running_s, strict=True):
        net_kwh += fleet_indices(timed_plan(Journey(course, running_s), "energy_index")[1])["net_kwh"].item()
    standing_kwh = 50e3 * (problem.cycle_s - problem.given.running_s.sum()) / KWH
    assert problem.headway(problem.given).loads.asked_w.sum() / KWH == pytest.approx(net_kwh + standing_kwh, rel=2e-3)


def test_a_train_alone_reuses_only_what_its_auxiliaries_take(small):
    problem = replace(small.problem, headway_s=1200)
    metrics, motor_w = measured(problem), problem.headway(problem.given).seconds["motor_w"]
    assert metrics["fleet"] == 1
    own_kwh = np.clip(-motor_w, 0, 50e3).sum() / KWH
    assert metrics["offered_kwh"] - metrics["burnt_kwh"] == pytest.approx(own_kwh, rel=1e-4)
    assert measured(given("task.headway_s=1200"))["reused_pct"] == pytest.approx(0, abs=1e-3)


def test_inverters_take_what_would_be_burnt(small):
    plain = measured(small.problem)
    inverting = measured(replace(small.problem, supply=small.problem.supply._replace(inverter_v=850)))
    assert plain["inverted_kwh"] == 0 < plain["burnt_kwh"] and inverting["burnt_kwh"] < 0.01 * plain["burnt_kwh"]
    assert inverting["substation_kwh"] < plain["substation_kwh"]


def test_each_train_ends_a_headway_where_the_one_ahead_began_it(small):
    loads = small.problem.headway(small.problem.given).loads
    positions_m, tracks = loads.positions_m.T.ravel(), loads.tracks.T.ravel()
    moves_m = np.diff(positions_m, append=positions_m[0])
    assert np.abs(moves_m).max() < 70 / 3.6
    assert set(tracks[moves_m > 1]) == {0} and set(tracks[moves_m < -1]) == {1}
    assert (positions_m.min(), positions_m.max()) == pytest.approx((0, 2700), abs=0.3)


def test_both_ways_have_the_slack_rounded_up_and_the_tasks_dwell(small):
    times, courses = small.problem.given, small.problem.route.courses
    assert times.running_s.tolist() == [math.ceil(1.15 * minimum_time_s(course)) for course in courses]
    assert times.durations_s[1::2].tolist() == [30, 30, 120, 30, 30]
    assert given("section.dwell_s=0").given.durations_s[1::2].tolist() == [0, 0, 120, 0, 0]


@pytest.mark.parametrize(("total_s", "fleet"), [(880, 10), (881, 11)])
def test_the_fleet_is_the_fewest_trains_that_leave_the_turnaround(total_s, fleet):
    assert Times(np.array([300, total_s - 600, 300]), 1).fleet(100, 120) == fleet


def test_a_timetable_of_the_way_out_lends_its_dwells_and_slack(tmp_path):
    problem = given(timetable(tmp_path, "station,arrival,departure\nA,,0\nB,95,115\nC,240,265\nD,360,\n"))
    assert problem.given.durations_s[1::2].tolist() == [20, 25, 120, 25, 20]
    minima_s = np.array([*map(minimum_time_s, problem.route.courses)])
    assert problem.given.running_s[3:].tolist() == np.ceil(([95, 125, 95] / minima_s[:3])[::-1] * minima_s[3:]).tolist()


def test_a_timetable_of_the_round_trip_may_skip_a_station_on_the_way_back(tmp_path):
    prepared = job("algo=given", *SMALL, timetable(tmp_path, ROUND_TRIP))
    assert prepared.problem.given.durations_s.tolist() == [95, 20, 125, 25, 95, 150, 190, 33, 97]
    assert measured(prepared.problem)["min_separation_s"] == 140 - 33
    with pytest.warns(InputWarning, match="turnaround_s=200 has no effect"):
        replace(prepared.task, turnaround_s=200).prepare(prepared.setup)
    part = given(timetable(tmp_path, ROUND_TRIP), "section.to_stop=B")
    assert part.given.durations_s.tolist() == [95, 120, 97]


def test_substations_count_from_the_first_stop_driven(tmp_path):
    assert given("section.from_stop=C", "section.to_stop=A").substations_m.tolist() == [0, 1100, 1900]
    sheets = {
        "track": [["position_m", "speed_limit_kmh", "gradient_permille"], [5000, 60, 0]],
        "stations": [["station", "position_m"], ["A", 5000], ["B", 6000]],
        "substations": [["position_m"], [5200], [6500]],
    }
    words = (
        "algo=given",
        "section=file",
        f"section.path={write_tables(tmp_path / 'line', sheets)}",
        "section.from_stop=B",
    )
    assert job(*words).problem.substations_m.tolist() == [-500, 800]
    assert job(*words, "supply.substations_m=[300]").problem.substations_m.tolist() == [300]


def test_a_delay_is_carried_to_the_terminal_and_no_farther():
    times = Times(np.array([100, 30, 100, 5, 100, 12, 100, 30, 100]), 5)
    assert times.disturbed(np.array([4, -8, 7]), 1000).durations_s[1::2].tolist() == [34, 0, 13, 37]
    assert times.disturbed(np.array([9, 9, 9]), times.total_s + 2).durations_s[1::2].tolist() == [39, 8, 0, 32]


def test_separation_is_from_one_trains_departure_to_the_next_ones_arrival():
    times = Times(np.array([100, 30, 100, 30, 100, 300, 100]), 5)
    late, early = (times.disturbed(np.array([by_s, 0]), 2000) for by_s in (10, -5))
    assert min_separation_s([times], 90) == 60
    assert min_separation_s([late, early, times], 90) == 60 - 10 - 5


def test_under_noise_all_timetables_meet_the_same_draws(small):
    problem = replace(small.problem, dwell_errors_s=tuple(range(-5, 6)))
    times, other = problem.given, problem.given.changed(np.array([0, 3, 0, -3, *[0] * 7]))
    first, second = ([trip.durations_s - each.durations_s for trip in problem.trips(each)] for each in (times, other))
    assert np.array_equal(first, second)
    assert set(np.array(first)[:, times.dwells].ravel()) == set(range(-5, 6))
    noisy, planned = measured(problem), measured(small.problem)
    assert noisy["traction_kwh_at_line"] == pytest.approx(planned["traction_kwh_at_line"])
    assert noisy["burnt_kwh"] != pytest.approx(planned["burnt_kwh"], rel=1e-3)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("section.stations=[]", "has no stations"),
        ("task.headway_s=25", "headway_s=25 is no longer than the dwell of 30 s at B"),
        ("supply.substations_m=[]", "no substation in reach"),
        ("supply.substations_m=[90000]", "no substation is in reach.*between 0 and 2700 m"),
        ("supply.substations_m=[0,0]", "lists 0 m twice"),
        ("supply.taper_v=[800,1000]", "starts below supply.no_load_v=850"),
        ("supply.taper_v=[1000,900]", "does not rise"),
        ("supply.inverter_v=840", "inverter_v=840 is below supply.no_load_v=850"),
        ("supply.source_ohm=1", r"too weak for this service: \d+ s into the headway.* at [\d,]+ m on the way"),
        ("section.timing_points=[[400,10,null]]", "cannot keep section.timing_points"),
        ("section.to_stop=B task.dwell_noise_s=5", "no stop on the way"),
    ],
)
def test_bad_input_is_refused(words, message):
    with pytest.raises(InputError, match=message):
        given(*words.split())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("A,830,\n", "", "does not then run once from D to A"),
        ("B,700", "B,560", "50 s from D to B is too short"),
        ("D,360,", "D,,", "turns back at D, but its wait there is not given"),
    ],
)
def test_a_bad_way_back_is_refused(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        given(timetable(tmp_path, ROUND_TRIP.replace(old, new)))


@pytest.mark.parametrize("word", ["supply=dc1500", "supply.no_load_v=800"])
@pytest.mark.parametrize("verb", ["eval", "show"])
def test_another_task_refuses_a_supply(trainctl, verb, word):
    result = trainctl(verb, "algo=pid", word)
    assert result.status == 2 and "task=service" in result.err and not Path("outputs").exists()


def test_a_crowded_platform_and_a_low_voltage_are_concerns(small):
    def kinds(**metrics):
        return [concern.kind for concern in small.task.concerns(small.problem, small.algo, metrics)]

    assert kinds(min_separation_s=45, min_voltage_v=600) == []
    assert kinds(min_separation_s=45, min_voltage_v=599) == ["low_voltage"]
    assert kinds(min_separation_s=44, min_voltage_v=499, saving_pct=-1) == ["crowded", "low_voltage", "wasteful"]


def test_listed_dwell_errors_are_drawn_with_equal_chances():
    problem = given("task.dwell_errors_s=[-2,0,0,7]")
    errors = np.array(
        [(trip.durations_s - problem.given.durations_s)[trip.dwells] for trip in problem.trips(problem.given)]
    )
    assert [np.mean(errors == error) for error in (-2, 0, 7)] == pytest.approx([0.25, 0.5, 0.25], abs=0.05)
    assert given("experiment=service_observed_dwells").dwell_errors_s[-1] == 71
    with pytest.raises(InputError, match="both give"):
        given("experiment=service_observed_dwells", "task.dwell_noise_s=5")


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"min_voltage_v": 590}, "supply.full_power_v=600"),
        ({"min_voltage_v": 490}, "supply.lowest_v=500"),
        ({"min_separation_s": -3}, "two trains stand at one platform"),
    ],
)
def test_a_service_that_no_real_line_would_run_is_warned_of(small, changed, message):
    (concern,) = small.task.concerns(
        small.problem, small.algo, {"min_voltage_v": 601, "min_separation_s": 60} | changed
    )
    assert message in concern.message
