"""The cases in data/cases/reported, and other spellings of their faults."""

import shutil
import warnings
from pathlib import Path

import numpy as np
import pytest
import yaml

from tests.readers.helpers import CASES, read_line, write_tables
from tests.readers.test_published import minimum_s, running_s, trip
from trainctl.errors import InputError, InputWarning
from trainctl.readers.force_curves import read_force_curve
from trainctl.readers.recordings import read_recording

REPORTED = CASES / "reported"
FLAT = ("section=file", f"section.path={REPORTED / 'flat.csv'}")
PASSING = ("section=file", f"section.path={REPORTED}/passing/line.csv", f"section.timetable={REPORTED}/passing/feed")
WEAK, STRONG = [(0, 90), (36, 90), (72, 45)], [(0, 110), (36, 110), (72, 80)]
pytestmark = pytest.mark.filterwarnings("error::trainctl.errors.InputWarning")


def curve(name):
    return f"train.traction_curve_kn={REPORTED / name}"


def substations_m(tmp_path, header, *cells):
    shutil.copytree(REPORTED / "out_of_service", tmp_path / "line")
    rows = [["Name", "Chainage (m)", header], *([f"S{n}", 1400 * n, cell] for n, cell in enumerate(cells))]
    write_tables(tmp_path / "line/Substations.csv", {"": rows})
    return read_line(tmp_path / "line").substations_m


def test_a_substation_that_is_out_of_service_feeds_nothing(trainctl, undrawn):
    line = ("section=file", f"section.path={REPORTED / 'out_of_service'}")
    run = trainctl.run("eval", "task=service", "algo=given", "task.headway_s=180", *line)
    assert (run["min_voltage_v"], run["peak_substation_kw"]) == pytest.approx((765.8, 2636), rel=2e-4)


@pytest.mark.parametrize(
    "column",
    [
        ("in_service", True, False, True),
        ("Active?", 1, 0, 1),
        ("In service (Y/N)", "T", "F", "T"),
        ("Energised", "✓", "", "✓"),
        ("Out of service", "", "x", ""),
        ("Planned", "no", "YES", "no"),
        ("Status", "In service", "Out-of-service since 2024", "operational"),
        ("Status", "existing", "Planned (2030)", "existing"),
        ("Type", "Substation", "Track paralleling hut", "Rectifier"),
        ("Remarks", "", "not in use", ""),
        ("是否投运", "是", "否", "是"),
        ("状态", "运行", "规划", "运行"),
    ],
)
def test_however_its_row_says_so(tmp_path, column):
    assert substations_m(tmp_path, *column) == (0, 2800)


@pytest.mark.parametrize(
    "column",
    [
        ("Owner", "A", "B", "A"),
        ("Remarks", "", "upgrade planned", ""),
        ("MW", 2, 3, 2),
        ("Inverter", "on", "off", "on"),
        ("Available for regeneration", "yes", "no", "yes"),
        ("Status code", "A", "P", "D"),
        ("Notes", "", "Second rectifier (planned)", ""),
    ],
)
def test_any_other_difference_between_substations_is_warned_of(tmp_path, column):
    with pytest.warns(InputWarning, match=f"passed over column {column[0]}"):
        assert substations_m(tmp_path, *column) == (0, 1400, 2800)


def test_a_name_may_say_it_and_such_a_row_needs_no_position(tmp_path):
    shutil.copytree(REPORTED / "out_of_service", tmp_path / "line")
    rows = [
        ["Name", "km"],
        ["Future Park", 0],
        ["Birch TP Hut", 1.4],
        ["Cedar (planned)", ""],
        ["Depot (maintenance)", 4.3],
    ]
    write_tables(tmp_path / "line/Substations.csv", {"": rows})
    assert read_line(tmp_path / "line").substations_m == (0, 4300)


def test_other_rows_that_are_out_of_service_are_warned_of(tmp_path):
    rows = [["km", "limit_kmh", "slope_pct", "Status"], [0, 80, 0, "active"], [1, 30, 0, "withdrawn"], [2, "", "", ""]]
    with pytest.raises(InputWarning, match="passed over column Status"):
        read_line(write_tables(tmp_path / "line.csv", {"": rows}))


