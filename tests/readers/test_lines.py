import warnings
from dataclasses import dataclass, replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.readers.drawn import lines
from tests.readers.helpers import CASES, assert_same_track, in_kmh, read_line, read_section, write_tables
from trainctl.errors import InputError, InputWarning
from trainctl.railway.course import Course
from trainctl.railway.optimum.planner import bound, minimum_time_s

pytestmark = pytest.mark.filterwarnings("error::trainctl.errors.InputWarning")
AS_CLEAN = "other_name intervals units_in_brackets units_row units_in_cells kilometre_posts chinese_gbk position_twice"


def test_the_clean_case_has_its_time_and_energy(dkz32):
    course = Course(read_section(CASES / "clean.csv"), dkz32)
    assert minimum_time_s(course) == pytest.approx(99.84, abs=0.05)
    assert bound(course, 1.15 * minimum_time_s(course)).traction_kwh == pytest.approx(12.66, rel=0.01)


@pytest.mark.parametrize("case", AS_CLEAN.split())
def test_each_case_reads_as_the_clean_one(case):
    assert replace(read_section(CASES / f"{case}.csv"), name="") == replace(read_section(CASES / "clean.csv"), name="")


def test_the_track_beyond_a_stop_holds_the_tail(dkz32):
    section = read_section(CASES / "tail_behind_the_stop.json", from_stop=1, to_stop=0)
    course = Course(section, replace(dkz32, length_m=400))
    assert (course.pieces[0]["end_m"], 3.6 * course.pieces[0]["limit_mps"]) == pytest.approx((350, 20))
    assert minimum_time_s(course) == pytest.approx(193.5, abs=0.2)


