import datetime

import pytest

from scripts.common import job
from tests.railway.files.helpers import workbook_of, write_tables
from trainctl.errors import InputError, InputWarning
from trainctl.railway.files.timetables import read_timetable

pytestmark = pytest.mark.filterwarnings("error::trainctl.errors.InputWarning")
STATIONS = ["Jiugong", "Xiaohongmen", "Xiaocun"]
START_S = 86_400 - 200  # so that the train stands at Xiaohongmen as midnight passes
TIMES_S = [(None, 0), (185, 215), (320, None)]
EPOCH = datetime.datetime(2025, 3, 9)


@pytest.fixture(scope="module")
def line():
    return job("algo=constant", "section=yizhuang").problem.setup.section.line


def plan(path, line, dwell_s=0):
    calls = read_timetable(path, line, dwell_s).part(None, None).calls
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
