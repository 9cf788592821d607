"""The cases in data/cases/published: shapes met in published feeds and researchers' files."""

import shutil
import warnings
from pathlib import Path

import pytest

from scripts.common import job_with_warnings as job
from scripts.results.driven import drive
from tests.readers.helpers import CASES, in_kmh, read_line, read_section, settings
from trainctl.config.composition import Composer
from trainctl.config.job import Job
from trainctl.config.options import Options
from trainctl.errors import InputError, InputWarning
from trainctl.railway.optimum.planner import minimum_time_s

PUBLISHED = CASES / "published"
pytestmark = pytest.mark.filterwarnings("error::trainctl.errors.InputWarning")


def line(case, name="line.csv"):
    return "section=file", f"section.path={PUBLISHED / case / name}"


def feed(case):
    return *line(case), f"section.timetable={PUBLISHED / case / 'feed'}", "section.trip_id=t"


def running_s(*words):
    return [round(journey.trip_time_s, 1) for journey in job("algo=optimal", *words).problem.journeys]


def minimum_s(*words):
    return minimum_time_s(job("algo=optimal", *words).problem.journeys[0].course)


def trip(tmp_path, rows, extra="", case="equal_times"):
    """The words for a feed with these rows of arrival, departure and stop."""
    (folder := tmp_path / "feed").mkdir()
    (folder / "stops.txt").write_text("stop_id,stop_name\na,Alder\nb,Birch\nc,Cedar\nd,Dogwood\nx,Elm\n")
    lines = [f"t,{number},{row}" for number, row in enumerate(rows.split())]
    (folder / "stop_times.txt").write_text(
        "\n".join([f"trip_id,stop_sequence,arrival_time,departure_time,stop_id{extra}", *lines])
    )
    return *line(case), f"section.timetable={folder}", "section.trip_id=t"


def test_equal_times_give_no_dwell_so_the_users_comes_off():
    control = f"section.timetable={PUBLISHED}/equal_times/control.csv"
    assert running_s(*feed("equal_times"), "section.dwell_s=30") == [90, 120, 120]
    assert running_s(*line("equal_times"), control, "section.dwell_s=30") == [90, 120, 120]
    runs = drive("algo=optimal", *feed("equal_times"), "section.dwell_s=30")
    assert sum(run["traction_kwh"] for run in runs) == pytest.approx(22.29, rel=0.005)
    assert running_s(*feed("equal_times"), "section.dwell_s=0") == [120, 150, 120]
    with pytest.raises(InputError, match=r"section.dwell_s=60 comes off"):
        running_s(*feed("equal_times"), "section.dwell_s=60")


def test_without_a_dwell_of_the_users_equal_times_are_warned_of():
    with pytest.warns(InputWarning, match="Set section.dwell_s"):
        assert running_s(*feed("equal_times")) == [120, 150, 120]
    with pytest.warns(InputWarning, match="Set section.dwell_s"):
        assert job("algo=given", *feed("equal_times")).problem.given.durations_s[:5].tolist() == [120, 0, 150, 0, 120]
    typed = job("algo=given", *feed("equal_times"), "section.dwell_s=30")
    assert typed.problem.given.durations_s[:5].tolist() == [90, 30, 120, 30, 120]


def test_a_feed_with_one_time_a_stop_is_warned_of_too(tmp_path):
    words = trip(tmp_path, ",8:00:00,a ,8:02:00,b ,8:04:30,c")
    with pytest.warns(InputWarning, match="only one time is given at 1 stop.*Set section.dwell_s"):
        assert running_s(*words) == [120, 150]
    assert running_s(*words, "section.dwell_s=30") == [90, 150]


def test_an_earlier_run_keeps_its_result_until_a_dwell_is_typed():
    stored = job("algo=optimal", *feed("equal_times"), "section.dwell_s=30").config
    del stored["section"]["dwell_in_running"]

    def first_s(*words):
        return Job.prepare(Composer(Options(), stored).compose(words), Options()).problem.journeys[0].trip_time_s

    with pytest.warns(InputWarning, match="Set section.dwell_s"):
        assert first_s() == 120
    assert first_s("section.dwell_s=30") == 90