@dataclass
class Shape:
    container: str
    chinese: bool
    intervals: bool
    falling: bool  # positions fall in the direction of travel
    upside_down: bool  # rows with ends are listed against it
    offset_m: int
    position_unit: str
    limit_unit: str
    gradient_unit: str
    units_at: str

    def place(self, distance):
        metres = self.offset_m + (6000 - distance if self.falling else distance)
        if self.position_unit == "post":
            return f"K{metres // 1000}+{metres % 1000:03}"
        return metres / 1000 if self.position_unit == "km" else metres

    def table(self, names, units, rows):
        units = ["" if unit == "post" else unit for unit in units]
        if self.units_at == "row" and any(units):
            return [names, units, *rows]
        if self.units_at == "cells":
            return [names, *([f"{c} {u}" if u and c != "" else c for c, u in zip(r, units, strict=True)] for r in rows)]
        left, right = "（）" if self.chinese else "[]"
        return [
            [f"{name}{left}{unit}{right}" if unit else name for name, unit in zip(names, units, strict=True)],
            *rows,
        ]

    def sheets(self, line):
        english = "Start,End,Chainage,Speed limit,Slope,Curve radius,Station name,Centre,Length"
        chinese = "起点里程,终点里程,公里标,限速,坡度,曲线半径,车站名,分相中心,分相长度"
        start, end, position, *profiles, station, centre, length = (chinese if self.chinese else english).split(",")
        speed = {"km/h": 1, "m/s": 3.6, "mph": 1.609344}[self.limit_unit]
        slope = (-1 if self.falling else 1) * {"‰": 1, "%": 10}[self.gradient_unit]
        values = [[limit / speed, gradient / slope, radius] for *_, limit, gradient, radius in line.rows]
        if self.intervals:
            heads, places = [start, end], [[self.place(row[0]), self.place(row[1])] for row in line.rows]
        else:
            heads, places = [position], [[self.place(place)] for place in (0, *(row[1] for row in line.rows))]
            values.append(["", "", ""])
        units, unit = [self.limit_unit, self.gradient_unit, "m"], self.position_unit

        def table(part):
            rows = [place + value[part] for place, value in zip(places, values, strict=True)]
            rows = rows[::-1] if self.intervals and self.upside_down and self.container != "line.csv" else rows
            return self.table(heads + profiles[part], [unit] * len(heads) + units[part], rows)

        if self.container == "line.csv":
            return {"all": table(slice(3))}
        stops = [[name, self.place(place)] for name, place in zip(("西 站", "=1+1"), line.stops, strict=True)]
        stops[1][0] = "'=1+1"
        neutral = [[self.place(sum(line.neutral) // 2), line.neutral[1] - line.neutral[0]]]
        return {f"table {index}": table(slice(index, index + 1)) for index in range(3)} | {
            "a": self.table([station, position], ["", unit], stops),
            "b": self.table([centre, length], [unit, "m"], neutral),
        }


SHAPES = st.builds(
    Shape,
    container=st.sampled_from(["line.csv", "folder", "line.xlsx"]),
    offset_m=st.sampled_from([0, 12_345, 1_224_000]),
    position_unit=st.sampled_from(["m", "km", "post"]),
    limit_unit=st.sampled_from(["km/h", "m/s", "mph"]),
    gradient_unit=st.sampled_from(["‰", "%"]),
    units_at=st.sampled_from(["header", "row", "cells"]),
    **dict.fromkeys(["chinese", "intervals", "falling", "upside_down"], st.booleans()),
)


@settings(max_examples=80)
@given(line=lines(), shape=SHAPES, train_m=st.sampled_from([0, 120, 700]))
def test_a_line_reads_the_same_in_every_shape_and_backward_as_its_mirror(tmp_path_factory, dkz32, line, shape, train_m):
    if shape.container == "line.csv":
        line = replace(line, stops=(0, line.stretches[-1][0]), neutral=())
    train, folder = replace(dkz32, length_m=train_m), tmp_path_factory.mktemp("shapes")
    read = read_line(write_tables(folder / shape.container, shape.sheets(line)))
    assert_same_track(read.section(0, 1), line.section(), train)
    assert_same_track(read.section(1, 0), line.mirrored().section(), train)
    assert read.stations == (() if shape.container == "line.csv" else ("西 站", "=1+1"))
    if shape.container == "folder":
        mirror = read_line(write_tables(folder / "mirror", shape.sheets(line.mirrored())))
        assert_same_track(read.section(1, 0), mirror.section(0, 1), train)


def test_overlapping_limits_give_the_lower_and_a_gap_between_gradients_is_level(read):
    with pytest.warns(InputWarning, match="line 2 and line 3: there is no gradient from 300 to 500 m"):
        section = read(
            limits="from_m,to_m,limit / 0,1000,80 / 200,400,40 / 300,600,60",
            slopes="from,to,grade_pct / 0,300,1 / 500,1000,-2",
            curves="from,length,radius / 100,50,600 / 700,100,400",
        )
    assert in_kmh(section) == [(0, 80), (200, 40), (400, 60), (600, 80)]
    assert section.gradients_permille == ((0, 10), (300, 0), (500, -20))
    assert [curve[:3] for curve in section.curves] == [(100, 150, 1 / 600), (700, 800, 1 / 400)]


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        (
            "start_m,end_m,limit,坡度 / 0,1200,60,0 / 1300,2000,70,0",
            "line 2 and line 3.*no speed limit from 1200 to 1300",
        ),
        ("start_m,end_m,limit,坡度 / 0,1500,60,0", "line 2.*no speed limit from 1500 to 2000"),
        (
            "start_m,end_m,limit,坡度,是否长链 / 0,1100,60,0,0 / 1100,1090,60,5,1 / 1090,2000,60,0,否",
            "line 3.*是否长链",
        ),
    ],
)
def test_a_fault_is_refused_only_on_the_way_driven(read, limits, message):
    with warnings.catch_warnings(action="ignore"):
        line = read(reader=read_line, limits=limits, stations="km,station / 0,A / 1,B / 2,C")
    assert line.section(1, 0).length_m == 1000
    with pytest.raises(InputError, match=message):
        line.section(2, 1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("position,limit,slope_permille / 0,60,0 / 1.4,,", "line 3.*no unit.*section.position_unit"),
        ("position_m,limit,slope / 0,60,1.2 / 1400,,", "line 2.*no unit.*section.gradient_unit"),
        ("start_m,end_m,limit,坡度 / 0,600,60,2 / 500,900,60,3", "line 2 and line 3.*overlap from 500 m"),
        ("position_m,limit,坡度 / 0,60,0 / 200,50, / 200,40, / 900,,", "line 3 and line 4.*disagree in limit"),
        ("position_m,limit,坡度 / 0,60,0 / 600000,,", "500 km"),
        ("position_m,limit,limit / 0,60,50 / 600,,", "appears twice"),
        ("position_m,limit,坡度,station / 0,60,0,A / 900,,,B / 900,,,C", "line 4: C and B are both at 900 m"),
    ],
)
def test_what_could_mean_two_things_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_the_user_can_name_units_and_columns(read):
    text = "Mark,Top [m/s],Ratio,Cant / 1.0,20,0.5,80 / 1.5,,-1,0 / 2.5,,,"
    columns = {"mark": "position", "Top": "limit", "Ratio": "gradient", "Cant": "ignore"}
    section = read(text, keys={"columns": columns, "position_unit": "km", "gradient_unit": "percent"})
    assert (section.length_m, in_kmh(section), section.gradients_permille) == (1500, [(0, 72)], ((0, 5), (500, -10)))
    with pytest.raises(InputError, match=r"section\.gradient_unit"):  # the name Ratio is no unit
        read(text, keys={"columns": columns, "position_unit": "km"})
    with pytest.raises(InputError, match=r"no column or sheet Cannt\. Did you mean Cant"):
        read(text, keys={"columns": columns | {"Cannt": "ignore"}})


