"""The headers of a line's tables, and what they mean in one another's company."""

import re
from collections.abc import Sequence
from difflib import get_close_matches

from trainctl.railway.files.tables.headers import Quantity
from trainctl.railway.files.tables.spelling import AREA, CHAINAGE, LENGTH, SLOPE, SPEED, words
from trainctl.railway.files.tables.table import Table

_PLACES = ("position", "chainage", "mileage", "distance", "location", "pos", "km post", "post", "point")
_CHINESE_PLACES = ("公里标", "里程", "位置", "距离", "里程标")
PLACE_SUBJECT = r"position|chainage|mileage|distance|location|post|里程|位置|距离|公里标"
_WHOLE_MILES = re.compile(r"^\s*(\d{1,3}) ?m\s*$", re.IGNORECASE)
_STRAIGHT = ("inf", "infinity", "∞", "straight", "直线", "-", "—", "/")


def _places(english: str, chinese: str) -> str:
    """Such as `start`, `start position`, `chainage from` and 起点里程."""
    leads = english.split(",")
    names = [*leads, *(name for lead in leads for place in _PLACES for name in (f"{lead} {place}", f"{place} {lead}"))]
    return ",".join(names + [lead + place for lead in chinese.split(",") for place in (*_CHINESE_PLACES, "")])


