"""What a row says of its being in service, in a word or by a yes or no under a header."""

import re

from trainctl.readers.lines.rows import NOT_FLAGGED
from trainctl.readers.tables.columns import Column, as_text
from trainctl.readers.tables.spelling import clean

MARKS = ("x", "✓", "✔", "√")
YES = ("yes", "y", "true", "t", "1", "1.0", "是", "有", *MARKS)
NO = ("f", "✗", "✘", "×", *NOT_FLAGGED)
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
_FILLERS = r"\b(is|currently|temporarily|permanently|now)\b|\b(since|until|from|for|due)\b.*|\d.*"
_OUT_BY_NAME = r"out of (service|use)|not in (service|use)|planned|proposed|disused|decommissioned|停运|规划|预留"
# A header of these words alone is about the row as a whole, unlike `Inverter status`.
_ABOUT_THE_ROW = re.compile(
    r"((substation|site|asset|service|operating|operational|current|status|state|condition|availability|stage|code|"
    r"type|kind|category|class|function|role|remarks?|notes?|comments?|description|of|"
    r"运行|状态|类型|类别|备注|说明) ?)*"
)


def _spaced(text: str) -> str:
    return " ".join(re.sub(r"[\W_]+", " ", clean(text)).split())


def _state_in(text: str) -> bool | None:
    """What a cell begins with decides, as in `Planned (2030)`. After the kind of site, the rest may decide."""
    parts = [" ".join(re.sub(_FILLERS, " ", _spaced(part)).split()) for part in re.split(r"[(),;:]| - ", clean(text))]
    if re.fullmatch(_FEEDING, parts[0]):
        return not any(re.fullmatch(_OUT, part) for part in parts[1:])
    return False if re.fullmatch(f"{_OUT}|{_SWITCHING}", parts[0]) else True if re.fullmatch(_IN, parts[0]) else None


def is_idle_by_name(name: str) -> bool:
    """As `Birch paralleling hut` and `Cedar (planned)` are."""
    text = " ".join(re.sub(r"\d+", " ", _spaced(name)).split())
    is_a_hut = re.search(rf"(?<![a-z])({_SWITCHING})(?![a-z])", text) and not re.search(_FEEDING, text)
    return bool(is_a_hut or re.search(rf"(?<![a-z])({_OUT_BY_NAME})$", text))


def answers(column: Column, yes_feeds: bool | None) -> list[bool | None]:
    """Return whether each row is in service, by a word, or by a yes or a no if it is known what a yes means."""
    texts = [clean(as_text(cell)) for cell in column.cells]
    given = {*texts} - {""}
    blank_is_no = bool(given) and given <= {*(MARKS if yes_feeds else YES)}  # only some rows are marked
    return [
        (text in YES) == yes_feeds
        if yes_feeds is not None and text in YES + NO and (text or blank_is_no)
        else _state_in(text)
        for text in texts
    ]


def states(column: Column) -> list[bool | None]:
    """Return what each cell says of its row. Under a header about something else, it says nothing."""
    header = re.sub(r"^(substation |is |是否)+| (y n|yes no|1 0|true false)$", "", _spaced(column.header))
    if re.fullmatch(f"{_IN}|{_FEEDING}", header):
        return answers(column, yes_feeds=True)
    if re.fullmatch(f"{_OUT}|{_SWITCHING}", header):
        return answers(column, yes_feeds=False)
    if _ABOUT_THE_ROW.fullmatch(header):
        return answers(column, yes_feeds=True if re.search("stat(us|e)$|状态", header) else None)
    return [None] * len(column.cells)