def test_a_service_takes_the_trips_headway_and_its_run_keeps_it(trainctl, undrawn):
    assert trainctl.run("eval", "algo=given", *feed("frequencies"))["fleet"] == 2
    assert "headway_s: 600" in Path("run/config.yaml").read_text()
    assert trainctl.run("eval", "run=run", "task.headway_s=null", into="again")["fleet"] == 2
    assert job("algo=given", *feed("frequencies"), "task.headway_s=254").problem.headway_s == 254


def test_of_several_headways_the_shortest_is_taken(tmp_path):
    folder = shutil.copytree(PUBLISHED / "frequencies/feed", tmp_path / "feed")
    with (folder / "frequencies.txt").open("a") as file:
        file.write("t,22:00:00,23:00:00,300\nother,22:00:00,23:00:00,100\n")
    with pytest.warns(InputWarning, match=r"shortest is taken.*task.headway_s"):
        assert job("algo=given", *feed("frequencies"), f"section.timetable={folder}").problem.headway_s == 300


def test_a_stop_on_successive_rows_is_one_call():
    assert running_s(*feed("listed_twice")) == [120, 120]
    assert job("algo=optimal", *feed("listed_twice")).setup.section.times.calls[1].least_dwell_s == 60


def test_with_equal_shares_only_the_total_has_to_fit():
    words = *feed("same_minute"), "section.dwell_s=0"
    with pytest.raises(InputError, match=r"task.share_slack=equal"):
        running_s(*words)
    assert sum(running_s(*words, "task.share_slack=equal")) == pytest.approx(360, abs=0.2)
    assert sum(job("algo=given", *words, "task.share_slack=equal").problem.given.running_s[:3]) == pytest.approx(
        361, abs=1
    )


def test_so_it_is_between_exact_times(tmp_path):
    rows = "8:00:00,8:00:00,a,1 8:03:00,8:03:00,b,0 8:03:00,8:03:00,c,0 8:06:00,8:06:00,d,1"
    equal = running_s(*feed("same_minute"), "section.dwell_s=10", "task.share_slack=equal")
    assert running_s(*trip(tmp_path, rows, ",timepoint"), "section.dwell_s=10") == equal


def test_a_name_that_the_line_has_twice_is_the_next_in_the_order_driven(tmp_path):
    assert running_s(*feed("ring")) == [120, 120, 180]
    assert running_s(*feed("ring"), "section.from_stop=Birch", "section.to_stop=Alder") == [120, 180]
    back = trip(tmp_path, ",8:00:00,a 8:02:00,8:02:30,c 8:05:00,8:05:30,b 8:07:20,,a", case="ring")
    journeys = job("algo=optimal", *back).problem.journeys
    assert [journey.course.section.length_m for journey in journeys] == [1100, 1400, 1200]
    with pytest.raises(InputError, match="is a ring"):
        job("algo=given", *feed("ring"))


def test_a_trip_that_goes_on_round_the_ring_is_not_driven_backwards(tmp_path):
    with pytest.raises(InputError, match="round the ring"):
        running_s(*trip(tmp_path, ",8:00:00,b 8:02:00,8:02:30,c 8:05:00,8:05:30,a 8:15:00,,b", case="ring"))


def test_dwells_come_off_before_the_time_is_shared_out():
    with pytest.warns(InputWarning, match="shared out by distance"):
        assert running_s(*feed("untimed"), "section.dwell_s=30") == [96, 112]


@pytest.mark.parametrize("rows", [",8:00:00,c ,,d 8:04:30,,x", ",8:00:00,x ,,a 8:04:30,,b"])
def test_a_stop_without_times_at_the_lines_end_takes_them_from_beyond(tmp_path, rows):
    with warnings.catch_warnings(record=True, action="always") as given:
        assert running_s(*trip(tmp_path, rows), "section.dwell_s=30") == [120]
    assert "shared out evenly" in str(given[-1].message)


