"""How people spell names and units, reduced to one form."""

import re
import unicodedata
from collections.abc import Mapping

from trainctl.railway.units import KMH

Units = Mapping[str, float]  # a unit, and its factor to SI; gradients go to ‰
LENGTH: Units = {"m": 1.0, "km": 1e3, "ft": 0.3048, "mi": 1609.344, "yd": 0.9144, "chains": 20.1168}
CHAINAGE: Units = {**LENGTH, "mich": LENGTH["mi"]}  # 12.34 miles.chains are 12 miles and 34 chains
AREA: Units = {"m2": 1.0, "ft2": LENGTH["ft"] ** 2}
SPEED: Units = {"kmh": KMH, "mps": 1.0, "mph": 0.44704}
SLOPE: Units = {"permille": 1.0, "percent": 10.0, "ratio": 1e3, "onein": 1e3}  # 125 under `1 in` is 8‰
TIME: Units = {"s": 1.0, "ms": 1e-3, "min": 60.0, "h": 3600.0}
FORCE: Units = {"kn": 1e3, "n": 1.0, "dan": 10.0, "kgf": 9.80665, "tf": 9806.65, "lbf": 4.4482216, "kip": 4448.2216}
ALL_UNITS = {*CHAINAGE, *AREA, *SPEED, *SLOPE, *TIME, *FORCE}
IMPERIAL = CHAINAGE.keys() - {"m", "km"}
FOREIGN_SPEED = re.compile(r"\b(knots?|kts?|(ft|feet) ?(/|per) ?s(ec(ond)?)?|fps|k?m ?/ ?min)\b")  # not converted

_PER = r"(?:[ _-]*(?:per|an)[ _-]*| ?[/_] ?)"
_HOUR = r"h(?:r|our)?s?(?![a-z])"
_SIGNS = [
    (unit, re.compile(pattern))
    for unit, pattern in {
        "kmh": rf"(?:km|kilomet(?:er|re)s?)(?:{_PER}| ?p ?){_HOUR}|km[ ·.*]?h\^?-1"
        r"|\bkm h\b|\bk\.p\.h|(?:公里|千米)[/每]小?时",
        "mph": rf"(?<![a-z])mi(?:les?)?{_PER}{_HOUR}|\bm\.p\.h|英里[/每]小?时",
        "mps": rf"(?<![a-z])(?:m(?:et(?:er|re)s?)?{_PER}s(?:ec(?:ond)?)?(?![a-z])|m[ ·.*]s\^?-1)|米[/每]秒",
        "mich": r"(?<![a-z])m(?:i|iles?)?(?: ?[.:&+/_-] ?|[ _]and[ _]| )ch(?:ains?)?(?![a-z])",
        "chains": r"(?<=[(\[])ch(?=[)\]])|^ch$",  # elsewhere it is short for chainage
        "m2": r"(?<![a-z])(?:m\^2|sq(?:uare)?[ ._]*m(?:et(?:er|re)s?)?(?![a-z]))|平方米",
        "ft2": r"(?<![a-z])(?:ft\^2|sq(?:uare)?[ ._]*f(?:ee)?t)",
        "onein": r"(?<![a-z\d])(?:1|one)[ _]?(?:in|:|/)[ _]?(?:[nx](?![a-z])|(?=[)\]]|$))",
        "permille": r"‰|[o0]/[o0]{2}|%[o0]\b|per[ _]?mil+e?|per[ _]thousand|promille|mm/m|m/km|千分[之比率数]?",
        "percent": r"%|per[ _]cent|百分[之比率数]",
        "ratio": r"\bm/m\b",
        "kn": r"\bk n\b",
        "kgf": r"(?<![a-z])(?:kg|kilogram(?:me)?s?)[ ._·-]?f(?:orce)?(?![a-z])|(?:千克|公斤)力",
        "tf": r"(?<![a-z])(?:tonnes?[ ._·-]?f(?:orce)?|t[·-]f(?:orce)?)(?![a-z])|吨力",
        "lbf": r"(?<![a-z])(?:lbs?|pounds?)[ ._·-]?f(?:orce)?(?![a-z])|磅力",
    }.items()
]
_WORDS = {
    word: unit
    for unit, words in {
        "m": "metre metres meter meters 米",
        "km": "kilometre kilometres kilometer kilometers 公里 千米",
        "ft": "feet foot",
        "yd": "yard yards yds",
        "mi": "mile miles 英里",
        "kmh": "kph",
        "percent": "pct percentage",
        "s": "sec secs second seconds 秒",
        "ms": "msec millisecond milliseconds 毫秒",
        "min": "mins minute minutes 分 分钟",
        "h": "hr hrs hour hours 小时",
        "kn": "kilonewton kilonewtons 千牛",
        "n": "newton newtons",
        "dan": "decanewton decanewtons dekanewton dekanewtons",
        "lbf": "lb lbs pounds",
        "kip": "kips klbf",
    }.items()
    for word in words.split()
}
_WRITTEN = {"kmh": "km/h", "mps": "m/s", "permille": "‰", "percent": "%", "onein": "1 in n", "kn": "kN", "n": "N"}
_WRITTEN |= {"mich": "miles.chains", "m2": "m²", "ft2": "ft²", "dan": "daN"}


def sign(unit: str) -> str:
    """As a person writes it."""
    return _WRITTEN.get(unit, unit)


def clean(text: str) -> str:
    """In lower case, with full-width and typographic characters as their plain ones."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("–", "-")
        text = text.replace("\u200b", "").replace("\ufeff", "")
    return text.strip().lower()


def words(text: str) -> list[str]:
    """`Speed limit (km/h)` and `speedLimit_kph` are both speed, limit, kmh."""
    text = clean(re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", text))
    for unit, pattern in _SIGNS:
        text = pattern.sub(f" {unit} ", text)
    return [_WORDS.get(word, word) for word in re.findall(r"[\u3400-\u9fff]+|[^\W_\u3400-\u9fff]+", text)]


def squashed(text: str) -> str:
    return "".join(words(text))


def unit_named(text: str) -> str | None:
    """The unit, if the text is nothing else."""
    found = [word for word in words(text) if word not in ("in", "unit", "units", "单位")]
    return found[0] if len(found) == 1 and found[0] in ALL_UNITS else None
