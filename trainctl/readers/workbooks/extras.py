"""What a workbook says of its cells that the workbook library leaves out."""

import re
from dataclasses import dataclass, field

NO_VALUE = "\0"  # stands for a formula that has no result, or an error as its result
BUILT_IN_FORMATS = {9: "0%", 10: "0.00%", 20: "h:mm", 32: 'h"时"mm"分"'}  # those that matter, by Excel's numbers

Place = tuple[int, int]  # row and column, from 0


@dataclass
class Extras:
    """Of one sheet."""

    formats: dict[Place, str] = field(default_factory=dict)  # Excel's codes
    values: dict[Place, object] = field(default_factory=dict)  # in place of the library's
    merged: list[tuple[Place, Place]] = field(default_factory=list)  # first and last cell


class Refusal(Exception):
    """The rest of a sentence that begins with the file's name."""


def matters(code: str) -> bool:
    """Whether a number format may show a percentage, a unit, or hours."""
    return bool(re.search(r'[%‰"\\hHkm]', code))
