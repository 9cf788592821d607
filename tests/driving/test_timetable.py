import itertools
import json

import numpy as np
import pytest

from scripts.common import job
from trainctl.driving.trade_off import least_energy_curve, saving_kwh_per_s
from trainctl.errors import InputError
from trainctl.railway.optimum.planner import bound, minimum_time_s

LINE = ("algo=optimal", "section=yizhuang", "task.stop_at_stations=true")
UNITS = {"position": "m", "lower time constraint": "s", "upper time constraint": "s"}
UNITS |= {"lower speed constraint": "km/h", "upper speed constraint": "km/h"}


def times_s(*words):
    return [journey.trip_time_s for journey in job(*words).problem.journeys]


@pytest.fixture
def timetable(tmp_path):
    def timetable(content):
        is_journey = isinstance(content, list)
        text = json.dumps({"timing points": {"units": UNITS, "values": content}}) if is_journey else content
        (tmp_path / "times").write_text(text.replace(" / ", "\n"))
        return f"section.timetable={tmp_path / 'times'}"

    return timetable


def test_moving_a_second_between_optimally_shared_sections_saves_nothing():
    words = (*LINE, "section.to_stop=4", "algo.objective=net_kwh")
    journeys = job(*words, "task.share_slack=optimal").problem.journeys
    assert sum(journey.trip_time_s for journey in journeys) == pytest.approx(sum(times_s(*words)))
    kwh = [[bound(j.course, j.trip_time_s + by, "net_kwh").net_kwh for by in (-1, 0, 1)] for j in journeys]
    for giver, taker in itertools.permutations(kwh, 2):
        assert giver[0] + taker[2] > giver[1] + taker[1]
    for journey, (less, _, more) in zip(journeys, kwh, strict=True):
        assert saving_kwh_per_s(journey.course, journey.trip_time_s, "net_kwh") == pytest.approx(
            (less - more) / 2, rel=0.03
        )
    curve = least_energy_curve([j.course for j in journeys], [j.trip_time_s for j in journeys], "net_kwh")
    assert np.interp(sum(j.trip_time_s for j in journeys), *curve) == pytest.approx(
        sum(row[1] for row in kwh), rel=0.01
    )


def test_the_built_in_line_has_the_published_energies(ttobench):
    train = ("train=file", f"train.path={ttobench}/trains/CN_Beijing_Subway.json", "train.length_m=0")
    for sharing, expected in (("equal", 195.39), ("optimal", 194.20)):
        journeys = job(
            *LINE, *train, "section.to_stop=13", "algo.objective=net_kwh", f"task.share_slack={sharing}"
        ).problem.journeys
        assert sum(minimum_time_s(journey.course) for journey in journeys) == pytest.approx(1343.8, rel=0.003)
        assert sum(bound(j.course, j.trip_time_s, "net_kwh").net_kwh for j in journeys) == pytest.approx(
            expected, rel=0.003
        )


def test_a_timetable_gives_the_way_and_its_times(timetable):
    given = timetable("station,running time / Wanyuan, / Yizhuangqiao,200 / Jiugong,100")
    with pytest.raises(
        InputError, match=r"line 4: .* 100 s from Yizhuangqiao to Jiugong is under the minimum of 117\.9 s"
    ):
        job("algo=optimal", "section=yizhuang", given)
    assert times_s("algo=optimal", "section=yizhuang", given, "section.to_stop=Yizhuangqiao") == [200]
    with pytest.raises(InputError, match="does not call at Ciqu"):
        job(*LINE, given, "section.to_stop=Ciqu")
    given = timetable("station,running time / Wanyuan, / Yizhuangqiao,300 / Jiugong,100")
    journeys = job(*LINE, given, "task.share_slack=equal").problem.journeys
    assert sum(journey.trip_time_s for journey in journeys) == pytest.approx(400)
    assert np.ptp([journey.trip_time_s / minimum_time_s(journey.course) for journey in journeys]) < 1e-9


def test_timing_points_count_from_the_first_departure_with_dwells(timetable):
    given = timetable("station,arr,dep / 0,,1000 / 1,1200,1230 / 2,1350,")
    journeys = job(*LINE, given, "section.timing_points=[[3231,290,null]]").problem.journeys
    assert [[point[:2] for point in journey.course.section.timing_points] for journey in journeys] == [[], [(600, 60)]]
    with pytest.raises(InputError, match=r"20\.0 s are allowed from the timing point at 3231 m .* needs 4\d\.\d s"):
        job(*LINE, given, "section.timing_points=[[3231,330,null]]")


def test_a_journeys_windows_give_the_times(timetable):
    rows = [
        [0, 0, 0, 0, 0],
        [2631, 180, 200, 0, 0],
        [2631, 240, 260, 0, 0],
        [3906, 300, 900, 0, 0],
        [5000, None, 520, 0, 0],
    ]
    first, second, third = job(*LINE, timetable(rows), "section.dwell_s=20").problem.journeys
    assert (first.trip_time_s, third.course.section.name) == (199.5, "yizhuang Xiaohongmen-5000 m")
    # The wide window at Xiaohongmen leaves the 260 s of running to be shared.
    assert second.trip_time_s + third.trip_time_s == pytest.approx(259.5)
    assert second.trip_time_s / minimum_time_s(second.course) == pytest.approx(
        260 / (minimum_time_s(second.course) + minimum_time_s(third.course))
    )


def test_the_published_journey_is_refused_but_for_its_first_part(ttobench):
    words = ["algo=optimal", "section=file", f"section.path={ttobench}/tracks/CH_StGallen_Wil.json", "train=file"]
    words += [
        f"train.path={ttobench}/trains/CH_Stadler_FLIRT_TPF.json",
        f"section.timetable={ttobench}/journeys/CH_StGallen_Wil_Journey_01.json",
    ]
    with pytest.raises(
        InputError, match=r"250\.0 s are allowed from the timing point at 20000 m .* needs 3\d\d.*'15000 m'"
    ):
        job(*words)
    (journey,) = job(*words, "section.to_stop=15000 m").problem.journeys
    assert journey.trip_time_s == 679.5
    assert journey.course.section.timing_points[0][:4] == pytest.approx((12500, 480, 540, 10 / 3.6))