def test_a_gap_in_a_moving_trains_log_is_refused():
    words = "algo=recorded", *line("missing_rows")
    with pytest.raises(InputError, match=r"gap from 50 to 100 s.*algo.max_gap_s=50"):
        drive(*words, f"algo.path={PUBLISHED}/missing_rows/drive.csv")
    (bridged,) = drive(*words, f"algo.path={PUBLISHED}/missing_rows/drive.csv", "algo.max_gap_s=50")
    (whole,) = drive(*words, f"algo.path={PUBLISHED}/missing_rows/control.csv")
    assert (bridged["traction_kwh"], whole["traction_kwh"]) == pytest.approx((16.03, 24.03), abs=0.01)


def test_blank_cells_of_a_log_are_not_to_be_deleted(tmp_path):
    text = (PUBLISHED / "missing_rows/drive.csv").read_text().replace("\n2,2,2\n", "\n2,2,\n")
    (tmp_path / "drive.csv").write_text(text)
    with pytest.raises(InputError, match="position_m is empty") as error:
        drive("algo=recorded", *line("missing_rows"), f"algo.path={tmp_path}/drive.csv", "algo.max_gap_s=50")
    assert "delete" not in str(error.value)


def test_the_first_and_last_rows_show_where_in_its_row_a_station_lies():
    for name in ("line.csv", "control.csv"):
        assert minimum_s(*line("station_at_row_end", name)) == pytest.approx(112.12, abs=0.05)
    assert minimum_s(*line("station_at_row_end"), "section.stations_at=start") == pytest.approx(105.14, abs=0.05)


def test_where_they_do_not_the_start_is_taken_with_a_warning(read):
    text = "length (m),limit (km/h),gradient (‰),station / 800,80,0,A / 700,80,0,B / 500,40,0,C"
    with pytest.warns(InputWarning, match="section.stations_at"):
        assert read(text, read_line).stops_m == (0, 800, 1500)
    assert read(text, read_line, {"stations_at": "end"}).stops_m == (800, 1500, 2000)


def test_a_row_of_length_0_only_marks_a_station(read):
    section = read_section(PUBLISHED / "marker_rows/line.csv")
    assert (section.length_m, in_kmh(section)) == (1200, [(0, 80), (700, 60)])
    blank = read("length (m),gradient (‰),limit (km/h),station / ,,,A / 700,4,80, / 500,0,60, / ,,,B")
    assert (blank.length_m, in_kmh(blank)) == (1200, [(0, 80), (700, 60)])


def test_a_category_chooses_the_rows():
    assert minimum_s(*line("categories"), "section.category=Passenger") == pytest.approx(166.4, abs=0.1)
    with pytest.warns(InputWarning, match=r"lowest limit holds.*section.category: freight, passenger"):
        assert minimum_s(*line("categories")) == pytest.approx(236.1, abs=0.1)
    with pytest.raises(InputError, match="Did you mean passenger"):
        minimum_s(*line("categories"), "section.category=pasenger")


def test_categories_of_rows_without_ends_and_rows_for_every_train(read):
    text = "position_m,limit_kmh,gradient_permille,车种 / 0,80,0,客车 / 0,50,0,货车 / 900,40,0,all / 2000,,,"
    assert in_kmh(read(text, keys={"category": "客车"})) == [(0, 80), (900, 40)]
    with pytest.warns(InputWarning, match="section.category"):
        assert in_kmh(read(text)) == [(0, 50), (900, 40)]


@pytest.mark.parametrize(
    ("rows", "passenger", "lowest"),
    [
        (
            "0,3000,80,0,passenger / 0,3000,50,0,freight / 1000,1500,30,0,Freight & passenger",
            [80, 30, 80],
            [50, 30, 50],
        ),
        ("0,3000,80,0,all / 1000,1500,30,0,freight", [80], [80, 30, 80]),
        ("0,3000,80,0,all / 0,500,60,0,客车 / 0,500,30,0,goods", [60, 80], [30, 80]),
    ],
)
def test_categories_under_any_header_several_in_a_cell_or_one_beside_all(read, rows, passenger, lowest):
    text = f"from_m,to_m,limit_kmh,gradient_permille,service / {rows}"
    assert [limit for _, limit in in_kmh(read(text, keys={"category": "passenger"}))] == passenger
    with pytest.warns(InputWarning, match="rows differ by service"):
        assert [limit for _, limit in in_kmh(read(text))] == lowest


