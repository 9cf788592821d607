import warnings

import pytest

from tests.readers.helpers import read_line, settings, write_tables
from trainctl.errors import InputError, InputWarning

TRACK = [["position_m", "speed_limit_kmh", "gradient_permille"], [0, 80, 0], [3000, 80, 0]]
STATIONS = [["station", "position_m"], ["A", 0], ["B", 1400], ["C", 3000]]


def line_with(tmp_path, sheets, suffix=".xlsx", **keys):
    with warnings.catch_warnings(action="error"):  # nothing is passed over
        return read_line(
            write_tables(tmp_path / f"line{suffix}", {"Track": TRACK, "Stations": STATIONS} | sheets), **keys
        )


@pytest.mark.parametrize(
    "sheets",
    [
        {"Substations": [["position_m"], [100], [2500]]},
        {"Traction substations": [["Name", "Chainage (km)"], ["North", 2.5], ["South", 0.1]]},
        {"Substations": [["station", "position"], ["A", 100], ["C", 2500]]},
        {"Substations": [["substation", "position_m"], [0, 100], [1, 2500]]},
        {"Power": [["Substation", "position_m"], ["S1", 100], ["S2", 2500]]},
        {"Power": [["substation_km"], [0.1], [2.5]]},
        {"Power": [["Substation position (m)"], [100], [2500]]},
        {"牵引变电所": [["名称", "里程"], ["甲", "K0+100"], ["乙", "K2+500"]]},
    ],
)
def test_substations_are_no_stations(tmp_path, sheets):
    line = line_with(tmp_path, sheets)
    assert (line.substations_m, line.stations) == ((100, 2500), ("A", "B", "C"))


def test_a_stations_substation_that_is_out_of_service_is_listed_as_passed_over(tmp_path):
    states = ["substation", "status"], ["yes", "in service"], ["yes", "out of service"], ["yes", "in service"]
    line = line_with(tmp_path, {"Stations": [[*row, *state] for row, state in zip(STATIONS, states, strict=True)]})
    assert line.substations_m == (0, 3000)
    assert "feeds nothing by status 'out of service'" in " ".join(line.passed_over)


def test_a_column_beside_the_stations_marks_some(tmp_path):
    marked = [[*row, mark] for row, mark in zip(STATIONS, ["substation", "yes", "no", True], strict=True)]
    line = line_with(tmp_path, {"Stations": marked}, suffix="")
    assert (line.substations_m, line.stations) == ((0, 3000), ("A", "B", "C"))


@pytest.mark.parametrize(
    ("marks", "told"), [(["North", "North", "South"], "'North' is neither yes nor no"), (["no"] * 3, "no row says yes")]
)
def test_a_column_that_marks_no_substation_is_passed_over_aloud(tmp_path, marks, told):
    named = [[*row, mark] for row, mark in zip(STATIONS, ["substation", *marks], strict=True)]
    with pytest.warns(InputWarning, match=told):
        assert not read_line(write_tables(tmp_path / "line", {"Track": TRACK, "Stations": named})).substations_m


@pytest.mark.parametrize("suffix", [".xlsx", ""])
def test_an_empty_list_is_warned_of(tmp_path, suffix):
    with pytest.raises(InputWarning, match="gives no substations"):
        line_with(tmp_path, {"Substations": [["position_m"]]}, suffix)


def test_a_sheet_with_another_name_can_be_mapped(tmp_path):
    line = line_with(tmp_path, {"Feeds": [["position_m"], [700]]}, columns={"Feeds": "substations"})
    assert line.substations_m == (700,)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([["position_m"], [100], [100]], "a second substation is at 100 m"),
        ([["position"], [0.1], [2.5]], "probably to km"),
        ([["name", "position_m"], ["North", 100], ["South", ""]], "empty"),
    ],
)
def test_doubtful_substations_are_refused(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        line_with(tmp_path, {"Substations": rows})


@pytest.mark.parametrize(("keys", "names"), [({}, "ABC"), ({"from_stop": "B"}, "BC"), ({"from_stop": "C"}, "CBA")])
def test_the_last_stop_is_the_far_end(tmp_path, keys, names):
    path = write_tables(tmp_path / "line", {"Track": TRACK, "Stations": STATIONS})
    assert [stop.name for stop in settings(path, to_stop="last", **keys).stops(stop_at_stations=True)] == [*names]
