"""Shapes in which lines are published, each beside its plain form."""

import pytest

from tests.readers.helpers import ORDINARY, in_kmh, read_line, read_section
from trainctl.errors import InputError, InputWarning
from trainctl.railway.course import Course
from trainctl.railway.optimum.planner import bound, minimum_time_s

pytestmark = pytest.mark.filterwarnings("error::trainctl.errors.InputWarning")
LINES = ORDINARY / "lines"
KEYS = {
    "posts_in_km": {"position_unit": "km"},
    "one_way": {"up": "rising"},
    "restrictions_only": {"line_speed_kmh": 80.4672},
}
LEVEL = "position_m,gradient_permille / 0,0 / 900,"


@pytest.mark.parametrize("name", sorted(path.name for path in LINES.iterdir()))
def test_each_ordinary_line_has_the_plain_ones_time_and_energy(dkz32, name):
    course = Course(read_section(LINES / name, **KEYS.get(name, {})), dkz32)
    assert minimum_time_s(course) == pytest.approx(129.26, abs=0.01)
    assert bound(course, 165).energy_index == pytest.approx(223.92, abs=0.05)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("posts_in_km", r"Position has no unit.*from 0 to 0\.9 m.*section\.position_unit, probably to km"),
        ("restrictions_only", r"no speed limit from 0 to 700 m.*section\.line_speed_kmh"),
    ],
)
def test_without_its_key_a_line_is_refused_by_naming_it(name, message):
    with pytest.raises(InputError, match=message):
        read_section(LINES / name)


def test_a_row_for_one_direction_holds_in_that_one(dkz32):
    back = read_section(LINES / "one_way", up="rising", from_stop=1, to_stop=0, neutral_sections_m=((1000, 1010),))
    assert back.neutral_sections_m == ((790, 800),)
    back = read_section(LINES / "one_way", up="rising", from_stop=1, to_stop=0)
    assert minimum_time_s(Course(back, dkz32)) == pytest.approx(133.06, abs=0.01)
    assert in_kmh(read_section(LINES / "one_way", up="falling")) == [(0, 80.4672), (300, 30), (450, 80.4672)]
    with pytest.warns(InputWarning, match=r"hold both ways.*section\.up"):
        assert [position for position, _ in in_kmh(read_section(LINES / "one_way"))] == [0, 300, 450, 700, 900]


@pytest.mark.parametrize(
    "files",
    [
        {"a": "起点里程(m),终点里程,限速,行别 / 0,900,80, / 200,300,40,上行 / 500,600,30,下行"},
        {"a": "position_m,limit,Line / 0,80,Up / 200,40,Up / 300,80,Up / 900,80,Dn / 600,30,Dn / 500,80,Dn / 0,,Dn"},
        {"a": "from_m,to,limit,坡度,Dir / 0,900,80,0, / 200,300,40,,up / 500,600,30,,down"},
        {"a": "position_m,Up limit,Speed limit (down) / 0,80,80 / 200,40, / 300,80, / 500,,30 / 600,,80 / 900,,"},
        {"a": "from_m,to,limit / 0,900,80", "up": "from,to,limit / 200,300,40", "下行": "from,to,limit / 500,600,30"},
    ],
)
def test_directions_in_other_spellings(read, files):
    line = read(reader=read_line, keys={"up": "rising"}, slopes=LEVEL, **files)
    assert in_kmh(line.way(*sorted(line.stops))) == [(0, 80), (200, 40), (300, 80)]
    assert in_kmh(line.way(*sorted(line.stops, reverse=True))) == [(0, 80), (300, 30), (400, 80)]


@pytest.mark.parametrize(
    "slopes",
    [
        "position_m,坡度,坡向 / 0,8,上坡 / 300,4,下坡 / 600,,平坡 / 900,,",
        "position_m,Type,gradient (%) / 0,R,0.8 / 300,F,0.4 / 600,L,0 / 900,,",
        "position_m,gradient (‰),Direction / 0,8,up / 300,4,down / 600,0,level / 900,,",
        "position_m,gradient (‰),Sign / 0,8,+ / 300,4,- / 600,0, / 900,,",
        "position_m,gradient / 0,1:125 / 300,-1:250 / 600,0 / 900,",
        "position_m,gradient / 0,R 1 in 125 / 300,F 1/250 / 600,L / 900,",
        "position_m,gradient / 0,上坡8‰ / 300,4 permil (falling) / 600,平坡 / 900,",
        "position_m,Gradient (1 in) / 0,125R / 300,250F / 600,∞ / 900,",
        "position_m,gradient 1:n / 0,125 / 300,-250 / 600,0 / 900,",
        "里程(km),高程 / 0.9,11.2 / 0.6,11.2 / 0.3,12.4 / 0,10",
        "from_m,to,Start altitude,End altitude / 0,300,0,2.4 / 300,600,2.4,1.2 / 600,900,1.2,1.2",
        "坡长,坡度 / 300,8 / 300,-4 / 300,0",
    ],
)
def test_gradients_in_other_spellings(read, slopes):
    section = read(limits="from_m,to_m,limit / 0,900,80", slopes=slopes)
    assert section.gradients_permille == ((0, 8), (300, -4), (600, 0))


