"""The learners on the paper's section."""

from scripts.results.driven import HEADER, drive_all, row
from scripts.results.tools import table

CASES = {"ston": 10, "stod": 3, "itor": 3, "ston section.trip_time_s=95": 3, "ston section.trip_time_s=115": 3}


def tables() -> dict[str, str]:
    rows = [
        row(f"`{words}`", drive_all(f"algo={words} seed={seed}".split() for seed in range(seeds)))
        for words, seeds in CASES.items()
    ]
    return {"cruise": table(HEADER, rows)}