def _qualified(names: str, qualifiers: str) -> str:
    """Such as `up limit` and `limit up`."""
    return ",".join(f"{a} {b},{b} {a}" for a in qualifiers.split(",") for b in names.split(","))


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
    "start,from,begin,beginning,starting,curve start,neutral section start,tunnel start,entrance",
    "起始,起点,开始,始端,曲线起点,分相起点,进口,隧道起点",
)
POSITION = Quantity(
    "position",
    f"{','.join(_PLACES[:-2] + _CHINESE_PLACES)},{STARTS},{_station_places()},km,milepost,mi,mich,s,x,station",
    CHAINAGE,
    "post",
    subject=PLACE_SUBJECT,
)
END = Quantity(
    "end",
    _places(
        "end,to,until,finish,ending,curve end,neutral section end,tunnel end,exit",
        "终点,终止,结束,末端,曲线终点,分相终点,出口,隧道终点",
    )
    + ",stop",
    CHAINAGE,
    "post",
    subject=PLACE_SUBJECT,
)
CENTRE = Quantity(
    "centre",
    _places("centre,center,middle", "分相中心,中心") + ",neutral section centre,neutral section center",
    CHAINAGE,
    "post",
    subject=PLACE_SUBJECT,
)
EXTENT = Quantity(
    "length",
    "neutral section length,curve length,gradient length,tunnel length,section length,segment length,"
    "分相长度,长度,坡长,坡段长度,曲线长度,曲线长,隧道长度,区段长度",
    LENGTH,
    subject="length|长度|坡长",
)
LIMIT = Quantity(
    "limit",
    "speed limit,speed limits,max speed,maximum speed,velocity,velocity limit,line speed,permitted speed,limit speed,"
    "speed restriction,v max,v limit,限速,限速值,线路限速,限制速度,最高速度,允许速度,speed,速度,kmh,mph",
    SPEED,
    sheets="limit,speed,velocity,限速",
)
_LIMITS = "limit,speed limit,speed,max speed,line speed,限速"
UP_LIMIT = Quantity("up limit", _qualified(_LIMITS, "up,上行"), SPEED)
DOWN_LIMIT = Quantity("down limit", _qualified(_LIMITS, "down,dn,下行"), SPEED)
GRADIENT = Quantity(
    "gradient",
    "gradients,slope,grade,incline,track gradient,坡度,坡度值,坡率,纵坡,permille,onein",
    SLOPE,
    "slope",
    sheets="gradient,slope,grade,坡",
    subject="gradient|slope|grade|坡",
)
SENSE = Quantity(
    "rise or fall",
    "rise fall,fall rise,rising falling,rise fall level,r f,r f l,gradient direction,slope direction,gradient sign,"
    "坡向,坡度方向,坡道方向,上下坡",
)
DIRECTION = Quantity("direction", "direction of travel,running direction,dir,up down,sense,方向,行别,上下行,运行方向")
_HEIGHTS = "elevation,altitude,height,rail level,elev,alt,高程,标高,海拔,轨面高程,轨面标高"
HEIGHT = Quantity(
    "elevation",
    f"{_HEIGHTS},track elevation,rail elevation,height above sea level,elevation above sea level,"
    f"z,{_qualified(_HEIGHTS, 'start,from,起点')}",
    LENGTH,
    subject="elevation|altitude|height|高程|标高|海拔",
)
END_HEIGHT = Quantity("end elevation", _qualified(_HEIGHTS, "end,to,终点"), LENGTH, subject=HEIGHT.subject)
CROSS_SECTION = Quantity(
    "cross section",
    "cross sectional area,cross section area,tunnel cross section,tunnel area,free area,"
    "断面面积,断面积,隧道断面,隧道断面面积,净空面积,横截面积,截面积,断面,area,面积,tunnel",
    AREA,
    words={"-": 0.0},
    sheets="tunnel,隧道",
    subject="section|area|面积|断面",
)
RADIUS = Quantity(
    "radius",
    "curve radius,curve radii,radius of curve,radius of curvature,curvature radius,曲线半径,半径",
    LENGTH,
    words=dict.fromkeys(_STRAIGHT, 0.0),
    sheets="curve,radius,radii,曲线",
    subject="radi|半径",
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

PLACES = (POSITION, END, CENTRE)
PROFILES = (LIMIT, GRADIENT, RADIUS, CROSS_SECTION, UP_LIMIT, DOWN_LIMIT)
QUANTITIES = (
    STATION,
    END,
    POSITION,
    CENTRE,
    EXTENT,
    *PROFILES,
    HEIGHT,
    END_HEIGHT,
    SENSE,
    DIRECTION,
    NEUTRAL,
    BREAK,
    NAME,
    VALUE,
    TIME,
)


def header_name(table: Table, quantity: Quantity) -> str:
    found = table.columns[quantity].heading if quantity in table else None
    return found.name if found else ""


def has_starts(table: Table) -> bool:
    """Whether the positions are called starts, so that rows may be expected to end."""
    return any(word in header_name(table, POSITION) for word in ("start", "from", "begin", "起", "始"))


def has_profiles(table: Table) -> bool:
    return any(quantity in table for quantity in PROFILES)


def has_places(table: Table) -> bool:
    return POSITION in table or CENTRE in table


def is_timetable(table: Table) -> bool:
    return STATION in table and not has_places(table)


def _is_drive(table: Table) -> bool:
    """A recorded drive has positions too, but its speeds are no limits."""
    return TIME in table and header_name(table, LIMIT) in ("speed", "velocity", "速度")


def along_the_line(tables: Sequence[Table]) -> list[Table]:
    """Those with positions, and those with only lengths that give what the first lack, as a train's data does not."""
    placed = [table for table in tables if has_places(table) and not _is_drive(table)]
    lacking = {*PROFILES, STATION} - {quantity for table in placed for quantity in table.columns}

    def follows_by_length(table: Table) -> bool:
        given = table.columns.keys() & PROFILES or table.columns.keys() & {STATION}
        return EXTENT in table and not table.columns.keys() & PLACES and bool(given) and given <= lacking

    return [table for table in tables if table in placed or follows_by_length(table)]


def choose_heights(tables: Sequence[Table]) -> None:
    """Heights serve a line that has no gradients. Those of a profile come before those of the stations."""
    having = [table for table in tables if HEIGHT in table and (END_HEIGHT in table or not _has_ends(table))]
    having = [table for table in having if STATION not in table or has_profiles(table)] or having
    for table in tables:
        if table not in having or any(GRADIENT in other for other in tables):
            table.release(HEIGHT, END_HEIGHT)


def _has_ends(table: Table) -> bool:
    return END in table or (EXTENT in table and not has_places(table))


def holds_neutral_sections(table: Table) -> bool:
    if has_profiles(table) or not (END in table or EXTENT in table):
        return False
    named = [table.hint, *(column.header for column in table.columns.values())]
    # A centre and a length say so on their own, unless the sheet is named for something else that has them.
    other = STATION in table or Quantity("", "", sheets="tunnel,bridge,platform,station,隧道,桥,站").is_hinted_by(
        table.hint
    )
    return any(map(NEUTRAL.is_hinted_by, named)) or (CENTRE in table and EXTENT in table and not other)


def holds_track(table: Table) -> bool:
    return has_profiles(table) or HEIGHT in table or holds_neutral_sections(table)


def settle_miles(tables: Sequence[Table]) -> None:
    """Where `12m 34ch` is written, `13m` is thirteen miles."""
    columns = [table.columns[place] for table in tables for place in PLACES if place in table]
    for column in columns if any(column.has_mileages for column in columns) else ():
        column.rewrite([_WHOLE_MILES.sub(r"\1m 0ch", cell) if isinstance(cell, str) else cell for cell in column.cells])


def _is_of_tunnels(table: Table) -> bool:
    columns = [*table.columns.values(), *table.others]
    return any(map(CROSS_SECTION.is_hinted_by, [table.hint, *(column.header for column in columns)]))


def settle(table: Table) -> None:
    """Decide what a header that could mean two things means here."""
    if header_name(table, CROSS_SECTION) in ("area", "面积") and not _is_of_tunnels(table):
        table.release(CROSS_SECTION)
    if header_name(table, CROSS_SECTION) == "tunnel" and not table.columns[CROSS_SECTION].stated_unit:
        table.release(CROSS_SECTION)  # a flag, or its number
    if header_name(table, HEIGHT) == "height" and (STATION in table or NAME in table or CROSS_SECTION in table):
        table.release(HEIGHT)  # of a platform, a signal or a tunnel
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
        name: quantity
        for quantity in (LIMIT, GRADIENT, RADIUS)
        if quantity not in table
        for name in quantity.ranks
        if len(name) > 5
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
