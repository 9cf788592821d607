import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.readers.helpers import read_line
from tests.ttobench_files import read_track, read_train
from trainctl.errors import InputError, InputWarning
from trainctl.readers.drives import read_drive

ROWS = [
    ["position_m", "speed_limit_kmh", "gradient_permille", "curve_radius_m", "station"],
    ["0", "60", "-2.5", "", "NAME"],
    ["130.5", "80", "", "600", ""],
    ["700", "", "4", "0", ""],
    ["1250", "", "", "", "NAME"],
]
TRACK = {
    "metadata": {"id": "Zürich", "library version": "TTOBench v1.4"},
    "stops": {"unit": "km", "values": [0, 1.2, 3]},
    "speed limits": {"units": {"position": "m", "velocity": "km/h"}, "values": [[0, 72], [1500, 36]]},
    "gradients": {"units": {"position": "m", "slope": "permil"}, "values": [[0, 3]]},
    "curvatures": {
        "units": {"position": "m", "radius at start": "m", "radius at end": "m"},
        "values": [[0, "infinity", -500], [100, "infinity", "infinity"]],
    },
}
TRAIN = {
    name: {"unit": unit, "value": value}
    for name, unit, value in [
        ("mass", "t", 100),
        ("rho", "%", 8),
        ("max speed", "km/h", 90),
        ("max traction force", "kN", 120),
        ("max reg braking force", "kN", 100),
        ("rolling resistance r0", "kN", 2),
        ("rolling resistance r1", "kN/(km/h)", 0.01),
        ("rolling resistance r2", "kN/(km/h)^2", 0.001),
    ]
}


@pytest.fixture(scope="module")
def write(tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")

    def write(content, encoding="utf-8"):
        text = json.dumps(content, indent=1, ensure_ascii=False) if isinstance(content, dict) else content
        (folder / "line").write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
        return folder / "line"

    return write


@given(
    saved=st.sampled_from(
        [
            ("utf-8", "荣京"),
            ("utf-8-sig", "荣京"),
            ("utf-16", "Genève"),
            ("utf-16-be", "x"),
            ("gbk", "荣京东街"),
            ("cp1252", "Zürich"),
        ]
    ),
    marks=st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", ","), (",", ",")]),
    title=st.sampled_from(["", "Line 4, survey of 2024\n\n", "sep=;\n"]),
    newline=st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
    case=st.sampled_from([str.lower, str.upper, str.title]),
    columns=st.permutations(range(5)),
)
def test_a_section_reads_the_same_however_it_was_saved(write, saved, marks, title, newline, case, columns):
    (encoding, name), (delimiter, decimal) = saved, marks
    cells = [[case(row[index]).replace(".", decimal).replace(case("NAME"), name) for index in columns] for row in ROWS]
    text = title + newline.join(delimiter.join(f'"{c}"' if delimiter in c else c for c in row) for row in cells)
    track = read_line(write(text + newline + delimiter * 4, encoding)).track
    assert track.length_m == 1250
    assert [(start, round(3.6 * limit)) for start, limit in track.speed_limits_mps] == [(0, 60), (130.5, 80)]
    assert track.gradients_permille == ((0, -2.5), (700, 4))
    assert [curve[:3] for curve in track.curves] == [(130.5, 700, 1 / 600)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("position_m;speed_limit_kmh\n0;60\n1.280;", "line 3.*decimals or thousands"),
        ("position_m,speed_limit_kmh\n0,60\n500,70\n400,", "line 4.*Sort"),
        ("position_m,speed_limit_kmh\n0,nan\n400,", "line 2.*not a number"),
        ("position_m,speed_limit_kmh\n0,60 knots\n400,", "line 2.*not a number"),
        ("position_m,speed_limit_kmh\n0,60\n130,5,80\n400,", "line 3.*3 cells"),
        ("position_m,speed_limit_kmh\n0,\n400,60", "line 2.*no speed_limit_kmh"),
        ("position_m,speed_limit_kmh,gradient (deg)\n0,60,1\n400,,", "line 2.*no unit of gradient"),
        ("position_m,speed_limit_kmh,gradiant_permille\n0,60,1\n400,,", "line 1.*Did you mean gradient"),
        ('position_m,speed_limit_kmh,note\n0,60,"open\n400,70,\n900,,', "line 2.*never closed"),
        ("a,b\n0,60\n1,60", "no header"),
        (b"PK\x03\x04", "damaged"),
        (b" " * (20 * 1024**2 + 1), "20 MB"),
    ],
    ids=range(12),
)
def test_a_bad_section_is_refused_with_its_line(write, text, message):
    with pytest.raises(InputError, match=message):
        read_line(write(text))


