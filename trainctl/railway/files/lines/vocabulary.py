"""The headers of a line's tables, and what they mean in one another's company."""

from difflib import get_close_matches

from trainctl.railway.files.tables.headers import Quantity
from trainctl.railway.files.tables.spelling import LENGTH, SLOPE, SPEED, words
from trainctl.railway.files.tables.table import Table

_PLACES = ("position", "chainage", "mileage", "distance", "location", "pos", "km post", "post", "point")
_CHINESE_PLACES = ("公里标", "里程", "位置", "距离", "里程标")
_STRAIGHT = ("inf", "infinity", "∞", "straight", "直线", "-", "—", "/")


def _places(english: str, chinese: str) -> str:
    """Such as `start`, `start position`, `chainage from` and 起点里程."""
    leads = english.split(",")
    names = [*leads, *(name for lead in leads for place in _PLACES for name in (f"{lead} {place}", f"{place} {lead}"))]
    return ",".join(names + [lead + place for lead in chinese.split(",") for place in (*_CHINESE_PLACES, "")])


def _station_places() -> str:
    names = [f"{lead} {place}" for lead in ("station", "stop") for place in _PLACES]
    return ",".join(
        names + [lead + place for lead in ("车站", "车站中心", "站中心", "停车点") for place in _CHINESE_PLACES]
    )


STATION = Quantity(
    "station",
    "station name,stop name,stop,stations,stops,车站,车站名,车站名称,站名,站点,站点名称",
    sheets="station,stop,车站,站点",
)
STARTS = _places(
    "start,from,begin,beginning,starting,curve start,neutral section start", "起始,起点,开始,始端,曲线起点,分相起点"
)
POSITION = Quantity(
    "position",
    f"{','.join(_PLACES[:-2] + _CHINESE_PLACES)},{STARTS},{_station_places()},km,milepost,s,x,station",
    LENGTH,
    "post",
)
END = Quantity(
    "end",
    _places("end,to,until,finish,ending,curve end,neutral section end", "终点,终止,结束,末端,曲线终点,分相终点")
    + ",stop",
    LENGTH,
    "post",
)
CENTRE = Quantity(
    "centre",
    _places("centre,center,middle", "分相中心,中心") + ",neutral section centre,neutral section center",
    LENGTH,
    "post",
)
EXTENT = Quantity(
    "length", "neutral section length,curve length,gradient length,分相长度,长度,坡长,坡段长度,曲线长度,曲线长", LENGTH
)
LIMIT = Quantity(
    "limit",
    "speed limit,speed limits,max speed,maximum speed,velocity,velocity limit,line speed,permitted speed,limit speed,"
    "speed restriction,v max,v limit,限速,限速值,线路限速,限制速度,最高速度,允许速度,speed,速度,kmh,mph",
    SPEED,
    sheets="limit,speed,velocity,限速",
)
GRADIENT = Quantity(
    "gradient",
    "gradients,slope,grade,incline,track gradient,坡度,坡度值,坡率,纵坡,permille",
    SLOPE,
    words={"level": 0.0, "flat": 0.0},
    sheets="gradient,slope,grade,坡",
)
RADIUS = Quantity(
    "radius",
    "curve radius,curve radii,radius of curve,radius of curvature,curvature radius,曲线半径,半径",
    LENGTH,
    words=dict.fromkeys(_STRAIGHT, 0.0),
    sheets="curve,radius,radii,曲线",
)
NEUTRAL = Quantity("neutral section", "", sheets="neutral,phase,dead section,分相,无电区")
BREAK = Quantity(
    "break of chainage", "chainage break,是否长链,断链,是否断链,是否短链,长链,短链,长短链", sheets="断链,chainage break"
)
NAME = Quantity("name", "名称")
VALUE = Quantity("value", "值,数值", {**SPEED, **SLOPE, **LENGTH})
TIME = Quantity(
    "time", "arrival,departure,arrival time,departure time,时间,到达,出发,到达时间,出发时间", {"s": 1.0}, "clock"
)

PROFILES = (LIMIT, GRADIENT, RADIUS)
QUANTITIES = (STATION, END, POSITION, CENTRE, EXTENT, *PROFILES, NEUTRAL, BREAK, NAME, VALUE, TIME)


def header_name(table: Table, quantity: Quantity) -> str:
    found = table.columns[quantity].heading if quantity in table else None
    return found.name if found else ""


def has_starts(table: Table) -> bool:
    """Whether the positions are called starts, so that rows may be expected to end."""
    return any(word in header_name(table, POSITION) for word in ("start", "from", "begin", "起", "始"))


def has_profiles(table: Table) -> bool:
    return any(quantity in table for quantity in PROFILES)


def lies_along_the_line(table: Table) -> bool:
    """A recorded drive has positions too, but its speeds are no limits."""
    is_drive = TIME in table and header_name(table, LIMIT) in ("speed", "velocity", "速度")
    return (POSITION in table or CENTRE in table) and not is_drive


def is_timetable(table: Table) -> bool:
    return STATION in table and POSITION not in table and CENTRE not in table


def holds_neutral_sections(table: Table) -> bool:
    if has_profiles(table) or not (END in table or EXTENT in table):
        return False
    named = [table.hint, *(column.header for column in table.columns.values())]
    # A centre and a length say so on their own, unless the sheet is named for something else that has them.
    other = STATION in table or Quantity("", "", sheets="tunnel,bridge,platform,station,隧道,桥,站").is_hinted_by(
        table.hint
    )
    return any(map(NEUTRAL.is_hinted_by, named)) or (CENTRE in table and EXTENT in table and not other)


def settle(table: Table) -> None:
    """Decide what a header that could mean two things means here."""
    profiles = has_profiles(table)
    if STATION in table and table.columns[STATION].numeric_share == 1:
        if header_name(table, STATION) == "stop" and has_starts(table) and END not in table:
            table.retake(STATION, END)
        elif POSITION not in table and CENTRE not in table:  # a station is also a surveyor's word for a position
            table.retake(STATION, POSITION)
    if header_name(table, END) == "stop" and POSITION not in table:
        table.retake(END, POSITION)
    hinted = [quantity for quantity in (GRADIENT, RADIUS, LIMIT) if quantity.is_hinted_by(table.hint)]
    if VALUE in table and not profiles and hinted:
        table.retake(VALUE, hinted[0])
    lists_stations = STATION.is_hinted_by(table.hint) or STATION.is_hinted_by(header_name(table, POSITION))
    if NAME in table and STATION not in table and not profiles and lists_stations:
        table.retake(NAME, STATION)


def check_spelling(table: Table) -> None:
    """Going on without a misspelt column would give a wrong result."""
    absent = {
        name: quantity for quantity in PROFILES if quantity not in table for name in quantity.ranks if len(name) > 5
    }
    for column in table.others:
        name = "".join(word for word in words(column.header) if word not in VALUE.units)
        for near in get_close_matches(name, absent, 1, 0.84) if column.numeric_share else ():
            meant = absent[near].name
            raise table.error(
                None,
                f"the column {column.header} is not known. Did you mean {meant}? Rename it, "
                f"or set section.columns to {{{column.header}: {meant}}} or {{{column.header}: ignore}}",
            )
