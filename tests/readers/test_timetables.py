import datetime

import pytest

from tests.readers.helpers import ORDINARY, settings, workbook_of, write_tables
from tests.readers.writers import WRITERS, Shown
from trainctl.errors import InputError, InputWarning
from trainctl.readers.timetables import read_timetable

pytestmark = pytest.mark.filterwarnings("error::trainctl.errors.InputWarning")
STATIONS = ["Jiugong", "Xiaohongmen", "Xiaocun"]
START_S = 86_400 - 200  # so that the train stands at Xiaohongmen as midnight passes
TIMES_S = [(None, 0), (185, 215), (320, None)]
EPOCH = datetime.datetime(2025, 3, 9)


def plan(path, line, dwell_s=0, **keys):
    calls = read_timetable(path, line, dwell_s, **keys).part(None, None).calls
    return [(call.stop.name, call.arrival.latest_s, call.departure.earliest_s) for call in calls]


EXPECTED = [("Jiugong", 0, 0), ("Xiaohongmen", 185, 215), ("Xiaocun", 320, 320)]


def moment(seconds):
    return EPOCH + datetime.timedelta(seconds=seconds)


@pytest.mark.parametrize(
    ("suffix", "written"),
    [
        (".csv", lambda s: f"{moment(s):%H:%M:%S}"),
        (".csv", lambda s: f"{moment(s):%I:%M:%S %p}"),
        (".csv", lambda s: f"{s // 3600}:{s // 60 % 60:02}:{s % 60:02}"),
        (".csv", lambda s: moment(s).isoformat()),
        (".csv", lambda s: f"{moment(s).isoformat()}.000Z"),
        (".csv", lambda s: f"{moment(s):%Y%m%dT%H%M%S}-0330"),
        (".csv", lambda s: f"{moment(s + 3600 * (s > 86_400)):%F %T}+0{1 + (s > 86_400)}:00"),  # the clocks go forward
        (".csv", lambda s: f"{moment(s):%T}+08"),
        (".ods", lambda s: Shown(s / 86_400, "h:mm:ss")),
        (".csv", lambda s: s - START_S),
        (".csv", lambda s: s % 86_400),
        (".xlsx", lambda s: f"{moment(s):%H:%M:%S}"),
        (".xlsx", lambda s: moment(s).time()),
        (".xlsx", lambda s: datetime.timedelta(seconds=s)),
        (".xlsx", moment),
        (".xlsx", lambda s: s),
    ],
)
def test_times_read_alike_in_every_form_and_across_midnight(tmp_path, line, suffix, written):
    rows = [
        [name, *(None if t is None else written(START_S + t) for t in times)]
        for name, times in zip(STATIONS, TIMES_S, strict=True)
    ]
    path = write_tables(tmp_path / f"times{suffix}", {"a": [["Station", "Arrival", "Departure"], *rows]})
    assert plan(path, line) == EXPECTED


