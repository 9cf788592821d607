from contextlib import nullcontext

import numpy as np
import pytest

from scripts.common import job
from tests.readers.helpers import ORDINARY
from trainctl.errors import InputError, InputWarning
from trainctl.readers.drives import read_drive
from trainctl.readers.recordings import read_recording

pytestmark = pytest.mark.filterwarnings("error::trainctl.errors.InputWarning")
PLAIN = np.interp(np.arange(107), [0, 32, 86, 106], [0, 16, 16, 0]).round(6).tolist()


@pytest.fixture
def logged(tmp_path):
    def logged(speeds, header="time_s,speed_mps", times=None):
        rows = (f"{time},{speed}" for time, speed in zip(times or range(len(speeds)), speeds, strict=True))
        (tmp_path / "log.csv").write_text("\n".join([header, *rows]))
        return tmp_path / "log.csv"

    return logged


def changed(changes):
    return [changes.get(second, speed) for second, speed in enumerate(PLAIN)]


def assert_is_plain(drive, abs_mps=1e-9):
    assert drive.times_s[-1] == 106
    assert np.interp(range(107), drive.times_s, drive.speeds_mps) == pytest.approx(PLAIN, abs=abs_mps)


@pytest.mark.parametrize("name", ["plain", "dropout", "standing", "long_names", "row_twice"])
def test_each_ordinary_drive_scores_as_the_plain_one(name):
    prepared = job("algo=recorded", f"algo.path={ORDINARY}/drives/{name}.csv")
    with pytest.warns(InputWarning, match="bridged 1 sample of 107") if name == "dropout" else nullcontext():
        figures = prepared.algo.outcome(prepared.problem, 0, None).indices
    assert (figures["trip_time_s"], figures["traction_kwh"]) == pytest.approx((106, 9.09), abs=0.005)


@pytest.mark.parametrize(
    "changes",
    [
        dict.fromkeys(range(50, 60), 0),
        {50: 0, 52: 0, 54: 0},
        {5: 0, 100: 0},
        {50: 18.5},
        dict.fromkeys(range(50, 54), 40),
        dict.fromkeys(range(50, 58), 3),
        {40: "", 41: "NaN", 50: -1, 60: 999},
    ],
)
def test_samples_that_no_train_could_have_driven_are_bridged_and_counted(logged, changes):
    with pytest.warns(InputWarning, match=f"line {min(changes) + 2}: bridged {len(changes)} sample"):
        assert_is_plain(read_recording(logged(changed(changes))))


def test_many_bad_samples_are_refused_and_a_curve_to_follow_is_left_alone(logged):
    path = logged(changed(dict.fromkeys(range(20, 90, 5), 0)))
    with pytest.raises(InputError, match=r"line 22.*14 samples of 107.*too many"):
        read_recording(path)
    assert read_drive(path).speeds_mps[20] == 0


@pytest.mark.parametrize("standing", [[0] * 20, [0.05] * 20, [0.3, -0.1, 0.2, 0, 0.7, 0.1] * 4])
def test_standing_is_no_part_of_the_drive(logged, standing):
    assert_is_plain(read_recording(logged(standing + PLAIN + standing)))


def test_a_receiver_need_never_show_0(logged):
    jitter = [0.2, 0.04, 0.07, 0.11] * 5
    assert_is_plain(read_recording(logged(jitter + PLAIN[1:-1] + jitter[::-1])), 0.11)


def test_dead_time_a_stop_on_the_way_and_a_crawl_to_the_mark_are_part_of_it(logged):
    speeds = [0, *PLAIN, 0, 0, *PLAIN[:-1], *[0.3] * 8, 0]
    assert read_recording(logged([*speeds, 0, 0])).speeds_mps.tolist() == speeds


@pytest.mark.parametrize(
    ("header", "seconds", "mps"),
    [
        ("Time in milliseconds,Speed (kilometres per hour)", 1e-3, 1 / 3.6),
        ("time [sec],velocityMilesPerHour", 1, 0.44704),
    ],
)
def test_units_may_be_spelt_out(logged, header, seconds, mps):
    assert_is_plain(read_recording(logged([v / mps for v in PLAIN], header, [t / seconds for t in range(107)])))


@pytest.mark.parametrize(
    ("times", "remedy"),
    [([0, 1, 1, 2, 2, 4], "more decimals"), ([0, 1, 2, 0, 1, 2], "another drive"), ([0, 2, 1, 3, 4, 5], "Sort")],
)
def test_times_that_do_not_rise_get_the_remedy_that_fits(logged, times, remedy):
    with pytest.raises(InputError, match=remedy):
        read_recording(logged([0, 1, 2, 3, 2, 0], times=times))
