"""How people spell names and units, reduced to one form."""

import re
import unicodedata
from collections.abc import Mapping

from trainctl.railway.units import KMH

Units = Mapping[str, float]  # a unit, and its factor to SI; gradients go to ‰
LENGTH: Units = {"m": 1.0, "km": 1e3, "ft": 0.3048, "mi": 1609.344}
SPEED: Units = {"kmh": KMH, "mps": 1.0, "mph": 0.44704}
SLOPE: Units = {"permille": 1.0, "percent": 10.0, "ratio": 1e3}
TIME: Units = {"s": 1.0, "ms": 1e-3, "min": 60.0, "h": 3600.0}
FORCE: Units = {"kn": 1e3, "n": 1.0}
ALL_UNITS = {*LENGTH, *SPEED, *SLOPE, *TIME, *FORCE}

_SIGNS = [
    (unit, re.compile(pattern))
    for unit, pattern in {
        "kmh": r"km ?[/_p] ?h(?:r|our)?(?![a-z])|km[ ·.*]?h\^?-1|\bkm h\b|(?:公里|千米)[/每]小?时",
        "mps": r"(?<![a-z])m ?[/_] ?s(?:ec)?(?![a-z])|(?<![a-z])m[ ·.*]s\^?-1|米[/每]秒",
        "permille": r"‰|[o0]/[o0]{2}|%[o0]\b|per[ _]?mil+e?|promille|mm/m|m/km|千分[之比率数]?",
        "percent": r"%|per[ _]cent|百分[之比率数]",
        "ratio": r"\bm/m\b",
        "kn": r"\bk n\b",
    }.items()
]
_WORDS = {
    word: unit
    for unit, words in {
        "m": "metre metres meter meters 米",
        "km": "kilometre kilometres kilometer kilometers 公里 千米",
        "ft": "feet",
        "mi": "mile miles",
        "kmh": "kph",
        "percent": "pct",
        "s": "sec secs second seconds 秒",
        "min": "mins minute minutes 分 分钟",
        "h": "hour hours 小时",
        "kn": "千牛",
    }.items()
    for word in words.split()
}


def sign(unit: str) -> str:
    """As a person writes it."""
    return {"kmh": "km/h", "mps": "m/s", "permille": "‰", "percent": "%", "kn": "kN", "n": "N"}.get(unit, unit)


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