@pytest.mark.parametrize(
    "limits",
    [
        "position_m,limit / 0,50 / 900, / Note: speeds are in miles per hour",
        "# speeds: m.p.h. / position_m,limit / 0,50 / 900,",
        "限速表（单位：英里/小时） / position_m,limit / 0,50 / 900,",
        ",mph / position_m,limit / 0,50 / 900,",
        "Chainage in km; speeds in mph / position,limit / 0,50 / 0.9,",
        "position,limit,Speed unit,Position unit / 0,50,mph,m / 0.9,,,km",
        "from,to,units,limit, / 0,0.4,km,50,mph / 0.4,0.9,km,80.4672,km/h",
    ],
)
def test_a_unit_counts_wherever_it_is_stated(read, limits):
    section = read(limits=limits, slopes=LEVEL)
    assert (section.length_m, {limit for _, limit in in_kmh(section)}) == (900, {80.4672})


def test_a_name_or_a_page_of_notes_may_state_the_unit(read):
    limits = "position_m,limit / 0,50 / 900,"
    assert in_kmh(read(limits_mph=limits, slopes=LEVEL)) == [(0, 80.4672)]
    for notes in ("Survey / All speeds are in mph.", "Quantity,Unit / Position,m / Speed limit,mph"):
        with pytest.warns(InputWarning, match="passed over .*notes.csv"):
            assert in_kmh(read(limits=limits, slopes=LEVEL, notes=notes)) == [(0, 80.4672)]


def test_a_title_that_only_mentions_units_changes_nothing(read):
    title = "King's Cross: 12 km from km 3 on, curve radii by chainage in m, once 125 mph"
    section = read(f"{title} / position,limit (km/h),坡度,radius / 0,60,2,400 / 900,,,")
    assert (in_kmh(section), section.curves) == ([(0, 60)], ((0, 900, 1 / 400, 1 / 400),))


@pytest.mark.parametrize(
    "places",
    [
        "Mileage / 12m 60ch / 13m",
        "Position / 12 miles 1320 yds / 13M 00C",
        "Position (m.ch) / 12.6 / 13.00",
        "Position (miles:chains) / 12:60 / 13-0",
        "Miles,Chains / 12,60 / 13,0",
        "Position (chains) / 1020 / 1040",
    ],
)
def test_miles_and_chains_in_other_spellings(read, places):
    header, start, end = places.split(" / ")
    line = read(f"{header},limit (mph),坡度 / {start},50,0 / {end},,", read_line)
    assert line.stops_m == pytest.approx((12.75 * 1609.344, 13 * 1609.344))


@pytest.mark.parametrize(
    "tunnels",
    [
        "Name,Start,End,Cross-section (m²) / Long,100,400,52 / Short,700,750,40",
        "centre,length,area / 250,300,52 / 725,50,40",
        "里程,断面面积 / 100,52 / 400,0 / 700,40 / 750,0",
    ],
)
def test_tunnels_may_be_a_table(read, tunnels):
    line = read(reader=read_line, limits="from_m,to_m,limit,坡度 / 0,900,80,0", tunnels=tunnels)
    assert (line.track.tunnels, line.track.neutral_sections_m) == (((100, 400, 52), (700, 750, 40)), ())
    assert line.section(1, 0).tunnels == ((150, 200, 40), (500, 800, 52))