def test_time_cells_that_were_added_up_past_midnight(tmp_path, line):
    rows = [
        [name, *(t if t is None else (START_S + t) / 86_400 for t in times)]
        for name, times in zip(STATIONS, TIMES_S, strict=True)
    ]
    workbook = workbook_of({"a": [["车站", "到达时刻", "出发时刻"], *rows]})
    for cell in (*workbook["a"]["B"], *workbook["a"]["C"]):
        cell.number_format = "h:mm:ss"
    workbook.save(tmp_path / "times.xlsx")
    assert plan(tmp_path / "times.xlsx", line) == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        "station,running time,dwell / Jiugong,, / Xiaohongmen,3:05,0:30 / Xiaocun,1:45, / Total,4:50,0:30",
        "stop;run time (s) / 3;0 / 2;185 / 1;105",
        "station,running_time_s,dwell_s / xiaohongmen,185,30 / XIAOCUN,105,",
        "from,to,running time / Jiugong,Xiaohongmen,185 / Xiaohongmen,Xiaocun,105",
        "from,to,dep,arr / Jiugong,Xiaohongmen,7:00,7:03:05 / Xiaohongmen,Xiaocun,7:03:35,7:05:20",
        "station,departure (hh:mm:ss) / Jiugong,7:00:00 / Xiaohongmen,7:03:35 / Xiaocun,7:05:20",
        "区间,运行时分 / Jiugong—Xiaohongmen,3分05秒 / Xiaohongmen至Xiaocun,1分45秒",
        "leg,run time / Jiugong -> Xiaohongmen,PT3M5S / Xiaohongmen to Xiaocun,1 min 45 s",
        "station,dep,arr / Jiugong - Xiaohongmen,7:00,7:03:05 / Xiaohongmen/Xiaocun,7:03:35,7:05:20",
        "station,arr (mm:ss),dep (mm:ss) / Jiugong,,0:00 / Xiaohongmen,3:05,3:35 / Xiaocun,5:20,",
        "Dwell in minutes / station,run time,dwell / Jiugong,, / Xiaohongmen,185,0.5 / Xiaocun,105,",
        "station,arrival,departure / Jiugong,-,0 / Xiaohongmen,185,-- / Xiaocun,320,-",
    ],
)
def test_other_layouts_give_the_same_timetable(tmp_path, line, text):
    (tmp_path / "times.csv").write_text(text.replace(" / ", "\n"))
    assert plan(tmp_path / "times.csv", line, dwell_s=30) == EXPECTED


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("station,arr,dep / Jiugong,,0 / Xiaohongman,185,", r"line 3: Xiaohongman .* Did you mean Xiaohongmen\?"),
        ("station,arr,dep / Jiugong,,7:00 / Ciqu,6:58,", "line 3.*no later than it leaves Jiugong"),
        ("station,arr,dep / 0,,0 / 1,200,190 / 2,300,", "line 3.*10 s before it arrives"),
        ("station,arr,dep,dwell / 0,,0, / 1,200,230,45 / 2,400,,", "line 3: the dwell is 45 s.*30 s"),
        ("station,running time / Xiaocun,100 / Jiugong,", "line 2.*the station that it leads to"),
        ("section,run time / Jiugong-Xiaohongman,185", r"line 2: Xiaohongman .* Did you mean Xiaohongmen\?"),
        ("section,run time / Jiugong-Xiaohongmen,185 / Xiaocun-Songjiazhuang,200", "line 3.*Join them"),
        ("station,run time (min),dwell / 0,, / 1,3,0.5 / 2,2,", "dwell has no unit"),
        ("station,arr,dep / 0,,0.3125 / 1,0.3146,", "fractions of a day"),
        ("station,arr,dep / 0,,7:00Z / 1,7:04,", "with a time zone and without"),
        ("station,arrival / Jiugong, / Ciqu,7:30", "line 2.*no departure"),
    ],
)
def test_a_bad_timetable_is_refused_with_its_line(tmp_path, line, text, message):
    (tmp_path / "times.csv").write_text(text.replace(" / ", "\n"))
    with pytest.raises(InputError, match=message):
        read_timetable(tmp_path / "times.csv", line, 0)


def test_a_station_without_times_is_passed(tmp_path, line):
    (tmp_path / "times.csv").write_text("station,arr,dep\nJiugong,,0\nXiaohongmen,|,|\nXiaocun,250,")
    with pytest.warns(InputWarning, match="Xiaohongmen, so the train does not stop"):
        assert plan(tmp_path / "times.csv", line) == [("Jiugong", 0, 0), ("Xiaocun", 250, 250)]


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        *((name, {}) for name in ("plain.csv", "typed_minutes.xlsx", "sections.csv", "iso.csv", "past_24.ods")),
        ("own_headers.csv", {"columns": {"Halt": "station", "In": "arrival", "Out": "departure"}}),
        ("gtfs", {"trip_id": "late"}),
    ],
)
def test_each_ordinary_timetable_runs_for_275_s_of_305(line, name, keys):
    expected = [("Jiugong", 0, 0), ("Xiaohongmen", 165, 195), ("Xiaocun", 305, 305)]
    assert plan(ORDINARY / "timetables" / name, line, **keys) == expected


@pytest.mark.parametrize("suffix", WRITERS)
def test_a_duration_in_a_workbook_is_read_as_it_is_shown(tmp_path, line, suffix):
    def typed(header, minutes):
        times = [Shown(count / 1440, "h:mm") for count in (185, minutes, 105)]
        rows = [["station", "run time", header], ["Jiugong"], ["Xiaohongmen", *times[:2]], ["Xiaocun", times[2]]]
        return plan(write_tables(tmp_path / f"times{suffix}", {"a": rows}), line)

    assert typed("dwell", 30) == EXPECTED
    assert typed("dwell (h:mm)", 2)[1] == ("Xiaohongmen", 185, 305)
    with pytest.raises(InputError, match="row 3: dwell 0:02 could be seconds or minutes"):
        typed("dwell", 2)


def test_one_mapping_serves_the_line_and_the_timetable(tmp_path):
    track = [["Mark (m)", "limit", "坡度", "Halt"], [0, 60, 0, "A-1"], [900, "", "", "B-2"]]
    path, times = write_tables(tmp_path / "line.csv", {"a": track}), tmp_path / "times.csv"
    times.write_text("Hop,Takes\nA-1-B-2,100")
    columns = {"Mark": "position", "Halt": "station", "Hop": "section", "Takes": "running time"}
    arrival = settings(path, timetable=times, columns=columns).times.calls[1]
    assert (arrival.stop, arrival.arrival.latest_s) == ((900, "B-2"), 100)
    for more, message in (({"Cant": "ignore"}, "no column or sheet Cant"), ({"Takes": "runing"}, "not known")):
        with pytest.raises(InputError, match=message):
            settings(path, timetable=times, columns=columns | more).stops()