def test_a_category_holds_in_every_table_and_a_dropped_lookalike_is_named(tmp_path):
    header = "from_m,to_m,limit_kmh,category"
    (tmp_path / "limits.csv").write_text(f"{header},gradient_permille\n0,3000,80,EMU,0\n0,3000,50,heavy,0\n")
    (tmp_path / "restrictions.csv").write_text(f"{header}\n1000,1500,30,heavy\n2000,2500,40,old EMU\n")
    with pytest.warns(InputWarning) as told:
        assert in_kmh(read_section(tmp_path, category="emu")) == [(0, 80)]
    assert "leaves out the rows for old EMU" in str(told[0].message)


def test_keys_give_the_units_that_a_file_lacks():
    times = *line("no_units"), f"section.timetable={PUBLISHED}/no_units/times.csv"
    log = "algo=recorded", *line("no_units", "flat.csv"), f"algo.path={PUBLISHED}/no_units/drive.csv"
    assert running_s(*times, "section.time_unit=min") == [120] * 3
    assert drive(*log, "algo.speed_unit=mps")[0]["traction_kwh"] == pytest.approx(24.03, abs=0.01)
    with pytest.raises(InputError, match=r"section.time_unit"):
        running_s(*times)
    with pytest.raises(InputError, match=r"algo.speed_unit"):
        drive(*log)


def test_a_file_may_be_both_the_line_and_its_timetable():
    words = *line("one_file"), f"section.timetable={PUBLISHED}/one_file/line.csv", "section.line_speed_kmh=80"
    with pytest.warns(InputWarning, match="taken as level"):
        assert running_s(*words) == [120, 130]


def test_a_code_page_can_be_named():
    path = PUBLISHED / "shift_jis/line.csv"
    columns = {"駅名": "station", "キロ程": "position", "制限速度": "limit", "勾配": "gradient"}
    found = read_line(path, encoding="cp932", columns=columns)
    assert (found.stations, found.stops_m) == (("桜町", "梅田山", "松原"), (0, 1400, 2900))
    with pytest.raises(InputError, match=r"read as gbk, which is a guess.*section.encoding"):
        read_line(path, columns=columns)
    for name in ("japanese", "hex"):
        with pytest.raises(InputError, match=f"section.encoding={name} is not known"):
            _ = settings(path, encoding=name).line


@pytest.mark.parametrize(
    "words",
    [
        ("algo=pid", "section.slack_pct=15"),
        ("algo=pid", *feed("frequencies"), "section.dwell_s=0"),
        ("algo=pid", "section=yizhuang", "section.dwell_in_running=true"),
        ("algo=ston_general", "algo.decisions=60000"),
        ("algo=pid", "section=yizhuang", "task.share_slack=equal"),
        ("algo=pid", *line("marker_rows"), "section.encoding=cp932"),
        ("algo=fuzzy", "task.runs=1", "task.reference=optimal"),
        ("algo=fuzzy", "task.runs=1", "reward.energy=0.13"),
        ("algo=given", *line("equal_times"), "section.timetable=times.csv", "task.turnaround_s=120"),
    ],
)
@pytest.mark.filterwarnings("default::trainctl.errors.InputWarning")
def test_a_typed_key_without_effect_is_warned_of_even_at_its_default(trainctl, undrawn, words):
    Path("times.csv").write_text("station,arrival,departure\nAlder,,0\nBirch,120,270\nAlder,390,\n")
    result, key = trainctl("eval", *words), words[-1].partition("=")[0]
    assert result.status == 0 and key.replace("energy", "*") in result.err and "has no effect" in result.err