def test_two_curves_are_refused_with_their_names_until_one_is_chosen():
    with pytest.raises(InputError, match=r"train\.curve: 750, 1500"):
        minimum_s(*FLAT, curve("two_curves.csv"))
    assert minimum_s(*FLAT, curve("two_curves.csv"), "train.curve=750") == pytest.approx(135.66, abs=0.01)


@pytest.mark.parametrize(
    ("sheets", "wanted"),
    [
        ({"": [["Mode", "km/h", "kN"], *(["eco", *row] for row in WEAK), *(["full", *row] for row in STRONG)]}, "Eco"),
        (
            {
                "": [
                    ["Load", "km/h", "kN"],
                    ["AW3", *WEAK[0]],
                    *(["", *row] for row in WEAK[1:]),
                    *(["AW0", *row] for row in STRONG),
                ]
            },
            "aw3",
        ),
        ({"": [["km/h", "kN", "kV"], *([*row, 0.75] for row in WEAK), *([*row, 1.5] for row in STRONG)]}, "0.75 kV"),
        (
            {
                "": [
                    ["km/h", "Traction 750 V (kN)", "Traction 1500 V (kN)"],
                    *([*a, b[1]] for a, b in zip(WEAK, STRONG, strict=True)),
                ]
            },
            "750",
        ),
        ({"750 V": [["km/h", "kN"], *WEAK], "1500 V": [["km/h", "kN"], *STRONG]}, "750"),
        (
            {
                "": [
                    ["Volts", "Load", "km/h", "kN"],
                    *(
                        [*labels, *row]
                        for *labels, rows in [(750, "AW0", STRONG), (750, "AW3", WEAK), (1500, "AW3", STRONG)]
                        for row in rows
                    ),
                ]
            },
            "750/AW3",
        ),
    ],
)
def test_however_they_are_told_apart(tmp_path, sheets, wanted):
    path = write_tables(tmp_path / ("curves.csv" if "" in sheets else "curves.xlsx"), sheets)
    with pytest.raises(InputError, match="several curves"):
        read_force_curve(path, "traction")
    with pytest.raises(InputError, match="fits no curve"):
        read_force_curve(path, "traction", "3000")
    np.testing.assert_allclose(read_force_curve(path, "traction", wanted)[0], np.array(WEAK) * [1 / 3.6, 1000])


def test_a_column_may_tell_traction_from_braking(tmp_path):
    rows = [["Kind", "km/h", "kN"], *(["Traction", *row] for row in WEAK), *(["Braking", *row] for row in STRONG)]
    path = write_tables(tmp_path / "curves.csv", {"": rows})
    assert [read_force_curve(path, kind)[0][0][1] for kind in ("traction", "braking")] == [90e3, 110e3]


def test_a_current_that_recurs_along_one_curve_with_steps_makes_no_second_curve(tmp_path):
    rows = [(0, 90, 400), (10, 90, 800), (30, 90, 1200), (30, 80, 1200), (50, 60, 1200), (50, 50, 800), (80, 30, 400)]
    with pytest.warns(InputWarning, match="passed over column Amps"):
        curve, _ = read_force_curve(
            write_tables(tmp_path / "one.csv", {"": [["km/h", "kN", "Amps"], *rows]}), "traction"
        )
    assert len(curve) == len(rows)


@pytest.mark.parametrize(
    "headers",
    [
        ("750 V (kN)", "1500 V (kN)"),
        ("Traction (750 V)", "Traction (1500 V)"),
        ("Traction (kN)", "Traction 1500 V (kN)"),
    ],
)
def test_curves_side_by_side_are_chosen_by_their_headers(tmp_path, headers):
    rows = [["Speed (km/h)", *headers], *([*weak, strong[1]] for weak, strong in zip(WEAK, STRONG, strict=True))]
    assert read_force_curve(write_tables(tmp_path / "wide.csv", {"": rows}), "traction", "1500")[0][0][1] == 110e3


def test_curves_on_different_grids_are_told_apart_and_a_stray_label_is_refused(tmp_path):
    rows = [
        [750, 0, 90],
        ["1.5e3", 5, 110],
        [750, 30, 90],
        [1500, 35, 110],
        [750, 55, 48],
        [1500, 60, 95],
        [750, 80, 30],
    ]
    path = write_tables(tmp_path / "grids.csv", {"": [["Volts", "km/h", "kN"], *rows]})
    assert len(read_force_curve(path, "traction", "1500")[0]) == 3
    path.write_text(path.read_text().replace("750,80", "n/a,80"))
    with pytest.raises(InputError, match="no other row is of the curve 'n/a'"):
        read_force_curve(path, "traction", "750")


