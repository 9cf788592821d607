"""The headers of a line's tables."""

from trainctl.readers.tables.headers import Quantity
from trainctl.readers.tables.spelling import AREA, CHAINAGE, LENGTH, SLOPE, SPEED

_PLACES = ("position", "chainage", "mileage", "distance", "location", "pos", "km post", "post", "point")
_CHINESE_PLACES = ("公里标", "里程", "位置", "距离", "里程标")
PLACE_SUBJECT = r"position|chainage|mileage|distance|location|post|里程|位置|距离|公里标"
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
    names = [f"{lead} {place}" for lead in ("station", "stop", "substation") for place in _PLACES]
    leads = ("车站", "车站中心", "站中心", "停车点", "变电所", "牵引变电所")
    return ",".join(names + [lead + place for lead in leads for place in _CHINESE_PLACES])


STATION = Quantity(
    "station",
    "station name,stop name,stop,stations,stops,车站,车站名,车站名称,站名,站点,站点名称",
    sheets="station,stop,车站,站点",
)
SUBSTATION = Quantity(
    "substation",
    "substations,substation name,traction substation,变电所,变电所名称,牵引变电所,牵引变电所名称,牵引所,变电站",
    sheets="substation,变电所,变电站,牵引所",
)
STARTS = _places(
    "start,from,begin,beginning,starting,curve start,neutral section start,tunnel start,entrance",
    "起始,起点,开始,始端,曲线起点,分相起点,进口,隧道起点",
)
POSITION = Quantity(
    "position",
    f"{','.join(_PLACES[:-2] + _CHINESE_PLACES)},{STARTS},{_station_places()},km,milepost,mi,mich,s,x,station,"
    "substation",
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
    "permissible speed,"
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
    SUBSTATION,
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