def test_the_line_speed_holds_where_no_row_does(read):
    keys = {"line_speed_kmh": 70}
    rows = "from_m,to,limit,坡度 / 0,200,,0 / 200,300,40,0 / 300,600,,0 / 600,900,90,0"
    assert in_kmh(read(rows, keys=keys)) == [(0, 70), (200, 40), (300, 70), (600, 90)]
    assert in_kmh(read(LEVEL, keys=keys)) == [(0, 70)]
    with pytest.warns(InputWarning, match="line_speed_kmh=70 has no effect"):
        read("from_m,to,limit,坡度 / 0,900,80,0", keys=keys)


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        ("Speeds in mph / position_m,limit (km/h) / 0,50", "limit .* is in km/h, but line 1 .* says mph"),
        ("position_m,limit (km/h) / m,mph / 0,50", "the row below the header says mph"),
        ("position_m,limit (km/h),unit / 0,50,mph", "the column unit says mph"),
        ("position_m,limit (km/h) / 0,50 mph", "each of its cells says mph"),
        ("position_m,limit,unit / 0,50,knots", "'knots', which is no unit"),
        ("Speeds in knots / position_m,limit / 0,50", "not taken as km/h, since line 1 .* says knots"),
        ("Up to 50 mph / position_m,limit / 0,50", "not taken as km/h, since line 1"),
        ("position_m,limit / 0,50 mph / 100,60 km/h / 200,40", "not taken as km/h, since other cells are in mph"),
        ("position (miles),limit / 0,50", r"not taken as km/h, since position \(miles\) .* is not metric"),
        ("position,limit_mph / 0m 00ch,50 / 0m 90ch,40", "80 chains"),
        ("from,to,limit / 0.2,0.3,50", "from has no unit.*probably to km"),
        ("Distance (m),limit / 200,50 / 500,40 / 200,50", r"columns='\{Distance \(m\): length\}'\. Positions must"),
        ("length,limit / 0.4,50 / 0.5,40", "could be in m or in km"),
    ],
)
def test_a_doubtful_limit_is_refused_with_the_cause(read, limits, message):
    with pytest.raises(InputError, match=message):
        read(limits=limits, slopes=LEVEL)


@pytest.mark.parametrize(
    ("slopes", "message"),
    [
        ("position_km,坡度 / 0,0.008 / 0.9,", "坡度 has no unit, and in ‰"),
        ("position_km,坡度,R/F / 0,-8,R", "called a rise, but is negative"),
        ("position_km,坡度,R/F / 0,8,F / 0.3,4,", "line 3.*does not give the gradient's sign"),
        ("position_km,坡度,Kind / 0,8,rise / 0.3,4,fall / 0.6,2,dip", "line 4: Kind 'dip' does not give"),
        ("position_km,坡度,Type / 0,8,F / 0.3,-4,F", "line 2: the gradient is called a fall.*Type: ignore"),
        ("position_km,坡度,Up/Down / 0,8,up / 0.3,4,down", "sign or the direction of travel"),
        ("position_km,elevation / 0,0 / 0.1,90", "line 2 and line 3: between these heights"),
        ("Units: m / position,坡度 / 0,8 / 0.3,4 / 0.9,", "In m, as a note says.*Add the unit to the header.$"),
        ("position,坡度 / 0,8 / 300,4 / 900,", "position has no unit.*probably to m"),
    ],
)
def test_a_doubtful_gradient_is_refused_with_the_cause(read, slopes, message):
    with pytest.raises(InputError, match=message):
        read(limits="from_km,to_km,limit / 0,0.9,80", slopes=slopes)


def test_a_neutral_section_that_a_borrowed_unit_would_move_is_refused(read):
    with pytest.raises(InputError, match=r"centre has no unit.*probably to km"):
        read(line="from_m,to_m,limit,坡度 / 0,1800,80,0", neutral="centre,length / 0.7,60")


def test_the_remedies_for_doubtful_columns_work(read):
    keys = {"columns": {"Distance (m)": "length", "Up/Down": "rise or fall"}}
    section = read("Distance (m),limit,坡度,Up/Down / 200,50,8,up / 500,40,4,down / 200,50,0,", keys=keys)
    assert in_kmh(section) == [(0, 50), (200, 40), (700, 50)]
    assert section.gradients_permille == ((0, 8), (200, -4), (700, 0))
    stations = "station,distance (m) / A,0 / B,600 / C,300"
    line = read(reader=read_line, keys={"columns": {"distance": "length"}}, a=stations, b="km,limit,坡度 / 0,60,0")
    assert line.stops_m == (0, 600, 900)


def test_a_short_table_may_borrow_its_unit_and_a_trains_data_is_no_limit(read):
    with pytest.warns(InputWarning, match="passed over train.csv"):
        section = read(
            line="from_m,to_m,limit,坡度 / 0,40000,80,0",
            curves="from,to,radius / 0,300,600",
            train="length,max speed / 120,60",
        )
    assert (in_kmh(section), section.curves[0][:2]) == ([(0, 80)], (0, 300))