def test_a_step_between_two_named_regions_is_one_curve(tmp_path):
    rows = [["Region", "km/h", "kN"], ["force", 0, 90], ["force", 36, 90], ["power", 36, 70], ["power", 72, 35]]
    assert len(read_force_curve(write_tables(tmp_path / "step.csv", {"": rows}), "traction")[0]) == 4


def test_two_curves_without_labels_are_warned_of():
    with pytest.raises(InputWarning, match="sawtooth"):
        minimum_s("train.traction_curve_kn=[[0,90],[0,110],[30,90],[30,110],[80,30],[80,60]]")


def test_a_cap_that_came_with_the_train_and_cuts_the_curve_is_named():
    with pytest.warns(InputWarning, match=r"train.max_traction_mps2=0.6.* from 230 to 127 kN"):
        assert minimum_s(*FLAT, curve("strong_curve.csv")) == pytest.approx(121.38, abs=0.01)
    assert minimum_s(*FLAT, curve("strong_curve.csv"), "train.max_traction_mps2=null") == pytest.approx(113.5, abs=0.01)


@pytest.mark.parametrize(
    ("own", "words", "warns"),
    [("", [], True), ("max_traction_mps2: 0.6", [], False), ("", ["train.max_traction_mps2=0.6"], False)],
)
@pytest.mark.filterwarnings("default::trainctl.errors.InputWarning")
def test_a_cap_that_the_user_set_is_not(trainctl, undrawn, own, words, warns):
    Path("mine/train").mkdir(parents=True)
    Path("mine/train/mine.yaml").write_text(f"defaults: [dkz32, _self_]\nname: mine\n{own}")
    shown = trainctl("show", "--config-dir", "mine", "train=mine", curve("strong_curve.csv"), *words)
    assert ("cuts train.traction_curve_kn" in shown.err) == warns
    assert "Traction is set by train.max_traction_mps2 (0 to 74 km/h), and by train.traction_curve_kn" in shown.out
    assert ["0", "126.6", "210.9", "210.9", "2.4"] in [line.split() for line in shown.out.splitlines()]


def test_pounds_are_a_unit_of_force():
    assert minimum_s(*FLAT, curve("lbf_curve.csv")) == pytest.approx(128.74, abs=0.01)


@pytest.mark.parametrize(
    ("unit", "newtons"),
    [("daN", 10), ("tf", 9806.65), ("tonne-force", 9806.65), ("kgf", 9.80665), ("kg·f", 9.80665), ("lbs", 4.44822)],
)
def test_and_so_are_the_others(tmp_path, unit, newtons):
    path = write_tables(tmp_path / "curve.csv", {"": [["Speed (km/h)", f"Tractive effort [{unit}]"], *WEAK]})
    assert read_force_curve(path, "traction")[0][0][1] == pytest.approx(90 * newtons)


@pytest.mark.parametrize(
    ("word", "unit"),
    [
        ("train.resistance_n_per_kn=[12.2,0.142,0.00133]", "N/t"),
        ("train.resistance_n_per_kn=[0.0122,0.000142,0.00000133]", "N/kg"),
        ("train.mass_kg=199", "tonnes"),
        ("train.load_kg=80", "tonnes"),
        ("train.max_traction_power_kw=3.2", "MW"),
        ("train.auxiliary_kw=150000", "W"),
    ],
)
def test_a_figure_that_no_train_has_is_warned_of_with_its_likely_unit(word, unit):
    with pytest.raises(InputWarning, match=f"{word.partition('=')[0]} .* in {unit}"):
        minimum_s(*FLAT, word)


def test_a_train_that_cannot_move_on_the_level_blames_its_resistance():
    with (
        warnings.catch_warnings(action="ignore"),
        pytest.raises(InputError, match="cannot move on the level: at rest its resistance"),
    ):
        minimum_s(*FLAT, "train.resistance_n_per_kn=[2430,28,0.27]")