@given(cut=st.integers(0, 600), junk=st.binary(max_size=4), kind=st.sampled_from(["csv", "track", "train"]))
def test_a_damaged_file_is_read_or_refused_but_never_crashes(write, cut, junk, kind):
    reader, text = {
        "csv": (read_line, "\n".join(map(",".join, ROWS))),
        "track": (read_track, json.dumps(TRACK)),
        "train": (read_train, json.dumps(TRAIN)),
    }[kind]
    data, cut = text.encode(), cut % len(text)
    path = write(data[:cut] + junk + data[cut + 1 :])
    try:
        assert reader(path) is not None
    except InputError as error:
        assert str(path) in str(error)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_track_is_converted_by_its_units(write, encoding):
    section = read_track(write(TRACK, encoding)).section(2, 1)
    assert (section.name, section.length_m) == ("Zürich 2-1", 1800)
    assert section.speed_limits_mps == ((0, 10), (1500, 20))
    assert section.gradients_permille == ((0, -3),)


def test_a_train_is_converted_by_its_units_and_etcs_data_is_named(write):
    with pytest.warns(InputWarning, match="ETCS"):
        train = read_train(write(TRAIN | {"ETCS braking data": {}}))
    assert (train.effective_mass_kg, train.max_speed_mps) == pytest.approx((108_000, 25))
    assert train.resistance_n == pytest.approx((2000, 36, 12.96))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"stops": {"unit": "miles", "values": [0, 1]}}, "line 6: stops: the unit 'miles'"),
        ({"stops": {"unit": "m", "values": [0, float("nan")]}}, "not a finite number"),
        ({"gradient": {}}, "Did you mean gradients"),
        ({"metadata": {"library version": "TTOBench v2.0"}}, "v2.0 is not supported"),
        ({"mass": {}}, "train.path"),
    ],
)
def test_a_bad_track_is_refused(write, change, message):
    with pytest.raises(InputError, match=message):
        read_track(write(TRACK | change))


def test_a_drive_counts_from_its_first_sample(write):
    drive = read_drive(write("Time (s);Speed (km/h)\n100;0\n110;36,0\n120;0\n130;0\n")).until_standstill()
    assert drive.times_s.tolist() == [0, 10, 20]
    assert drive.positions_m.tolist() == pytest.approx([0, 50, 100])


def test_a_drive_may_be_logged_by_the_clock_and_against_kilometre_posts(write):
    text = "时间,速度(km/h),公里标\n23:59:50,0,K2+100\n00:00:00,36,K2+049\n00:00:10,0,K2+000\n"
    drive = read_drive(write(text, "gbk"))
    assert (drive.times_s.tolist(), drive.positions_m.tolist()) == ([0, 10, 20], [0, 51, 100])


def test_a_tunnel_may_have_no_length_and_a_resistance_in_kg_per_m(write):
    tunnels = {"units": {"position": "m", "length": "m", "cross section": "m^2"}, "values": [[0, 0, 0], [0, 90, 40]]}
    assert read_track(write(TRACK | {"tunnels": tunnels})).track.tunnels == ((0, 90, 40),)
    resistance = {"units": {"cross section": "m^2", "coefficient": "kg/m"}, "values": [[40, 7.2]]}
    assert read_train(write(TRAIN | {"tunnel resistance": resistance})).tunnel_resistance == ((40, 7.2),)
