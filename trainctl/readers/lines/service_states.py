"""What a row says of its being in service, in a word or by a yes or no under a header."""

import re

from trainctl.readers.lines.rows import NOT_FLAGGED
from trainctl.readers.tables.columns import Column, as_text
from trainctl.readers.tables.spelling import clean

FLAGGED = ("yes", "y", "true", "1", "1.0", "x", "是", "有", "✓", "✔", "√")
_SWITCHING = (
    r"(track ?)?parallel(l?ing)? ?(hut|point|post|station|cabin)?|tp ?hut|tph|"
    r"(tie|switching|gap ?breaker|circuit ?breaker) ?(station|house|hut)|(track ?)?section(ing)? ?(cabin|post|hut)|"
    r"分区所|分区亭|开闭所|并联所|降压(变电)?所|跟随所"
)
_IN = (
    r"in ?(service|use|operation)|operation(al)?|operating|active|on|on ?line|energi[sz]ed|commissioned|enabled|"
    r"available|existing|built|live|working|feed(s|ing)|投运|已投运|投入|投入运行|运行中?|运营|在用|启用|既有|正常"
)
_OUT = (
    rf"(not|un|de|non|in) ?(yet )?({_IN})|out( of (service|use|operation|order))?|oos|o s|outage|off|off ?line|"
    r"disabled|planned|future|proposed|projected|under (construction|repair|maintenance)|maintenance|disused|"
    r"abandoned|mothballed|retired|removed|withdrawn|cancell?ed|failed|faulty|isolated|disconnected|"
    r"(shut|switched) ?(down|off)|停运|停用|退出|退出运行|未投运|未启用|规划中?|计划|拟建|预留|在建|远期|检修|故障|解列"
)
_FEEDING = r"(traction |rectifier )?sub ?station|rectifier( station)?|tp?ss|牵引(降压混合)?(变电)?所|混合所"
_FILLERS = r"\b(is|currently|temporarily|permanently|now)\b|是否|\b(since|until|from|for|due)\b.*|\d.*"
_ASKS = r"(substation )?(service |operating |operational )?(status|state)|(运行)?状态"


def _bare(text: str) -> str:
    return " ".join(re.sub(_FILLERS, " ", re.sub(r"[\W_]+", " ", clean(text))).split())


def state_in(text: str) -> bool | None:
    """Whether a cell says that its row is in service. None if it does not say, as `upgrade planned` does not."""
    parts = [*map(_bare, re.split(r"[(),;:（）]| - ", text))]
    if any(re.fullmatch(f"{_OUT}|{_SWITCHING}", part) for part in parts):
        return False
    return True if any(re.fullmatch(f"{_IN}|{_FEEDING}", part) for part in parts) else None


def names_a_hut(text: str) -> bool:
    """As in `Birch paralleling hut`."""
    return bool(re.search(rf"(?<![a-z])({_SWITCHING})$", " ".join(re.sub(r"[\W\d_]+", " ", clean(text)).split())))


def states(column: Column, asked: bool | None = None) -> list[bool | None]:
    """Return what each cell says. A yes or a no answers the header, as in `In service` or `Planned`.

    `asked` is whether a yes means in service, if the caller knows that.
    """
    header = _bare(column.header)
    asked = True if asked or re.fullmatch(_ASKS, header) else state_in(header.removeprefix("substation "))
    texts = [clean(as_text(cell)) for cell in column.cells]
    answers = [text in FLAGGED if text in FLAGGED + NOT_FLAGGED and text else None for text in texts]
    if asked is False and True in answers:  # only the exceptions may be marked
        answers = [False if not text else answer for text, answer in zip(texts, answers, strict=True)]
    return [
        state_in(text) if asked is None or answer is None else answer == asked
        for text, answer in zip(texts, answers, strict=True)
    ]