def test_nothing_is_dropped_silently(read):
    with pytest.warns(InputWarning) as caught:
        line = read(
            reader=read_line,
            limits="position_m,limit,Ratio,note / 0,60,3,x / 900,,,",
            signals="name,position / S1,100 / S2,300",
            drive="time_s,position_m,speed_kmh / 0,0,0 / 9,40,30",
            empty="",
        )
    said = " ".join(str(warning.message) for warning in caught)
    assert all(word in said for word in ("no gradients", "column Ratio", "signals.csv", "drive.csv"))
    assert "note" not in said and "column note of limits.csv" in line.passed_over
    assert (line.stops_m, in_kmh(line.track)) == ((0, 900), [(0, 60)])


def test_a_files_name_settles_what_its_headers_leave_open(read):
    line = read(
        reader=read_line,
        speed_limits="Start (km),Stop,Value / 0,1,60 / 1,3,80",
        gradients="position,value (%) / 0,1 / 2,-1",
        stations="name,position / C,3 / B,2.5 / A,0",
        neutral_sections="start,end / 1.2,1.4",
    )
    assert (line.stations, line.stops_m) == (("C", "B", "A"), (3000, 2500, 0))
    back = line.section(0, 2)
    assert (in_kmh(back), back.gradients_permille) == ([(0, 80), (2000, 60)], ((0, 10), (1000, -10)))
    assert back.neutral_sections_m == ((1600, 1800),)


def test_a_total_is_no_station_and_a_row_taken_for_a_comment_is_named(read):
    with pytest.warns(InputWarning, match="row 4 of stations.csv, which begins with #"):
        line = read(
            reader=read_line,
            stations="station,position_m / -,- / A,0 / #2,400 / B,900 / Total,1300",
            track="position,limit,坡度 / 0,60,0",
        )
    assert (line.stations, line.stops_m) == (("A", "B"), (0, 900))


def test_stops_count_in_the_order_listed_and_need_no_names(read):
    with pytest.warns(InputWarning, match="count as they are listed"):
        section = read(stops="position_m / 700 / 100 / 900", track="position,limit,坡度 / 0,60,4")
    assert (section.length_m, section.gradients_permille[0][1]) == (600, -4)


def test_tables_side_by_side_are_read_apart(read):
    section = read("position_m,limit,,position_m,gradient_permille / 0,60,,0,5 / 900,,,400,-5 / ,,,900,")
    assert (in_kmh(section), section.gradients_permille) == ([(0, 60)], ((0, 5), (400, -5)))


def test_a_config_from_before_named_stops_drives_the_whole_table(read):
    text = "position_m,speed_limit_kmh,gradient_permille,station / 0,60,0,A / 500,,,B / 900,0,,C"
    assert read(text).length_m == 500
    with pytest.warns(InputWarning, match="named_stops"):
        assert read(text, keys={"named_stops": False}).length_m == 900