def test_a_column_that_stands_twice_is_one_and_either_can_be_taken_if_they_differ(tmp_path):
    assert read_line(REPORTED / "station_twice.csv").stops_m == (0, 1200, 2100)
    (path := tmp_path / "line.csv").write_text((REPORTED / "station_twice.csv").read_text().replace(",Fir", ",Yew"))
    with pytest.raises(InputError, match=r"section.columns='\{Station 2: ignore\}'"):
        read_line(path)
    choices = [{"Station 2": "ignore"}, {"Station 1": "ignore"}, {"Station 2": "station"}]
    assert [read_line(path, columns=columns).stations[1] for columns in choices] == ["Fir", "Yew", "Yew"]


@pytest.mark.filterwarnings("default::trainctl.errors.InputWarning")
def test_a_few_rows_that_repeat_a_time_are_merged(trainctl, undrawn):
    case = REPORTED / "time_twice"
    words = ("algo=recorded", f"algo.path={case}/drive.csv", "section=file", f"section.path={case}/line.csv")
    assert "merged" in trainctl("eval", *words, "output_dir=run").err
    assert trainctl.read("run", "metrics.json")["trip_time_s"] == 100


@pytest.mark.parametrize(
    ("header", "told"), [("Train ID", "tells several drives apart: 0, 1"), ("Notch", "more decimals")]
)
def test_many_are_refused(tmp_path, header, told):
    rows = [["time (s)", "speed (km/h)", header], *([step // 2, step, step % 2] for step in range(40))]
    with warnings.catch_warnings(action="ignore"), pytest.raises(InputError, match=told):
        read_recording(write_tables(tmp_path / "drive.csv", {"": rows}))


def test_a_run_begins_at_the_first_station_where_the_trip_stops():
    with pytest.warns(InputWarning) as told:
        assert running_s(*PASSING, "section.trip_id=t") == [130]
    assert "passes Ash without stopping, so the run begins at Birch" in str(told[1].message)
    with pytest.warns(InputWarning) as told:
        assert running_s(*PASSING, "section.trip_id=t", "section.from_stop=Ash") == [120, 130]
    assert "begins there at a standstill" in str(told[1].message)


def test_and_ends_at_the_last(tmp_path):
    rows = "8:00:00,8:00:00,a,, 8:02:00,8:02:30,b,, 8:04:30,8:04:30,c,1,1 8:09:00,8:09:00,x,,"
    with pytest.warns(InputWarning) as told:
        assert running_s(*trip(tmp_path, rows, ",pickup_type,drop_off_type")) == [120]
    assert "so the run ends at Birch" in str(told[1].message)


def test_ids_that_differ_in_case_are_different(tmp_path):
    words = trip(tmp_path, "8:00:00,8:00:00,a 8:02:00,8:02:00,A")
    (tmp_path / "feed/stops.txt").write_text("stop_id,stop_name\na,Alder\nA,Birch\n")
    with (tmp_path / "feed/stop_times.txt").open("a") as file:
        file.write("\nT,7,9:00:00,9:00:00,a\nT,8,9:02:30,9:02:30,A")
    assert [running_s(*words[:-1], f"section.trip_id={name}") for name in "tT"] == [[120], [150]]


def test_a_feed_without_timepoints_needs_no_departure_time(tmp_path):
    words = trip(tmp_path, "")
    (tmp_path / "feed/stop_times.txt").write_text(
        "trip_id,stop_sequence,arrival_time,stop_id,timepoint\nt,1,8:00:00,a,0\nt,2,8:02:00,b,0\n"
    )
    assert running_s(*words) == [120]


@pytest.mark.filterwarnings("default::trainctl.errors.InputWarning")
def test_a_run_from_before_the_key_drives_its_two_curves_as_it_did(trainctl, undrawn):
    trainctl.run("eval", "algo=pid", *FLAT, curve("two_curves.csv"), "train.curve=all_rows")
    config = yaml.safe_load(Path("run/config.yaml").read_text())
    del config["train"]["curve"]
    Path("run/config.yaml").write_text(yaml.safe_dump(config))
    assert "Set train.curve: 750, 1500" in trainctl("eval", "run=run", "output_dir=again").err
    assert trainctl.read("again", "metrics.json")["trip_time_s"] == pytest.approx(1.15 * 129.9, abs=1)
    assert trainctl.read("again", "metrics.json") == trainctl.read("run", "metrics.json")
