import shutil
import zipfile
from pathlib import Path

import pytest

from tests.readers.helpers import ORDINARY
from trainctl.errors import InputError, InputWarning
from trainctl.readers.gtfs import feed as feeds
from trainctl.readers.gtfs.trips import write_excerpt
from trainctl.readers.timetables import read_timetable

pytestmark = pytest.mark.filterwarnings("error::trainctl.errors.InputWarning")
FEED = ORDINARY / "timetables/gtfs"
LATE = [("Jiugong", 0, 0), ("Xiaohongmen", 165, 195), ("Xiaocun", 305, 305)]


@pytest.fixture
def saved(tmp_path):
    """The feed with pieces of text replaced, as a zip that holds a folder."""

    def saved(*changes, encoding="utf-8"):
        with zipfile.ZipFile(tmp_path / "feed.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for file in FEED.iterdir():
                text = file.read_text()
                for old, new in changes:
                    text = text.replace(old, new)
                archive.writestr(f"metro/{file.name}", text.encode(encoding))
        return tmp_path / "feed.zip"

    return saved


def plan(path, line, trip_id="late", dwell_s=0):
    calls = read_timetable(path, line, dwell_s, trip_id=trip_id).part(None, None).calls
    return [(call.stop.name, round(call.arrival.latest_s), round(call.departure.earliest_s)) for call in calls]


@pytest.mark.parametrize(
    "changes",
    [
        [("\n", "\r\n"), ("late", '"late"'), (",S", ", S")],
        [("S1,Xiaohongmen", "S1,小红门"), ("S1", "xiaohongmen")],
        [("stop_lon", "stop_lon,parent_station"), ("S1,X", "S1,Platform 2,0,0,P\nP,X")],
        [("late,23:58:00,23:58:00,S0,5\n", ""), ("S2,15\n", "S2,15\nlate,23:58:00,23:58:00,S0,5\n")],
        [("early", "later"), ("late,24:03:05,24:03:05,S2,15", "late,00:03:05,,S2,15\n" * 2)],
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_trip_reads_the_same_however_the_feed_is_written(saved, line, changes, encoding):
    assert plan(saved(*changes, encoding=encoding), line) == LATE


def test_a_trip_is_found_across_blocks_and_errors_keep_their_line(saved, line, monkeypatch):
    monkeypatch.setattr(feeds, "BLOCK_LETTERS", 100)
    others = ("late,24:00", "other,1:00:00,1:00:00,S9,1\n" * 1000 + "late,24:00")
    assert plan(saved(others), line) == LATE
    with pytest.raises(InputError, match=r"stop_times\.txt, line 1005: '24:61:15' is not a time"):
        plan(saved(others, ("24:01:15", "24:61:15")), line)


@pytest.mark.parametrize(
    ("changes", "trip_id", "message"),
    [
        ([], None, r"section\.trip_id.*: early \(Xiaocun 5:30:00\), late \(Jiugong 23:58:00\)\.$"),
        ([("Xiaocun", "Elsewhere")], "lat", r"lat is no trip.*: late \(Jiugong 23:58:00\)\.$"),
        ([("Xiao", "Da")], None, "No trip calls at two stops"),
        ([("Xiaohongmen", "Xiaohongman")], "late", r"line 5: .*Did you mean Xiaohongmen\?"),
        ([("Xiaohongmen", "Elsewhere"), ("S1", "2")], "late", "'Elsewhere' is not a stop"),
        ([("stop_sequence", "order")], "late", "no column stop_sequence"),
        ([("late,23", "late.,23")], "late", "line 4: trip late. seems to be part of late"),
        ([("S2,15", "S2,10")], "late", "stop_sequence 10 twice"),
    ],
)
def test_a_bad_choice_or_feed_is_refused(saved, line, changes, trip_id, message):
    with pytest.raises(InputError, match=message):
        plan(saved(*changes), line, trip_id)


def test_stops_beyond_the_line_and_stops_without_times_are_named(saved, line):
    with pytest.warns(InputWarning, match="1 stop of trip late that the line lacks: Depot"):
        assert plan(saved(("Xiaocun", "Depot")), line) == LATE[:2]
    with pytest.warns(InputWarning, match="Xiaohongmen, so the time is shared out"):
        assert plan(saved(("24:00:45,24:01:15", ",")), line, dwell_s=20)[1] == ("Xiaohongmen", 185, 205)
    with pytest.warns(InputWarning, match="nobody gets on or off at Xiaohongmen"):
        passing = ("24:01:15,S1,10", "24:00:45,S1,10,1,1"), ("sequence", "sequence,pickup_type,drop_off_type")
        assert plan(saved(*passing), line) == LATE[::2]


def test_a_damaged_feed_and_one_past_the_limit_are_refused(saved, line, tmp_path):
    path = saved()
    path.write_bytes(path.read_bytes()[:-40])
    with pytest.raises(InputError, match="is damaged"):
        plan(path, line)
    folder = shutil.copytree(FEED, tmp_path / "large")
    with (folder / "stop_times.txt").open("ab") as file:
        file.truncate(2**31 + 1)
    with pytest.raises(InputError, match="more than 2 GB"):
        plan(folder, line)


def test_an_excerpt_holds_the_one_trip(saved, line, tmp_path):
    for source in (FEED, saved()):
        write_excerpt(feeds.open_feed(source), "late", kept := tmp_path / "kept" / source.name)
        assert plan(kept, line) == LATE
        with pytest.raises(InputError, match="early is no trip"):
            plan(kept, line, "early")


def test_a_trips_id_is_text_on_the_command_line(trainctl, saved, undrawn):
    feed = saved(("late", "007"))
    result = trainctl("show", "section=yizhuang", f"section.timetable={feed}", "section.trip_id=007")
    assert ["Xiaohongmen", "Xiaocun", "195.00", "110.00"] in [row.split()[:4] for row in result.out.splitlines()]
    result = trainctl("show", "section=yizhuang", "section.trip_id=007", "output_dir=second")
    assert result.status == 2 and "section.timetable" in result.err and not Path("second").exists()


def test_a_run_keeps_its_own_trip_and_no_other(trainctl, saved, undrawn):
    feed = saved()
    then = trainctl.run("eval", "algo=pid", "section=yizhuang", f"section.timetable={feed}", "section.trip_id=late")
    feed.unlink()
    assert trainctl.run("eval", "run=run", into="again") == then
    assert "early is no trip" in trainctl("eval", "run=run", "section.trip_id=early").err
